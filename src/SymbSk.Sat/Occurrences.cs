namespace SymbSk.Sat;

/// <summary>
/// The original clauses by literal, in the pool that the watches use at other times. Changes made through it keep the
/// lists and the proof in step, and note the variables whose clauses have changed.
/// </summary>
internal sealed class Occurrences(ClauseDatabase database)
{
    /// <summary>Longer clauses are neither compared nor resolved, since each try would read them whole.</summary>
    public const int LongestClause = 100;

    private const int LongestScan = 1000;

    private readonly Propagator propagator = database.Propagator;
    private readonly ClauseArena arena = database.Arena;
    private readonly WatchPool pool = database.Propagator.Watches;
    private readonly Queue<int> uncompared = new();
    private readonly List<Literal> shorter = [];
    private int[] counts = [];
    private bool[] marks = [];

    /// <summary>With repeats.</summary>
    public List<Variable> Touched { get; } = [];

    public int Count(Literal literal) => counts[literal.Code];

    public void Build()
    {
        Spans.Reach(ref counts, 2 * propagator.VariableCount);
        Spans.Reach(ref marks, 2 * propagator.VariableCount);
        Array.Clear(counts);
        uncompared.Clear();
        pool.Clear();
        foreach (var clause in arena.Originals)
        {
            foreach (var literal in arena[clause])
            {
                pool.Reserve(literal);
            }
        }

        pool.Lay();
        foreach (var clause in arena.Originals)
        {
            if (!arena.Header(clause).Has(ClauseFlags.Garbage) && !propagator.IsSatisfied(arena[clause]))
            {
                Link(clause);
            }
        }
    }

    /// <summary>Lists the literal's clauses, without those that are removed or satisfied.</summary>
    public void Gather(Literal literal, List<int> clauses)
    {
        var list = pool[literal];
        clauses.Clear();
        propagator.Ticks += 1 + list.Length;
        foreach (var entry in list)
        {
            if (arena.Header(entry.Clause).Has(ClauseFlags.Garbage))
            {
                continue;
            }

            if (arena.Header(entry.Clause).Size <= LongestClause && propagator.IsSatisfied(arena[entry.Clause]))
            {
                Remove(entry.Clause);
                continue;
            }

            list[clauses.Count] = entry;
            clauses.Add(entry.Clause);
        }

        pool.Truncate(literal, clauses.Count);
    }

    public void Remove(int clause)
    {
        arena.Discard(clause);
        foreach (var literal in arena[clause])
        {
            counts[literal.Code]--;
            Touched.Add(literal.Variable);
        }
    }

    /// <summary>Adds the resolvent of two clauses, of which the second holds the pivot.</summary>
    public void AddResolvent(Span<Literal> literals, int first, int second, Literal pivot)
    {
        var id = database.Chains?.Resolvent(arena.ProofId(first), arena.ProofId(second), pivot) ?? 0;
        if (database.AddOriginal(literals, id, isWatched: false) is not ClauseArena.NoClause and var clause)
        {
            Link(clause);
        }
    }

    /// <summary>Takes one new clause, removes those that it subsumes, and shortens those that it subsumes but for a sign.</summary>
    public bool CompareNext()
    {
        if (!uncompared.TryDequeue(out var clause))
        {
            return false;
        }

        if (arena.Header(clause).Has(ClauseFlags.Garbage))
        {
            return true;
        }

        arena.Header(clause).Flags |= ClauseFlags.Compared;
        var rarest = arena[clause][0];
        foreach (var literal in arena[clause])
        {
            marks[literal.Code] = true;
            rarest = Count(literal) + Count(~literal) < Count(rarest) + Count(~rarest) ? literal : rarest;
        }

        if (Count(rarest) + Count(~rarest) <= LongestScan && arena.Header(clause).Size <= LongestClause)
        {
            Compare(clause, rarest);
            Compare(clause, ~rarest);
        }

        foreach (var literal in arena[clause])
        {
            marks[literal.Code] = false;
        }

        return true;
    }

    private int Signature(int clause)
    {
        var signature = 0;
        foreach (var literal in arena[clause])
        {
            signature |= 1 << literal.Index;
        }

        return signature;
    }

    private void Link(int clause)
    {
        var entry = new Watch(Signature(clause), clause);
        foreach (var literal in arena[clause])
        {
            pool.Add(literal, entry);
            counts[literal.Code]++;
        }

        propagator.Ticks += arena[clause].Length;
        if (!arena.Header(clause).Has(ClauseFlags.Compared))
        {
            uncompared.Enqueue(clause);
        }
    }

    private void Compare(int clause, Literal literal)
    {
        var (signature, length) = (Signature(clause), pool[literal].Length);
        propagator.Ticks += 2 + (length / 4);
        for (var i = 0; i < length; i++)
        {
            var (others, other) = pool[literal][i];
            if ((signature & ~others) != 0 || other == clause || arena.Header(other).Has(ClauseFlags.Garbage)
                || arena.Header(other).Size > LongestClause)
            {
                continue;
            }

            var (shared, clashing) = (0, Literal.None);
            propagator.Ticks += 1 + (arena.Header(other).Size / 8);
            foreach (var candidate in arena[other])
            {
                shared += marks[candidate.Code] ? 1 : 0;
                clashing = marks[(~candidate).Code] ? candidate : clashing;
            }

            if (shared + (clashing.IsNone ? 0 : 1) == arena.Header(clause).Size)
            {
                Remove(other);
                if (!clashing.IsNone)
                {
                    shorter.Clear();
                    shorter.AddRange(arena[other]);
                    shorter.Remove(clashing);
                    AddResolvent(shorter.AsSpan(), clause, other, clashing);
                }
            }
        }
    }
}
