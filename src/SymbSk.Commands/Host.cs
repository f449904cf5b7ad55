using SymbSk.Solving;

namespace SymbSk.Commands;

/// <summary>What a command may ask of the front end that runs it. The defaults are those of a library.</summary>
internal sealed record Host
{
    /// <summary>Whether pieces can be returned in memory.</summary>
    public bool IsLibrary { get; init; }

    /// <summary>The threads and limits that hold unless an option gives others.</summary>
    public JobOptions Defaults { get; init; } = new();

    /// <summary>If set, it stands in the place of standard input where a formula is read.</summary>
    public Formula? Formula { get; init; }

    /// <summary>The same where evidence is read.</summary>
    public Evidence? Evidence { get; init; }

    public bool HasRedirectedInput { get; init; }

    /// <summary>Tells the user something at once, and not as part of the report.</summary>
    public Action<string> Say { get; init; } = _ => { };

    /// <summary>Prints lines of the report ahead of the rest, if lines are printed at all.</summary>
    public Action<string>? PrintEarly { get; init; }

    /// <summary>Gives the streams for talking to a player.</summary>
    public Func<(TextReader In, TextWriter Out)> BeginDialogue { get; init; } = () => throw new UsageException("play needs a terminal");

    /// <summary>How an SMT-LIB script is answered.</summary>
    public Jobs.ScriptOptions Script { get; init; } = new();

    /// <summary>If set, it stands in the place of standard input for <c>solve</c>.</summary>
    public string? Text { get; init; }

    /// <summary>Whether the front end words the answer itself, so that a script can only be a formula.</summary>
    public bool HasOwnLines { get; init; }

    /// <summary>If the front end prints from the strategy itself: whether it does so for this answer.</summary>
    public Func<Formula, Answer, bool>? ShowsStrategy { get; init; }
}
