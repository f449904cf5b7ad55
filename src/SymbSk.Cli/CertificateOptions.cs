using SymbSk.Cli.Commands;

namespace SymbSk.Cli;

/// <summary>
/// What the command line asks of the certificates that a command writes. Names are patterns until a certificate is at
/// hand.
/// </summary>
internal sealed record CertificateOptions
{
    public string[] Variables { get; init; } = [];

    public bool DontCares { get; init; }

    public Layout Layout { get; init; }

    /// <summary>"sifted", "prefix", a list of the opponent's variables, or nothing.</summary>
    public string? Order { get; init; }

    public string[] Given { get; init; } = [];

    public DrawingOptions Drawing { get; init; } = new();

    /// <summary>The patterns of an order that is the user's own.</summary>
    private string[] OrderedFirst => Order is null or "sifted" or "prefix" ? [] : Order.Split(',', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Refuses an option that none of these outputs is affected by.</summary>
    public void RequireUse(string[] paths)
    {
        var (hasForest, hasPicture) = (paths.Any(CertificateFiles.NeedsDiagrams), paths.Any(CertificateFiles.IsPicture));
        (bool IsIdle, string Name, string Use)[] options =
        [
            (Variables.Length > 0 && paths.Length == 0, "--variables", "certificates"),
            (DontCares && !hasForest, "--dont-cares", "forests and pictures"),
            (Layout != Layout.Either && !hasForest, Layout == Layout.Flat ? "--flat" : "--layered", "forests and pictures"),
            (Order is not null && !hasForest, "--order", "forests and pictures"),
            (Given.Length > 0 && !hasPicture, "--given", "questions about a circuit, and for pictures"),
            (Drawing.Everything && !hasPicture, "--all", "pictures"),
            (Drawing.Plain && !hasPicture, "--plain", "pictures"),
            (Drawing.Legend && !hasPicture, "--legend", "pictures"),
        ];
        if (Array.Find(options, option => option.IsIdle) is (true, var name, var use))
        {
            throw new UsageException($"{name} is for {use}, and none is written");
        }
    }

    /// <summary>Refuses names that the formula lacks, before it is known whose they must be. Shared functions get theirs later.</summary>
    public void RequireKnown(Formula formula)
    {
        string[] patterns = [.. Variables.Where(name => name[0] != '@'), .. OrderedFirst, .. QueryCommand.Parse(Given).Keys];
        NamePatterns.Select(patterns.Length == 0 ? [] : formula.Variables, patterns, "the formula has no variable");
    }

    public ForestShape Shape(IReadOnlyList<string> inputs)
    {
        if (Order is null or "sifted")
        {
            return new ForestShape(Layout, Resifts: Order is not null);
        }

        var numbers = inputs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var first = NamePatterns.Select(inputs, OrderedFirst, "--order: the opponent has no variable");
        return new ForestShape(Layout, [.. first.Union(inputs).Select(name => numbers[name])]);
    }

    public Dictionary<string, bool> Moves(IReadOnlyList<string> inputs) =>
        NamePatterns.Assign(inputs, QueryCommand.Parse(Given), "--given: the opponent has no variable");

    public string[] Chosen(IReadOnlyList<string> functions) =>
        NamePatterns.Select(functions, Variables, "the certificate has no function for");
}
