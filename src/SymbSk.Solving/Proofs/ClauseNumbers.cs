using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>A <see cref="HintedProof"/>'s clauses as a file has them: an input is its variable, and a gate a new one.</summary>
internal sealed class ClauseNumbers
{
    private readonly int[] numbers;
    private readonly long[] seenAt;
    private readonly List<int> clause = [];
    private long stamp;

    public ClauseNumbers(Aig aig, Func<Variable, int> input, List<Signal> gates, int lastNumber)
    {
        (numbers, seenAt, LastNumber) = (new int[aig.Count], new long[2 * aig.Count], lastNumber);
        for (var node = 1; node < aig.Count; node++)
        {
            numbers[node] = aig.IsInput(Signal.OfNode(node)) ? input(aig.VariableOf(Signal.OfNode(node))) : 0;
        }

        gates.ForEach(gate => numbers[gate.Node] = ++LastNumber);
    }

    public int LastNumber { get; private set; }

    /// <summary>What <see cref="Spell"/> has made, which a caller may add to.</summary>
    public List<int> Clause => clause;

    /// <summary>Spells a clause without false signals and repeats, or fails if it is plainly true, and so needs no line.</summary>
    public bool Spell(params ReadOnlySpan<Signal> signals)
    {
        clause.Clear();
        seenAt[Signal.False.Code] = ++stamp;
        foreach (var signal in signals)
        {
            if (seenAt[(~signal).Code] == stamp)
            {
                return false;
            }

            if (seenAt[signal.Code] != stamp)
            {
                seenAt[signal.Code] = stamp;
                clause.Add(signal.IsNegated ? -numbers[signal.Node] : numbers[signal.Node]);
            }
        }

        return true;
    }
}
