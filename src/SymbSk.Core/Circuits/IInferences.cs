namespace SymbSk;

/// <summary>
/// Where a prover states its steps about an AIG, as in LRAT: a clause, and hints that refute its negation by unit
/// propagation. A hint is one of the <see cref="GateClauses"/>, or the negative number of an earlier clause.
/// </summary>
internal interface IInferences
{
    /// <summary>The number by which later steps cite the clause.</summary>
    int Derive(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints);
}

/// <summary>The clauses that define the nodes of an AIG, three numbers to a node.</summary>
internal static class GateClauses
{
    /// <summary>The constant true is true.</summary>
    public const int Constant = 0;

    /// <summary>The gate implies its left operand.</summary>
    public static int Left(Signal gate) => 3 * gate.Node;

    public static int Right(Signal gate) => (3 * gate.Node) + 1;

    /// <summary>The operands together imply the gate.</summary>
    public static int Both(Signal gate) => (3 * gate.Node) + 2;

    /// <summary>The gate's three clauses. The long one comes first, since in a QRAT proof it tells the new variable's level.</summary>
    public static Signal[][] Of(Aig aig, Signal gate) =>
        [[gate, ~aig.Left(gate), ~aig.Right(gate)], [~gate, aig.Left(gate)], [~gate, aig.Right(gate)]];

    /// <summary>The clause, written into room for three signals. A number that defines nothing gives <see cref="Constant"/>.</summary>
    public static ReadOnlySpan<Signal> Read(Aig aig, int number, Span<Signal> room)
    {
        var (gate, kind) = (Signal.OfNode(number / 3), number % 3);
        if (gate.Node >= aig.Count || !aig.IsGate(gate))
        {
            room[0] = Signal.True;
            return room[..1];
        }

        var (left, right) = (aig.Left(gate), aig.Right(gate));
        (room[0], room[1], room[2]) = kind == 2 ? (gate, ~left, ~right) : (~gate, kind == 0 ? left : right, default);
        return room[..(kind == 2 ? 3 : 2)];
    }
}
