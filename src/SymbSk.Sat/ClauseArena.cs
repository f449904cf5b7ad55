using System.Runtime.InteropServices;

namespace SymbSk.Sat;

/// <summary>The words before a clause's literals.</summary>
internal struct ClauseHeader
{
    public int Size;

    /// <summary>Where the last search for a watch ended. While the arena is compacted, the clause's new place.</summary>
    public int Cursor;
    public short Glue;

    /// <summary>How many more reductions the clause survives without being used again.</summary>
    public byte Lives;
    public ClauseFlags Flags;
}

[Flags]
internal enum ClauseFlags : byte
{
    None = 0,
    Learned = 1,
    Garbage = 2,
    Vivified = 4,
}

/// <summary>All clauses in one array, so that propagation follows no pointer. A clause is named by its offset.</summary>
internal sealed class ClauseArena(bool withProofIds)
{
    public const int HeaderWords = 3;
    public const int NoClause = 0;

    private int[] words = new int[256];
    private int end = 1;

    public int[] Words => words;

    public List<int> Originals { get; } = [];

    public List<int> Learned { get; } = [];

    public ref ClauseHeader Header(int clause) => ref System.Runtime.CompilerServices.Unsafe.As<int, ClauseHeader>(ref words[clause]);

    public Span<Literal> this[int clause] => MemoryMarshal.Cast<int, Literal>(words.AsSpan(clause + HeaderWords, words[clause]));

    /// <summary>Kept in the word before the header, which exists only while a proof is recorded.</summary>
    public int ProofId(int clause) => words[clause - 1];

    public int Add(ReadOnlySpan<Literal> literals, ClauseHeader header, int proofId)
    {
        Spans.Reach(ref words, checked(end + HeaderWords + literals.Length + 1));
        if (withProofIds)
        {
            words[end++] = proofId;
        }

        var clause = end;
        Header(clause) = header with { Size = literals.Length, Cursor = 2 };
        literals.CopyTo(this[clause]);
        end += HeaderWords + literals.Length;
        ((header.Flags & ClauseFlags.Learned) != 0 ? Learned : Originals).Add(clause);
        return clause;
    }

    /// <summary>A copy without the garbage. Each survivor's cursor in this arena then says where it went.</summary>
    public ClauseArena Compact()
    {
        var copy = new ClauseArena(withProofIds) { words = new int[end + (end / 4) + 16] };
        foreach (var clause in Originals.Concat(Learned))
        {
            ref var header = ref Header(clause);
            if ((header.Flags & ClauseFlags.Garbage) == 0)
            {
                header.Cursor = copy.Add(this[clause], header, ProofId(clause));
            }
        }

        return copy;
    }
}
