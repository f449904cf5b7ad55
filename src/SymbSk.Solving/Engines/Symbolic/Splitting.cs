using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Grounds one universal u: the existentials that see u and are connected to it get a copy, e = ite(u, copy, e), and
/// their clauses are written once for each value. A DQBF with incomparable sets cannot be decided without this.
/// </summary>
internal sealed class Splitting(SymbolicFormula formula, Action<int> retire)
{
    private static readonly Counter Splits = new("splitUniversals");

    private readonly List<SymbolicClause> clauses = [];
    private readonly HashSet<SymbolicClause> seen = [];
    private readonly List<Variable> variables = [];
    private readonly Dictionary<Variable, Variable> copies = [];

    /// <summary>Splits on the cheapest candidate if it adds at most this weight.</summary>
    public bool TrySplit(long growth)
    {
        var best = -1;
        foreach (var level in formula.Scopes.Splittable()
            .OrderByDescending(level => formula.WithUniversal(level).Count).Take(formula.Budget[Tunables.SplitCandidates]))
        {
            if (Gather(level, growth) is var cost && cost <= growth)
            {
                (best, growth) = (level, cost - 1);
            }
        }

        if (best >= 0)
        {
            Gather(best, long.MaxValue);
            Split(best);
            formula.Budget.Count(Splits);
        }

        return best >= 0;
    }

    /// <summary>Collects what a split would double, and returns its weight, or gives up above the limit.</summary>
    private long Gather(int level, long limit)
    {
        SymbolicFormula.Snapshot(ref formula.WithUniversal(level), clauses);
        seen.Clear();
        seen.UnionWith(clauses);
        variables.Clear();
        copies.Clear();

        // A cube that mentions the universal survives in one half only.
        long cost = clauses.Sum(clause => clause.IsCube ? 0 : clause.Weight / 2);
        for (var i = 0; i < clauses.Count && cost <= limit; i++)
        {
            formula.Budget.Spend(16);
            foreach (var literal in clauses[i].Literals)
            {
                if (formula.Scopes.Sees(literal.Variable, level) && copies.TryAdd(literal.Variable, default))
                {
                    variables.Add(literal.Variable);
                    cost += Include(literal) + Include(~literal);
                }
            }
        }

        return cost;
    }

    private long Include(Literal literal)
    {
        var weight = 0L;
        foreach (var (clause, _) in formula[literal].Live)
        {
            if (seen.Add(clause))
            {
                clauses.Add(clause);
                weight += clause.Weight;
            }
        }

        return weight;
    }

    private void Split(int level)
    {
        variables.ForEach(variable => copies[variable] = formula.AddCopy(variable));
        formula.Journal.Step(
            Rule.Split, formula.Scopes.Order[level].Positive, Edge.True, [.. clauses.Select(clause => clause.Id)],
            [.. variables.Select(variable => variable.Index)]);
        foreach (var clause in clauses)
        {
            var renamed = Array.ConvertAll(clause.Literals, literal =>
                copies.TryGetValue(literal.Variable, out var copy) ? copy.Is(!literal.IsNegative) : literal);
            Literal.Normalize(renamed);
            formula.Stage(formula.Journal.Make(clause.Literals, formula.Kernel.Cofactor(clause.Set, level, false)));
            formula.Stage(formula.Journal.Make(renamed, formula.Kernel.Cofactor(clause.Set, level, true)));
            formula.Unlink(clause);
        }

        Debug.Assert(formula.WithUniversal(level).Count == 0, "No clause is left that reads a split universal.");
        retire(level);
        formula.Commit();
    }
}
