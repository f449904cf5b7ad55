using System.Diagnostics;

namespace SymbSk.Solving.Reporting;

/// <summary>The one way out for events and counters. Any thread may publish, and listeners hear one event at a time, in order.</summary>
internal sealed class Channel
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private Action<SolveEvent>? listeners;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    public void Listen(Action<SolveEvent>? listener)
    {
        lock (gate)
        {
            listeners += listener;
        }
    }

    public void Publish(SolveEvent happening)
    {
        lock (gate)
        {
            happening.Time = Elapsed;
            listeners?.Invoke(happening);
        }
    }

    public void Begin(Phase phase, string? subject = null) => Publish(new PhaseBegan(phase, subject));

    /// <summary>Publishes what is new on the budget, for an engine or else for the current phase.</summary>
    public void Count(Budget budget, string? engine = null) => Publish(new Counted(engine, budget.TakeCounts()));

    /// <summary>Begins a phase, and publishes what the work counted on the budget, also if it fails.</summary>
    public T Measure<T>(Phase phase, string? subject, Budget budget, Func<Budget, T> work)
    {
        Begin(phase, subject);
        try
        {
            return work(budget);
        }
        finally
        {
            Count(budget);
        }
    }
}
