using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Removes a clause in the scenarios where one of its literals can be made true at no risk: every clause with the
/// complement is absent there, or clashes on another literal that is already played (Biere, Lonsing and Seidl, 2011).
/// </summary>
internal sealed class BlockedClauses(SymbolicFormula formula)
{
    private static readonly Counter Blocked = new("blockedClauses");

    private readonly int maxPartners = formula.Budget[Tunables.BlockingPartners];
    private readonly List<SymbolicClause> clauses = [];
    private readonly List<int> clashes = [];
    private long[] marks = [];
    private long stamp;

    public bool Step()
    {
        if (!formula.Agenda.MaybeBlocking.TryTake(out var code))
        {
            return false;
        }

        var literal = new Literal(code);
        if (formula[~literal].Count is > 0 and var partners && partners <= maxPartners && formula[literal].Count <= 10 * maxPartners)
        {
            Spans.Reach(ref marks, 2 * formula.Scopes.VariableCount);
            foreach (var clause in SymbolicFormula.Snapshot(ref formula[literal], clauses))
            {
                TryBlock(clause, literal);
            }
        }

        return true;
    }

    private void TryBlock(SymbolicClause clause, Literal literal)
    {
        stamp += 2;
        foreach (var other in clause.Literals)
        {
            marks[(~other).Code] = other != literal && formula.Scopes.IsWithin(other.Variable, literal.Variable) ? stamp : 0;
        }

        formula.Budget.Spend(4 + (clause.Literals.Length / 2));
        clashes.Clear();
        var scenarios = formula.Scopes.Project(clause.Set, literal);
        foreach (var (partner, _) in formula[~literal].Live)
        {
            if (!Clashes(partner) && formula.Kernel.Intersects(scenarios, partner.Set))
            {
                return;
            }
        }

        formula.Budget.Count(Blocked);
        formula.Journal.Step(Rule.Block, literal, scenarios, [clause.Id], clashes.AsSpan());
        formula.Journal.Make(clause.Literals, Edge.False);
        formula.Unlink(clause);
    }

    private bool Clashes(SymbolicClause partner)
    {
        formula.Budget.Spend(2);
        foreach (var literal in partner.Literals)
        {
            if (marks[literal.Code] == stamp)
            {
                marks[literal.Code]++;
                clashes.Add((~literal).Code);
            }

            if (marks[literal.Code] > stamp)
            {
                return true;
            }
        }

        return false;
    }
}
