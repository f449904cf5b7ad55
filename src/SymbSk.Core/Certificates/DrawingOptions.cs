using System.Text.Json.Nodes;

namespace SymbSk;

/// <summary>What a certificate's file is to show, and above all a picture or a page.</summary>
internal sealed record DrawingOptions
{
    /// <summary>Without complemented arcs, which only <see cref="Everything"/> has.</summary>
    public bool Plain { get; init; }

    /// <summary>With a key to the kinds of arc.</summary>
    public bool Legend { get; init; }

    /// <summary>Nothing is folded or left out.</summary>
    public bool Everything { get; init; }

    /// <summary>The outputs and shared functions to draw, or none for an overview of all outputs.</summary>
    public string[] Chosen { get; init; } = [];

    /// <summary>Moves of the opponent's that are taken as played.</summary>
    public IReadOnlyDictionary<string, bool> Given { get; init; } = new Dictionary<string, bool>();

    /// <summary>Outputs that the formula defines as gates. They explain nothing, and come last.</summary>
    public IReadOnlySet<string> Gates { get; init; } = new HashSet<string>();

    /// <summary>Shown in place of the names.</summary>
    public Labels Labels { get; init; } = Labels.None;

    /// <summary>Whether Verilog is written with vectors even if the formula was given in bits.</summary>
    public bool InWords { get; init; }

    /// <summary>If it is at hand, it says which words there are and what each may see.</summary>
    public Formula? Formula { get; init; }

    /// <summary>The same functions as the forest's, as terms, if the formula is over words.</summary>
    public Words.WordFunctions? Terms { get; init; }

    /// <summary>Whether a library's caller asked, to whom the command line's options mean nothing.</summary>
    public bool IsForLibrary { get; init; }

    /// <summary>Whether the strategy comes from a file, and nothing has checked it.</summary>
    public bool IsClaim { get; init; }

    /// <summary>Whether the one function is a formula's condition, and no strategy.</summary>
    public bool IsCondition { get; init; }

    /// <summary>Writes the fields that describe a game to the HTML page.</summary>
    public JsonObject? Board { get; init; }
}
