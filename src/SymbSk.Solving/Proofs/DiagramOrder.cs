using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>One of a script's variable orders, on levels of its own. It rebuilds the diagrams of earlier ones, with a proof.</summary>
/// <param name="diagrams">Holds the diagrams of all orders.</param>
/// <param name="variableAt">For each level of any order, the variable that it belongs to. This one adds its own.</param>
internal sealed class DiagramOrder(DiagramProof diagrams, List<(Operand Variable, Signal Meaning)> variableAt)
{
    private readonly Dictionary<Operand, int> levels = [];
    private readonly Dictionary<int, Edge> images = [];
    private readonly Dictionary<Edge, int> implications = [];

    private NodeTable Table => diagrams.Kernel.Table;

    /// <summary>A variable that is new to the order goes below all others.</summary>
    public int LevelOf(Operand variable, Signal meaning) => levels.GetOrAdd(variable, () =>
    {
        variableAt.Add((variable, meaning));
        return diagrams.NewLevel(meaning);
    });

    /// <summary>The same function in this order.</summary>
    public Edge Image(Edge old)
    {
        DeepStack.Guard();
        Edge Rebuild() => diagrams.Kernel.Ite(TestOf(old), Image(Table.High(old.Regular)), Image(Table.Low(old.Regular)));
        return old.IsConstant ? old : images.GetOrAdd(old.Node, Rebuild).Below(old);
    }

    /// <summary>The step that says that a diagram's gate implies that of its image.</summary>
    public int ToImage(Edge old)
    {
        if (diagrams.Gate(old) == diagrams.Gate(Image(old)))
        {
            return GateClauses.Constant;
        }

        DeepStack.Guard();
        var level = Table.Level(old);
        int[] Case(bool value)
        {
            var branch = diagrams.Branch(old, level, value);
            var chosen = diagrams.OneOf(TestOf(old) ^ value, ~Image(branch), Image(old));
            return [diagrams.FromBranch(~old, level, value), ToImage(branch), chosen];
        }

        return implications.GetOrAdd(old, () =>
            diagrams.ByCases([~diagrams.Gate(old), diagrams.Gate(Image(old))], diagrams.TestAt(level), Case));
    }

    private Edge TestOf(Edge old)
    {
        var (variable, meaning) = variableAt[Table.Level(old)];
        return diagrams.Kernel.Literal(LevelOf(variable, meaning), true);
    }
}
