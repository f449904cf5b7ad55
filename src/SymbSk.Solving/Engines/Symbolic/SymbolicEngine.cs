using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Symbolic Skolemization, after Benedetti's sKizzo.</summary>
/// <remarks>
/// A scenario is one value for each universal. Skolemization gives each existential a value of its own in each scenario that it can
/// tell apart, which turns the formula into a propositional one of exponential size. That formula is never written out. A clause keeps
/// only its existential literals, and beside them a BDD of the scenarios in which it counts: its index set. The <see cref="Rules"/>
/// are those of SAT preprocessing, applied to all scenarios at once.
///
/// The engine first applies the rules that keep the formula small, and offers the result to the other engines. Then it allows ever
/// more growth until the formula is decided. Whenever an eighth of the universals has gone it offers what is left, until some engine
/// takes that.
/// </remarks>
internal sealed class SymbolicEngine : IEngine
{
    public string Name => "symbolic";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Symbolic;

    public ViewKind Offers => ViewKind.Simplified | ViewKind.Deepened;

    public bool Accepts(View view, Tuning tuning) => true;

    public Verdict? Solve(View view, Turn turn)
    {
        var rules = new Rules(view.Formula.Cnf, keepLog: turn.Keeps(Yields.Strategy), turn.Budget, turn.Options.Seed);
        rules.Simplify(afterFirstPass: turn.Options.Log ? null : turn.EndLead);
        if (rules.Answer == Answer.Unknown)
        {
            // With the answer at hand no other engine may start, since it could win first and leave the log without steps.
            turn.EndLead();
            if (turn.IsWanted(ViewKind.Simplified))
            {
                turn.Offer(new SimplifiedView(view, rules.Formula));
            }

            if (!turn.MayAnswer)
            {
                return null;
            }

            turn.TakeLaterShare();
            Deepen(rules, view, turn);
        }

        return new LoggedSteps(view.Formula, rules.Formula.Log).Undo(Trivial(rules.Answer));
    }

    private static void Deepen(Rules rules, View view, Turn turn)
    {
        var scopes = rules.Formula.Scopes;
        var offerBelow = turn.IsWanted(ViewKind.Deepened) ? int.MaxValue : 0;
        var (universals, weight) = (scopes.LiveUniversals, rules.Formula.Weight);
        var lightest = weight;
        while (rules.Answer == Answer.Unknown)
        {
            if (scopes.LiveUniversals < offerBelow)
            {
                var isTaken = turn.Offer(new SimplifiedView(view, rules.Formula, ViewKind.Deepened));
                offerBelow = isTaken ? 0 : scopes.LiveUniversals - (scopes.LiveUniversals / 8);
            }

            // Only a universal that goes, or a formula that is smaller than ever, brings the end nearer.
            lightest = Math.Min(lightest, rules.Formula.Weight);
            turn.Report(1 - ((scopes.LiveUniversals + 1.0) / (universals + 1) * lightest / weight));
            rules.Deepen();
        }
    }

    /// <summary>With no clause left any functions win. With the empty clause any do too, and no further step is needed.</summary>
    private static Verdict Trivial(Answer answer) =>
        new(answer) { Strategy = _ => new Strategy(answer), Refutation = answer == Answer.False ? _ => new Refutation(0) : null };
}
