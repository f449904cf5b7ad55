using System.Numerics;

namespace SymbSk.Solving.Engines.Matching;

/// <summary>
/// Mends an <see cref="Alignment"/> by simulation. Around a hole the two circuits differ most, since the one without was simplified
/// across the hole's edge. So each hole in turn takes the term that makes most of the aligned gates agree on random plays.
/// </summary>
internal sealed class Resubstitution
{
    private const int Words = 4;
    private const int Plays = 64 * Words;
    private const int MostPasses = 4;

    private readonly Aig aig;
    private readonly Budget budget;
    private readonly Simulator simulator;
    private readonly Dictionary<Variable, ulong[]> rows = [];
    private readonly List<KeyValuePair<Signal, Signal>> gates;

    public Resubstitution(Aig aig, Variable[] holes, Alignment alignment, Budget budget)
    {
        (this.aig, this.budget, simulator) = (aig, budget, new Simulator(aig, Words));
        simulator.RunRandom(new Random(1));
        foreach (var input in Enumerable.Range(1, aig.Count - 1).Select(Signal.OfNode).Where(aig.IsInput))
        {
            rows[aig.VariableOf(input)] = RowOf(input);
        }

        gates = [.. alignment.Terms.Where(pair => aig.IsGate(pair.Key))];
        foreach (var hole in holes)
        {
            Fill(hole, alignment.Terms.GetValueOrDefault(aig.Input(hole), Signal.False));
        }

        Simulate();
    }

    /// <summary>The term for each hole.</summary>
    public Dictionary<Variable, Signal> Fillings { get; } = [];

    /// <summary>A hash of the signal's values, with the holes filled. One that never changes is known by its code.</summary>
    public long Signature(Signal signal) =>
        Frequency(signal) is 0 or 1 ? signal.Code : (long)RowOf(signal).Aggregate((hash, word) => (hash * 0x9E3779B97F4A7C15) + word);

    /// <summary>The part of the plays in which the signal is true.</summary>
    public double Frequency(Signal signal) => RowOf(signal).Sum(BitOperations.PopCount) / (double)Plays;

    /// <summary>Goes over the holes, from the inputs upwards, until none finds a better one among its terms.</summary>
    public void Improve(Func<Variable, Signal[]> termsFor)
    {
        var hasChanged = true;
        for (var pass = 0; pass < MostPasses && hasChanged; pass++)
        {
            hasChanged = false;
            foreach (var (hole, old) in Fillings.OrderBy(filling => filling.Value.Node).ToList())
            {
                Fill(hole, BestTerm(hole, old, termsFor(hole)));
                hasChanged |= Fillings[hole] != old;
            }
        }

        Simulate();
    }

    private Signal BestTerm(Variable hole, Signal old, Signal[] terms)
    {
        var (ifFalse, ifTrue) = (Disagreements(hole, Signal.False), Disagreements(hole, Signal.True));
        var (wantsTrue, wantsFalse) = (new ulong[Words], new ulong[Words]);
        for (var play = 0; play < Plays; play++)
        {
            wantsTrue[play / 64] |= ifTrue[play] < ifFalse[play] ? 1UL << play : 0;
            wantsFalse[play / 64] |= ifFalse[play] < ifTrue[play] ? 1UL << play : 0;
        }

        int Hits(Signal term)
        {
            var hits = 0;
            for (var word = 0; word < Words; word++)
            {
                var values = simulator.Word(term, word);
                hits += BitOperations.PopCount((values & wantsTrue[word]) | (~values & wantsFalse[word]));
            }

            return hits;
        }

        budget.Spend(terms.Length);
        return terms.MaxBy(term => (Hits(term), term == old));
    }

    /// <summary>For each play, the aligned gates that differ if the hole has this value.</summary>
    private int[] Disagreements(Variable hole, Signal value)
    {
        Fill(hole, value);
        Simulate();
        var counts = new int[Plays];
        foreach (var (pattern, term) in gates)
        {
            for (var word = 0; word < Words; word++)
            {
                var differing = simulator.Word(pattern, word) ^ simulator.Word(term, word);
                for (; differing != 0; differing &= differing - 1)
                {
                    counts[(64 * word) + BitOperations.TrailingZeroCount(differing)]++;
                }
            }
        }

        return counts;
    }

    private ulong[] RowOf(Signal signal) => [.. Enumerable.Range(0, Words).Select(word => simulator.Word(signal, word))];

    private void Fill(Variable hole, Signal term) => (Fillings[hole], rows[hole]) = (term, RowOf(term));

    private void Simulate()
    {
        budget.Spend(aig.Count + (2 * gates.Count));
        simulator.Run((variable, row) => rows[variable].CopyTo(row));
    }
}
