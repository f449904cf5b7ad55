using SymbSk.Recovery.Proving;

namespace SymbSk.Checking;

/// <summary>Picks how to prove some obligations: by lemmas, by SAT alone, on diagrams, or by trying every play.</summary>
/// <remarks>
/// Each method is sound alone, so a bad choice costs only time. The price of trying every play is known beforehand, and the
/// other methods get that much first.
/// </remarks>
/// <param name="aig">Receives the gates that a method needs.</param>
/// <param name="obligations">What must hold in every play.</param>
internal sealed class MethodPicker(Aig aig, Disjunctions obligations)
{
    /// <summary>For obligations that come without lemmas. Diagrams are for parity and counting, on which SAT gets nowhere.</summary>
    public ProofOutcome Prove(Budget budget) => OrElseEveryPlay(budget, payer =>
        payer.Within(payer[Tunables.DiagramDelay], BySat)
        ?? payer.Within(payer[Tunables.DiagramCheckWork], OnDiagrams)
        ?? BySat(payer));

    /// <summary>For obligations with lemmas. A walk takes as long as the game is large, even where SAT sees its end at once.</summary>
    public ProofOutcome Prove(Lemmas lemmas, Func<Budget, ProofOutcome> byLemmas, Budget budget)
    {
        var quick = lemmas.Script.Has(ScriptRule.Walk) ? budget.Within(budget[Tunables.WalkingDelay], BySat) : null;
        return quick ?? OrElseEveryPlay(budget, byLemmas);
    }

    private ProofOutcome OrElseEveryPlay(Budget budget, Func<Budget, ProofOutcome> prove)
    {
        var plays = new EveryPlay(aig, obligations, budget);
        if (plays.Work >= budget[Tunables.MostTriedWork])
        {
            return prove(budget);
        }

        return budget.Within(budget[Tunables.TryingDelay] + (long)(plays.Work / budget.Threads), prove) ?? plays.Try();
    }

    private ProofOutcome BySat(Budget budget) => new Prover(aig, obligations, budget).Prove();

    /// <summary>Null if the diagram of an obligation is not true. SAT then finds the play.</summary>
    private Proved? OnDiagrams(Budget budget)
    {
        var statements = new Statements();
        try
        {
            new ScriptChecker(aig, GateScript.Propose(aig, obligations, budget), statements, budget).Run();
        }
        catch (RejectionException)
        {
            return null;
        }

        var outcome = new Prover(aig, obligations, budget) { Lemmas = statements }.Prove();
        return outcome is Proved ? new Proved(CheckMethod.Diagrams, "on diagrams") : null;
    }
}
