using SymbSk.Solving.Engines;

namespace SymbSk.Solving.Views;

/// <summary>Clauses in which each variable stands for one of the source's, so that a verdict goes back by renaming.</summary>
internal class RenumberedView(ViewKind kind, View source, Cnf cnf, IReadOnlyList<Variable> sources) : View(kind, source, Unnamed(cnf))
{
    /// <summary>All of the source's clauses, with the variables numbered in the given order.</summary>
    public RenumberedView(View source, Variable[] order)
        : this(ViewKind.AsRead, source, source.Formula.Cnf.Renumbered(order), order)
    {
    }

    protected override Verdict Back(Verdict verdict) =>
        verdict.Translated(Renamed, Source.Formula, builder => variable => builder.Value(Original(variable)));

    protected Variable Original(Variable variable) => sources[variable.Index];

    protected override Variable? SourceOf(Variable variable) => Original(variable);

    private Strategy Renamed(Strategy strategy)
    {
        var renamed = new Strategy(strategy.Answer);
        renamed.Absorb(strategy, Original);
        return Source.Formula.FromCnf(renamed);
    }
}
