using SymbSk.Bdd;
using SymbSk.Words;

namespace SymbSk.Solving.Rewriting.Words;

/// <summary>
/// Substitution of equalities. In "exists y: y + s = t and f(y)" nothing is lost by playing y = t - s, and the same goes for a universal
/// under an implication. The conjunction must hold all occurrences of the variable, and the value may read only what the variable sees.
/// </summary>
internal sealed class WordEquations(WordReduction reduction, Budget budget)
{
    private const int DeepestVariable = 4;

    private readonly Terms terms = reduction.Terms;
    private readonly WordFormula formula = reduction.Formula;
    private readonly Scopes scopes = new(reduction.Matrix, budget);
    private readonly OrderedDictionary<Term, (Term Value, List<Term> Reads)> solved = [];

    /// <summary>One round: a step for each of the outermost conjunctions that have such equations.</summary>
    public WordStep[] Find(long workUntil)
    {
        var steps = new List<WordStep>();
        var taken = new HashSet<Scope?>();
        foreach (var term in Enumerable.Reverse(Term.Cone([reduction.Matrix])))
        {
            var scope = scopes.Of(term)!;
            if (scope.Term != term || budget.Spent > workUntil)
            {
                continue;
            }

            if (taken.Contains(scope.Parent))
            {
                taken.Add(scope);
            }
            else if (term.Operator != Operator.Not && StepFor(scope) is { } step)
            {
                steps.Add(step);
                taken.Add(scope);
            }
        }

        return [.. steps];
    }

    private WordStep? StepFor(Scope scope)
    {
        // A conjunction's equations have been tried with those of the conjunction around it.
        var isInner = scope.Parent?.Term.Operator == Operator.And;
        var forGainer = isInner ? null : StepFor(scope, scope.Gainer);
        return forGainer ?? StepFor(scope, scope.Gainer.Opposite());
    }

    private WordStep? StepFor(Scope scope, Answer player)
    {
        solved.Clear();
        bool MayPlay(Term variable) =>
            formula.OwnerOf(variable) == player && scopes.Of(variable)!.Depth >= scope.Depth && !solved.ContainsKey(variable);
        foreach (var conjunct in terms.NotIf(player != scope.Gainer, scope.Term).Conjuncts())
        {
            var (left, right) = conjunct.Operator == Operator.Equal ? (conjunct.Operands[0], conjunct.Operands[1]) : (conjunct, terms.True);
            if (!TrySolve(left, () => right, MayPlay, depth: 0))
            {
                TrySolve(right, () => left, MayPlay, depth: 0);
            }
        }

        return solved.Count == 0 ? null : WordStep.Of(terms, InOrder());
    }

    /// <summary>The target is built only once a variable is found.</summary>
    private bool TrySolve(Term term, Func<Term> target, Func<Term, bool> mayPlay, int depth)
    {
        budget.Spend(8);
        if (term.IsVariable)
        {
            return mayPlay(term) && TryPlay(term, target());
        }

        for (var place = 0; place < term.Operands.Length && depth < DeepestVariable; place++)
        {
            if (!Inverses.IsForced(term, place))
            {
                continue;
            }

            var own = place;
            if (TrySolve(term.Operands[place], () => Inverses.Of(terms, term, own, target())[0], mayPlay, depth + 1))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryPlay(Term variable, Term value)
    {
        var cone = Term.Cone([value]);
        budget.Spend(8 * cone.Count);
        var reads = cone.FindAll(term => term.IsVariable);
        if (reads.Exists(read => read == variable || formula.LevelOf(read) > formula.LevelOf(variable)))
        {
            return false;
        }

        solved[variable] = (value, reads);
        return true;
    }

    /// <summary>Each variable after those that its value reads. One that would close a cycle is left out.</summary>
    private List<(Term Variable, Term Value)> InOrder()
    {
        var ordered = new List<(Term, Term)>();
        var entered = new HashSet<Term>();
        var open = new HashSet<Term>();
        void Visit(Term variable)
        {
            DeepStack.Guard();
            if (!solved.TryGetValue(variable, out var solution) || !entered.Add(variable) || solution.Reads.Exists(open.Contains))
            {
                return;
            }

            open.Add(variable);
            solution.Reads.ForEach(Visit);
            open.Remove(variable);
            ordered.Add((variable, solution.Value));
        }

        foreach (var variable in solved.Keys)
        {
            Visit(variable);
        }

        return ordered;
    }
}
