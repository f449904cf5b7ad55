namespace SymbSk.Benchmarks;

/// <summary>Follows one SAT solver of a run, and remembers the call on which it spent the most conflicts.</summary>
internal sealed class QueryRecorder : ISatObserver
{
    private readonly ClauseList clauses = new();
    private int clauseCount;
    private Literal[] assumed = [];

    public long Conflicts { get; private set; }

    public void Added(ReadOnlySpan<Literal> clause) => clauses.Add(clause);

    public void Solved(ReadOnlySpan<Literal> assumptions, long conflicts, bool hasAnswer)
    {
        if (conflicts > Conflicts)
        {
            (Conflicts, clauseCount, assumed) = (conflicts, clauses.Count, assumptions.ToArray());
        }
    }

    /// <summary>That call as DIMACS, with a unit for each assumption.</summary>
    public void Write(string path)
    {
        List<Literal[]> all = [.. Enumerable.Range(0, clauseCount).Select(index => clauses[index].ToArray()), .. assumed.Chunk(1)];
        var variables = all.SelectMany(clause => clause).Max(literal => literal.Index) + 1;
        static int Number(Literal literal) => (literal.Index + 1) * (literal.IsNegative ? -1 : 1);
        File.WriteAllLines(
            path, all.Select(clause => string.Join(' ', clause.Select(Number).Append(0))).Prepend($"p cnf {variables} {all.Count}"));
    }
}
