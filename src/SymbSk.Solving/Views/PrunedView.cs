using SymbSk.Solving.Engines;
using SymbSk.Solving.Rewriting.Clauses;

namespace SymbSk.Solving.Views;

/// <summary>
/// The same variables with fewer clauses, or with more that the others imply. Whatever refutes it refutes its source.
/// Skolem functions go back by a repair for each removed clause.
/// </summary>
internal sealed class PrunedView : View
{
    private readonly Repairs repairs;

    private PrunedView(View source, ViewKind kind, ClauseList clauses, Repairs repairs)
        : base(kind, source, Unnamed(source.Formula.Cnf with { Clauses = clauses })) => this.repairs = repairs;

    public static PrunedView WithoutBlocked(View source, Budget budget)
    {
        var eliminator = new ClauseEliminator(source.Formula.Cnf, extendsClauses: false, budget);
        return new PrunedView(source, ViewKind.AsRead, eliminator.Run(long.MaxValue), eliminator.Repairs);
    }

    public static PrunedView WithoutCovered(View source, Budget budget)
    {
        var eliminator = new ClauseEliminator(source.Formula.Cnf, extendsClauses: true, budget);
        return new PrunedView(source, ViewKind.Simplified, eliminator.Run(budget[Tunables.CoveringWork]), eliminator.Repairs);
    }

    public static PrunedView WithEqualities(View source, Budget budget)
    {
        var cnf = source.Formula.Cnf;
        var equalities = new ImpliedEqualities(cnf, budget).Find(cnf.Prefix.Variables);
        var added = equalities.SelectMany(pair => ImpliedEqualities.Clauses(pair.Literal, pair.Equal));
        var clauses = ClauseList.Of(cnf.Clauses.Copies().Concat(added));
        return new PrunedView(source, ViewKind.Simplified, clauses, new Repairs());
    }

    protected override Verdict Back(Verdict verdict) => verdict.Translated(Repaired, Source.Formula, builder => builder.Value);

    private Strategy Repaired(Strategy strategy)
    {
        if (strategy.Answer == Answer.True)
        {
            repairs.Apply(strategy, Prefix);
        }

        return Source.Formula.FromCnf(strategy);
    }
}
