using SymbSk.Bdd;
using SymbSk.Solving;

namespace SymbSk.Native;

/// <summary>Runs one solver's long calls under its limits, and lets the callback or another thread end them.</summary>
internal sealed class Calls
{
    private const int MillisecondsBetweenQuestions = 2;

    private volatile Limits? running;

    public TimeSpan? Timeout { get; set; }

    public long? MemoryLimit { get; set; }

    /// <summary>Without limits, since those come as the token.</summary>
    public SolveOptions Options { get; set; } = new();

    public Func<bool>? ShouldStop { get; set; }

    public string Message { get; set; } = "";

    public void Interrupt() => running?.Stop(Limits.Interrupted);

    /// <summary>The result, or null after a limit, which <see cref="Message"/> then names.</summary>
    public T? Run<T>(Func<Budget, T> work)
        where T : class
    {
        using var limits = new Limits(Timeout, MemoryLimit, CancellationToken.None);
        (running, Message) = (limits, "");
        try
        {
            limits.Watch();
            var budget = new Budget(Options.Tuning, limits.Token) { Threads = Options.Threads };
            return ShouldStop is { } shouldStop ? Watched(() => work(budget), shouldStop) : work(budget);
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, exception.Message) is { } reason)
        {
            Message = limits.Token.IsCancellationRequested ? limits.Reason : reason;
            return null;
        }
        finally
        {
            running = null;
        }
    }

    /// <summary>The work moves to another thread, since a client may count on its callback being asked on its own.</summary>
    private T Watched<T>(Func<T> work, Func<bool> shouldStop)
    {
        void Await(Thread worker)
        {
            while (!worker.Join(MillisecondsBetweenQuestions))
            {
                if (shouldStop())
                {
                    Interrupt();
                }
            }
        }

        return shouldStop() ? throw new OperationCanceledException(Limits.Interrupted)
            : DeepStack.TryRun(work, Await, out var result) ? result
            : throw new InsufficientMemoryException();
    }
}
