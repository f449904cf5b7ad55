using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace SymbSk.Bdd;

/// <summary>
/// Threads with room for deep recursion. Stack pages cost memory only once they are touched, but they count in full
/// against <c>ulimit -v</c>, so under that limit each thread takes a small share of it.
/// </summary>
internal static class DeepStack
{
    private const int MinBytes = 1 << 20;
    private const int MaxBytes = 256 << 20;

    private static readonly int Bytes = (int)Math.Clamp(ProcessLimits.MappedBytes / 128 ?? MaxBytes, MinBytes, MaxBytes);

    /// <summary>The size of this thread's stack if it was started here, or else 0.</summary>
    [field: ThreadStatic]
    public static int CurrentBytes { get; private set; }

    /// <summary>Every recursion whose depth the input decides calls this, and so ends in an exception instead of a crash.</summary>
    public static void Guard() => RuntimeHelpers.EnsureSufficientExecutionStack();

    /// <summary>A started background thread, or null if the system grants none.</summary>
    public static Thread? TryStart(Action body, string? name = null)
    {
        var bytes = Bytes;
        void Body()
        {
            CurrentBytes = bytes;
            body();
        }

        for (; bytes >= MinBytes; bytes /= 4)
        {
            try
            {
                var thread = new Thread(Body, bytes) { IsBackground = true, Name = name };
                thread.Start();
                return thread;
            }
            catch (Exception exception) when (exception is OutOfMemoryException or ThreadStartException)
            {
                // A smaller stack may still fit.
            }
        }

        return null;
    }

    public static T Run<T>(Func<T> work) => CurrentBytes == 0 && TryRun(work, thread => thread.Join(), out var result) ? result : work();

    /// <summary>Works on a new thread, whose end the caller awaits in its own way. False if the system grants none.</summary>
    public static bool TryRun<T>(Func<T> work, Action<Thread> awaitEnd, out T result)
    {
        T made = result = default!;
        ExceptionDispatchInfo? failure = null;
        void Body()
        {
            try
            {
                made = work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }

        if (TryStart(Body) is not { } thread)
        {
            return false;
        }

        awaitEnd(thread);
        failure?.Throw();
        result = made;
        return true;
    }
}
