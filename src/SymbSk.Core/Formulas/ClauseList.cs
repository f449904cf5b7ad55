namespace SymbSk;

/// <summary>Clauses end to end in one array.</summary>
internal sealed class ClauseList
{
    private readonly List<Literal> literals = [];
    private readonly List<int> starts = [0];

    public int Count => starts.Count - 1;

    public int LiteralCount => literals.Count;

    public ReadOnlySpan<Literal> this[int index] => literals.AsSpan()[starts[index]..starts[index + 1]];

    public void Add(params ReadOnlySpan<Literal> clause)
    {
        literals.AddRange(clause);
        starts.Add(literals.Count);
    }

    public void Truncate(int count)
    {
        starts.Truncate(count + 1);
        literals.Truncate(starts[count]);
    }

    public Enumerator GetEnumerator() => new(this);

    public struct Enumerator(ClauseList list)
    {
        private int index = -1;

        public readonly ReadOnlySpan<Literal> Current => list[index];

        public bool MoveNext() => ++index < list.Count;
    }
}
