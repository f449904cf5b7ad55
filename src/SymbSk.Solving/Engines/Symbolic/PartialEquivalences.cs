using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Benedetti's substitution [l/a] on J, for literals that are equivalent in the scenarios J alone. Each clause with a is
/// cut in two: on J it holds l instead, and elsewhere it stays. The equivalence is a short cycle of binary clauses whose
/// index sets meet.
/// </summary>
/// <remarks>
/// The log needs no rule of its own. Once the other clauses have left J, (not a, l) is blocked there on "not a", and then a
/// is pure there. Backwards, those two steps make a true on J and then false again where l is: a = if J then l else a.
/// </remarks>
internal sealed class PartialEquivalences(SymbolicFormula formula)
{
    private static readonly Counter Substituted = new("partialEquivalences");

    private readonly Kernel kernel = formula.Kernel;
    private readonly List<SymbolicClause> path = [];
    private int visitsLeft;

    public bool Step()
    {
        if (!formula.Effort.IsPartial || !formula.Agenda.Pairs.TryTake(out var index))
        {
            return false;
        }

        visitsLeft = formula.Budget[Tunables.CycleVisits];
        var literal = new Variable(index).Positive;
        foreach (var (implied, clause) in Implications(literal))
        {
            path.Clear();
            if (FindPath(implied, literal, clause.Set) is { IsFalse: false } scenarios
                && TrySubstitute(literal, implied, clause, scenarios))
            {
                break;
            }
        }

        return true;
    }

    private List<(Literal Literal, SymbolicClause Clause)> Implications(Literal from)
    {
        formula.Budget.Spend(1);
        return formula.Implications(from);
    }

    /// <summary>Some of these scenarios in which the clauses of <see cref="path"/> lead to the goal, or none.</summary>
    private Edge FindPath(Literal from, Literal goal, Edge within)
    {
        var isLast = path.Count + 1 >= formula.Budget[Tunables.CycleLength] - 1;
        var steps = visitsLeft-- > 0 ? Implications(from) : [];
        foreach (var (next, clause) in steps.Where(step => step.Literal == goal || !isLast).OrderBy(step => step.Literal != goal))
        {
            var scenarios = next == ~goal ? Edge.False : kernel.And(within, clause.Set);
            path.Add(clause);
            scenarios = next == goal || scenarios.IsFalse ? scenarios : FindPath(next, goal, scenarios);
            if (!scenarios.IsFalse)
            {
                return scenarios;
            }

            path.RemoveAt(path.Count - 1);
        }

        return Edge.False;
    }

    /// <summary>The clause says that the first literal implies the second, and the path says the converse.</summary>
    private bool TrySubstitute(Literal first, Literal second, SymbolicClause forth, Edge found)
    {
        // The outer literal stays, and of two in one scope the lower, so that substitutions cannot go round in circles.
        var scopes = formula.Scopes;
        var (keepsFirst, keepsSecond) =
            (scopes.IsWithin(first.Variable, second.Variable), scopes.IsWithin(second.Variable, first.Variable));
        var (kept, replaced) = keepsFirst && (!keepsSecond || first.Index < second.Index) ? (~first, ~second) : (second, first);
        var scenarios = scopes.Project(found, first, second);
        var touched = Touched(replaced, scenarios).FindAll(clause => clause != forth && (path.Count > 1 || clause != path[0]));
        if (!(keepsFirst || keepsSecond) || !IsAffordable(touched, scenarios))
        {
            return false;
        }

        // Now "forth" is (not replaced, kept), and "back" is (replaced, not kept).
        formula.Budget.Count(Substituted);
        var back = Converse(first, second, found, scenarios);
        touched.ForEach(clause => Rewrite(clause, replaced, kept, scenarios, forth.Id, back.Id));
        Retire(Rule.Block, ~replaced, new Draft(forth.Literals, forth.Set, forth.Id), scenarios, [kept.Code]);
        Retire(Rule.Assign, replaced, back, scenarios, []);
        touched.Append(forth).Concat(path.Count == 1 ? path : []).ToList().ForEach(formula.Unlink);
        formula.Commit();
        return true;
    }

    private List<SymbolicClause> Touched(Literal literal, Edge scenarios)
    {
        List<SymbolicClause> clauses =
            [.. SymbolicFormula.Snapshot(ref formula[literal], []), .. SymbolicFormula.Snapshot(ref formula[~literal], [])];
        formula.Budget.Spend(4L * clauses.Count);
        return clauses.FindAll(clause => kernel.Intersects(clause.Set, scenarios));
    }

    private bool IsAffordable(List<SymbolicClause> touched, Edge scenarios) =>
        formula.Walker.Size(scenarios) <= formula.Effort.MaxMergedSet
        && touched.Count(clause => !kernel.Implies(clause.Set, scenarios)) <= formula.Budget[Tunables.SubstitutionCuts];

    /// <summary>The path as one clause. Its inner literals may see more than its ends, and then the clause is projected.</summary>
    private Draft Converse(Literal first, Literal second, Edge found, Edge scenarios)
    {
        if (path is [var only])
        {
            return new Draft(only.Literals, only.Set, only.Id);
        }

        Literal[] literals = [.. new[] { first, ~second }.Order()];
        var derived = formula.Journal.Derive(literals, found, [.. path.Select(clause => clause.Id)]);
        if (found == scenarios)
        {
            return derived;
        }

        formula.Journal.Step(Rule.Project, Literal.None, Edge.True, [derived.Id], []);
        return formula.Journal.Make(literals, scenarios);
    }

    private void Rewrite(SymbolicClause clause, Literal replaced, Literal kept, Edge scenarios, int forth, int back)
    {
        var (old, fresh, implication, converse) =
            clause.Literals.Contains(replaced) ? (replaced, kept, forth, back) : (~replaced, ~kept, back, forth);
        List<int> reasons = [converse];
        void Part(Literal[] literals, Edge set, params ReadOnlySpan<int> premises)
        {
            if (!set.IsFalse)
            {
                var draft = formula.Journal.Derive(literals, set, premises);
                formula.Stage(draft);
                reasons.Add(draft.Id);
            }
        }

        var inside = clause.Literals.Contains(~fresh) ? Edge.False : kernel.And(clause.Set, scenarios);
        Part([.. clause.Without(old).Union([fresh]).Order()], inside, implication, clause.Id);
        Part(clause.Literals, kernel.And(clause.Set, ~scenarios), clause.Id);
        formula.Journal.Delete(clause.Id, reasons.AsSpan());
    }

    private void Retire(Rule rule, Literal literal, Draft clause, Edge scenarios, ReadOnlySpan<int> clashing)
    {
        formula.Journal.Step(rule, literal, scenarios, [clause.Id], clashing);
        formula.Stage(formula.Journal.Make(clause.Literals, kernel.And(clause.Set, ~scenarios)));
    }
}
