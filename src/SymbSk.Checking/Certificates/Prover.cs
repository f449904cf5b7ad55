using System.Runtime.ExceptionServices;
using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>
/// Proves obligations about an AIG, which it only reads. Each one that nearby gates do not prove is a SAT call of its
/// own, and a lemma for the later ones. Threads claim these calls in order, and each takes the earlier obligations for
/// granted, whoever claimed them. That is an induction, and holds once every thread has ended without a failure.
/// </summary>
internal sealed class Prover(Aig aig, Obligations obligations, Budget budget)
{
    private readonly List<(Thread Thread, Budget Budget)> helpers = [];
    private List<(int Index, Signal[] Signals)> open = [];
    private int claimed;
    private int proved;
    private Failure? failure;
    private ExceptionDispatchInfo? interruption;

    /// <summary>The obligations need hold only in the plays where this does.</summary>
    public Signal Premise { get; init; } = Signal.True;

    /// <summary>An obligation that fails with a play in which it does, or null if all hold.</summary>
    public (int Failed, Func<Variable, bool> Play)? FindFailure()
    {
        var nearby = new LocalProof(aig, budget);
        open = [.. Enumerable.Range(0, obligations.Count).Where(index => !nearby.Proves(obligations[index]))
            .Select(index => (Index: index, Signals: obligations[index].ToArray()))
            .OrderBy(pair => pair.Signals.Max(signal => (int?)signal.Node))];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(budget.Token);
        Work(budget, stop, helpAfter: budget.Spent + budget[Tunables.SoloCheckWork]);
        foreach (var (thread, spent) in helpers)
        {
            thread.Join();
            budget.Absorb(spent);
        }

        if (failure is not null)
        {
            return (failure.Index, failure.Play);
        }

        interruption?.Throw();
        return proved == open.Count ? null : throw new InvalidOperationException("An obligation was left unproved.");
    }

    private void StartHelpers(CancellationTokenSource stop)
    {
        for (var count = 1; count < Math.Min(budget.Threads, open.Count - claimed); count++)
        {
            var own = new Budget(budget.Tuning, stop.Token);
            if (DeepStack.TryStart(() => Work(own, stop, helpAfter: long.MaxValue)) is { } thread)
            {
                helpers.Add((thread, own));
            }
        }
    }

    private void Work(Budget own, CancellationTokenSource stop, long helpAfter)
    {
        try
        {
            var solver = own.NewSolver();
            var encoder = new Tseitin(aig, new SatSink(solver), bothPolarities: true);
            encoder.Assert(open.Count > 0 ? Premise : Signal.True);
            for (var known = 0; failure is null && Interlocked.Increment(ref claimed) - 1 is var next && next < open.Count; known++)
            {
                for (; known < next; known++)
                {
                    solver.Add(Array.ConvertAll(open[known].Signals, encoder.Encode));
                }

                stop.Token.ThrowIfCancellationRequested();
                if (!Prove(open[next].Index, open[next].Signals, solver, encoder))
                {
                    stop.Cancel();
                }
                else if (own.Spent >= helpAfter)
                {
                    helpAfter = long.MaxValue;
                    StartHelpers(stop);
                }
            }
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref interruption, ExceptionDispatchInfo.Capture(exception), null);
            stop.Cancel();
        }
    }

    private bool Prove(int index, Signal[] signals, SatSolver solver, Tseitin encoder)
    {
        if (obligations.Count == 1)
        {
            Array.ForEach(signals, signal => encoder.Assert(~signal));
        }

        if (solver.Solve(obligations.Count == 1 ? [] : Array.ConvertAll(signals, signal => encoder.Encode(~signal))))
        {
            bool Play(Variable variable) => encoder.Find(aig.Input(variable)) is { IsNone: false } literal && solver.IsTrue(literal);
            Interlocked.CompareExchange(ref failure, new Failure(index, Play), null);
            return false;
        }

        solver.Add(Array.ConvertAll(solver.Core.ToArray(), literal => ~literal));
        Interlocked.Increment(ref proved);
        return true;
    }

    private sealed record Failure(int Index, Func<Variable, bool> Play);
}
