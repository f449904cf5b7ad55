namespace SymbSk.Games;

/// <summary>Collects a numbered prefix and clauses for a generator.</summary>
internal sealed class ClauseWriter
{
    private readonly List<int> levels = [];
    private readonly ClauseList clauses = new();

    /// <summary>New variables on a prefix level: even is existential, odd universal.</summary>
    public Literal[] Declare(int level, int count)
    {
        levels.AddRange(Enumerable.Repeat(level, count));
        return [.. Enumerable.Range(levels.Count - count, count).Select(index => new Variable(index).Positive)];
    }

    public void Add(params ReadOnlySpan<Literal> clause) => clauses.Add(clause);

    public Formula Build() => new(new Cnf(new Prefix([.. levels]), clauses), new Names([.. Enumerable.Range(1, levels.Count)]));
}
