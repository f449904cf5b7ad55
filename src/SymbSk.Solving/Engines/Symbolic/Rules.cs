namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Runs the rules, cheapest first, until none has work. <see cref="Simplify"/> keeps the formula small, as a front end
/// for other engines. <see cref="Deepen"/> allows ever more growth, and repeated calls decide every formula.
/// </summary>
internal sealed class Rules
{
    private readonly Subsumption subsumption;
    private readonly PureLiterals pureLiterals;
    private readonly PureUniversals pureUniversals;
    private readonly Equivalences equivalences;
    private readonly PartialEquivalences partialEquivalences;
    private readonly BlockedClauses blockedClauses;
    private readonly HyperBinaryResolution hyperBinary;
    private readonly Elimination elimination;
    private readonly Splitting splitting;
    private readonly long literals;
    private long graphWork;
    private long cycleWork;
    private long probingWork;
    private long blockingWork;

    public Rules(Cnf cnf, bool keepLog, Budget budget, int seed = 0)
    {
        Formula = new SymbolicFormula(cnf, keepLog, budget, seed);
        literals = cnf.Clauses.LiteralCount;
        var resolver = new Resolver(Formula);
        subsumption = new Subsumption(Formula);
        pureLiterals = new PureLiterals(Formula);
        pureUniversals = new PureUniversals(Formula, Retire);
        equivalences = new Equivalences(Formula, resolver);
        partialEquivalences = new PartialEquivalences(Formula);
        blockedClauses = new BlockedClauses(Formula);
        hyperBinary = new HyperBinaryResolution(Formula);
        elimination = new Elimination(Formula, resolver);
        splitting = new Splitting(Formula, Retire);
    }

    public SymbolicFormula Formula { get; }

    public Answer Answer => Formula.Answer;

    private Tuning Tuning => Formula.Budget.Tuning;

    /// <param name="afterFirstPass">Called once the rules that allow no growth are done, or have taken more than linear work.</param>
    public void Simplify(Action? afterFirstPass = null)
    {
        var limit = Formula.Budget.Spent + Tuning[Tunables.SimplificationWork];
        var firstPassLimit = Formula.Budget.Spent + (literals * Tuning[Tunables.FirstPassWork]);
        Saturate(Effort.Careful(0, Tuning), Math.Min(limit, firstPassLimit));
        afterFirstPass?.Invoke();
        StepUntil(limit);
        for (var growth = 2; growth <= Tuning[Tunables.CarefulGrowth]; growth *= 2)
        {
            Saturate(Effort.Careful(growth, Tuning), limit);
        }
    }

    /// <summary>Expands universals, cheapest first, while each adds little.</summary>
    public void ExpandCheapUniversals()
    {
        var limit = Formula.Budget.Spent + Tuning[Tunables.CoveringWork];
        while (Formula.Budget.Spent < limit && Answer == Answer.Unknown && splitting.TrySplit(Tuning[Tunables.CheapExpansion]))
        {
            Saturate(Effort.Careful(Tuning[Tunables.CarefulGrowth], Tuning), limit);
        }
    }

    /// <summary>One round: a split if one is cheaper than every elimination left, else eliminations at a higher cost.</summary>
    public void Deepen()
    {
        var growth = Formula.Effort.Growth;
        var hasSplit = Formula.Effort.IsPartial && splitting.TrySplit(growth);
        var next = hasSplit ? Math.Max(Tuning[Tunables.CarefulGrowth], growth / 4) : (growth * 3 / 2) + 1;
        Saturate(Effort.Complete(next, Tuning), long.MaxValue);
    }

    /// <summary>Splits on the cheapest universal, whatever that costs.</summary>
    public bool Split() => Answer == Answer.Unknown && splitting.TrySplit(long.MaxValue - 1);

    /// <summary>Applies one rule to one item of its queue. Returns false if there was none, or the formula is decided.</summary>
    public bool Step()
    {
        if (Answer != Answer.Unknown)
        {
            return false;
        }

        Formula.CollectIfDue();
        Formula.Budget.Spend(2);

        // Some can cost more than they give, so each of those is held to a share of all work.
        return subsumption.Step()
            || pureLiterals.Step()
            || pureUniversals.Step()
            || (IsAffordable(graphWork, Tunables.EquivalenceShare) && Charge(ref graphWork, equivalences.Step))
            || (IsAffordable(probingWork, Tunables.ProbingShare) && Charge(ref probingWork, hyperBinary.Step))
            || (IsAffordable(cycleWork, Tunables.EquivalenceShare) && Charge(ref cycleWork, partialEquivalences.Step))
            || elimination.Step()
            || (IsAffordable(blockingWork, Tunables.BlockingShare) && Charge(ref blockingWork, blockedClauses.Step));
    }

    private void Saturate(Effort effort, long workLimit)
    {
        Formula.Effort = effort;
        elimination.RetryCostly();
        StepUntil(workLimit);
    }

    private void StepUntil(long workLimit)
    {
        while (Formula.Budget.Spent < workLimit && Step())
        {
        }
    }

    private bool IsAffordable(long spent, Tunable share) => spent <= (Formula.Budget.Spent / Tuning[share]) + 100_000;

    private bool Charge(ref long account, Func<bool> step)
    {
        var before = Formula.Budget.Spent;
        var hadWork = step();
        account += Formula.Budget.Spent - before;
        return hadWork;
    }

    private void Retire(int bddLevel)
    {
        if (Formula.Scopes.Retire(bddLevel))
        {
            elimination.Wake(Formula.Scopes.KeysFreedBy(bddLevel));
        }
    }
}
