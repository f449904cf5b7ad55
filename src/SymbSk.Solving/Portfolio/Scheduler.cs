using System.Runtime.ExceptionServices;
using SymbSk.Bdd;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Reporting;

namespace SymbSk.Solving.Portfolio;

/// <summary>How a race ended: the verdict on the input, and the name of the entrant that found it.</summary>
internal sealed record Finish(Verdict Verdict, string Engine);

/// <summary>An entrant's budget in the race. Spending on it is what ends a turn.</summary>
internal abstract class Seat(Tuning tuning, CancellationToken token) : Budget(tuning, token)
{
    public double Share { get; set; }

    /// <summary>What the traits of its view multiply the share by.</summary>
    public double Fit { get; set; } = 1;

    public Start Start { get; set; }

    public Pace Pace { get; private set; } = new(tuning);

    /// <summary>Whether it has left because it was stuck.</summary>
    public bool IsDropped { get; set; }

    /// <summary>Its work before the present view.</summary>
    protected long SpentBefore { get; private set; }

    /// <summary>Runs on its own thread before each later turn, and is told whether its share is worth more than one thread.</summary>
    public Action<bool>? BetweenTurns { get; set; }

    /// <summary>Set from any thread, to end the engine's work on its view with a <see cref="SupersededException"/>.</summary>
    public bool IsSuperseded { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public void BeginView() => (Pace, SpentBefore, IsSuperseded) = (new Pace(Tuning), Spent, false);
}

/// <summary>A better view of the same kind is waiting for the engine, or its own has been decided.</summary>
internal sealed class SupersededException : OperationCanceledException;

/// <summary>
/// Lets engines take turns. Each runs on a thread of its own, so it keeps its state by simply blocking, and at most
/// <c>threads</c> of them run at once. Turns are measured in work and go to the engine furthest behind its share, so
/// with one thread a run repeats exactly. The first verdict stops the rest.
/// </summary>
internal sealed class Scheduler(int threads, Tuning tuning, Channel channel, CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly object gate = new();
    private readonly List<Member> members = [];
    private int running;
    private bool isStarted;
    private Finish? finish;
    private ExceptionDispatchInfo? fault;
    private Exception? exhaustion;

    /// <summary>Whether the answer is published at once. The other engines may take a while to notice that they have lost.</summary>
    public bool Announces { get; init; }

    /// <summary>Enters an engine, also while the race is on. It leaves by returning null, or by running out of memory or stack.</summary>
    public void Add(string name, double share, Func<Seat, Verdict?> run, Start start = Start.AtOnce)
    {
        lock (gate)
        {
            // A newcomer starts level with the field, or it would have the machine to itself until it caught up.
            var level = members.Where(member => !member.IsDone).Select(member => member.Progress).DefaultIfEmpty(0).Min();
            members.Add(new Member(this, name, run, tuning, channel) { Share = share, Progress = level, Start = start });
            Dispatch();
        }
    }

    public void EndLead(Seat seat)
    {
        lock (gate)
        {
            seat.Start = Start.AtOnce;
            Dispatch();
        }
    }

    /// <summary>The first verdict. If every engine gave up, throws for the limit that stopped the last.</summary>
    public Finish Run()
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
        if (finish is null)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return finish ?? throw exhaustion ?? new LimitException("no engine is left");
    }

    public void Dispose() => stop.Dispose();

    private void Dispatch()
    {
        while (isStarted && running < threads && members.Where(IsWaiting).MinBy(member => member.Progress) is { } next)
        {
            running += next.TryResume() ? 1 : 0;
        }

        if (running == 0)
        {
            Monitor.Pulse(gate);
        }
    }

    /// <summary>After the end, only those that have begun need one more turn, to unwind.</summary>
    private bool IsWaiting(Member member) =>
        member is { IsRunning: false, IsDone: false } && (member.HasBegun || (!stop.IsCancellationRequested && !IsHeldBack(member)));

    private bool IsHeldBack(Member member) =>
        member.Start == Start.Waits && members.Exists(other => other is { Start: Start.Leads, IsDone: false });

    /// <summary>With several threads, each switch leaves a core idle for a moment. So there the turns grow faster at first.</summary>
    private long TurnLength(long spent)
    {
        long first = tuning[Tunables.FirstTurn];
        var least = threads > 1 ? Math.Clamp(spent / 2, first, 4 * first) : first;
        return Math.Max(least, spent / tuning[Tunables.TurnsPerDoubling]);
    }

    private bool Dominates(Member member)
    {
        lock (gate)
        {
            return threads > 1 && member.Weight * threads > members.Where(other => !other.IsDone).Sum(other => other.Weight);
        }
    }

    private void Declare(Finish first)
    {
        finish = first;
        if (Announces)
        {
            Attempt(() => channel.Publish(new AnswerFound(first.Verdict.Answer, first.Engine)));
        }
    }

    /// <summary>Runs work that may meet a limit or a fault, as a listener may too, and keeps that for <see cref="Run"/>.</summary>
    private TurnEnd? Attempt(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception exception)
        {
            var reason = Limits.ReasonOf(exception);
            lock (gate)
            {
                fault ??= reason is null ? ExceptionDispatchInfo.Capture(exception) : null;
                exhaustion = exception;
            }

            return reason is Limits.MemoryReason or Limits.StackReason ? TurnEnd.Exhausted : TurnEnd.Stopped;
        }
    }

    private sealed class Member(Scheduler scheduler, string name, Func<Seat, Verdict?> run, Tuning tuning, Channel channel)
        : Seat(tuning, scheduler.stop.Token)
    {
        /// <summary>Each waits on a lock of its own. Waking all at each turn would keep the chosen one from a free core.</summary>
        private readonly object bell = new();
        private long turnStart;
        private double factor = 1;

        /// <summary>Its share, as its view and its pace have changed that.</summary>
        public double Weight => Share * Fit * factor;

        /// <summary>The work so far, divided by the share.</summary>
        public double Progress { get; set; }

        public bool IsRunning { get; private set; }

        public bool HasBegun { get; private set; }

        public bool IsDone { get; private set; }

        /// <summary>An engine that the system grants no thread leaves the race to those that have one.</summary>
        public bool TryResume()
        {
            lock (bell)
            {
                IsRunning = true;
                Monitor.Pulse(bell);
            }

            if (!HasBegun)
            {
                HasBegun = true;
                IsRunning = DeepStack.TryStart(Body, name) is not null;
                IsDone = !IsRunning;
                scheduler.exhaustion = IsDone ? new InsufficientMemoryException() : scheduler.exhaustion;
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

            if (Spent - turnStart >= scheduler.TurnLength(Spent))
            {
                ReportEnd(TurnEnd.Paused);
                AwaitNextTurn();
                channel.Publish(new TurnBegan(name));
                base.Check();
                BetweenTurns?.Invoke(scheduler.Dominates(this));
            }

            base.Check();
            if (IsSuperseded)
            {
                throw new SupersededException();
            }
        }

        private void AwaitNextTurn()
        {
            lock (scheduler.gate)
            {
                factor = Pace.Factor(Spent - SpentBefore);
                Progress += (Spent - turnStart) / Weight;
                turnStart = Spent;
                Leave();
            }

            lock (bell)
            {
                while (!IsRunning)
                {
                    Monitor.Wait(bell);
                }
            }
        }

        private void ReportEnd(TurnEnd reason)
        {
            channel.Count(this, name);
            channel.Publish(new TurnEnded(name, reason));
        }

        private void Leave()
        {
            IsRunning = false;
            scheduler.running--;
            scheduler.Dispatch();
        }

        private void Body()
        {
            Verdict? verdict = null;
            var failure = scheduler.Attempt(() =>
            {
                channel.Publish(new TurnBegan(name));
                verdict = run(this);
            });
            var end = verdict is not null ? TurnEnd.Answered : IsDropped ? TurnEnd.Dropped : TurnEnd.Finished;
            scheduler.Attempt(() => ReportEnd(failure ?? end));
            lock (scheduler.gate)
            {
                IsDone = true;
                if (verdict is not null && scheduler.finish is null)
                {
                    scheduler.Declare(new Finish(verdict, name));
                }

                if (scheduler.finish is not null || scheduler.fault is not null)
                {
                    scheduler.stop.Cancel();
                }

                Leave();
            }
        }
    }
}
