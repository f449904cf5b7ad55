using SymbSk.Bdd;
using SymbSk.Solving;

namespace SymbSk.Native;

/// <summary>Runs one solver's long calls, and lets the callback or another thread end them.</summary>
internal sealed class Calls
{
    private const int MillisecondsBetweenQuestions = 2;

    private volatile CancellationTokenSource? running;

    /// <summary>The threads and the limits of each call.</summary>
    public SolveOptions Options { get; set; } = new();

    public Func<bool>? ShouldStop { get; set; }

    public string Message { get; set; } = "";

    public void Interrupt() => running?.Cancel();

    /// <summary>The result of work in a run of its own, or null after a limit, which <see cref="Message"/> then names.</summary>
    public T? InRun<T>(Func<Jobs.Run, T> work)
        where T : class => Run(token => DeepStack.Run(() => Jobs.Run.Require(Options, work, token)));

    /// <summary>The same for a job that sees to the limits itself, and needs only the token.</summary>
    public T? Run<T>(Func<CancellationToken, T> job)
        where T : class
    {
        // Another thread may be about to cancel this source, so it is left to the collector and not disposed of.
        var source = new CancellationTokenSource();
        (running, Message) = (source, "");
        try
        {
            return ShouldStop is { } shouldStop ? Watched(() => job(source.Token), shouldStop) : job(source.Token);
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, exception.Message) is { } reason)
        {
            Message = reason;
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
        void Ask()
        {
            if (shouldStop())
            {
                Interrupt();
            }
        }

        void Await(Thread worker)
        {
            while (!worker.Join(MillisecondsBetweenQuestions))
            {
                Ask();
            }
        }

        Ask();
        return DeepStack.TryRun(work, Await, out var result) ? result : throw new InsufficientMemoryException();
    }
}
