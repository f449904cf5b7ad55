using SymbSk.Solving.Engines;

namespace SymbSk.Solving.Views;

/// <summary>
/// A circuit whose inner blocks were eliminated on diagrams, which stand in it as multiplexers. On the way back those blocks play
/// what their buckets say.
/// </summary>
/// <param name="source">The whole circuit.</param>
/// <param name="rest">Over the kept variables.</param>
/// <param name="kept">For each of its variables, the source's.</param>
/// <param name="inner">Gives a player's functions for the inner blocks, which read the kept variables.</param>
internal sealed class EliminatedView(View source, Circuit rest, Variable[] kept, Func<Answer, Budget, Strategy> inner)
    : View(ViewKind.Eliminated, source, new Formula(rest, Names.Counting(kept.Length)))
{
    protected override Verdict Back(Verdict verdict) => new(verdict.Answer)
    {
        Strategy = verdict.Strategy is { } outer ? budget => Join(outer(budget), inner(verdict.Answer, budget)) : null,
    };

    protected override Variable? SourceOf(Variable variable) => kept[variable.Index];

    private Strategy Join(Strategy outer, Strategy functions)
    {
        // The outer lemmas rest on the diagrams, so the script of those goes first.
        var joined = new Strategy(outer.Answer);
        joined.Absorb(functions, variable => variable);
        joined.Absorb(outer, variable => kept[variable.Index]);
        return joined.Closed(Source.Prefix.Owned(outer.Answer));
    }
}
