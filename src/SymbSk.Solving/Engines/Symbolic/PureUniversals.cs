using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Fixes a universal whose one value asks at least as much of every clause as the other, an unused one included.</summary>
internal sealed class PureUniversals(SymbolicFormula formula, Action<int> retire)
{
    private static readonly Counter Fixed = new("fixedUniversals");

    private readonly List<SymbolicClause> clauses = [];

    public bool Step()
    {
        if (!formula.Agenda.Universals.TryTake(out var level))
        {
            return false;
        }

        if (!formula.Scopes.IsRetired(level) && HarderValue(level) is { } value)
        {
            SymbolicFormula.Snapshot(ref formula.WithUniversal(level), clauses);
            formula.Journal.Step(Rule.Fix, formula.Scopes.Order[level].Is(value), Edge.True, [.. clauses.Select(clause => clause.Id)], []);
            foreach (var clause in clauses)
            {
                formula.Stage(formula.Journal.Make(clause.Literals, formula.Kernel.Cofactor(clause.Set, level, value)));
                formula.Unlink(clause);
            }

            formula.Budget.Count(Fixed);
            Debug.Assert(formula.WithUniversal(level).Count == 0, "No clause is left that reads a fixed universal.");
            retire(level);
            formula.Commit();
        }

        return true;
    }

    private bool? HarderValue(int level)
    {
        var (kernel, mayBeFalse, mayBeTrue) = (formula.Kernel, true, true);
        foreach (var (clause, _) in formula.WithUniversal(level).Raw)
        {
            formula.Budget.Spend(2);
            if (clause.IsRemoved)
            {
                continue;
            }

            var (low, high) = (kernel.Cofactor(clause.Set, level, false), kernel.Cofactor(clause.Set, level, true));
            mayBeFalse = mayBeFalse && kernel.Implies(high, low);
            mayBeTrue = mayBeTrue && kernel.Implies(low, high);
            if (!mayBeFalse && !mayBeTrue)
            {
                return null;
            }
        }

        return !mayBeFalse;
    }
}
