using SymbSk.Bdd;

namespace SymbSk.Drawing;

internal enum Shape
{
    Root,
    Decision,

    /// <summary>A decision on a shared function.</summary>
    Reference,
    True,
    False,
    Free,

    /// <summary>One that a proof derives.</summary>
    Clause,

    /// <summary>A diagram, or a part of a proof, that is not drawn.</summary>
    Folded,
}

internal enum Stroke
{
    Solid,
    Dashed,
    Dotted,
}

/// <summary>Shapes in rows, and arcs between them. With a title it is drawn in a frame.</summary>
internal sealed class Panel
{
    public const double ShapeHeight = 22;
    public const double RowGap = 18;
    public const double ShapeGap = 10;
    public const double LineHeight = 16;
    public const double Padding = 8;

    /// <summary>The title, and any lines below it.</summary>
    public string[] Caption { get; init; } = [];

    public List<(string Label, Shape Shape, int Row)> Nodes { get; } = [];

    public List<(int From, int To, Stroke Stroke)> Arcs { get; } = [];

    public List<int> Rows => [.. Nodes.Select(node => node.Row).Distinct().Order()];

    /// <summary>About the size that a layout will give it, where an arc that passes a row takes room there too.</summary>
    public (double Width, double Height) Estimate
    {
        get
        {
            var rows = Rows;
            double WidthAt(int row) => Nodes.Where(node => node.Row == row).Sum(node => WidthOf(node.Label) + ShapeGap)
                + (ShapeGap * Arcs.Count(arc => Nodes[arc.From].Row < row && row < Nodes[arc.To].Row));
            return (
                rows.Select(WidthAt).Concat(Caption.Select(TextWidth)).Max() + (2 * Padding),
                (rows.Count * (ShapeHeight + RowGap)) + (Caption.Length * LineHeight));
        }
    }

    public static double TextWidth(string text) => 7.0 * text.Length;

    public static double WidthOf(string label) => Math.Max(26, 14 + TextWidth(label));

    public static Shape ShapeOf(Choice sink) => !sink.IsTotal ? Shape.Free : sink.WhereTrue.IsTrue ? Shape.True : Shape.False;

    public static string ColourOf(Shape shape) => shape switch
    {
        Shape.True => "#cfe8cf",
        Shape.False => "#e4e7ec",
        Shape.Free => "#ffe9a8",
        Shape.Reference => "#dbe8fb",
        Shape.Folded => "#f4f6f9",
        _ => "white",
    };

    public int Add(string label, Shape shape, int row)
    {
        Nodes.Add((label, shape, row));
        return Nodes.Count - 1;
    }

    /// <summary>Adds diagrams that share their nodes, one row for each variable.</summary>
    /// <param name="table">Holds the nodes.</param>
    /// <param name="roots">A root with a name gets a shape of its own on top.</param>
    /// <param name="describe">The label and shape of a decision or a sink.</param>
    /// <param name="complements">Whether to draw complemented arcs. All roots must then be total.</param>
    public Panel WithDiagrams(
        NodeTable table, IEnumerable<(string? Name, Choice Choice)> roots, Func<Choice, (string, Shape)> describe, bool complements = false)
    {
        var (drawn, pending) = (new Dictionary<Choice, int>(), new Queue<Choice>());
        void Connect(int? from, Choice to, Stroke stroke)
        {
            var shown = complements && to.WhereTrue.IsComplemented ? to.Negated : to;
            if (!drawn.TryGetValue(shown, out var target))
            {
                var (label, shape) = describe(shown);
                target = drawn[shown] = Add(label, shape, shown.Level(table));
                pending.Enqueue(shown);
            }

            if (from is { } source)
            {
                Arcs.Add((source, target, to == shown ? stroke : Stroke.Dotted));
            }
        }

        foreach (var (name, choice) in roots)
        {
            Connect(name is null ? null : Add(name, Shape.Root, -1), choice, Stroke.Solid);
        }

        while (pending.TryDequeue(out var choice))
        {
            if (!choice.IsSink)
            {
                var (low, high) = choice.Branches(table);
                Connect(drawn[choice], high, Stroke.Solid);
                Connect(drawn[choice], low, Stroke.Dashed);
            }
        }

        return this;
    }
}
