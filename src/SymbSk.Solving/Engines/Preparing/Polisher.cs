using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Preparing;

/// <summary>
/// Takes the simplified formula further, with the costlier rules of Bloqqer and HQSpre, while the other engines already
/// work on it. Each round ends with the symbolic rules. If the formula has become much smaller, the others start again.
/// </summary>
internal sealed class Polisher : IEngine
{
    public string Name => "polishing";

    public Yields Gives => Yields.Nothing;

    public ViewKind Offers => ViewKind.Simplified;

    public bool Accepts(View view, Tuning tuning) => view is SimplifiedView { IsPolished: false };

    public Verdict? Solve(View view, Turn turn)
    {
        var (budget, best) = (turn.Budget, view);
        for (var round = 0; round < budget[Tunables.PolishingRounds] && best.Formula.Cnf.Clauses.Count > 1; round++)
        {
            // A refutation cannot come back from smaller sets.
            var source = turn.Keeps(Yields.Refutation) ? best : NarrowedView.Of(best, budget);
            source = PrunedView.WithEqualities(PrunedView.WithoutCovered(source, budget), budget);
            var rules = new Rules(source.Formula.Cnf, keepLog: turn.Keeps(Yields.Strategy), budget, turn.Options.Seed);
            rules.Simplify();
            rules.ExpandCheapUniversals();
            var next = new SimplifiedView(source, rules.Formula) { IsPolished = true };
            if (!next.IsMuchSmallerThan(best, budget.Tuning))
            {
                break;
            }

            turn.Offer(best = next);
            turn.TakeLaterShare();
        }

        return null;
    }
}
