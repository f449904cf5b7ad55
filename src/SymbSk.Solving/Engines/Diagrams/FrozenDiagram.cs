using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>What a level of a diagram tests: a signal of a circuit, and the variable of a trace that stands for it.</summary>
internal readonly record struct Test(Signal Signal, Operand Variable);

/// <summary>A diagram as a list of nodes, children first, that outlives its table. Node 0 is the sink.</summary>
internal sealed class FrozenDiagram
{
    private readonly LogNode[] nodes;
    private readonly Edge root;

    public FrozenDiagram(Walker walker, NodeTable table, Edge root, Func<int, Test> testAt)
    {
        var indices = walker.Nodes(root);
        var places = new Dictionary<int, int>(indices.Count + 1) { [0] = 0 };
        Edge Moved(Edge edge) => new Edge(places[edge.Node] << 1).Below(edge);
        nodes = new LogNode[indices.Count + 1];
        foreach (var index in indices)
        {
            var level = table[index].Level;
            if (!Tests.ContainsKey(level))
            {
                Tests[level] = testAt(level);
            }

            nodes[places.Count] = new LogNode(level, Moved(table[index].Low), Moved(table[index].High));
            places[index] = places.Count;
        }

        this.root = Moved(root);
    }

    /// <summary>By the levels that the diagram had in its table.</summary>
    public Dictionary<int, Test> Tests { get; } = [];

    public int Size => nodes.Length;

    /// <summary>The function as gates.</summary>
    public Signal Build(Aig aig) =>
        Fold(Signal.True, signal => ~signal, (level, low, high) => aig.Ite(Tests[level].Signal, high, low));

    /// <summary>The diagram in another table, on the same levels.</summary>
    public Edge Load(NodeTable table) => Fold(Edge.True, edge => ~edge, table.Make);

    /// <summary>Computes a result from the sink upwards: for each node from its level, its low branch and its high branch.</summary>
    public T Fold<T>(T sink, Func<T, T> negate, Func<int, T, T, T> join)
    {
        var results = new T[nodes.Length];
        T Of(Edge edge) => edge.IsComplemented ? negate(results[edge.Node]) : results[edge.Node];
        results[0] = sink;
        for (var index = 1; index < nodes.Length; index++)
        {
            results[index] = join(nodes[index].Level, Of(nodes[index].Low), Of(nodes[index].High));
        }

        return Of(root);
    }
}
