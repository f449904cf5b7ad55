namespace SymbSk;

/// <summary>For each literal, the indices of the clauses that hold it.</summary>
internal sealed class OccurrenceIndex
{
    private readonly int[] starts;
    private readonly int[] clauses;

    public OccurrenceIndex(Cnf cnf)
    {
        starts = new int[(2 * cnf.Prefix.VariableCount) + 2];
        clauses = new int[cnf.Clauses.LiteralCount];
        foreach (var clause in cnf.Clauses)
        {
            foreach (var literal in clause)
            {
                starts[literal.Code + 2]++;
            }
        }

        for (var code = 2; code < starts.Length; code++)
        {
            starts[code] += starts[code - 1];
        }

        for (var index = 0; index < cnf.Clauses.Count; index++)
        {
            foreach (var literal in cnf.Clauses[index])
            {
                clauses[starts[literal.Code + 1]++] = index;
            }
        }
    }

    public ReadOnlySpan<int> this[Literal literal] => clauses.AsSpan(starts[literal.Code]..starts[literal.Code + 1]);

    public ReadOnlySpan<int> this[Variable variable] => clauses.AsSpan(starts[variable.Positive.Code]..starts[variable.Negative.Code + 1]);
}
