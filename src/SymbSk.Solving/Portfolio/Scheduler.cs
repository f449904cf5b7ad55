using System.Runtime.ExceptionServices;
using SymbSk.Bdd;

namespace SymbSk.Solving.Portfolio;

/// <summary>
/// Lets engines take turns. Each runs on a thread of its own, so it keeps its state by simply blocking, and at most
/// <c>threads</c> of them run at once. Turns are measured in work and go to the engine furthest behind its share, so
/// with one thread a run repeats exactly. The first result stops the rest.
/// </summary>
internal sealed class Scheduler<TResult>(int threads, CancellationToken cancellation) : IDisposable
    where TResult : class
{
    private const long FirstSlice = 1 << 18;

    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly object gate = new();
    private readonly List<Member> members = [];
    private int running;
    private bool isStarted;
    private TResult? result;
    private ExceptionDispatchInfo? fault;
    private Exception? exhaustion;

    /// <summary>Told which engine has the turn, from that engine's thread.</summary>
    public Action<string>? OnTurn { get; init; }

    /// <summary>Told of the first result at once. The other engines may take a while to notice that they have lost.</summary>
    public Action<TResult>? OnResult { get; init; }

    /// <summary>Enters an engine, also while the race is on. It leaves by returning null, or by running out of memory or stack.</summary>
    public void Add(string name, double share, Func<Turn, TResult?> run)
    {
        lock (gate)
        {
            // A newcomer starts level with the field, or it would have the machine to itself until it caught up.
            var start = members.Where(member => !member.IsDone).Select(member => member.Progress).DefaultIfEmpty(0).Min();
            members.Add(new Member(this, name, run) { Share = share, Progress = start });
            Dispatch();
        }
    }

    /// <summary>The first result. If every engine gave up, throws for the limit that stopped the last.</summary>
    public TResult Run()
    {
        lock (gate)
        {
            isStarted = true;
            Dispatch();
            while (running > 0)
            {
                Monitor.Wait(gate);
            }
        }

        fault?.Throw();
        if (result is null)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return result ?? throw exhaustion ?? new InsufficientMemoryException();
    }

    public void Dispose() => stop.Dispose();

    private void Dispatch()
    {
        while (isStarted && running < threads
            && members.Where(member => member is { IsRunning: false, IsDone: false }
                && (member.HasBegun || !stop.IsCancellationRequested)).MinBy(member => member.Progress) is { } next)
        {
            running += next.TryResume() ? 1 : 0;
        }

        Monitor.PulseAll(gate);
    }

    /// <summary>An engine's budget in the race. An engine may change its own share as it learns how it is doing.</summary>
    internal abstract class Turn(CancellationToken token) : Budget(token)
    {
        public double Share { get; set; }
    }

    private sealed class Member(Scheduler<TResult> scheduler, string name, Func<Turn, TResult?> run) : Turn(scheduler.stop.Token)
    {
        private long sliceStart;

        public double Progress { get; set; }

        public bool IsRunning { get; private set; }

        public bool HasBegun { get; private set; }

        public bool IsDone { get; private set; }

        /// <summary>An engine that the system grants no thread leaves the race to those that have one.</summary>
        public bool TryResume()
        {
            IsRunning = true;
            if (!HasBegun)
            {
                HasBegun = true;
                IsRunning = DeepStack.TryStart(Body, name) is not null;
                IsDone = !IsRunning;
            }

            return IsRunning;
        }

        protected override void Check()
        {
            // The winner's solver keeps this budget while its strategy is extracted.
            if (IsDone)
            {
                return;
            }

            if (Spent - sliceStart >= Math.Max(FirstSlice, Spent / 8))
            {
                lock (scheduler.gate)
                {
                    (Progress, sliceStart) = (Progress + ((Spent - sliceStart) / Share), Spent);
                    Leave();
                    while (!IsRunning)
                    {
                        Monitor.Wait(scheduler.gate);
                    }
                }

                scheduler.OnTurn?.Invoke(name);
            }

            base.Check();
        }

        private void Leave()
        {
            IsRunning = false;
            scheduler.running--;
            scheduler.Dispatch();
        }

        private void Body()
        {
            TResult? found = null;
            ExceptionDispatchInfo? failure = null;
            try
            {
                scheduler.OnTurn?.Invoke(name);
                found = run(this);
            }
            catch (Exception exception)
            {
                failure = Limits.ReasonOf(exception) is null ? ExceptionDispatchInfo.Capture(exception) : null;
                scheduler.exhaustion = exception;
            }

            lock (scheduler.gate)
            {
                if (found is not null && scheduler.result is null)
                {
                    scheduler.OnResult?.Invoke(found);
                }

                (scheduler.result, scheduler.fault, IsDone) = (scheduler.result ?? found, scheduler.fault ?? failure, true);
                if (found is not null || failure is not null)
                {
                    scheduler.stop.Cancel();
                }

                Leave();
            }
        }
    }
}
