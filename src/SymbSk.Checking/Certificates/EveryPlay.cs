namespace SymbSk.Checking;

/// <summary>Proves obligations over few inputs by trying all their values. Multipliers defeat SAT long before they defeat this.</summary>
internal sealed class EveryPlay(Aig aig, Disjunctions obligations, Budget budget)
{
    /// <summary>A word holds the 64 values of the first six inputs, and its number gives those of the others.</summary>
    private const int InputsInWord = 6;

    /// <summary>How many gates are evaluated in the time of one unit of work.</summary>
    private const int GatesPerWork = 8;

    private static readonly ulong[] Patterns =
        [0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000];

    private readonly List<Signal> cone = aig.Cone(obligations.Signals);
    private ulong[] words = [];

    /// <summary>SAT goes first, for as long as trying every play would take.</summary>
    public static ProofOutcome OrElseSat(Aig aig, Disjunctions obligations, Budget budget)
    {
        ProofOutcome BySat(Budget payer) => new Prover(aig, obligations, payer).Prove();
        var plays = new EveryPlay(aig, obligations, budget);
        var steps = Math.ScaleB(plays.cone.Count + obligations.Signals.Count, plays.cone.Count(aig.IsInput) - InputsInWord);
        if (steps >= budget[Tunables.MostTriedWords])
        {
            return BySat(budget);
        }

        return budget.Within(budget[Tunables.TryingDelay] + ((long)steps / GatesPerWork), BySat) ?? plays.Try();
    }

    public ProofOutcome Try()
    {
        var inputs = cone.FindAll(aig.IsInput);
        var gates = cone.FindAll(aig.IsGate);
        words = new ulong[aig.Count];
        for (var number = 0L; number < 1L << Math.Max(0, inputs.Count - InputsInWord); number++)
        {
            budget.Spend(1 + (cone.Count / GatesPerWork));
            for (var index = 0; index < inputs.Count; index++)
            {
                words[inputs[index].Node] = index < InputsInWord ? Patterns[index] : Filled((number >> (index - InputsInWord) & 1) == 1);
            }

            foreach (var gate in gates)
            {
                words[gate.Node] = Word(aig.Left(gate)) & Word(aig.Right(gate));
            }

            if (FindLostPlay() is { } lost)
            {
                return lost;
            }
        }

        return new Proved();
    }

    private static ulong Filled(bool value) => value ? ulong.MaxValue : 0;

    private ulong Word(Signal signal) => words[signal.Node] ^ Filled(signal.IsNegated);

    private LostPlay? FindLostPlay()
    {
        for (var index = 0; index < obligations.Count; index++)
        {
            var lost = ulong.MaxValue;
            foreach (var signal in obligations[index])
            {
                lost &= ~Word(signal);
            }

            if (lost != 0)
            {
                var bit = (int)ulong.TrailingZeroCount(lost);
                return new LostPlay(index, variable => (Word(aig.FindInput(variable) ?? Signal.False) >> bit & 1) == 1);
            }
        }

        return null;
    }
}
