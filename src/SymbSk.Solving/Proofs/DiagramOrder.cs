namespace SymbSk.Solving.Proofs;

/// <summary>One of a script's variable orders, on levels of its own.</summary>
internal sealed class DiagramOrder
{
    private readonly DiagramProof diagrams;
    private readonly List<(Operand Variable, Signal Meaning)> variableAt;
    private readonly Dictionary<Operand, int> levels = [];

    /// <param name="diagrams">Holds the diagrams of all orders.</param>
    /// <param name="variableAt">For each level of any order, the variable that it belongs to. This one adds its own.</param>
    public DiagramOrder(DiagramProof diagrams, List<(Operand Variable, Signal Meaning)> variableAt)
    {
        this.diagrams = diagrams;
        this.variableAt = variableAt;
        Moved = new DiagramImages(
            diagrams,
            old => diagrams.Kernel.Literal(LevelOf(variableAt[old].Variable, variableAt[old].Meaning), true),
            Signal.True,
            (_, _) => GateClauses.Constant);
    }

    /// <summary>The diagrams of earlier orders in this one. Both levels of a variable test the same signal, so they need no tie.</summary>
    public DiagramImages Moved { get; }

    /// <summary>A variable that is new to the order goes below all others.</summary>
    public int LevelOf(Operand variable, Signal meaning) => levels.GetOrAdd(variable, () =>
    {
        variableAt.Add((variable, meaning));
        return diagrams.NewLevel(meaning);
    });
}
