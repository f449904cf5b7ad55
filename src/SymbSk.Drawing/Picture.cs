using SymbSk.Bdd;

namespace SymbSk.Drawing;

/// <summary>How a picture shows its diagrams.</summary>
public sealed class PictureOptions
{
    /// <summary>Names by variable number. A variable without one is shown as its number.</summary>
    public IReadOnlyDictionary<int, string> VariableNames { get; init; } = new Dictionary<int, string>();

    /// <summary>Whether to do without complemented arcs, which people misread. The picture then has two sinks, and more nodes.</summary>
    public bool Plain { get; init; }

    /// <summary>Whether to add a key to the kinds of arc.</summary>
    public bool Legend { get; init; }
}

/// <summary>A drawing of diagrams. It is a copy, so the diagrams may be sifted or disposed afterwards.</summary>
public sealed class Picture
{
    /// <summary>Panels stand side by side up to about this width, in points.</summary>
    internal const double PageWidth = 1100;

    internal Picture()
    {
    }

    /// <summary>A title, and any lines below it.</summary>
    internal List<string> Heading { get; } = [];

    /// <summary>Rows of text between the heading and the panels.</summary>
    internal List<(string Head, List<string> Lines)> Table { get; } = [];

    internal List<Panel> Panels { get; } = [];

    internal List<(Stroke Stroke, string Meaning)> Legend { get; } = [];

    /// <summary>Draws diagrams as in Figure 1 of Benedetti's paper: their names on top, then one row per variable.</summary>
    /// <exception cref="ArgumentException">The diagrams are of different managers.</exception>
    public static Picture Of(IEnumerable<(string Name, Diagram Diagram)> roots, PictureOptions? options = null)
    {
        var all = roots.ToList();
        var manager = all.Count > 0 ? all[0].Diagram.Manager : new BddManager(4);
        return all.Exists(root => root.Diagram.Manager != manager)
            ? throw new ArgumentException("The diagrams must share a manager.", nameof(roots))
            : Of(manager, all.ConvertAll(root => new NamedChoice(root.Name, Choice.Total(root.Diagram.Edge))), options ?? new());
    }

    /// <summary>Writes the picture for Graphviz to lay out.</summary>
    public void WriteDot(TextWriter writer) => DotWriter.Write(this, writer);

    /// <summary>Lays the picture out without Graphviz. Beyond 400 shapes the layout is a quick one, whose arcs may cross shapes.</summary>
    public void WriteSvg(TextWriter writer) => SvgWriter.Write(this, writer);

    /// <summary>The same for roots that may be partial, if the picture is plain.</summary>
    internal static Picture Of(BddManager manager, List<NamedChoice> roots, PictureOptions options)
    {
        var (picture, table) = (new Picture(), manager.Kernel.Table);

        // A sink must not look like a variable that is called 0 or 1.
        var spellsSinks = options.VariableNames.Values.Any(name => name is "0" or "1");
        (string, Shape) Describe(Choice choice) => choice.IsSink
            ? (!choice.IsTotal || spellsSinks ? choice.Word : choice.WhereTrue.IsTrue ? "1" : "0", Panel.ShapeOf(choice))
            : (NameOf(manager.VariableAt(choice.Level(table))), Shape.Decision);
        string NameOf(int variable) => options.VariableNames.GetValueOrDefault(variable) ?? $"{variable}";
        if (roots.Count > 0)
        {
            var named = roots.Select(root => ((string?)root.Name, root.Choice));
            picture.Panels.Add(new Panel().WithDiagrams(table, named, Describe, complements: !options.Plain));
        }

        if (options.Legend)
        {
            picture.AddLegend(complements: !options.Plain);
        }

        return picture;
    }

    internal void AddLegend(bool complements)
    {
        Legend.AddRange([(Stroke.Solid, "the variable is 1"), (Stroke.Dashed, "the variable is 0")]);
        if (complements)
        {
            Legend.Add((Stroke.Dotted, "the variable is 0, or a root; flips the result"));
        }
    }
}
