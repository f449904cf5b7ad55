using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A diagram as a list of nodes, children first, that test signals of a circuit. Node 0 is the sink.</summary>
internal sealed class FrozenDiagram
{
    private readonly (Signal Test, Edge Low, Edge High)[] nodes;
    private readonly Edge root;

    public FrozenDiagram(Walker walker, NodeTable table, Edge root, Func<int, Signal> signalAt)
    {
        var indices = walker.Nodes(root);
        var places = new Dictionary<int, int>(indices.Count + 1) { [0] = 0 };
        Edge Moved(Edge edge) => new Edge(places[edge.Node] << 1).Below(edge);
        nodes = new (Signal, Edge, Edge)[indices.Count + 1];
        foreach (var index in indices)
        {
            nodes[places.Count] = (signalAt(table[index].Level), Moved(table[index].Low), Moved(table[index].High));
            places[index] = places.Count;
        }

        this.root = Moved(root);
    }

    public int Size => nodes.Length;

    /// <summary>The function as gates.</summary>
    public Signal Build(Aig aig) => Reachable(aig, [])[root.Code];

    /// <summary>
    /// Values for some of the tests that give the function this value wherever any do, and the condition for that.
    /// </summary>
    /// <remarks>
    /// From the sink upwards, each edge gets the condition under which it can still lead to the value. Then a token walks
    /// down from the root: the other tests steer it, and at a chosen test it goes high just if that can still succeed.
    /// A chosen test is true where the token went high at one of its nodes. All of this is linear in the diagram.
    /// </remarks>
    public (Signal Possible, Dictionary<Signal, Signal> Values) Witness(Aig aig, HashSet<Signal> chosen, bool value)
    {
        var (start, reachable) = (root ^ !value, Reachable(aig, chosen));
        if (chosen.Count == 1)
        {
            return (reachable[start.Code], new() { [chosen.First()] = Reachable(aig, [], chosen.First())[start.Code] });
        }

        var (visited, values) = (new Signal[reachable.Length], chosen.ToDictionary(test => test, _ => Signal.False));
        visited[start.Code] = Signal.True;
        for (var code = visited.Length - 1; code > 1; code--)
        {
            var (test, low, high) = Branches(new Edge(code));
            var goesHigh = chosen.Contains(test) ? reachable[high.Code] : test;
            var wentHigh = aig.And(visited[code], goesHigh);
            visited[high.Code] = aig.Or(visited[high.Code], wentHigh);
            visited[low.Code] = aig.Or(visited[low.Code], aig.And(visited[code], ~goesHigh));
            if (chosen.Contains(test))
            {
                values[test] = aig.Or(values[test], wentHigh);
            }
        }

        return (reachable[start.Code], values);
    }

    private (Signal Test, Edge Low, Edge High) Branches(Edge edge) =>
        (nodes[edge.Node].Test, nodes[edge.Node].Low.Below(edge), nodes[edge.Node].High.Below(edge));

    /// <summary>For each edge, by its code: whether it leads to true for some values of the free tests.</summary>
    private Signal[] Reachable(Aig aig, HashSet<Signal> free, Signal? taken = null)
    {
        var reachable = new Signal[2 * nodes.Length];
        reachable[Edge.True.Code] = Signal.True;
        for (var code = 2; code < reachable.Length; code++)
        {
            var (test, low, high) = Branches(new Edge(code));
            reachable[code] = test == taken ? reachable[high.Code]
                : free.Contains(test) ? aig.Or(reachable[low.Code], reachable[high.Code])
                : aig.Ite(test, reachable[high.Code], reachable[low.Code]);
        }

        return reachable;
    }
}
