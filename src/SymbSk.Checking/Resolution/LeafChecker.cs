namespace SymbSk.Checking;

/// <summary>Whether a leaf of a resolution proof follows from the formula.</summary>
/// <remarks>
/// A clause must be one of the matrix, and a cube must satisfy the matrix. Solvers often reduce a leaf before they write it.
/// Then untrusted code proposes its full form, and the reduction is checked here. A cube comes as the clause of its negated
/// literals.
/// </remarks>
internal sealed class LeafChecker(Cnf cnf, bool isOnCubes, Func<Literal[], Literal[]?> propose, Budget budget)
{
    private readonly Prefix prefix = cnf.Prefix;

    /// <summary>For each literal, the number of the last cube that held it.</summary>
    private readonly int[] inCube = new int[2 * cnf.Prefix.VariableCount];
    private int cube;
    private HashSet<Literal[]>? clauses;

    public bool Follows(Literal[] leaf) => IsInitial(leaf) || (propose(leaf) is { } full && IsInitial(full) && Reduces(full, leaf));

    private bool IsInitial(Literal[] leaf) =>
        Literal.Normalized(leaf) is { } sorted && (isOnCubes ? SatisfiesMatrix(sorted) : IsClause(sorted));

    /// <summary>Reduction drops only the winner's literals that are deeper than all of the loser's.</summary>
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
                clauses.Add(Literal.Normalized(clause) ?? clause.ToArray());
            }
        }

        return clauses.Contains(sorted);
    }

    private bool SatisfiesMatrix(Literal[] negatedCube)
    {
        cube++;
        Array.ForEach(negatedCube, literal => inCube[(~literal).Code] = cube);
        budget.Spend(cnf.Clauses.Count);
        foreach (var clause in cnf.Clauses)
        {
            if (!MeetsCube(clause) && Literal.Normalized(clause) is not null)
            {
                return false;
            }
        }

        return true;
    }

    private bool MeetsCube(ReadOnlySpan<Literal> clause)
    {
        foreach (var literal in clause)
        {
            if (inCube[literal.Code] == cube)
            {
                return true;
            }
        }

        return false;
    }
}
