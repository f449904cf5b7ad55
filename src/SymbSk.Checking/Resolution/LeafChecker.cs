namespace SymbSk.Checking;

/// <summary>
/// Whether a proof's leaf follows from the formula. A leaf may have been reduced before it was written. Then its full
/// form is proposed, and the reduction is checked here. A cube comes as the clause of its negated literals.
/// </summary>
internal sealed class LeafChecker(Cnf cnf, bool isOnCubes, Func<Literal[], Literal[]?> propose, Budget budget)
{
    private readonly Prefix prefix = cnf.Prefix;
    private readonly int[] heldAt = new int[2 * cnf.Prefix.VariableCount];
    private HashSet<Literal[]>? clauses;
    private int stamp;

    public bool Follows(Literal[] leaf) => IsInitial(leaf) || (propose(leaf) is { } full && IsInitial(full) && Reduces(full, leaf));

    /// <summary>Sorted and without repeats, or null for a tautology.</summary>
    private static Literal[]? Normalized(ReadOnlySpan<Literal> clause)
    {
        var sorted = clause.ToArray();
        return Literal.Normalize(sorted) is >= 0 and var length ? sorted[..length] : null;
    }

    private bool IsInitial(Literal[] leaf) => Normalized(leaf) is { } sorted && (isOnCubes ? SatisfiesMatrix(sorted) : IsClause(sorted));

    private bool Reduces(Literal[] full, Literal[] leaf)
    {
        var deepest = full.Where(literal => prefix.IsUniversal(literal) == isOnCubes).Select(prefix.Level).DefaultIfEmpty(-1).Max();
        return !leaf.Except(full).Any() && full.Except(leaf).All(literal => prefix.Level(literal) > deepest);
    }

    private bool IsClause(Literal[] sorted)
    {
        if (clauses is null)
        {
            clauses = new(LiteralsComparer.Instance);
            foreach (var clause in cnf.Clauses)
            {
                budget.Spend(16);
                clauses.Add(Normalized(clause) ?? clause.ToArray());
            }
        }

        return clauses.Contains(sorted);
    }

    private bool SatisfiesMatrix(Literal[] negatedCube)
    {
        stamp++;
        Array.ForEach(negatedCube, literal => heldAt[(~literal).Code] = stamp);
        budget.Spend(cnf.Clauses.Count);
        foreach (var clause in cnf.Clauses)
        {
            if (!IsHeld(clause) && Normalized(clause) is not null)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsHeld(ReadOnlySpan<Literal> clause)
    {
        var at = 0;
        while (at < clause.Length && heldAt[clause[at].Code] != stamp)
        {
            at++;
        }

        return at < clause.Length;
    }
}
