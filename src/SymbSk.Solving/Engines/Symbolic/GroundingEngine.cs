using SymbSk.Solving.Refuting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// sKizzo's last step: one SAT call on the <see cref="Grounding"/> of a QBF or the <see cref="HenkinGrounding"/> of a
/// DQBF, where that is small enough.
/// </summary>
internal sealed class GroundingEngine : IEngine
{
    public string Name => "grounding";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Symbolic;

    public ViewKind Offers => ViewKind.Grounded;

    public bool MaySplit => true;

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
        var verdict = view.Prefix.HasDependencySets ? SolveDependent(view, turn)
            : turn.MayAnswer ? new Grounding(view.Formula.Cnf).Solve(turn)
            : null;

        // Under --engine symbolic the log of a false DQBF must reach the empty clause, which only the rules can see to.
        var needsLog = turn.Options is { Engine: Engine.Symbolic, Log: true };
        return verdict is null || (needsLog && !view.Input.Prefix.HasFunctions(verdict.Answer)) ? null : verdict;
    }

    /// <summary>The SAT problem is offered too, since diagrams are better at parity and counting.</summary>
    private static Verdict? SolveDependent(View view, Turn turn)
    {
        var grounding = new HenkinGrounding(view.Formula.Cnf);
        var grounded = new GroundedView(view, grounding, turn.Budget);
        if (view is not HalfView)
        {
            turn.Offer(grounded);
        }

        if (!turn.MayAnswer)
        {
            return null;
        }

        var solver = turn.Budget.NewSolver(turn.Keeps(Yields.Refutation) ? new ResolutionProof() : null);
        var clauses = grounded.Formula.Cnf.Clauses;
        solver.EnsureVariables(grounded.Prefix.VariableCount);
        for (var index = 0; index < clauses.Count; index++)
        {
            turn.Budget.Spend(4);
            solver.AddTagged(clauses[index], index);
        }

        if (solver.Solve())
        {
            return new Verdict(Answer.True) { Strategy = later => grounding.Tables(copy => solver.IsTrue(copy.Positive), later) };
        }

        Refutation Refute(Budget later)
        {
            var builder = new RefutationBuilder(view.Formula, later);
            grounding.Instantiate(solver.Proof!.UsedTags(), builder);
            var copies = grounding.CopiesIn(builder.Refutation);
            builder.AddChains(solver.Proof!, literal => copies[literal.Index] ^ literal.IsNegative);
            return builder.Refutation;
        }

        return new Verdict(Answer.False) { Refutation = solver.Proof is null ? null : Refute };
    }
}
