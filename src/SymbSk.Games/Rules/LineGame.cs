namespace SymbSk.Games;

/// <summary>Whoever first has a run of pieces in a line wins: tic-tac-toe, or with gravity Connect-4.</summary>
internal sealed class LineGame(int width, int height, int run, bool hasGravity) : Game
{
    public override string Title => $"{(hasGravity ? "connect4" : "tic-tac-toe")} {width} {height} {run}";

    public override string[] Moves { get; } = [.. Enumerable.Range(1, hasGravity ? width : width * height).Select(number => $"{number}")];

    public override int MaxPlies => width * height;

    /// <summary>The first player's pieces, the second's, and the squares that are taken.</summary>
    public override int StateBits => 3 * MaxPlies;

    public override Cell[][] Rows =>
        [.. Enumerable.Range(0, MaxPlies).Select(square => new Cell(square, MaxPlies + square, MoveFor(square))).Chunk(width)];

    // With gravity a move's number is also that of its column's top square.
    public override Signal IsLegal(Aig aig, Signal[] state, int move) => ~state[Taken(move)];

    public override Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player)
    {
        Signal[] next = [.. state];
        for (var square = 0; square < MaxPlies; square++)
        {
            var isSupported = hasGravity && square + width < MaxPlies ? state[Taken(square + width)] : Signal.True;
            var reaches = aig.And(chosen[MoveFor(square)], isSupported);
            next[(player * MaxPlies) + square] =
                aig.Or(state[(player * MaxPlies) + square], hasGravity ? aig.And(reaches, ~state[Taken(square)]) : reaches);
            next[Taken(square)] = aig.Or(state[Taken(square)], reaches);
        }

        return next;
    }

    public override Signal Wins(Aig aig, Signal[] state, int player) => aig.Any(
    [
        .. from square in Enumerable.Range(0, MaxPlies)
           from step in new (int X, int Y)[] { (1, 0), (0, 1), (1, 1), (-1, 1) }
           where (uint)((square % width) + (step.X * (run - 1))) < (uint)width && (square / width) + (step.Y * (run - 1)) < height
           select aig.All(
               [.. Enumerable.Range(0, run).Select(at => state[(player * MaxPlies) + square + (at * (step.X + (step.Y * width)))])]),
    ]);

    private int MoveFor(int square) => hasGravity ? square % width : square;

    private int Taken(int square) => (2 * MaxPlies) + square;
}
