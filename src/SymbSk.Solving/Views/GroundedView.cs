using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Views;

/// <summary>A DQBF as a SAT problem. On the way back a model becomes a table for each existential.</summary>
internal sealed class GroundedView(View source, HenkinGrounding grounding, Budget budget)
    : View(ViewKind.Grounded, source, Unnamed(grounding.Ground(budget)))
{
    protected override Variable? SourceOf(Variable variable) => null;

    protected override Verdict Back(Verdict verdict) => verdict.Translated(strategy => strategy, Source.Formula, Derive) with
    {
        Strategy = verdict.Strategy is { } extract ? later => Tables(extract(later), later) : null,
    };

    private Func<Variable, Signal> Derive(RefutationBuilder builder)
    {
        grounding.Instantiate(Enumerable.Range(0, Formula.Cnf.Clauses.Count), builder);
        var copies = grounding.CopiesIn(builder.Refutation);
        return variable => copies[variable.Index];
    }

    private Strategy Tables(Strategy model, Budget later) => grounding.Tables(copy => model[copy] == Signal.True, later);
}
