using System.Diagnostics;

namespace SymbSk.Sat;

/// <summary>The way in and out for a solver's clauses, which keeps the arena, the watches and the proof in step.</summary>
internal sealed class ClauseDatabase(Propagator propagator, ChainBuilder? chains)
{
    private readonly List<long> idle = [];
    private int sweptUnits;

    public Propagator Propagator => propagator;

    public ClauseArena Arena => propagator.Arena;

    public ChainBuilder? Chains => chains;

    public bool IsRefuted { get; set; }

    /// <summary>On level 0: adds a clause that will stay, without its false literals. The span is overwritten.</summary>
    public int AddOriginal(Span<Literal> literals, int id, bool isWatched = true)
    {
        Debug.Assert(propagator.Level == 0, "Only a literal that is false on level 0 may be left out.");
        var size = 0;
        foreach (var literal in literals)
        {
            if (propagator[literal] > 0 || IsRefuted)
            {
                return ClauseArena.NoClause;
            }

            if (propagator[literal] == 0)
            {
                literals[size++] = literal;
            }
        }

        id = chains?.Derive(id, literals[..size]) ?? 0;
        return isWatched || size < 2 ? Store(literals[..size], default, id) : Arena.Add(literals[..size], default, id);
    }

    /// <summary>Keeps a clause whose first two literals may be watched. A shorter one takes effect at level 0.</summary>
    public int Store(ReadOnlySpan<Literal> literals, ClauseHeader header, int id)
    {
        if (literals.Length > 1)
        {
            var clause = Arena.Add(literals, header, id);
            propagator.Attach(clause);
            return clause;
        }

        if (literals.IsEmpty)
        {
            IsRefuted = true;
            chains?.Proof.Conclusion = id;
        }
        else
        {
            Debug.Assert(propagator.Level == 0, "A unit clause takes effect on level 0.");
            chains?.DeclareUnit(literals[0], id);
            propagator.Assign(literals[0], ClauseArena.NoClause);
        }

        return ClauseArena.NoClause;
    }

    /// <summary>Propagates on level 0, and says whether the clauses survive it.</summary>
    public bool Settle()
    {
        if (!IsRefuted && propagator.Propagate() is not ClauseArena.NoClause and var conflict)
        {
            Store([], default, chains?.Derive(Arena.ProofId(conflict), []) ?? 0);
        }

        return !IsRefuted;
    }

    /// <summary>Three tiers: the lowest glue stays for good, middle glue survives one idle round, the rest must earn its place.</summary>
    public void Reduce(int coreGlue)
    {
        idle.Clear();
        foreach (var clause in Arena.Learned)
        {
            ref var header = ref Arena.Header(clause);
            if (header.Lives > 0)
            {
                header.Lives--;
            }

            if (header.Lives == 0 && header.Glue > coreGlue && header.Size > 2 && !header.Has(ClauseFlags.Garbage))
            {
                idle.Add(((long)header.Glue << 48) | ((long)Math.Min(header.Size, ushort.MaxValue) << 32) | (uint)~clause);
            }
        }

        idle.Sort();
        foreach (var key in idle.AsSpan()[(idle.Count / 3)..])
        {
            Arena.Discard(~(int)key);
        }

        CollectGarbage();
    }

    /// <summary>On level 0: drops the discarded and the satisfied clauses.</summary>
    public void CollectGarbage()
    {
        chains?.RecordUnits();
        if (propagator.Trail.Length > sweptUnits)
        {
            sweptUnits = propagator.Trail.Length;
            foreach (var clause in Arena)
            {
                if (propagator.IsSatisfied(Arena[clause]))
                {
                    Arena.Discard(clause);
                }
            }
        }

        propagator.CollectGarbage();
    }
}
