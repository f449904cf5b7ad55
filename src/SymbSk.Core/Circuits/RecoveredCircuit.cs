namespace SymbSk;

/// <summary>
/// A literal that equals the conjunction of its operands or, as a choice, their if-then-else. A conjunction cites its long
/// clause and then one for each operand. A choice cites two clauses for its else branch and then two for its then branch.
/// </summary>
internal readonly record struct GateDefinition(Literal Output, Literal[] Operands, bool IsChoice, int[] Clauses)
{
    /// <summary>The clauses that it cites, as they must read.</summary>
    public Literal[][] Spelled()
    {
        var head = Output;
        return IsChoice && Operands is [var test, var then, var otherwise]
            ? [[head, test, ~otherwise], [~head, test, otherwise], [head, ~test, ~then], [~head, ~test, then]]
            : [[head, .. Operands.Select(operand => ~operand)], .. Operands.Select(operand => new[] { ~head, operand })];
    }

    /// <summary>The value of the output's variable, given those of the operands.</summary>
    public Signal Build(Aig aig, Signal[] operands) =>
        (IsChoice ? aig.Ite(operands[0], operands[1], operands[2]) : operands.Aggregate(Signal.True, aig.And)) ^ Output.IsNegative;
}

/// <summary>The circuit that some clauses encode, as gate recovery proposes it. A checker believes none of this.</summary>
/// <param name="Circuit">Over the variables that no gate defines.</param>
/// <param name="Sources">For each variable of the circuit, the one of the clauses that it stands for.</param>
/// <param name="Signals">For each variable of the clauses, its input or gate.</param>
/// <param name="Conjuncts">For each clause, its part of the matrix, which is true if the clause went into a gate.</param>
/// <param name="Definitions">The gates, each after those that it reads, with operands in the order in which the circuit joins them.</param>
internal sealed record RecoveredCircuit(
    Circuit Circuit, Variable[] Sources, Signal[] Signals, Signal[] Conjuncts, List<GateDefinition> Definitions)
{
    /// <summary>Whether a variable that has a gate became an input, so that another order might define more.</summary>
    public bool HasGuessed { get; init; }
}
