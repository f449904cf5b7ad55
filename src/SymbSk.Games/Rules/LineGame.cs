namespace SymbSk.Games;

/// <summary>Whoever first has a run of pieces in a line wins: tic-tac-toe, or with gravity Connect-4.</summary>
internal sealed class LineGame(int width, int height, int run, bool hasGravity) : Game(width * height)
{
    private readonly string[] moves = [.. Enumerable.Range(1, hasGravity ? width : width * height).Select(number => $"{number}")];

    internal override string Title => $"{(hasGravity ? "connect4" : "tic-tac-toe")} {width} {height} {run}";

    /// <summary>The first player's pieces, the second's, and the squares that are taken.</summary>
    internal override Signal[] Opening => new Signal[3 * Squares];

    internal override Cell[][] Rows =>
        [.. Enumerable.Range(0, Squares).Select(square => new Cell(square, Squares + square, moves[MoveFor(square)])).Chunk(width)];

    private protected override int LongestPlay => Squares;

    private int Squares => width * height;

    internal override string[] Moves(int player) => moves;

    internal override IEnumerable<int> MovesAt(Cell cell, int player) => [MoveFor(cell.First)];

    // With gravity a move's number is also that of its column's top square.
    internal override Signal IsLegal(Aig aig, Signal[] state, int move, int ply) => ~state[Taken(move)];

    internal override Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player)
    {
        Signal[] next = [.. state];
        for (var square = 0; square < Squares; square++)
        {
            var isSupported = hasGravity && square + width < Squares ? state[Taken(square + width)] : Signal.True;
            var reaches = aig.And(chosen[MoveFor(square)], isSupported);
            next[(player * Squares) + square] =
                aig.Or(state[(player * Squares) + square], hasGravity ? aig.And(reaches, ~state[Taken(square)]) : reaches);
            next[Taken(square)] = aig.Or(state[Taken(square)], reaches);
        }

        return next;
    }

    internal override Signal HasWon(Aig aig, Signal[] state, int ply) => aig.Any(
    [
        .. from square in Enumerable.Range(0, Squares)
           from step in new (int X, int Y)[] { (1, 0), (0, 1), (1, 1), (-1, 1) }
           where (uint)((square % width) + (step.X * (run - 1))) < (uint)width && (square / width) + (step.Y * (run - 1)) < height
           select aig.All(
               [.. Enumerable.Range(0, run).Select(at => state[(Mover(ply) * Squares) + square + (at * (step.X + (step.Y * width)))])]),
    ]);

    private int MoveFor(int square) => hasGravity ? square % width : square;

    private int Taken(int square) => (2 * Squares) + square;
}
