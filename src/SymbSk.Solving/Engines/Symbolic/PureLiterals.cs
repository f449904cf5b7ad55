using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Assigns a literal in the scenarios where its complement never occurs. This also retires a propagated unit.</summary>
internal sealed class PureLiterals(SymbolicFormula formula)
{
    private static readonly Counter Assigned = new("assignedLiterals");

    private readonly List<SymbolicClause> clauses = [];
    private readonly List<int> ids = [];

    public bool Step()
    {
        if (!formula.Agenda.MaybePure.TryTake(out var code))
        {
            return false;
        }

        var literal = new Literal(code);
        if (formula[literal].Count > 0 && Unopposed(literal) is { IsFalse: false } scenarios)
        {
            Assign(literal, scenarios);
        }

        return true;
    }

    private Edge Unopposed(Literal literal)
    {
        if (formula[~literal].Count > (formula.Effort.IsPartial ? formula.Budget[Tunables.PartlyPureClauses] : 0))
        {
            return Edge.False;
        }

        // The variable cannot see deeper universals, so one use of the complement below a scenario rules it out.
        var scenarios = Edge.True;
        foreach (var (clause, _) in formula[~literal].Live)
        {
            scenarios = formula.Kernel.And(scenarios, ~formula.Scopes.Project(clause.Set, literal));
            if (scenarios.IsFalse || formula.Walker.Size(scenarios) > formula.Effort.MaxMergedSet)
            {
                return Edge.False;
            }
        }

        return scenarios;
    }

    private void Assign(Literal literal, Edge scenarios)
    {
        SymbolicFormula.Snapshot(ref formula[literal], clauses).RemoveAll(clause => !formula.Kernel.Intersects(clause.Set, scenarios));
        if (clauses.Count == 0)
        {
            return;
        }

        Debug.Assert(formula.Scopes.Project(scenarios, literal) == scenarios, "A literal is assigned in scenarios that it can see.");
        formula.Budget.Count(Assigned);
        ids.Clear();
        clauses.ForEach(clause => ids.Add(clause.Id));
        formula.Journal.Step(Rule.Assign, literal, scenarios, ids.AsSpan(), []);
        foreach (var clause in clauses)
        {
            formula.Stage(formula.Journal.Make(clause.Literals, formula.Kernel.And(clause.Set, ~scenarios)));
            formula.Unlink(clause);
        }

        formula.Commit();
    }
}
