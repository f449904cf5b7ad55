using SymbSk.Bdd;

namespace SymbSk;

/// <summary>For each literal, the indices of the clauses that hold it.</summary>
internal sealed class OccurrenceIndex
{
    /// <summary>In a large formula every write misses the cache, so its place is fetched this many clauses earlier.</summary>
    private const int Lead = 16;

    private readonly int[] starts;
    private readonly int[] clauses;

    public OccurrenceIndex(Cnf cnf)
    {
        starts = Memory.Allocate<int>((2 * cnf.Prefix.VariableCount) + 2);
        clauses = Memory.Allocate<int>(cnf.Clauses.LiteralCount, cleared: false);
        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            FetchStarts(cnf.Clauses, index + Lead);
            foreach (var literal in cnf.Clauses[index])
            {
                starts[literal.Code + 2]++;
            }
        }

        for (var code = 2; code < starts.Length; code++)
        {
            starts[code] += starts[code - 1];
        }

        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            FetchStarts(cnf.Clauses, index + (2 * Lead));
            if (index + Lead < cnf.Clauses.Count)
            {
                foreach (var literal in cnf.Clauses[index + Lead])
                {
                    Memory.Prefetch(ref clauses[starts[literal.Code + 1]]);
                }
            }

            foreach (var literal in cnf.Clauses[index])
            {
                clauses[starts[literal.Code + 1]++] = index;
            }
        }
    }

    public ReadOnlySpan<int> this[Literal literal] => clauses.AsSpan(starts[literal.Code]..starts[literal.Code + 1]);

    public ReadOnlySpan<int> this[Variable variable] => clauses.AsSpan(starts[variable.Positive.Code]..starts[variable.Negative.Code + 1]);

    private void FetchStarts(ClauseList list, int index)
    {
        if (index < list.Count)
        {
            foreach (var literal in list[index])
            {
                Memory.Prefetch(ref starts[literal.Code + 1]);
            }
        }
    }
}
