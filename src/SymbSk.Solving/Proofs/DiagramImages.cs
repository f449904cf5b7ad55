using SymbSk.Bdd;

namespace SymbSk.Solving.Proofs;

/// <summary>Puts a diagram in the place of each level, and proves node by node that a diagram implies its image.</summary>
/// <param name="diagrams">Holds all diagrams.</param>
/// <param name="imageOf">What stands for a level.</param>
/// <param name="guard">The signal under which each level equals that.</param>
/// <param name="tie">The step by which, under the guard, a value of a level implies the same value of its image.</param>
internal sealed class DiagramImages(DiagramProof diagrams, Func<int, Edge> imageOf, Signal guard, Func<int, bool, int> tie)
{
    private readonly Dictionary<int, Edge> images = [];
    private readonly Dictionary<Edge, int> implications = [];

    /// <summary>The levels after this one stay as they are.</summary>
    public int LastLevel { get; init; } = NodeTable.SinkLevel - 1;

    private NodeTable Table => diagrams.Kernel.Table;

    public Edge Image(Edge edge)
    {
        if (Table.Level(edge) > LastLevel)
        {
            return edge;
        }

        DeepStack.Guard();
        var node = Table[edge.Node];
        return images.GetOrAdd(edge.Node, () => diagrams.Kernel.Ite(imageOf(node.Level), Image(node.High), Image(node.Low))).Below(edge);
    }

    /// <summary>The step that says that under the guard, the diagram's gate implies that of its image.</summary>
    public int ToImage(Edge edge)
    {
        if (diagrams.Gate(edge) == diagrams.Gate(Image(edge)))
        {
            return GateClauses.Constant;
        }

        DeepStack.Guard();
        var level = Table.Level(edge);
        int[] Case(bool value)
        {
            var branch = diagrams.Branch(edge, level, value);
            var chosen = diagrams.OneOf(imageOf(level) ^ value, ~Image(branch), Image(edge));
            return [diagrams.FromBranch(~edge, level, value), ToImage(branch), tie(level, value), chosen];
        }

        return implications.GetOrAdd(edge, () =>
            diagrams.ByCases([~guard, ~diagrams.Gate(edge), diagrams.Gate(Image(edge))], diagrams.TestAt(level), Case));
    }
}
