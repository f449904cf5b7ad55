using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SymbSk.Sat;

/// <summary>The words before a clause's literals.</summary>
internal struct ClauseHeader
{
    public int Size;

    /// <summary>Where the last search for a watch ended.</summary>
    public int Cursor;
    public short Glue;

    /// <summary>How many more reductions the clause survives without being used again.</summary>
    public byte Lives;
    public ClauseFlags Flags;

    public readonly bool Has(ClauseFlags flags) => (Flags & flags) != 0;
}

[Flags]
internal enum ClauseFlags : byte
{
    None = 0,
    Learned = 1,
    Garbage = 2,
    Vivified = 4,

    /// <summary>The clauses that it subsumes have been looked for.</summary>
    Compared = 8,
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

    /// <summary>The literals of the clauses that are not learned, garbage included.</summary>
    public long OriginalLiterals { get; private set; }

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

        Debug.Assert(literals.Length >= 2, "Shorter clauses are on the trail, and not in the arena.");
        var clause = end;
        Header(clause) = header with { Size = literals.Length, Cursor = 2 };
        literals.CopyTo(this[clause]);
        end += HeaderWords + literals.Length;
        Register(clause);
        return clause;
    }

    public void Discard(int clause) => Header(clause).Flags |= ClauseFlags.Garbage;

    /// <summary>Moves the clauses together over the garbage. No offset from before is valid afterwards.</summary>
    public void Compact()
    {
        var (read, stop) = (1, end);
        Originals.Clear();
        Learned.Clear();
        (end, OriginalLiterals) = (1, 0);
        while (read < stop)
        {
            var header = Header(read + IdWords);
            var length = IdWords + HeaderWords + header.Size;
            if (!header.Has(ClauseFlags.Garbage))
            {
                if (read != end)
                {
                    words.AsSpan(read, length).CopyTo(words.AsSpan(end));
                }

                Register(end + IdWords);
                end += length;
            }

            read += length;
        }
    }

    public Enumerator GetEnumerator() => new(this);

    private int IdWords => withProofIds ? 1 : 0;

    private void Register(int clause)
    {
        var header = Header(clause);
        (header.Has(ClauseFlags.Learned) ? Learned : Originals).Add(clause);
        OriginalLiterals += header.Has(ClauseFlags.Learned) ? 0 : header.Size;
    }

    /// <summary>All clauses, oldest first.</summary>
    public struct Enumerator(ClauseArena arena)
    {
        private int next = 1;

        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (next == arena.end)
            {
                return false;
            }

            Current = next + arena.IdWords;
            next = Current + HeaderWords + arena.words[Current];
            return true;
        }
    }
}
