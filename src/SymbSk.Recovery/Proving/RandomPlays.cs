namespace SymbSk.Recovery.Proving;

/// <summary>Looks for a lost play among random ones, which finds most faults at once. It proves nothing.</summary>
internal static class RandomPlays
{
    private const int Rounds = 2;

    public static (int Failed, Func<Variable, bool> Play)? FindFailure(Aig aig, Disjunctions obligations, Budget budget)
    {
        var (simulator, random) = (new Simulator(aig, Math.Min(8, Simulator.WordsFor(aig))), new Random(1));
        for (var round = 0; round < Rounds; round++)
        {
            simulator.RunRandom(random);
            for (var index = 0; index < obligations.Count; index++)
            {
                budget.Spend(obligations[index].Length);
                for (var word = 0; word < simulator.Words; word++)
                {
                    var lost = ulong.MaxValue;
                    foreach (var signal in obligations[index])
                    {
                        lost &= ~simulator.Word(signal, word);
                    }

                    if (lost != 0)
                    {
                        var (at, bit) = (word, System.Numerics.BitOperations.TrailingZeroCount(lost));
                        return (index, variable => (simulator.Word(aig.FindInput(variable) ?? Signal.False, at) >> bit & 1) == 1);
                    }
                }
            }
        }

        return null;
    }
}
