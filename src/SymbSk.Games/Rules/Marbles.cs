namespace SymbSk.Games;

/// <summary>The players take one, two or three marbles from a heap in turn, and whoever takes the last one wins.</summary>
internal sealed class Marbles(int marbles) : Game(marbles)
{
    private static readonly string[] Takes = ["1", "2", "3"];

    private readonly int count = marbles;

    internal override string Title => $"marbles {count}";

    /// <summary>Bit i says that marble i is gone.</summary>
    internal override Signal[] Opening => new Signal[count];

    internal override Cell[][] Rows => [.. Enumerable.Range(0, count).Select(marble => new Cell(marble, -1, "")).Chunk(20)];

    private protected override int LongestPlay => count;

    internal override string[] Moves(int player) => Takes;

    internal override IEnumerable<int> MovesAt(Cell cell, int player) => [];

    internal override Signal IsLegal(Aig aig, Signal[] state, int move, int ply) => move < count ? ~state[count - 1 - move] : Signal.False;

    internal override Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player) =>
    [
        .. Enumerable.Range(0, count).Select(marble =>
            aig.Any([.. Enumerable.Range(0, Takes.Length).Select(move => aig.And(
                move == 0 ? Signal.True : aig.Any(chosen.AsSpan(move)),
                marble > move ? state[marble - move - 1] : Signal.True))])),
    ];

    internal override Signal HasWon(Aig aig, Signal[] state, int ply) => state[^1];
}
