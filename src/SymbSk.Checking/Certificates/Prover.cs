using System.Runtime.ExceptionServices;
using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Checking;

/// <summary>
/// Proves obligations about an AIG, which it only reads: first the lemmas, then the obligations. Each claim counts once a
/// <see cref="Replay"/> has confirmed its proof. Threads take the claims in order, and each grants the earlier ones, whoever
/// took them. That is an induction, and holds once every claim is confirmed.
/// </summary>
internal sealed class Prover(Aig aig, Disjunctions obligations, Budget budget)
{
    private readonly List<(Thread Thread, Budget Budget)> helpers = [];
    private readonly List<Signal> premises = [];

    /// <summary>Obligations by their index, and lemmas by its complement.</summary>
    private List<(int Index, bool IsOpen)> claims = [];
    private int taken;
    private int confirmed;
    private Failure? failure;
    private ExceptionDispatchInfo? interruption;

    /// <summary>The obligations need hold only in the plays where this does.</summary>
    public Signal Premise { get; init; } = Signal.True;

    /// <summary>Said to hold in every play in which an obligation fails. Each is proved before it is used.</summary>
    public Disjunctions Lemmas { get; init; } = new();

    /// <summary>The functions that the lemmas are about, as a hint.</summary>
    public Signal[] Moves { get; init; } = [];

    /// <summary>Whether the failure is a lemma that was too hard, and has no play.</summary>
    public bool HasGivenUp => failure?.IsGivenUp == true;

    /// <summary>An obligation that fails with a play in which it does, or null if all hold. A lemma that fails is negative.</summary>
    public (int Failed, Func<Variable, bool> Play)? FindFailure()
    {
        // A single obligation is proved by contradiction, which lets the SAT core simplify.
        premises.AddRange([Premise, .. obligations.Count == 1 ? obligations[0].ToArray().Select(signal => ~signal) : []]);
        var (nearby, replay) = (new LocalProof(aig, budget), new Replay(aig, budget));
        bool IsOpen(int index)
        {
            var isProposed = nearby.Proves(Claim(index));
            replay.Confirm(isProposed ? Claim(index) : [Signal.True], isProposed ? nearby.Hints : [GateClauses.Constant]);
            return !isProposed;
        }

        claims = [.. Enumerable.Range(0, Lemmas.Count).Select(index => (~index, IsOpen(~index))),
            .. Enumerable.Range(0, obligations.Count).Where(IsOpen)
                .OrderBy(index => obligations[index].ToArray().Max(signal => (int?)signal.Node)).Select(index => (index, true))];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(budget.Token);
        Work(budget, stop, helpAfter: budget.Spent + budget[Tunables.SoloCheckWork]);
        foreach (var (thread, spent) in helpers)
        {
            thread.Join();
            budget.Absorb(spent);
        }

        if (failure is not null)
        {
            return (failure.Index, failure.IsGivenUp || Fails(failure) ? failure.Play : throw new UnconfirmedException());
        }

        interruption?.Throw();
        return confirmed == claims.Count(claim => claim.IsOpen) ? null : throw new UnconfirmedException();
    }

    private ReadOnlySpan<Signal> Claim(int index) => index < 0 ? Lemmas[~index] : obligations[index];

    private bool Fails(Failure claimed)
    {
        var values = new AigCopier(aig, new Aig(), input => Signal.Of(claimed.Play(input)));
        return Claim(claimed.Index).ToArray().Select(signal => ~signal).Concat(premises).All(signal => values.Copy(signal) == Signal.True);
    }

    private void StartHelpers(CancellationTokenSource stop)
    {
        for (var count = 1; count < Math.Min(budget.Threads, claims.Count - taken); count++)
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
            var (replay, known) = (new Replay(aig, own), 0);
            var proposer = new GateProver(aig, Lemmas, replay, own) { Moves = Moves };
            premises.ForEach(premise => proposer.Know([premise], replay.Grant([premise])));
            while (failure is null && Interlocked.Increment(ref taken) - 1 is var next && next < claims.Count)
            {
                for (; claims[next].IsOpen && known < next; known++)
                {
                    proposer.Know(Claim(claims[known].Index), replay.Grant(Claim(claims[known].Index)));
                }

                stop.Token.ThrowIfCancellationRequested();
                if (claims[next].IsOpen && !Prove(claims[next].Index, proposer, replay))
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

    private bool Prove(int index, GateProver proposer, Replay replay)
    {
        var claim = index == 0 && obligations.Count == 1 ? [] : Claim(index);
        if ((index < 0 ? proposer.ProveLemma(claim, budget[Tunables.HardestLemma]) : proposer.Prove(claim)) is not { } proof)
        {
            Interlocked.CompareExchange(ref failure, new Failure(index, proposer.Play, proposer.HasGivenUp && index < 0), null);
            return false;
        }

        replay.Confirm(claim, [proof]);
        Interlocked.Increment(ref confirmed);
        return true;
    }

    private sealed record Failure(int Index, Func<Variable, bool> Play, bool IsGivenUp);
}
