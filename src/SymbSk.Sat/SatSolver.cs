namespace SymbSk.Sat;

/// <summary>
/// Incremental conflict-driven clause learning. All assumptions share decision level 1, so that thousands of them
/// cost one level in a learned clause's glue and nothing in a restart.
/// </summary>
internal sealed class SatSolver
{
    private const int AssumptionLevel = 1;
    private const long TicksPerReport = 1 << 14;

    private readonly Propagator propagator;
    private readonly Decider decider;
    private readonly ConflictAnalyzer analyzer;
    private readonly ChainBuilder? chains;
    private readonly SearchSchedule schedule;
    private readonly SatSettings settings;
    private readonly SatTally tally;
    private readonly List<Literal> scratch = [];
    private readonly List<Literal> core = [];
    private readonly Action<long> onWork;
    private bool isRefuted;
    private long reportedTicks;
    private long vivifiedAtTicks;
    private int sweptUnits;

    /// <param name="settings">Steer the search.</param>
    /// <param name="tally">Counts calls and conflicts.</param>
    /// <param name="onWork">Told of ticks as they are spent. It may throw; the solver stays usable.</param>
    /// <param name="proof">Receives every clause with its derivation, if given.</param>
    public SatSolver(SatSettings settings, SatTally tally, Action<long> onWork, ResolutionProof? proof)
    {
        (this.settings, this.tally, this.onWork) = (settings, tally, onWork);
        schedule = new SearchSchedule(settings);
        propagator = new Propagator(new ClauseArena(proof is not null));
        decider = new Decider(propagator);
        analyzer = new ConflictAnalyzer(propagator, settings);
        chains = proof is null ? null : new ChainBuilder(propagator, proof);
    }

    public int VariableCount => propagator.VariableCount;

    public long Conflicts => schedule.Conflicts;

    public ResolutionProof? Proof => chains?.Proof;

    /// <summary>After an unsatisfiable call, assumptions that cannot all hold.</summary>
    public ReadOnlySpan<Literal> Core => core.AsSpan();

    private ClauseArena Arena => propagator.Arena;

    public Variable NewVariable()
    {
        var variable = propagator.NewVariable();
        decider.Declare(variable);
        return variable;
    }

    public void EnsureVariables(int count)
    {
        while (VariableCount < count)
        {
            NewVariable();
        }
    }

    /// <summary>The value in the model of the last call, until the next clause or call.</summary>
    public bool IsTrue(Literal literal) => propagator[literal] > 0;

    /// <summary>Makes the literal the first choice for its variable. Ends the validity of the model.</summary>
    public void Prefer(Literal literal)
    {
        Backtrack(0);
        decider.Prefer(literal);
    }

    public void Add(params ReadOnlySpan<Literal> clause) => AddTagged(clause, 0);

    public void AddTagged(ReadOnlySpan<Literal> clause, int tag)
    {
        Backtrack(0);
        scratch.Clear();
        scratch.AddRange(clause);
        var size = Literal.Normalize(scratch.AsSpan());
        if (size < 0 || isRefuted)
        {
            return;
        }

        var literals = scratch.AsSpan()[..size];
        var id = Proof?.Add(literals, [], tag) ?? 0;
        size = 0;
        foreach (var literal in literals)
        {
            if (propagator[literal] > 0)
            {
                return;
            }

            if (propagator[literal] == 0)
            {
                literals[size++] = literal;
            }
        }

        Store(literals[..size], default, chains?.Derive(id, literals[..size]) ?? 0);
    }

    public bool Solve(params ReadOnlySpan<Literal> assumptions) => SolveWithin(long.MaxValue, assumptions)!.Value;

    /// <summary>Returns null if the conflicts run out first.</summary>
    public bool? SolveWithin(long conflicts, ReadOnlySpan<Literal> assumptions)
    {
        Backtrack(0);
        core.Clear();
        decider.ForgetTarget();
        var start = Conflicts;
        tally.Calls++;
        onWork(8 + assumptions.Length);
        while (!isRefuted)
        {
            ReportWork();
            if (propagator.Propagate() is not ClauseArena.NoClause and var conflict)
            {
                if (propagator.Level <= AssumptionLevel)
                {
                    return Fail(conflict, assumptions.IsEmpty);
                }

                Learn(conflict);
                if (Conflicts - start >= conflicts)
                {
                    return null;
                }

                KeepHouse();
            }
            else if (propagator.Level == 0)
            {
                if (!Assume(assumptions))
                {
                    return false;
                }
            }
            else if (decider.Pick() is { IsNone: false } decision)
            {
                propagator.OpenLevel();
                propagator.Assign(decision, ClauseArena.NoClause);
            }
            else
            {
                return true;
            }
        }

        return false;
    }

    private void ReportWork()
    {
        if (propagator.Ticks - reportedTicks >= TicksPerReport)
        {
            var spent = propagator.Ticks - reportedTicks;
            reportedTicks = propagator.Ticks;
            onWork(spent);
        }
    }

    private bool Assume(ReadOnlySpan<Literal> assumptions)
    {
        propagator.OpenLevel();
        foreach (var assumption in assumptions)
        {
            if (propagator[assumption] < 0)
            {
                analyzer.TraceToDecisions([assumption]);
                var contradictsItself = propagator.Of(assumption) is { Level: > 0, Reason: ClauseArena.NoClause };
                analyzer.Clause.Add(~assumption);
                return Conclude(contradictsItself ? -1 : chains?.ReasonId(~assumption) ?? 0);
            }

            if (propagator[assumption] == 0)
            {
                propagator.Assign(assumption, ClauseArena.NoClause);
                if (propagator.Propagate() is not ClauseArena.NoClause and var conflict)
                {
                    return Fail(conflict, false);
                }
            }
        }

        return true;
    }

    private bool Fail(int conflict, bool isFinal)
    {
        isRefuted = isFinal || propagator.Level == 0;
        analyzer.TraceToDecisions(Arena[conflict]);
        return Conclude(Arena.ProofId(conflict));
    }

    private bool Conclude(int start)
    {
        foreach (var literal in analyzer.Clause)
        {
            core.Add(~literal);
        }

        chains?.Proof.Conclusion = start < 0 ? start : chains.Derive(start, analyzer.Clause.AsSpan());
        return false;
    }

    private void Learn(int conflict)
    {
        tally.Conflicts++;
        analyzer.Analyze(conflict);
        var literals = analyzer.Clause.AsSpan();
        var id = chains?.Derive(Arena.ProofId(conflict), literals) ?? 0;
        decider.Bump(analyzer.Involved.AsSpan());
        schedule.Learned(analyzer.Glue);
        Backtrack(analyzer.JumpLevel);
        var header = new ClauseHeader
        {
            Flags = ClauseFlags.Learned,
            Glue = (short)analyzer.Glue,
            Lives = analyzer.LivesFor(analyzer.Glue),
        };
        if (Store(literals, header, id) is not ClauseArena.NoClause and var clause)
        {
            propagator.Assign(literals[0], clause);
        }
    }

    /// <summary>Keeps a clause whose first two literals may be watched. A shorter one takes effect at level 0.</summary>
    private int Store(ReadOnlySpan<Literal> literals, ClauseHeader header, int id)
    {
        if (literals.Length > 1)
        {
            var clause = Arena.Add(literals, header, id);
            propagator.Attach(clause);
            return clause;
        }

        if (literals.IsEmpty)
        {
            isRefuted = true;
            Proof?.Conclusion = id;
        }
        else
        {
            chains?.DeclareUnit(literals[0], id);
            propagator.Assign(literals[0], ClauseArena.NoClause);
        }

        return ClauseArena.NoClause;
    }

    private void Backtrack(int level, bool savePhases = true)
    {
        if (level < propagator.Level)
        {
            decider.Release(propagator.Trail[propagator.EndOfLevel(level)..], savePhases);
            propagator.Backtrack(level);
        }
    }

    private void KeepHouse()
    {
        if (schedule.TakeReduction())
        {
            Backtrack(0);
            Vivify();
            Reduce();
        }
        else if (schedule.TakeModeChange(propagator.Ticks))
        {
            Backtrack(AssumptionLevel);
            decider.SwitchMode();
        }
        else if (schedule.TakeRestart(decider.IsStable))
        {
            Backtrack(AssumptionLevel);
            if (schedule.TakeRephasing())
            {
                decider.Rephase(schedule.Rephasings);
            }
        }
    }

    /// <summary>Three tiers: the lowest glue stays for good, middle glue survives one idle round, the rest must earn its place.</summary>
    private void Reduce()
    {
        var idle = new List<long>();
        foreach (var clause in Arena.Learned)
        {
            ref var header = ref Arena.Header(clause);
            if (header.Lives > 0)
            {
                header.Lives--;
            }

            if (header.Lives == 0 && header.Glue > settings.CoreGlue && header.Size > 2)
            {
                idle.Add(((long)header.Glue << 48) | ((long)Math.Min(header.Size, ushort.MaxValue) << 32) | (uint)~clause);
            }
        }

        idle.Sort();
        foreach (var key in idle.AsSpan()[(idle.Count / 3)..])
        {
            Arena.Header(~(int)key).Flags |= ClauseFlags.Garbage;
        }

        if (propagator.Trail.Length > sweptUnits)
        {
            sweptUnits = propagator.Trail.Length;
            foreach (var clause in Arena.Originals.Concat(Arena.Learned).Where(IsSatisfied))
            {
                Arena.Header(clause).Flags |= ClauseFlags.Garbage;
            }
        }

        chains?.RecordUnits();
        propagator.CollectGarbage();
    }

    private bool IsSatisfied(int clause)
    {
        foreach (var literal in Arena[clause])
        {
            if (propagator[literal] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Shortens good learned clauses by falsifying their literals one by one, within a fifth of the search's ticks.</summary>
    private void Vivify()
    {
        var limit = propagator.Ticks + ((propagator.Ticks - vivifiedAtTicks) / 5);
        for (var i = Arena.Learned.Count - 1; i >= 0 && propagator.Ticks < limit && !isRefuted; i--)
        {
            var clause = Arena.Learned[i];
            var header = Arena.Header(clause);
            if (header.Flags != ClauseFlags.Learned || header.Glue > settings.VivifiedGlue || header.Size < 3)
            {
                continue;
            }

            if (propagator.Propagate() is not ClauseArena.NoClause and var conflict)
            {
                Fail(conflict, true);
            }
            else if (!IsSatisfied(clause))
            {
                Arena.Header(clause).Flags |= ClauseFlags.Vivified;
                Shorten(clause);
            }
        }

        vivifiedAtTicks = propagator.Ticks;
    }

    private void Shorten(int clause)
    {
        var (reason, implied) = (clause, Literal.None);
        scratch.Clear();
        scratch.AddRange(Arena[clause]);
        foreach (var literal in scratch)
        {
            if (propagator[literal] > 0)
            {
                (reason, implied) = (propagator.Of(literal).Reason, literal);
                break;
            }

            if (propagator[literal] == 0)
            {
                propagator.OpenLevel();
                propagator.Assign(~literal, ClauseArena.NoClause);
                if (propagator.Propagate() is not ClauseArena.NoClause and var conflict)
                {
                    reason = conflict;
                    break;
                }
            }
        }

        analyzer.TraceToDecisions(Arena[reason]);
        if (!implied.IsNone)
        {
            analyzer.Clause.Add(implied);
        }

        var shorter = analyzer.Clause.AsSpan();
        var id = shorter.Length < scratch.Count ? chains?.Derive(Arena.ProofId(reason), shorter) ?? 0 : 0;
        Backtrack(0, savePhases: false);
        if (shorter.Length < scratch.Count)
        {
            var header = Arena.Header(clause);
            Arena.Header(clause).Flags |= ClauseFlags.Garbage;
            Store(shorter, header with { Glue = (short)Math.Min(header.Glue, shorter.Length - 1) }, id);
        }
    }
}
