namespace SymbSk.Solving.Incremental;

/// <summary>
/// The kept engine's work over all calls. A SAT solver keeps its budget for life, so this one hands the bill to the call at hand.
/// </summary>
internal sealed class KeptBudget(Tuning tuning) : Budget(tuning, CancellationToken.None)
{
    private long paid;

    public Budget? Payer { get; set; }

    /// <summary>The part of the work that went into instantiating passing parts.</summary>
    public long Rent { get; set; }

    public long FoundScenarios { get; set; }

    /// <summary>How much rent a scenario is worth: some times the search that it has taken to find one.</summary>
    public long PriceOfScenario => this[Tunables.ScenarioPatience] * Math.Max(0, Spent - Rent) / Math.Max(1, FoundScenarios);

    protected override void Check()
    {
        var due = Spent - paid;
        paid = Spent;
        Payer!.Spend(due);
    }
}
