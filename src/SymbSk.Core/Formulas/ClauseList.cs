using System.Diagnostics;

namespace SymbSk;

/// <summary>Rows of any lengths, end to end in one array, since there can be millions.</summary>
internal abstract class Rows<T>(int capacity)
    where T : struct
{
    private readonly List<int> starts = [0];

    public int Count => starts.Count - 1;

    protected List<T> Items { get; } = new(capacity);

    public ReadOnlySpan<T> this[int index] => Items.AsSpan()[starts[index]..starts[index + 1]];

    public void Add(params ReadOnlySpan<T> row)
    {
        Items.AddRange(row);
        EndRow();
    }

    public void Truncate(int count)
    {
        Debug.Assert(count <= Count, "Truncating adds no rows.");
        starts.Truncate(count + 1);
        Items.Truncate(starts[count]);
    }

    public Enumerator GetEnumerator() => new(this);

    /// <summary>Makes a row of the items that were added since the last.</summary>
    protected void EndRow() => starts.Add(Items.Count);

    public struct Enumerator(Rows<T> rows)
    {
        private int index = -1;

        public readonly ReadOnlySpan<T> Current => rows[index];

        public bool MoveNext() => ++index < rows.Count;
    }
}

/// <summary>The clauses of a formula.</summary>
internal sealed class ClauseList() : Rows<Literal>(0)
{
    public int LiteralCount => Items.Count;

    public static ClauseList Of(IEnumerable<Literal[]> clauses)
    {
        var list = new ClauseList();
        foreach (var clause in clauses)
        {
            list.Add(clause);
        }

        return list;
    }

    /// <summary>A copy of each clause.</summary>
    public IEnumerable<Literal[]> Copies() => Enumerable.Range(0, Count).Select(index => this[index].ToArray());

    /// <summary>The same clauses, with another variable in place of each.</summary>
    public ClauseList Renamed(Func<Variable, Variable> rename) =>
        Of(Copies().Select(clause => Array.ConvertAll(clause, literal => rename(literal.Variable).Is(!literal.IsNegative))));

    /// <summary>What remains when some variables have values: the clauses that are not satisfied, without their false literals.</summary>
    public ClauseList Under(Func<Variable, bool?> value) => Of(Copies()
        .Where(clause => !Array.Exists(clause, literal => value(literal.Variable) == !literal.IsNegative))
        .Select(clause => Array.FindAll(clause, literal => value(literal.Variable) is null)));
}
