using System.Numerics;
using SymbSk.Bdd;
using SymbSk.Words;

namespace SymbSk.Solving.Rewriting.Words;

/// <summary>
/// If x occurs nowhere else, 3 * x + t can take any value, whatever t is (Jonáš and Strejček, SAT 2017). So where such a term is
/// compared with another, the player of x gives it the value that suits best. The comparison then no longer reads t.
/// </summary>
internal sealed class UnconstrainedTerms(WordReduction reduction, Budget budget)
{
    private readonly Terms terms = reduction.Terms;
    private readonly WordFormula formula = reduction.Formula;
    private readonly Scopes scopes = new(reduction.Matrix, budget);

    /// <summary>One round: a step for each comparison that has such a side.</summary>
    public WordStep[] Find(long workUntil)
    {
        var steps = new List<WordStep>();
        foreach (var term in Term.Cone([reduction.Matrix]))
        {
            var scope = scopes.Of(term)!;
            var isComparison = term.Operator is Operator.Equal or Operator.Less or Operator.SignedLess;
            if (!isComparison || scope.Term != term || budget.Spent > workUntil)
            {
                continue;
            }

            if ((StepFor(scope, side: 0) ?? StepFor(scope, side: 1)) is { } step)
            {
                steps.Add(step);
            }
        }

        return [.. steps];
    }

    private WordStep? StepFor(Scope scope, int side)
    {
        var comparison = scope.Term;
        var path = new List<(Term Term, int Place)>();
        var variable = FindVariable(comparison.Operands[side], path);
        if (variable is null)
        {
            return null;
        }

        var value = BestValue(comparison, side, isWanted: formula.OwnerOf(variable) == scope.Gainer);
        foreach (var (term, place) in path)
        {
            value = Inverses.Of(terms, term, place, value)[0];
        }

        var cone = Term.Cone([value]);
        budget.Spend(8 * cone.Count);
        return cone.Exists(read => read.IsVariable && formula.LevelOf(read) > formula.LevelOf(variable))
            ? null
            : WordStep.Of(terms, [(variable, value)]);
    }

    /// <summary>The innermost variable that leaves the term unconstrained, if any. The way down to it is added to the path.</summary>
    private Term? FindVariable(Term term, List<(Term, int)> path)
    {
        DeepStack.Guard();
        budget.Spend(8);
        if (!scopes.IsReadOnce(term) || term.IsVariable)
        {
            return scopes.IsReadOnce(term) ? term : null;
        }

        var start = path.Count;
        Term? best = null;
        for (var place = 0; place < term.Operands.Length; place++)
        {
            var end = path.Count;
            path.Add((term, place));
            var found = Inverses.ReachesAll(term, place) ? FindVariable(term.Operands[place], path) : null;
            if (found is not null && (best is null || formula.LevelOf(found) > formula.LevelOf(best)))
            {
                best = found;
                path.RemoveRange(start, end - start);
            }
            else
            {
                path.Truncate(end);
            }
        }

        return best;
    }

    private Term BestValue(Term comparison, int side, bool isWanted)
    {
        var other = comparison.Operands[1 - side];
        if (comparison.Operator == Operator.Equal)
        {
            return isWanted ? other : terms.Add(other, terms.Constant(1, other.Width));
        }

        var least = comparison.Operator == Operator.Less ? BigInteger.Zero : BigInteger.One << (other.Width - 1);
        return terms.Constant(isWanted == (side == 0) ? least : least - 1, other.Width);
    }
}
