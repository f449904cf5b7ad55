using SymbSk.Solving.Engines;
using SymbSk.Solving.Rewriting.Words;
using SymbSk.Words;

namespace SymbSk.Solving.Views;

/// <summary>A formula over words after some rounds of steps. It keeps its prefix, in which the replaced words are no longer read.</summary>
internal sealed class RewrittenView(View source, WordFormula rewritten, IReadOnlyList<WordStep[]> rounds)
    : View(ViewKind.AsRead, source, new Formula(rewritten))
{
    protected override Verdict Back(Verdict verdict) => new(verdict.Answer)
    {
        Strategy = verdict.Strategy is null ? null : budget => verdict.Strategy(budget).Before(rounds, rewritten, budget),
    };
}
