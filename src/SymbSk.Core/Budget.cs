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

/// <summary>Turns a deadline, a memory limit and the caller's cancellation into one token, and remembers which fired.</summary>
internal sealed class Limits : IDisposable
{
    public const string MemoryReason = "memory limit";

    private readonly CancellationTokenSource source;
    private readonly Timer? watchdog;
    private readonly long start = System.Diagnostics.Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private string? reason;
    private bool isDisposed;

    public Limits(TimeSpan? timeout, long? memoryBytes, CancellationToken cancellation)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Token = source.Token;
        if (timeout is not null || memoryBytes is not null)
        {
            watchdog = new Timer(_ => Watch(timeout, memoryBytes), null, 0, 10);
        }
    }

    public CancellationToken Token { get; }

    public string Reason => reason ?? "interrupted";

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            watchdog?.Dispose();
            source.Dispose();
        }
    }

    private void Watch(TimeSpan? timeout, long? memoryBytes)
    {
        lock (gate)
        {
            if (isDisposed || Token.IsCancellationRequested)
            {
                return;
            }

            if (System.Diagnostics.Stopwatch.GetElapsedTime(start) >= timeout)
            {
                reason = "time limit";
                source.Cancel();
            }
            else if (GC.GetTotalMemory(false) > memoryBytes && GC.GetTotalMemory(true) > memoryBytes)
            {
                reason = MemoryReason;
                source.Cancel();
            }
        }
    }
}
