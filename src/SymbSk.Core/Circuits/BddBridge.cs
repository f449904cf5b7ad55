using SymbSk.Bdd;

namespace SymbSk;

/// <summary>Diagrams as gates.</summary>
internal static class BddBridge
{
    /// <summary>One multiplexer per node.</summary>
    /// <param name="walker">Walks the table.</param>
    /// <param name="table">Holds the diagrams.</param>
    /// <param name="roots">The diagrams.</param>
    /// <param name="aig">Receives the gates.</param>
    /// <param name="inputAtLevel">What a level tests, unless it stands for a root.</param>
    /// <param name="rootAtLevel">The root that a level stands for, if any. It must come before those that read the level.</param>
    public static Signal[] ToGates(
        Walker walker, NodeTable table, Edge[] roots, Aig aig, Func<int, Signal> inputAtLevel, Func<int, Edge?>? rootAtLevel = null)
    {
        var signals = new Dictionary<int, Signal> { [0] = Signal.True };
        Signal Of(Edge edge) => signals[edge.Node] ^ edge.IsComplemented;
        foreach (var index in walker.Nodes(roots))
        {
            var node = table[index];
            var test = rootAtLevel?.Invoke(node.Level) is { } root ? Of(root) : inputAtLevel(node.Level);
            signals[index] = aig.Ite(test, Of(node.High), Of(node.Low));
        }

        return Array.ConvertAll(roots, Of);
    }
}
