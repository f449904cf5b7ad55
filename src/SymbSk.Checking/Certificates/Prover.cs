using System.Diagnostics;
using System.Runtime.ExceptionServices;
using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Checking;

/// <summary>Proves that some clauses over the signals of an AIG, the obligations, hold for all values of its inputs.</summary>
/// <remarks>
/// A SAT solver looks for each proof, and is not trusted: a proof counts once a <see cref="Replay"/> has confirmed it, and a
/// counterexample once it has been evaluated. Lemmas that came with a certificate are proved first, to guide the solver.
///
/// The lemmas and the obligations stand in one list of goals, and the proof of a goal may use all goals before it. Threads take
/// the goals in order, and so may use one that another thread is still working on. By induction over the list that is sound,
/// provided that every goal is confirmed in the end. <see cref="Prove()"/> counts them.
/// </remarks>
internal sealed class Prover(Aig aig, Disjunctions obligations, Budget budget)
{
    private readonly List<Goal> goals = [];
    private readonly List<Signal> premises = [];

    /// <summary>The lemmas among the goals.</summary>
    private readonly Disjunctions named = new();
    private readonly List<(Thread Thread, Budget Budget)> helpers = [];
    private int taken;
    private int confirmed;
    private Failure? failure;
    private ExceptionDispatchInfo? interruption;

    /// <summary>The obligations need hold only in the plays where this does.</summary>
    public Signal Premise { get; init; } = Signal.True;

    /// <summary>Said to hold in every play in which an obligation fails. Each that is not granted is proved before it is used.</summary>
    public Statements Lemmas { get; init; } = new();

    /// <summary>Whether there is no doing without the lemmas, so that none is given up as too hard.</summary>
    public bool NeedsLemmas { get; init; }

    /// <summary>A single obligation is taken to be false from the start, which lets the SAT solver simplify.</summary>
    private bool IsByContradiction => obligations.Count == 1;

    public ProofOutcome Prove()
    {
        premises.Add(Premise);
        if (IsByContradiction)
        {
            premises.AddRange(Negated(obligations[0]));
        }

        ListGoals();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(budget.Token);
        Work(budget, stop, helpAfter: budget.Spent + budget[Tunables.SoloCheckWork]);
        foreach (var helper in helpers)
        {
            helper.Thread.Join();
            budget.Absorb(helper.Budget);
        }

        if (failure is not null)
        {
            return OutcomeOf(failure);
        }

        interruption?.Throw();
        return confirmed == goals.Count(goal => goal.IsOpen) ? new Proved() : throw new UnconfirmedException();
    }

    private static Signal[] Negated(ReadOnlySpan<Signal> clause) => Array.ConvertAll(clause.ToArray(), signal => ~signal);

    private ReadOnlySpan<Signal> ClauseOf(Goal goal) => goal.IsLemma ? Lemmas.Clauses[goal.Index] : obligations[goal.Index];

    /// <summary>Most clauses follow from a few gates near their signals. Only the others are left open for the SAT solver.</summary>
    private void ListGoals()
    {
        var (nearby, replay) = (new LocalProof(aig, budget), new Replay(aig, budget));
        for (var index = 0; index < Lemmas.Clauses.Count; index++)
        {
            var role = Lemmas.Roles[index];
            var isOpen = role != Role.Granted && !FollowsLocally(Lemmas.Clauses[index], nearby, replay);
            if (isOpen || role != Role.Condition)
            {
                goals.Add(new Goal(index, IsLemma: true, isOpen));
                named.Add(Lemmas.Clauses[index]);
            }
        }

        var open = new List<Goal>();
        for (var index = 0; index < obligations.Count; index++)
        {
            if (!FollowsLocally(obligations[index], nearby, replay))
            {
                open.Add(new Goal(index, IsLemma: false, IsOpen: true));
            }
        }

        // In the order of the gates, each proof can build on those about the gates below it.
        goals.AddRange(open.OrderBy(goal => obligations[goal.Index].ToArray().Max(signal => (int?)signal.Node)));
    }

    private static bool FollowsLocally(ReadOnlySpan<Signal> clause, LocalProof nearby, Replay replay)
    {
        if (!nearby.Proves(clause))
        {
            return false;
        }

        replay.Confirm(clause, nearby.Hints);
        return true;
    }

    /// <summary>One thread's work. Once it has spent <paramref name="helpAfter"/>, it starts the other threads.</summary>
    private void Work(Budget own, CancellationTokenSource stop, long helpAfter)
    {
        try
        {
            var replay = new Replay(aig, own);
            var solver = new GateProver(aig, named, replay, own) { Moves = Lemmas.Moves };
            solver.Hide(Lemmas.Opaque);
            foreach (var premise in premises)
            {
                solver.Know([premise], replay.Grant([premise]));
            }

            var granted = 0;
            for (var next = TakeGoal(); next < goals.Count && failure is null; next = TakeGoal())
            {
                stop.Token.ThrowIfCancellationRequested();
                if (goals[next].IsOpen)
                {
                    for (; granted < next; granted++)
                    {
                        solver.Know(ClauseOf(goals[granted]), replay.Grant(ClauseOf(goals[granted])));
                    }

                    Debug.Assert(granted == next, "A proof uses only the goals before its own.");
                    Prove(goals[next], solver, replay);
                }

                if (failure is not null)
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

    private int TakeGoal() => Interlocked.Increment(ref taken) - 1;

    private void StartHelpers(CancellationTokenSource stop)
    {
        for (var count = 1; count < Math.Min(budget.Threads, goals.Count - taken); count++)
        {
            var own = new Budget(budget.Tuning, stop.Token);
            if (DeepStack.TryStart(() => Work(own, stop, helpAfter: long.MaxValue)) is { } thread)
            {
                helpers.Add((thread, own));
            }
        }
    }

    /// <summary>Counts the goal as confirmed, or else notes the failure, if it is the first.</summary>
    private void Prove(Goal goal, GateProver solver, Replay replay)
    {
        var clause = IsByContradiction && !goal.IsLemma ? [] : ClauseOf(goal);
        var mostConflicts = NeedsLemmas ? long.MaxValue : budget[Tunables.HardestLemma];
        var proof = goal.IsLemma ? solver.ProveLemma(clause, mostConflicts) : solver.Prove(clause);
        if (proof is null)
        {
            Interlocked.CompareExchange(ref failure, new Failure(goal, solver.Play, IsTooHard: goal.IsLemma && solver.HasGivenUp), null);
        }
        else
        {
            replay.Confirm(clause, [proof.Value]);
            Interlocked.Increment(ref confirmed);
        }
    }

    private ProofOutcome OutcomeOf(Failure claimed)
    {
        // Copying a signal with constants for the inputs evaluates it.
        var values = new AigCopier(aig, new Aig(), input => Signal.Of(claimed.Play(input)));
        if (!claimed.IsTooHard && !premises.Concat(Negated(ClauseOf(claimed.Goal))).All(signal => values.Copy(signal) == Signal.True))
        {
            throw new UnconfirmedException();
        }

        return claimed.Goal.IsLemma ? new BadLemma(claimed.Goal.Index, claimed.IsTooHard) : new LostPlay(claimed.Goal.Index, claimed.Play);
    }

    /// <summary>A lemma or an obligation, by its index among those. It is open if it still needs the SAT solver.</summary>
    private readonly record struct Goal(int Index, bool IsLemma, bool IsOpen);

    /// <summary>What the SAT solver says of a goal that it has not proved.</summary>
    private sealed record Failure(Goal Goal, Func<Variable, bool> Play, bool IsTooHard);
}
