using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// sKizzo's last step: one SAT call on the <see cref="Grounding"/> of a QBF or the <see cref="HenkinGrounding"/> of a
/// DQBF, where that is small enough.
/// </summary>
internal sealed class GroundingEngine : IEngine
{
    public string Name => "grounding";

    /// <summary>Only a DQBF's grounding has plays.</summary>
    public Yields Gives => Yields.Answer | Yields.Strategy | Yields.Plays;

    public Engine Family => Engine.Symbolic;

    /// <summary>A QBF's quantifier tree needs reduced clauses, which the symbolic rules leave.</summary>
    public bool Accepts(View view, Tuning tuning)
    {
        var size = Math.Max(tuning[Tunables.GroundingSize], 2.0 * view.Formula.Cnf.Clauses.LiteralCount);
        return view.Prefix.HasDependencySets
            ? !view.Formula.IsCircuit && new HenkinGrounding(view.Formula.Cnf).Fits(size)
            : view is SimplifiedView && new Grounding(view.Formula.Cnf).Size <= size;
    }

    public Verdict? Solve(View view, Turn turn)
    {
        var cnf = view.Formula.Cnf;
        var verdict = view.Prefix.HasDependencySets ? new HenkinGrounding(cnf).Solve(turn) : new Grounding(cnf).Solve(turn);

        // Under --engine symbolic the evidence for a false DQBF is a whole log, which only the rules can write.
        var needsLog = turn.Options.Engine == Engine.Symbolic && turn.Keeps(Yields.Strategy);
        return needsLog && !view.Input.Prefix.HasFunctions(verdict.Answer) ? null : verdict;
    }
}
