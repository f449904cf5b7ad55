using SymbSk.Bdd;

namespace SymbSk;

/// <param name="Plain">Without complemented arcs, which people misread: two sinks, and one root per total function.</param>
/// <param name="Legend">With a key to the kinds of arc.</param>
/// <param name="Board">Writes the fields that describe a game to the HTML page.</param>
internal sealed record DrawingOptions(bool Plain = false, bool Legend = false, Action<System.Text.Json.Utf8JsonWriter>? Board = null);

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

/// <summary>A picture before layout: shapes in rows, and arcs between them. Every writer of pictures starts from this.</summary>
internal sealed class Picture
{
    public List<(string Label, Shape Shape, int Row)> Nodes { get; } = [];

    public List<(int From, int To, Stroke Stroke)> Arcs { get; } = [];

    public List<(Stroke Stroke, string Meaning)> Legend { get; } = [];

    /// <summary>The forest as in Figure 1 of Benedetti's paper: labelled roots on top, then one row per variable.</summary>
    public static Picture Of(Forest forest, DrawingOptions options)
    {
        var (picture, manager, table) = (new Picture(), forest.Manager, forest.Manager.Kernel.Table);
        var (drawn, pending) = (new Dictionary<Edge, int>(), new Queue<Edge>());
        Edge Key(Edge edge) => options.Plain ? edge : edge.Regular;
        void Connect(int from, Edge to, Stroke stroke)
        {
            var target = drawn.GetOrAdd(Key(to), () =>
            {
                pending.Enqueue(Key(to));
                return to.IsConstant
                    ? picture.Add(Key(to).IsTrue ? "1" : "0", Shape.Sink, manager.VariableCount + 1)
                    : picture.Add(forest.Inputs[manager.VariableAt(table.Level(to))], Shape.Decision, table.Level(to) + 1);
            });
            picture.Arcs.Add((from, target, to == Key(to) ? stroke : Stroke.Dotted));
        }

        foreach (var (name, positive, negative) in forest.Outputs.Zip(forest.Positive, forest.Negative))
        {
            var alone = options.Plain && positive.Edge == ~negative.Edge;
            Connect(picture.Add(alone ? name : $"{name}+", Shape.Root, 0), positive.Edge, Stroke.Solid);
            if (!alone)
            {
                Connect(picture.Add($"{name}\u2212", Shape.Root, 0), negative.Edge, Stroke.Solid);
            }
        }

        while (pending.TryDequeue(out var edge))
        {
            if (!edge.IsConstant)
            {
                Connect(drawn[edge], table.High(edge), Stroke.Solid);
                Connect(drawn[edge], table.Low(edge), Stroke.Dashed);
            }
        }

        if (options.Legend)
        {
            picture.Legend.AddRange([(Stroke.Solid, "the variable is 1"), (Stroke.Dashed, "the variable is 0")]);
            picture.Legend.AddRange(options.Plain ? [] : [(Stroke.Dotted, "the variable is 0, or a root; flips the result")]);
        }

        return picture;
    }

    /// <summary>The circuit with its outputs on top and its inputs at the bottom. Arcs point at what a gate reads.</summary>
    public static Picture Of(CircuitCertificate circuit, DrawingOptions options)
    {
        var (picture, aig, drawn) = (new Picture(), circuit.Aig, new Dictionary<int, int>());
        int Shown(Signal signal) =>
            drawn.GetOrAdd(signal.Node, () =>
                picture.Add(signal.IsConstant ? "0" : circuit.Inputs[aig.VariableOf(signal).Index], Shape.Sink, 0));
        void Connect(int from, Signal to) => picture.Arcs.Add((from, Shown(to), to.IsNegated ? Stroke.Dotted : Stroke.Solid));
        foreach (var gate in circuit.Gates)
        {
            drawn[gate.Node] = picture.Add(
                "&", Shape.Gate, Math.Min(picture.Nodes[Shown(aig.Left(gate))].Row, picture.Nodes[Shown(aig.Right(gate))].Row) - 1);
            Connect(drawn[gate.Node], aig.Left(gate));
            Connect(drawn[gate.Node], aig.Right(gate));
        }

        circuit.Outputs.Zip(circuit.Functions).ToList()
            .ForEach(pair => Connect(picture.Add(pair.First, Shape.Root, int.MinValue), pair.Second));
        picture.Legend.AddRange(options.Legend ? [(Stroke.Solid, "reads the signal"), (Stroke.Dotted, "reads its negation")] : []);
        return picture;
    }

    private int Add(string label, Shape shape, int row)
    {
        Nodes.Add((label, shape, row));
        return Nodes.Count - 1;
    }
}
