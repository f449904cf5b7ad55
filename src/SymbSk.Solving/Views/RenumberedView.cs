using SymbSk.Solving.Engines;

namespace SymbSk.Solving.Views;

/// <summary>The same clauses, with the variables numbered in the given order.</summary>
internal sealed class RenumberedView(View source, Variable[] order) : View(ViewKind.AsRead, source, Renumbered(source.Formula.Cnf, order))
{
    protected override Verdict Back(Verdict verdict) => verdict.Translated(Renamed, SourceOf);

    private static Formula Renumbered(Cnf cnf, Variable[] order)
    {
        var (renamed, clauses) = (new Variable[order.Length], new ClauseList());
        foreach (var (index, variable) in order.Index())
        {
            renamed[variable.Index] = new Variable(index);
        }

        foreach (var clause in cnf.Clauses)
        {
            clauses.Add(Array.ConvertAll(clause.ToArray(), literal => renamed[literal.Index].Is(!literal.IsNegative)));
        }

        return Unnamed(new Cnf(cnf.Prefix.Only(order), clauses));
    }

    private Variable SourceOf(Variable variable) => order[variable.Index];

    private Strategy Renamed(Strategy strategy)
    {
        var renamed = new Strategy(strategy.Answer);
        renamed.Absorb(strategy, SourceOf);
        return Source.Formula.FromCnf(renamed);
    }
}
