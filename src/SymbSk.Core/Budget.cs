namespace SymbSk;

/// <summary>
/// What long computations report their work to. One unit is about one cache line touched, so that work repeats
/// exactly where time does not. <see cref="Spend"/> throws <see cref="OperationCanceledException"/> at a limit.
/// </summary>
internal class Budget(CancellationToken token)
{
    private const long Stride = 1 << 12;

    private long checkAt;

    public CancellationToken Token => token;

    public long Spent { get; private set; }

    public static Budget Unlimited => new(CancellationToken.None);

    public void Spend(long work)
    {
        Spent += work;
        if (Spent >= checkAt)
        {
            checkAt = Spent + Stride;
            Check();
        }
    }

    protected virtual void Check() => token.ThrowIfCancellationRequested();
}

/// <summary>A budget that also ends after so much work.</summary>
internal sealed class CappedBudget(long cap, CancellationToken token) : Budget(token)
{
    protected override void Check()
    {
        base.Check();
        if (Spent > cap)
        {
            throw new OperationCanceledException();
        }
    }
}
