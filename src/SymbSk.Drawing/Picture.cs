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

internal enum Shape
{
    Root,
    Decision,
    Sink,
    Gate,
}

internal enum Stroke
{
    Solid,
    Dashed,
    Dotted,
}

/// <summary>Shapes in rows, and arcs between them. It is a copy, so the diagrams may be sifted or disposed afterwards.</summary>
public sealed class Picture
{
    internal Picture()
    {
    }

    internal List<(string Label, Shape Shape, int Row)> Nodes { get; } = [];

    internal List<(int From, int To, Stroke Stroke)> Arcs { get; } = [];

    internal List<(Stroke Stroke, string Meaning)> Legend { get; } = [];

    /// <summary>Draws diagrams as in Figure 1 of Benedetti's paper: their names on top, then one row per variable.</summary>
    /// <exception cref="ArgumentException">The diagrams are of different managers.</exception>
    public static Picture Of(IEnumerable<(string Name, Diagram Diagram)> roots, PictureOptions? options = null)
    {
        options ??= new PictureOptions();
        var (picture, all) = (new Picture(), roots.ToList());
        if (all.Exists(root => root.Diagram.Manager != all[0].Diagram.Manager))
        {
            throw new ArgumentException("The diagrams must share a manager.", nameof(roots));
        }

        if (all.Count > 0)
        {
            picture.AddDiagrams(all, options);
        }

        if (options.Legend)
        {
            picture.Legend.AddRange([(Stroke.Solid, "the variable is 1"), (Stroke.Dashed, "the variable is 0")]);
            picture.Legend.AddRange(options.Plain ? [] : [(Stroke.Dotted, "the variable is 0, or a root; flips the result")]);
        }

        return picture;
    }

    /// <summary>Writes the picture for Graphviz to lay out.</summary>
    public void WriteDot(TextWriter writer) => DotWriter.Write(this, writer);

    /// <summary>Lays the picture out without Graphviz. Beyond 400 shapes that takes too long, and the image says so instead.</summary>
    public void WriteSvg(TextWriter writer) => SvgWriter.Write(this, writer);

    internal int Add(string label, Shape shape, int row)
    {
        Nodes.Add((label, shape, row));
        return Nodes.Count - 1;
    }

    private void AddDiagrams(List<(string Name, Diagram Diagram)> roots, PictureOptions options)
    {
        var manager = roots[0].Diagram.Manager;
        var table = manager.Kernel.Table;
        var (drawn, pending) = (new Dictionary<Edge, int>(), new Queue<Edge>());
        string NameOf(int variable) => options.VariableNames.GetValueOrDefault(variable) ?? $"{variable}";
        void Connect(int from, Edge to, Stroke stroke)
        {
            var shown = options.Plain ? to : to.Regular;
            if (!drawn.TryGetValue(shown, out var target))
            {
                pending.Enqueue(shown);
                target = drawn[shown] = to.IsConstant
                    ? Add(shown.IsTrue ? "1" : "0", Shape.Sink, manager.VariableCount + 1)
                    : Add(NameOf(manager.VariableAt(table.Level(to))), Shape.Decision, table.Level(to) + 1);
            }

            Arcs.Add((from, target, to == shown ? stroke : Stroke.Dotted));
        }

        roots.ForEach(root => Connect(Add(root.Name, Shape.Root, 0), root.Diagram.Edge, Stroke.Solid));
        while (pending.TryDequeue(out var edge))
        {
            if (!edge.IsConstant)
            {
                Connect(drawn[edge], table.High(edge), Stroke.Solid);
                Connect(drawn[edge], table.Low(edge), Stroke.Dashed);
            }
        }
    }
}
