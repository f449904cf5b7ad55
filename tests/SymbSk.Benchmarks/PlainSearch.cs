namespace SymbSk.Benchmarks;

/// <summary>
/// What a programmer writes for one game: depth-first search on bitboards with a hash table, a look-ahead of one move, and
/// history ordering. It knows no tactics, and gives no evidence.
/// </summary>
/// <param name="moveCount">Moves are numbered below this.</param>
/// <param name="depth">The game is a draw after so many moves.</param>
internal abstract class PlainSearch(int moveCount, int depth)
{
    private readonly Dictionary<(ulong, ulong, int), bool> known = [];
    private readonly long[][] history = [new long[moveCount], new long[moveCount]];

    public int Positions => known.Count;

    protected virtual (ulong First, ulong Second) Start => default;

    /// <summary>Whether the first player can force a win.</summary>
    public Answer Solve() => Answers.Of(Prevails(Start.First, Start.Second, 0));

    /// <summary>Makes the move, or says that it is illegal.</summary>
    protected abstract bool TryMove(int move, ref ulong own, ref ulong other);

    protected abstract bool HasWon(ulong own);

    private bool Prevails(ulong own, ulong other, int ply)
    {
        if (ply == depth)
        {
            return ply % 2 == 1;
        }

        return known.TryGetValue((own, other, ply), out var result) ? result : known[(own, other, ply)] = Search(own, other, ply);
    }

    private bool Search(ulong own, ulong other, int ply)
    {
        Span<(int Move, ulong Own, ulong Other)> next = stackalloc (int, ulong, ulong)[moveCount];
        var (count, scores) = (0, history[ply % 2]);
        for (var move = 0; move < moveCount; move++)
        {
            var (moved, left) = (own, other);
            if (!TryMove(move, ref moved, ref left))
            {
                continue;
            }

            if (HasWon(moved))
            {
                return true;
            }

            var place = count++;
            for (; place > 0 && scores[next[place - 1].Move] < scores[move]; place--)
            {
                next[place] = next[place - 1];
            }

            next[place] = (move, moved, left);
        }

        foreach (var (move, moved, left) in next[..count])
        {
            if (!Prevails(left, moved, ply + 1))
            {
                scores[move] += (depth - ply) * (depth - ply);
                return true;
            }
        }

        return false;
    }
}

/// <summary>Each column has a bit per square and one to spare, so that a shift never joins two columns.</summary>
internal sealed class PlainConnect4(int width, int height) : PlainSearch(width, width * height)
{
    protected override bool TryMove(int move, ref ulong own, ref ulong other)
    {
        var bottom = 1UL << (move * (height + 1));
        var square = ((own | other) + bottom) & ((bottom << height) - bottom);
        own |= square;
        return square != 0;
    }

    protected override bool HasWon(ulong own)
    {
        bool Runs(int step) => (own & (own >> step) & (own >> (2 * step)) & (own >> (3 * step))) != 0;
        return Runs(1) || Runs(height) || Runs(height + 1) || Runs(height + 2);
    }
}

/// <summary>A move is a square and one of four directions. There is no goal: whoever cannot move loses.</summary>
internal sealed class PlainClobber(int width, int height) : PlainSearch(4 * width * height, width * height)
{
    protected override (ulong First, ulong Second) Start => (Colour(0), Colour(1));

    protected override bool TryMove(int move, ref ulong own, ref ulong other)
    {
        var from = move / 4;
        if ((own >> from & 1) == 0)
        {
            return false;
        }

        var (x, y) = (from % width, from / width);
        (x, y) = (move % 4) switch { 0 => (x - 1, y), 1 => (x + 1, y), 2 => (x, y - 1), _ => (x, y + 1) };
        var target = (uint)x < width && (uint)y < height ? other & (1UL << (x + (y * width))) : 0;
        (own, other) = (own ^ (1UL << from) ^ target, other ^ target);
        return target != 0;
    }

    protected override bool HasWon(ulong own) => false;

    private ulong Colour(int parity) => Enumerable.Range(0, width * height)
        .Where(square => ((square % width) + (square / width)) % 2 == parity).Aggregate(0UL, (bits, square) => bits | (1UL << square));
}
