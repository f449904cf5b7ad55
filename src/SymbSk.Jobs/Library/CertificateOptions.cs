namespace SymbSk.Solving;

/// <summary>What the certificates that a job writes are to hold and show. In a name, <c>*</c> matches any text.</summary>
public sealed record CertificateOptions
{
    /// <summary>Only the functions of these variables are written or drawn. By default all are.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Whether a forest may leave a variable free where either value wins.</summary>
    public bool DontCares { get; init; }

    /// <summary>Whether a forest reads the opponent's variables alone, however large it gets.</summary>
    public bool Flat { get; init; }

    /// <summary>Whether even a small forest may name its shared functions.</summary>
    public bool Layered { get; init; }

    /// <summary>A forest's variable order: "sifted", "prefix", or the opponent's variables that come first, with commas.</summary>
    public string? Order { get; init; }

    /// <summary>Moves of the opponent's that a picture takes as played.</summary>
    public IReadOnlyDictionary<string, bool> Given { get; init; } = new Dictionary<string, bool>();

    /// <summary>Whether a picture shows everything, and not an overview.</summary>
    public bool All { get; init; }

    /// <summary>Whether a picture of everything has no complemented arcs.</summary>
    public bool Plain { get; init; }

    /// <summary>Whether a picture has a key.</summary>
    public bool Legend { get; init; }

    /// <summary>Whether Verilog has a vector for bits such as x[0] and x[1], as it always has for a formula in SMT-LIB.</summary>
    public bool Words { get; init; }

    /// <summary>Whether a picture's hints may name the options of the command line.</summary>
    internal bool IsForCommandLine { get; init; }

    /// <summary>Those of the formula, if it is at hand.</summary>
    internal Labels Labels { get; init; } = Labels.None;

    /// <summary>How a picture is to look, whatever it shows.</summary>
    internal DrawingOptions Drawing =>
        new() { Plain = Plain, Legend = Legend, Everything = All, IsForLibrary = !IsForCommandLine, Labels = Labels, InWords = Words };

    /// <summary>Whether any option asks for a picture of diagrams, where one of terms might be drawn.</summary>
    internal bool AsksForForest => DontCares || Flat || Layered || Order is not null || Given.Count > 0 || All || Plain
        || Variables.Any(name => name.StartsWith('@'));

    /// <summary>The patterns of an order that is the user's own.</summary>
    private string[] OrderedFirst => Order is null or "sifted" or "prefix" ? [] : Order.Split(',', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Refuses an option that none of these outputs is affected by.</summary>
    internal void RequireUse(IReadOnlyList<string> paths)
    {
        if (Flat && Layered)
        {
            throw new UsageException("a forest is either --flat or --layered");
        }

        UsageException.RefuseIdle("certificates, and none is written", ("--variables", Variables.Count > 0 && paths.Count == 0));
        if (!paths.Any(CertificateFiles.NeedsDiagrams))
        {
            UsageException.RefuseIdle(
                "forests and pictures, and none is written",
                ("--dont-cares", DontCares), ("--flat", Flat), ("--layered", Layered), ("--order", Order is not null));
        }

        if (!paths.Any(CertificateFiles.IsPicture))
        {
            UsageException.RefuseIdle("questions about a circuit, and for pictures, and none is written", ("--given", Given.Count > 0));
            UsageException.RefuseIdle("pictures, and none is written", ("--all", All), ("--plain", Plain), ("--legend", Legend));
        }
    }

    /// <summary>Refuses names that the formula lacks, before it is known whose they must be. Shared functions get theirs later.</summary>
    internal void RequireKnown(Formula formula)
    {
        string[] patterns = [.. Variables.Where(name => !name.StartsWith('@')), .. OrderedFirst, .. Given.Keys];
        NamePatterns.Select(patterns.Length == 0 ? [] : formula.Variables, patterns, "the formula has no variable", formula.Labels);
    }

    internal ForestShape Shape(IReadOnlyList<string> inputs)
    {
        var layout = Flat ? Layout.Flat : Layered ? Layout.Layered : Layout.Either;
        if (Order is null or "sifted")
        {
            return new ForestShape(layout, Resifts: Order is not null);
        }

        var numbers = inputs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var first = NamePatterns.Select(inputs, OrderedFirst, "--order: the opponent has no variable", Labels);
        return new ForestShape(layout, [.. first.Union(inputs).Select(name => numbers[name])]);
    }

    internal string[] Chosen(IReadOnlyList<string> functions) =>
        NamePatterns.Select(functions, Variables, "the certificate has no function for", Labels);
}
