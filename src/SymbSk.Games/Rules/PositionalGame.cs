namespace SymbSk.Games;

/// <summary>Black wins by joining a square of one border to one of the other, through its own stones on neighbouring squares.</summary>
internal sealed record Connection(int[][] Neighbours, int[] From, int[] To);

/// <summary>The players claim free squares, and one who holds all of a winning set has won.</summary>
/// <param name="description">Where it comes from.</param>
/// <param name="squares">Their names, which are also the moves'.</param>
/// <param name="turns">Who makes each move. A deeper game repeats their pattern.</param>
/// <param name="free">How many squares are free at the start.</param>
internal sealed class PositionalGame(Description description, string[] squares, int[] turns, int free)
    : DescribedGame(description, squares, Math.Min(turns.Length, free))
{
    /// <summary>The shortest pattern that repeats in the turns. One that shows no repeat goes on by turns.</summary>
    private readonly int period = Enumerable.Range(2, Math.Max(0, turns.Length - 2))
        .FirstOrDefault(length => turns.Skip(length).SequenceEqual(turns.SkipLast(length)) && turns.Take(length).Distinct().Count() > 1);

    /// <summary>For each player, its winning sets.</summary>
    public required int[][][] WinningSets { get; init; }

    public Connection? Connection { get; init; }

    /// <summary>Where the first move may be, if not anywhere.</summary>
    public int[]? FirstMoves { get; init; }

    internal override bool IsSlanted => Connection is not null && IsGrid;

    private protected override int LongestPlay => free;

    internal override int Mover(int ply) =>
        ply < turns.Length ? turns[ply] : period > 0 ? turns[ply % period] : (turns[^1] + ply - turns.Length + 1) % 2;

    internal override string[] Moves(int player) => Squares;

    internal override IEnumerable<int> MovesAt(Cell cell, int player) => [cell.First];

    internal override Signal IsLegal(Aig aig, Signal[] state, int move, int ply) =>
        ply == 0 && FirstMoves?.Contains(move) == false ? Signal.False : IsOpen(aig, state, move);

    internal override Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player)
    {
        Signal[] next = [.. state];
        foreach (var square in Enumerable.Range(0, Squares.Length).Except(Initial[1 - player]))
        {
            next[Bit(player, square)] = aig.Or(state[Bit(player, square)], chosen[square]);
        }

        return next;
    }

    internal override Signal HasWon(Aig aig, Signal[] state, int ply)
    {
        var player = Mover(ply);
        var moves = Enumerable.Range(0, ply + 1).Count(earlier => Mover(earlier) == player);
        var sets = WinningSets[player].Where(set => set.Except(Initial[player]).Count() <= moves)
            .Select(set => aig.All([.. set.Select(square => state[Bit(player, square)])]));
        return aig.Any([.. sets, player == 0 && Connection is not null ? Connects(aig, state, Connection, moves) : Signal.False]);
    }

    /// <summary>After round k a square is reached if a path of k stones leads to it, and no path has more stones than Black has.</summary>
    private Signal Connects(Aig aig, Signal[] state, Connection connection, int moves)
    {
        var reached = new Signal[Squares.Length];
        for (var round = 0; round < Initial[0].Length + moves; round++)
        {
            var before = reached;
            reached =
            [
                .. connection.Neighbours.Select((neighbours, square) => aig.And(
                    state[Bit(0, square)],
                    connection.From.Contains(square) ? Signal.True : aig.Any([.. neighbours.Select(other => before[other])]))),
            ];
        }

        return aig.Any([.. connection.To.Select(square => reached[square])]);
    }
}
