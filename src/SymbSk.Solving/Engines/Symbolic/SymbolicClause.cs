using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>In every universal scenario of <see cref="Set"/>, one of the existential literals is true. It never changes.</summary>
internal sealed class SymbolicClause(Literal[] literals, Edge set, int id)
{
    /// <summary>Sorted by code.</summary>
    public Literal[] Literals { get; } = literals;

    public Edge Set { get; } = set;

    /// <summary>The clause's id in the log.</summary>
    public int Id { get; } = id;

    /// <summary>The BDD levels that the set depends on.</summary>
    public int[] Support { get; init; } = [];

    public int SetSize { get; init; }

    public bool IsCube { get; init; } = true;

    public bool IsRemoved { get; set; }

    /// <summary>Whether it came from the input, so that backward subsumption alone compares it with all its peers.</summary>
    public bool IsInput { get; init; }

    public int Hash { get; init; }

    public SymbolicClause? NextInBucket { get; set; }

    /// <summary>About as many ordinary clauses as it stands for.</summary>
    public int Weight => WeightOf(IsCube, SetSize);

    /// <summary>One bit per variable, to refute subset tests without reading the clause.</summary>
    public ulong Signature
    {
        get
        {
            var signature = 0UL;
            foreach (var literal in Literals)
            {
                signature |= 1UL << literal.Index;
            }

            return signature;
        }
    }

    public static int WeightOf(bool isCube, int setSize) => isCube ? 1 : 1 + (setSize / 2);

    public Literal[] Without(Literal literal)
    {
        var at = System.Runtime.InteropServices.MemoryMarshal.Cast<Literal, int>(Literals).IndexOf(literal.Code);
        return [.. Literals.AsSpan(0, at), .. Literals.AsSpan(at + 1)];
    }
}

internal readonly record struct Occurrence(SymbolicClause Clause, ulong Signature);

/// <summary>Clauses by some key. Removed clauses linger until the list is next read.</summary>
internal struct OccurrenceList
{
    private Occurrence[]? items;
    private int length;

    /// <summary>The live clauses.</summary>
    public int Count { get; private set; }

    /// <summary>All entries, removed ones among them, for scans that filter by signature first.</summary>
    public ReadOnlySpan<Occurrence> Raw => length > 2 * Count ? Live : items.AsSpan(0, length);

    /// <summary>Valid until the list is next read after a removal.</summary>
    public ReadOnlySpan<Occurrence> Live
    {
        get
        {
            if (length > Count)
            {
                var kept = 0;
                foreach (var occurrence in items.AsSpan(0, length))
                {
                    if (!occurrence.Clause.IsRemoved)
                    {
                        items![kept++] = occurrence;
                    }
                }

                items.AsSpan(kept, length - kept).Clear();
                length = kept;
            }

            return items.AsSpan(0, length);
        }
    }

    public void Add(Occurrence occurrence)
    {
        items ??= [];
        if (length == items.Length)
        {
            // Copying to a new array leaves alone any span that a rule is still reading.
            var live = new Occurrence[Math.Max(4, 2 * Count)];
            var kept = 0;
            foreach (var old in items)
            {
                if (length == Count || !old.Clause.IsRemoved)
                {
                    live[kept++] = old;
                }
            }

            (items, length) = (live, kept);
        }

        items[length++] = occurrence;
        Count++;
    }

    public void NoteRemoval() => Count--;
}
