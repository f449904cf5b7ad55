using System.Diagnostics;

namespace SymbSk.Sat;

/// <summary>
/// Incremental conflict-driven clause learning. All assumptions share decision level 1, so that thousands of them
/// cost one level in a learned clause's glue and nothing in a restart. Between rounds of search it eliminates variables,
/// which the caller never notices: one that is used again gets its clauses back.
/// </summary>
internal sealed class SatSolver
{
    private const int AssumptionLevel = 1;
    private const long TicksPerReport = 1 << 14;

    private readonly Propagator propagator;
    private readonly Decider decider;
    private readonly ConflictAnalyzer analyzer;
    private readonly ClauseDatabase database;
    private readonly EliminatedClauses eliminated;
    private readonly SearchSchedule schedule;
    private readonly SatSettings settings;
    private readonly SatTally tally;
    private readonly ISatObserver? observer;
    private readonly List<Literal> scratch = [];
    private readonly List<Literal> core = [];
    private readonly Action<long> onWork;
    private Eliminator? eliminator;
    private Vivifier? vivifier;
    private long reportedTicks;
    private long walkedAtTicks;

    /// <summary>The variables that existed at the last call.</summary>
    private int solvedVariables;

    /// <param name="settings">Steer the search.</param>
    /// <param name="tally">Counts calls and conflicts.</param>
    /// <param name="onWork">Told of ticks as they are spent. It may throw; the solver stays usable.</param>
    /// <param name="proof">Receives every clause with its derivation, if given.</param>
    public SatSolver(SatSettings settings, SatTally tally, Action<long> onWork, ResolutionProof? proof)
    {
        (this.settings, this.tally, this.onWork) = (settings, tally, onWork);
        observer = settings.NewObserver?.Invoke(this);
        schedule = new SearchSchedule(settings);
        propagator = new Propagator(new ClauseArena(proof is not null));
        decider = new Decider(propagator);
        analyzer = new ConflictAnalyzer(propagator, settings);
        database = new ClauseDatabase(propagator, proof is null ? null : new ChainBuilder(propagator, proof));
        eliminated = new EliminatedClauses(database, decider);
    }

    public int VariableCount => propagator.VariableCount;

    public long Conflicts => schedule.Conflicts;

    /// <summary>How often a variable has been eliminated.</summary>
    public long Eliminations => eliminated.Total;

    public ResolutionProof? Proof => Chains?.Proof;

    /// <summary>After an unsatisfiable call, assumptions that cannot all hold.</summary>
    public ReadOnlySpan<Literal> Core => core.AsSpan();

    /// <summary>
    /// Whether all assumptions are made before any is propagated. A conflict near them is then found before the first of
    /// them has run through the whole formula, but cores are larger.
    /// </summary>
    public bool AssumesAtOnce { get; set; }

    /// <summary>Variables are eliminated only once there have been so many conflicts.</summary>
    public long EliminatesFrom { get; set; }

    private bool IsEliminationDue => Conflicts >= EliminatesFrom && schedule.IsEliminationDue(propagator.Ticks, Arena.OriginalLiterals);

    private ClauseArena Arena => propagator.Arena;

    private ChainBuilder? Chains => database.Chains;

    public Variable NewVariable()
    {
        var variable = propagator.NewVariable();
        decider.Declare(variable);
        eliminated.Declare(variable);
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
    public bool IsTrue(Literal literal) => eliminated.IsTrue(literal);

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
        Debug.Assert(clause.ToArray().All(literal => literal.Index < VariableCount), "A clause holds only declared variables.");
        observer?.Added(clause);
        scratch.Clear();
        scratch.AddRange(clause);
        if (Literal.Normalize(scratch.AsSpan()) is not (>= 0 and var size) || database.IsRefuted)
        {
            return;
        }

        // A variable that the caller comes back to after a call is likely to be used yet again.
        var literals = scratch.AsSpan()[..size];
        for (var i = 0; i < size && literals[i].Index < solvedVariables; i++)
        {
            eliminated.Keep(literals[i].Variable);
        }

        database.AddOriginal(literals, Proof?.Add(literals, [], tag) ?? 0);
    }

    public bool Solve(params ReadOnlySpan<Literal> assumptions) => SolveWithin(long.MaxValue, assumptions)!.Value;

    /// <summary>Returns null if the conflicts run out first.</summary>
    public bool? SolveWithin(long conflicts, ReadOnlySpan<Literal> assumptions)
    {
        Backtrack(0);
        core.Clear();
        decider.ForgetTarget();
        eliminated.ForgetModel();
        solvedVariables = VariableCount;
        foreach (var assumption in assumptions)
        {
            eliminated.Keep(assumption.Variable);
        }

        tally.Calls++;
        onWork(8 + (assumptions.Length / 4));
        var (start, answer) = (Conflicts, (bool?)null);
        try
        {
            return answer = Search(start + Math.Min(conflicts, long.MaxValue - start), assumptions);
        }
        finally
        {
            observer?.Solved(assumptions, Conflicts - start, answer is not null);
        }
    }

    /// <summary>Those of the literals that unit propagation makes true, given an assumption. It ends the validity of the model.</summary>
    public List<Literal> Implied(Literal assumption, IEnumerable<Literal> literals)
    {
        Backtrack(0);
        eliminated.Keep(assumption.Variable);
        var holds = database.Settle() && Assume([assumption]) && propagator.Propagate() == ClauseArena.NoClause;
        List<Literal> implied = [.. literals.Where(literal => holds && propagator[literal] > 0)];
        Backtrack(0);
        return implied;
    }

    private bool? Search(long lastConflict, ReadOnlySpan<Literal> assumptions)
    {
        while (!database.IsRefuted)
        {
            ReportWork();
            if (propagator.Propagate() is not ClauseArena.NoClause and var conflict)
            {
                if (propagator.Level <= AssumptionLevel)
                {
                    return Fail(conflict, assumptions.IsEmpty);
                }

                Learn(conflict);
                if (Conflicts >= lastConflict)
                {
                    return null;
                }

                KeepHouse();
            }
            else if (propagator.Level == 0)
            {
                if (IsEliminationDue)
                {
                    Eliminate();
                }
                else if (!Assume(assumptions))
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
                Debug.Assert(assumptions.ToArray().All(IsTrue), "A model satisfies the assumptions.");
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
                return Conclude(contradictsItself ? -1 : Chains?.ReasonId(~assumption) ?? 0);
            }

            if (propagator[assumption] == 0)
            {
                propagator.Assign(assumption, ClauseArena.NoClause);
                if (!AssumesAtOnce && propagator.Propagate() is not ClauseArena.NoClause and var conflict)
                {
                    return Fail(conflict, false);
                }
            }
        }

        return true;
    }

    private bool Fail(int conflict, bool isFinal)
    {
        database.IsRefuted = isFinal || propagator.Level == 0;
        analyzer.TraceToDecisions(Arena[conflict]);
        return Conclude(Arena.ProofId(conflict));
    }

    private bool Conclude(int start)
    {
        foreach (var literal in analyzer.Clause)
        {
            core.Add(~literal);
        }

        Chains?.Proof.Conclusion = start < 0 ? start : Chains.Derive(start, analyzer.Clause.AsSpan());
        return false;
    }

    private void Learn(int conflict)
    {
        tally.Conflicts++;
        analyzer.Analyze(conflict, involvesReasons: decider.IsStable);
        var literals = analyzer.Clause.AsSpan();
        Debug.Assert(analyzer.JumpLevel < propagator.Level, "A learned clause asserts its literal on a lower level.");
        var id = Chains?.Derive(Arena.ProofId(conflict), literals) ?? 0;
        decider.Bump(analyzer.Involved.AsSpan());
        schedule.Learned(analyzer.Glue);
        Backtrack(analyzer.JumpLevel);
        var header = new ClauseHeader
        {
            Flags = ClauseFlags.Learned,
            Glue = (short)analyzer.Glue,
            Lives = analyzer.LivesFor(analyzer.Glue),
        };
        if (database.Store(literals, header, id) is not ClauseArena.NoClause and var clause)
        {
            propagator.Assign(literals[0], clause);
        }
    }

    private void Backtrack(int level) => decider.Backtrack(level, savePhases: true);

    private void KeepHouse()
    {
        if (schedule.TakeReduction())
        {
            Backtrack(0);
            (vivifier ??= new Vivifier(database, analyzer, decider, settings)).Run(ReportWork);
            database.Reduce(settings.CoreGlue);
        }
        else if (schedule.TakeModeChange(propagator.Ticks))
        {
            Backtrack(AssumptionLevel);
            decider.SwitchMode();
        }
        else if (IsEliminationDue)
        {
            Backtrack(0);
        }
        else if (schedule.TakeRestart(decider.IsStable))
        {
            var rephases = decider.IsStable && schedule.TakeRephasing();
            Backtrack(rephases ? AssumptionLevel : decider.ReusableLevel(AssumptionLevel));
            if (rephases)
            {
                Rephase(schedule.Rephasings % 6);
            }
        }
    }

    /// <summary>The cycle is best, walk, all true, best, walk, all false.</summary>
    private void Rephase(long round)
    {
        decider.Rephase(round % 3 == 0 ? round == 3 : null);
        var ticks = (propagator.Ticks - walkedAtTicks) / settings.WalkingShare;
        if (round % 3 == 2 && ticks > 2 * Arena.OriginalLiterals)
        {
            new LocalSearch(propagator, decider.Phases).Improve(decider.Phases, ticks, (int)Conflicts);
            walkedAtTicks = propagator.Ticks;
        }
    }

    private void Eliminate()
    {
        eliminator ??= new Eliminator(database, eliminated, settings);
        var before = propagator.Ticks;
        var hasPaid = eliminator.Run(schedule.EliminationTicks(before), ReportWork);
        schedule.Eliminated(propagator.Ticks, propagator.Ticks - before, hasPaid);
    }
}
