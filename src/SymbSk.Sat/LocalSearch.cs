namespace SymbSk.Sat;

/// <summary>
/// ProbSAT (Balint and Schoening, 2012) on the original clauses under the current assignment. It flips a variable of a
/// false clause, the likelier the fewer clauses that breaks. It only proposes phases, which the search then follows.
/// </summary>
internal sealed class LocalSearch
{
    private readonly Propagator propagator;
    private readonly List<int> clauses;
    private readonly WatchPool occurrences = new();
    private readonly bool[] values;
    private readonly int[] trueCounts;
    private readonly int[] places;
    private readonly List<int> broken = [];
    private readonly List<double> odds = [];
    private readonly double[] oddsByBreaks;

    public LocalSearch(Propagator propagator, ReadOnlySpan<bool> phases)
    {
        var arena = propagator.Arena;
        (this.propagator, values) = (propagator, phases.ToArray());
        clauses = arena.Originals.FindAll(clause => !propagator.IsSatisfied(arena[clause]));
        (trueCounts, places) = (new int[clauses.Count], new int[clauses.Count]);
        occurrences.Declare(new Variable(propagator.VariableCount));
        for (var index = 0; index < clauses.Count; index++)
        {
            foreach (var literal in arena[clauses[index]])
            {
                if (propagator[literal] == 0)
                {
                    occurrences.Add(literal, new Watch(0, index));
                    trueCounts[index] += values[literal.Index] != literal.IsNegative ? 1 : 0;
                }
            }

            if (trueCounts[index] == 0)
            {
                Break(index);
            }
        }

        // The paper's best bases grow with the length of the clauses, from 2.5 at three literals.
        var length = (double)arena.OriginalLiterals / Math.Max(1, arena.Originals.Count);
        oddsByBreaks = [.. Enumerable.Range(0, 32).Select(breaks => Math.Pow(Math.Clamp(0.7 + (0.6 * length), 2, 6), -breaks))];
        propagator.Ticks += arena.OriginalLiterals;
    }

    /// <summary>Walks for so many ticks, and leaves the assignment with the fewest false clauses in the phases.</summary>
    public void Improve(Span<bool> phases, long ticks, int seed)
    {
        var (random, flips) = (new Random(seed), new List<int>());
        var (limit, fewest, kept) = (propagator.Ticks + ticks, broken.Count, 0);
        while (broken.Count > 0 && propagator.Ticks < limit
            && Choose(broken[random.Next(broken.Count)], random) is { IsNone: false } literal)
        {
            MakeTrue(literal);
            flips.Add(literal.Index);
            if (broken.Count < fewest)
            {
                (fewest, kept) = (broken.Count, flips.Count);
            }
        }

        foreach (var index in flips.AsSpan()[..kept])
        {
            phases[index] ^= true;
        }
    }

    private Literal Choose(int index, Random random)
    {
        var literals = propagator.Arena[clauses[index]];
        var sum = 0.0;
        odds.Clear();
        foreach (var literal in literals)
        {
            odds.Add(sum += propagator[literal] == 0 ? oddsByBreaks[Math.Min(Breaks(~literal), oddsByBreaks.Length - 1)] : 0);
        }

        var drawn = sum * random.NextDouble();
        for (var i = 0; i < literals.Length; i++)
        {
            if (odds[i] > drawn)
            {
                return literals[i];
            }
        }

        return Literal.None;
    }

    private int Breaks(Literal literal)
    {
        var count = 0;
        foreach (var entry in occurrences[literal])
        {
            count += trueCounts[entry.Clause] == 1 ? 1 : 0;
        }

        propagator.Ticks += 1 + (occurrences[literal].Length / 4);
        return count;
    }

    private void MakeTrue(Literal literal)
    {
        values[literal.Index] = !literal.IsNegative;
        propagator.Ticks += 2 + (occurrences[literal].Length / 2);
        foreach (var (_, index) in occurrences[literal])
        {
            if (trueCounts[index]++ == 0)
            {
                places[broken[places[index]] = broken[^1]] = places[index];
                broken.RemoveAt(broken.Count - 1);
            }
        }

        foreach (var (_, index) in occurrences[~literal])
        {
            if (--trueCounts[index] == 0)
            {
                Break(index);
            }
        }
    }

    private void Break(int index)
    {
        places[index] = broken.Count;
        broken.Add(index);
    }
}
