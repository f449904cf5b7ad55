using SymbSk.Solving.Rewriting.Words;
using SymbSk.Solving.Views;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Preparing;

/// <summary>Goes first on a formula over words, and replaces the variables that have one best move. No gate is built before that.</summary>
internal sealed class WordRewriter : IEngine
{
    private static readonly Counter Replaced = new("replacedWords");

    public string Name => "rewriting words";

    public Yields Gives => Yields.Nothing;

    public ViewKind Offers => ViewKind.AsRead;

    public bool Accepts(View view, Tuning tuning) => true;

    public Verdict? Solve(View view, Turn turn)
    {
        var budget = turn.Budget;
        var reduction = new WordReduction(view.Formula.Words!, budget);
        var workUntil = budget.Spent + budget[Tunables.WordRewritingWork];
        while (budget.Spent < workUntil && NextRound(reduction, workUntil, budget) is [_, ..] round)
        {
            budget.Count(Replaced, round.Sum(step => step.Variables.Length));
            reduction.Apply(round);
        }

        turn.Offer(new RewrittenView(view, reduction.Formula.With(reduction.Matrix), reduction.Rounds));
        return null;
    }

    private static WordStep[] NextRound(WordReduction reduction, long workUntil, Budget budget) =>
        new WordEquations(reduction, budget).Find(workUntil) is [_, ..] equations
            ? equations
            : new UnconstrainedTerms(reduction, budget).Find(workUntil);
}
