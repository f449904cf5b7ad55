using SymbSk.Bdd;

namespace SymbSk.Drawing;

/// <summary>How much an overview draws.</summary>
/// <param name="Decisions">A diagram of more nodes is folded.</param>
/// <param name="Variables">So is one over more variables, which would be too tall.</param>
/// <param name="Area">What all panels together may cover, in square points.</param>
/// <param name="Lines">The most lines in one row of the table.</param>
/// <param name="NameLength">Longer names are abridged.</param>
internal sealed record Extent(int Decisions, int Variables, double Area, int Lines, int NameLength)
{
    public static Extent Page { get; } = new(Decisions: 24, Variables: 11, Area: 700_000, Lines: 3, NameLength: 24);

    /// <summary>For functions that were asked for by name. Graphviz still takes only seconds.</summary>
    public static Extent Chosen { get; } = new(Decisions: 200, Variables: 200, Area: 6_000_000, Lines: 20, NameLength: 100);

    public static Extent All { get; } = new(int.MaxValue, int.MaxValue, double.PositiveInfinity, int.MaxValue, int.MaxValue);
}

/// <summary>
/// A picture for people. Most functions of a real certificate are constants or copies, and those go into a table. Each
/// other gets a panel, with its formula if that is short, until the page is full. A large diagram is folded to its size.
/// </summary>
internal sealed class Overview(NamedForest forest, Extent extent)
{
    private const int LineLength = 120;
    private const int CaptionLength = 32;
    private const int NamesPerSource = 6;
    private const int MaxFoldedPanels = 10;
    private const int MaxFormulaNodes = 64;

    /// <summary>Outputs take this part of the page before the shared functions that they read get their turn.</summary>
    private const double OutputsShare = 0.55;

    private readonly Picture picture = new();
    private readonly List<NamedChoice> left = [];
    private readonly Queue<NamedChoice> read = new();
    private readonly HashSet<string> known = [.. forest.Outputs.Select(output => output.Name)];
    private readonly Dictionary<string, string> abridged = [];
    private double area;
    private int folded;

    /// <summary>Says how to see what is folded or left out.</summary>
    public string HowToOpen { get; init; } = "";

    public Picture Draw(IEnumerable<string> heading)
    {
        picture.Heading.AddRange(heading.SelectMany(line => Wording.Wrapped(line, LineLength + 20)));
        var waiting = new Queue<NamedChoice>(Tabulate());
        Fill(waiting, forest.Shared.Length > 0 ? OutputsShare : 1);
        Fill(read, 1);
        Fill(waiting, 1);
        left.AddRange(waiting.Concat(read));
        AddRow("not drawn", left.Count, left.Select(function => ($"{Name(function.Name)} ({Size(function.Choice)})", 1)));
        Explain();
        return picture;
    }

    private static IEnumerable<(string, int)> BySource(List<(string Name, string Source)> copies) =>
        from sharing in copies.GroupBy(copy => copy.Source, copy => copy.Name)
        from names in Wording.Ranges([.. sharing]).Chunk(NamesPerSource)
        let text = string.Join(sharing.Key[0] == '=' ? " = " : " and ", names.Select(name => Wording.Term(name.Text)))
        select ($"{text} {sharing.Key}", names.Sum(name => name.Count));

    /// <summary>A name stays whole if its short form is taken.</summary>
    private string Name(string name)
    {
        var label = Wording.Abridged(name, extent.NameLength);
        return label == name || abridged.TryAdd(label, name) || abridged[label] == name ? label : name;
    }

    private string NameAt(int level) => Name(forest.NameAt(level));

    private string TermAt(int level) => Wording.Term(NameAt(level));

    private string Size(Choice choice) => Wording.Count(choice.Decisions(forest.Table).Count(), "node");

    private void AddRow(string head, int total, IEnumerable<(string, int)> entries)
    {
        if (total > 0)
        {
            picture.Table.Add(
                (FormattableString.Invariant($"{head} ({total:N0})"), Wording.List(entries, total, LineLength, extent.Lines)));
        }
    }

    /// <summary>Lists the functions that need no diagram, and returns the others.</summary>
    private List<NamedChoice> Tabulate()
    {
        var constants = forest.Outputs.Where(output => output.Choice.IsSink)
            .ToLookup(output => output.Choice.Word, output => Name(output.Name));
        foreach (var word in new[] { "true", "false", "free", "both" })
        {
            AddRow($"always {word}", constants[word].Count(), Wording.Ranges([.. constants[word]]));
        }

        var (copies, repeats) = (new List<(string Name, string Source)>(), new List<(string Name, string Source)>());
        var (others, first) = (new List<NamedChoice>(), new Dictionary<Choice, string>());
        foreach (var output in forest.Outputs.Where(output => !output.Choice.IsSink))
        {
            var (name, choice) = (Name(output.Name), output.Choice);
            var (low, high) = choice.Branches(forest.Table);
            if (choice.IsTotal && low.IsSink && high.IsSink)
            {
                copies.Add((name, $"= {(high.WhereTrue.IsTrue ? "" : "\u00AC")}{TermAt(choice.Level(forest.Table))}"));
            }
            else if (first.TryGetValue(choice, out var source))
            {
                // Gaps are filled apart, so two variables with one partial function need not be equal.
                repeats.Add((name, $"{(choice.IsTotal ? "=" : "like")} {source}"));
            }
            else
            {
                (first[choice.Negated], first[choice]) = ($"\u00AC{Wording.Term(name)}", Wording.Term(name));
                others.Add(output);
            }
        }

        AddRow("copies", copies.Count, BySource(copies));
        AddRow("repeats", repeats.Count, BySource(repeats));
        return others;
    }

    private void Fill(Queue<NamedChoice> functions, double share)
    {
        while (area < share * extent.Area && functions.TryDequeue(out var function))
        {
            var decisions = function.Choice.Decisions(forest.Table);
            var some = decisions.TakeWhile((_, count) => count <= extent.Decisions).ToList();
            var levels = some.Select(decision => decision.Level(forest.Table)).Distinct().ToList();
            var fits = some.Count <= extent.Decisions && levels.Count <= extent.Variables;
            if (!fits && folded++ >= MaxFoldedPanels)
            {
                left.Add(function);
                continue;
            }

            var panel = new Panel { Caption = [.. Caption(function).SelectMany(line => Wording.Wrapped(line, CaptionLength))] };
            if (fits)
            {
                panel.WithDiagrams(forest.Table, [(null, function.Choice)], Describe);
            }
            else
            {
                var variables = decisions.Select(decision => decision.Level(forest.Table)).Distinct().Count();
                panel.Add($"{Size(function.Choice)}, {Wording.Count(variables, "variable")}", Shape.Folded, 0);
            }

            picture.Panels.Add(panel);
            area += extent == Extent.All ? 0 : panel.Estimate.Width * panel.Estimate.Height;
            levels.Select(forest.SharedAt).OfType<NamedChoice>().Where(shared => known.Add(shared.Name)).ToList().ForEach(read.Enqueue);
        }
    }

    private (string, Shape) Describe(Choice choice) => choice.IsSink
        ? (choice.Word, Panel.ShapeOf(choice))
        : (NameAt(choice.Level(forest.Table)), forest.SharedAt(choice.Level(forest.Table)) is null ? Shape.Decision : Shape.Reference);

    private IEnumerable<string> Caption(NamedChoice function)
    {
        var (name, (whereTrue, whereFalse)) = function;
        var isSmall = !function.Choice.Decisions(forest.Table).Skip(MaxFormulaNodes).Any();
        string? Text(Edge edge) => isSmall ? Wording.Formula(forest.Manager.Kernel, edge, TermAt) : null;
        (string Lead, Edge Where)[] sides =
            function.Choice.IsTotal ? [("=", whereTrue)] : [("true if", whereTrue), ("false if", whereFalse)];
        var lines = sides.Where(side => !side.Where.IsConstant).Select(side => (side.Lead, Text: Text(side.Where))).ToList();
        return lines.Exists(line => line.Text is null)
            ? [Wording.Term(Name(name))]
            : [Wording.Term(Name(name)), .. lines.Select(line => $"{line.Lead} {line.Text}"),
                .. function.Choice.IsTotal ? [] : new[] { "else free" }];
    }

    private void Explain()
    {
        var shapes = picture.Panels.SelectMany(panel => panel.Nodes).Select(node => node.Shape).ToHashSet();
        var hasGaps = shapes.Contains(Shape.Free) || forest.Outputs.Any(output => output.Choice is { IsSink: true, IsTotal: false });
        (bool Applies, string Head, string Text)[] notes =
        [
            (shapes.Overlaps([Shape.Decision, Shape.Reference]), "to read",
                "Start at the top of a diagram. Follow the solid arc where the variable is true, and the dashed one where it is false."),
            (shapes.Contains(Shape.Reference), "blue",
                "A blue node tests another function of this strategy, which has a diagram of its own."),
            (hasGaps, "free", "Either value wins there, whatever the other free variables take."),
            (folded + left.Count > 0, "to open", HowToOpen),
        ];
        picture.Table.AddRange(notes.Where(note => note.Applies).Select(note => (note.Head, Wording.Wrapped(note.Text, LineLength + 10))));
    }
}
