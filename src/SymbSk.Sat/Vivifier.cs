namespace SymbSk.Sat;

/// <summary>
/// Shortens good learned clauses by falsifying their literals one by one, within a fifth of the search's ticks (Luo and
/// others, 2017). Frequent literals go first and the clauses are sorted, so that neighbours share their first decisions.
/// </summary>
internal sealed class Vivifier(ClauseDatabase database, ConflictAnalyzer analyzer, Decider decider, SatSettings settings)
{
    private readonly Propagator propagator = database.Propagator;
    private readonly ClauseArena arena = database.Arena;
    private readonly List<long> keys = [];
    private int[] counts = [];
    private long endedAtTicks;

    /// <summary>Starts and ends on level 0.</summary>
    public void Run(Action reportWork)
    {
        var limit = propagator.Ticks + ((propagator.Ticks - endedAtTicks) / 5);
        try
        {
            foreach (var (_, _, clause) in Candidates())
            {
                if (propagator.Ticks > limit || (propagator.Level == 0 && !database.Settle()))
                {
                    break;
                }

                reportWork();
                arena.Header(clause).Flags |= ClauseFlags.Vivified;
                Shorten(clause);
            }
        }
        finally
        {
            Backtrack(0);
            endedAtTicks = propagator.Ticks;
        }
    }

    private List<(long First, long Second, int Clause)> Candidates()
    {
        var chosen = arena.Learned.FindAll(clause =>
            arena.Header(clause) is { Flags: ClauseFlags.Learned, Size: > 2 } header && header.Glue <= settings.VivifiedGlue);
        Spans.Reach(ref counts, 2 * propagator.VariableCount);
        Array.Clear(counts);
        foreach (var clause in chosen)
        {
            foreach (var literal in arena[clause])
            {
                counts[literal.Code]++;
            }
        }

        var candidates = chosen.ConvertAll(clause =>
        {
            SortLiterals(clause);
            return (keys[0], keys[1], clause);
        });
        candidates.Sort();
        return candidates;
    }

    private void SortLiterals(int clause)
    {
        keys.Clear();
        foreach (var literal in arena[clause])
        {
            keys.Add(((long)-counts[literal.Code] << 32) | (uint)literal.Code);
        }

        keys.Sort();
        propagator.Ticks += keys.Count;
    }

    private void Shorten(int clause)
    {
        SortLiterals(clause);
        var (reason, implied, level) = (clause, Literal.None, 0);
        foreach (var key in keys)
        {
            var literal = new Literal((int)key);
            if (level < propagator.Level && propagator.DecisionOf(level + 1) == ~literal)
            {
                level++;
                continue;
            }

            if (propagator[literal] == 0 || propagator.Of(literal).Level > level)
            {
                Backtrack(level++);
                propagator.OpenLevel();
                propagator.Assign(~literal, ClauseArena.NoClause);
                if (propagator.Propagate() is not ClauseArena.NoClause and var conflict)
                {
                    (reason, level) = (conflict, level - 1);
                    break;
                }
            }
            else if (propagator[literal] > 0)
            {
                (reason, implied) = (propagator.Of(literal).Reason, literal);
                break;
            }
        }

        if (implied.IsNone || propagator.Of(implied).Level > 0)
        {
            ReplaceIfShorter(clause, reason, implied);
        }

        Backtrack(level);
    }

    private void ReplaceIfShorter(int clause, int reason, Literal implied)
    {
        analyzer.TraceToDecisions(arena[reason]);
        if (!implied.IsNone)
        {
            analyzer.Clause.Add(implied);
        }

        var shorter = analyzer.Clause.AsSpan();
        if (shorter.Length < keys.Count)
        {
            var (header, id) = (arena.Header(clause), database.Chains?.Derive(arena.ProofId(reason), shorter) ?? 0);
            Backtrack(0);
            arena.Discard(clause);
            database.Store(shorter, header with { Glue = (short)Math.Min(header.Glue, shorter.Length - 1) }, id);
        }
    }

    private void Backtrack(int level) => decider.Backtrack(level, savePhases: false);
}
