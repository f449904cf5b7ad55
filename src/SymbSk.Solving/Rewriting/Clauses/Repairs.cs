namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// The way back from removed clauses. Each repair makes a pivot true wherever some literals are, which keep the clauses
/// with its complement satisfied. Wherever the removed clause is false, they all hold.
/// </summary>
internal sealed class Repairs
{
    private readonly ClauseList entries = new();

    public int Count => entries.Count;

    public void Add(Literal pivot, ReadOnlySpan<Literal> clashing, Literal covered) =>
        entries.Add(covered.IsNone ? [pivot, .. clashing] : [pivot, covered, .. clashing]);

    public void Truncate(int count) => entries.Truncate(count);

    /// <summary>Turns Skolem functions for the clauses that are left into ones for all.</summary>
    public void Apply(Strategy strategy, Prefix prefix)
    {
        var aig = strategy.Aig;
        for (var index = entries.Count - 1; index >= 0; index--)
        {
            var (pivot, isSafe) = (entries[index][0], Signal.True);
            if (strategy[pivot] == Signal.True)
            {
                continue;
            }

            foreach (var literal in entries[index][1..])
            {
                isSafe = aig.And(isSafe, prefix.IsUniversal(literal) ? aig.Input(literal) : strategy[literal]);
            }

            strategy[pivot] = aig.Or(strategy[pivot], isSafe);
        }
    }
}
