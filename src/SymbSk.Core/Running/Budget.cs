namespace SymbSk;

/// <summary>
/// What a long computation carries: it reports its work and its counts here, and reads its tunable numbers. One unit of
/// work is about one cache line touched, so that work repeats exactly where time does not. <see cref="Spend"/> throws
/// <see cref="OperationCanceledException"/> at a limit. A budget serves one thread at a time.
/// </summary>
internal class Budget(Tuning tuning, CancellationToken token)
{
    private readonly SatTally sat = new();
    private (Counter? Counter, long Value)[] counts = [];
    private long checkAt;
    private long taken;

    public Budget(CancellationToken token)
        : this(Tuning.Default, token)
    {
    }

    public static Budget Unlimited => new(CancellationToken.None);

    public CancellationToken Token => token;

    public Tuning Tuning => tuning;

    /// <summary>How many threads the computation may use, each with a budget of its own.</summary>
    public int Threads { get; init; } = 1;

    public long Spent { get; private set; }

    public int this[Tunable tunable] => tuning[tunable];

    public void Spend(long work)
    {
        Spent += work;
        if (Spent >= checkAt)
        {
            checkAt = Spent + this[Tunables.WorkBetweenChecks];
            Check();
        }
    }

    public void Count(Counter counter, long amount = 1)
    {
        Spans.Reach(ref counts, counter.Index);
        ref var count = ref counts[counter.Index];
        count.Counter ??= counter;
        count.Value += amount;
    }

    /// <summary>A SAT solver that is tuned by this budget, and charges it.</summary>
    public SatSolver NewSolver(ResolutionProof? proof = null) => new(tuning.Sat, sat, Spend, proof);

    /// <summary>The work and the counts since the last call, by name, without those that are zero.</summary>
    public Dictionary<string, long> TakeCounts()
    {
        (string Name, long Value)[] all =
        [
            ("work", Spent - taken), ("satCalls", sat.Calls), ("satConflicts", sat.Conflicts),
            .. counts.Where(count => count.Counter is not null).Select(count => (count.Counter!.Name, count.Value)),
        ];
        (taken, sat.Calls, sat.Conflicts) = (Spent, 0, 0);
        Array.Clear(counts);
        return all.Where(count => count.Value != 0).ToDictionary();
    }

    /// <summary>Takes over the work and the SAT counts of a helper thread that has ended.</summary>
    public void Absorb(Budget helper)
    {
        Spent += helper.Spent;
        sat.Calls += helper.sat.Calls;
        sat.Conflicts += helper.sat.Conflicts;
    }

    /// <summary>
    /// The result of an attempt on one thread, or null if it takes more than this much work. This budget pays as it goes,
    /// so that an engine still pauses for the others.
    /// </summary>
    public T? Within<T>(long work, Func<Budget, T?> attempt)
        where T : class
    {
        var capped = new CappedBudget(work, token, tuning) { Payer = this };
        try
        {
            return attempt(capped);
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested && capped.Spent > work)
        {
            return null;
        }
        finally
        {
            Absorb(capped);
            Spent -= capped.Paid;
        }
    }

    protected virtual void Check() => token.ThrowIfCancellationRequested();
}

/// <summary>A budget that also ends after so much work.</summary>
internal sealed class CappedBudget(long cap, CancellationToken token, Tuning? tuning = null) : Budget(tuning ?? Tuning.Default, token)
{
    /// <summary>The budget that is charged too, if any.</summary>
    public Budget? Payer { get; init; }

    public long Paid { get; private set; }

    protected override void Check()
    {
        base.Check();
        var due = Spent - Paid;
        Paid = Spent;
        Payer?.Spend(due);
        if (Spent > cap)
        {
            throw new OperationCanceledException();
        }
    }
}
