namespace SymbSk.Recovery;

/// <summary>
/// Finds what a proof's leaf was before it was reduced: a clause of the formula, or a cube that satisfies the matrix.
/// DepQBF writes its initial cubes reduced, so their inner existentials have to be found again, by SAT.
/// </summary>
internal sealed class LeafCompleter(Cnf cnf, bool isOnCubes, Budget budget)
{
    private readonly Prefix prefix = cnf.Prefix;
    private readonly int[] heldAt = new int[2 * cnf.Prefix.VariableCount];
    private Dictionary<Literal[], List<Literal[]>>? byReducedForm;
    private int stamp;

    /// <summary>The full leaf, or null if there is none. A cube comes and goes as the clause of its negated literals.</summary>
    public Literal[]? Complete(Literal[] leaf) => isOnCubes ? CompleteCube(leaf) : FindClause(leaf);

    private static bool IsTautology(ReadOnlySpan<Literal> clause) => Literal.Normalize(clause.ToArray()) < 0;

    private Literal[] ReducedForm(Literal[] clause)
    {
        var deepest = clause.Where(literal => !prefix.IsUniversal(literal)).Select(prefix.Level).DefaultIfEmpty(0).Max();
        return [.. clause.Where(literal => prefix.Level(literal) <= deepest).Distinct().Order()];
    }

    private Literal[]? FindClause(Literal[] leaf)
    {
        if (byReducedForm is null)
        {
            byReducedForm = new(LiteralsComparer.Instance);
            foreach (var clause in cnf.Clauses)
            {
                budget.Spend(16);
                if (!IsTautology(clause))
                {
                    byReducedForm.GetOrAdd(ReducedForm(clause.ToArray()), () => []).Add(clause.ToArray());
                }
            }
        }

        return byReducedForm.GetValueOrDefault(ReducedForm(leaf))?.Find(clause => !leaf.Except(clause).Any());
    }

    private Literal[]? CompleteCube(Literal[] leaf)
    {
        stamp++;
        Array.ForEach(leaf, literal => heldAt[(~literal).Code] = stamp);
        var deepest = leaf.Where(prefix.IsUniversal).Select(prefix.Level).DefaultIfEmpty(-1).Max();
        var (solver, free, open) = (budget.NewSolver(), new Dictionary<Variable, Variable>(), new List<Literal>());
        budget.Spend(cnf.Clauses.Count);
        foreach (var clause in cnf.Clauses)
        {
            if (IsHeld(clause) || IsTautology(clause))
            {
                continue;
            }

            open.Clear();
            foreach (var literal in clause)
            {
                if (!prefix.IsUniversal(literal) && prefix.Level(literal) > deepest && heldAt[(~literal).Code] != stamp)
                {
                    open.Add(free.GetOrAdd(literal.Variable, solver.NewVariable).Is(!literal.IsNegative));
                }
            }

            solver.Add(open.AsSpan());
        }

        return IsTautology(leaf) || !solver.Solve()
            ? null
            : [.. leaf, .. free.Select(pair => pair.Key.Is(!solver.IsTrue(pair.Value.Positive)))];
    }

    private bool IsHeld(ReadOnlySpan<Literal> clause)
    {
        foreach (var literal in clause)
        {
            if (heldAt[literal.Code] == stamp)
            {
                return true;
            }
        }

        return false;
    }
}
