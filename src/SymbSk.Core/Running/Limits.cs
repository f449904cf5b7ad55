using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk;

/// <summary>Work that ends in "unknown" for this reason, though nothing has cancelled it.</summary>
internal sealed class LimitException(string reason) : Exception(reason);

/// <summary>Turns a deadline, a memory limit and the caller's cancellation into one token, and remembers which fired.</summary>
internal sealed class Limits : IDisposable
{
    public const string TimeReason = "time limit";
    public const string MemoryReason = "memory limit";
    public const string StackReason = "stack limit";
    public const string Interrupted = "interrupted";

    private readonly CancellationTokenSource source;
    private readonly TimeSpan? timeout;
    private readonly long? memoryBytes;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private string? reason;
    private bool isDisposed;

    public Limits(TimeSpan? timeout, long? memoryBytes, CancellationToken cancellation)
    {
        (this.timeout, this.memoryBytes, source) = (timeout, memoryBytes, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        Token = source.Token;
    }

    public CancellationToken Token { get; }

    public string Reason => reason ?? Interrupted;

    /// <summary>Which limit the exception stands for, or null if it is a fault.</summary>
    public static string? ReasonOf(Exception exception, string ifCancelled = Interrupted) => exception switch
    {
        OperationCanceledException => ifCancelled,
        LimitException => exception.Message,
        OutOfMemoryException or BddLimitException => MemoryReason,
        InsufficientExecutionStackException => StackReason,

        // A sort, for one, wraps whatever its comparer throws.
        { InnerException: { } inner } => ReasonOf(inner, ifCancelled),
        _ => null,
    };

    /// <summary>Has them polled until they are disposed of, for a caller who has no thread to do it.</summary>
    public void Watch()
    {
        if (timeout is not null || memoryBytes is not null)
        {
            Watchdog.Add(this);
        }
    }

    public void Poll()
    {
        if (Stopwatch.GetElapsedTime(start) >= timeout)
        {
            Stop(TimeReason);
        }

        lock (gate)
        {
            if (memoryBytes is { } bytes && !Token.IsCancellationRequested
                && GC.GetTotalMemory(false) > bytes && GC.GetTotalMemory(true) > bytes)
            {
                Stop(MemoryReason);
            }
        }
    }

    /// <summary>Cancels the token. The first reason stands.</summary>
    public void Stop(string why)
    {
        lock (gate)
        {
            if (!isDisposed && !Token.IsCancellationRequested)
            {
                reason = why;
                source.Cancel();
            }
        }
    }

    public void Dispose()
    {
        Watchdog.Remove(this);
        lock (gate)
        {
            isDisposed = true;
            source.Dispose();
        }
    }
}
