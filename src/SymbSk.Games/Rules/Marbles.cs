namespace SymbSk.Games;

/// <summary>The players take one, two or three marbles from a heap in turn, and whoever takes the last one wins.</summary>
internal sealed class Marbles(int count) : Game
{
    public override string Title => $"marbles {count}";

    public override string[] Moves { get; } = ["1", "2", "3"];

    public override int MaxPlies => count;

    /// <summary>Bit i says that marble i is gone.</summary>
    public override int StateBits => count;

    public override Cell[][] Rows => [.. Enumerable.Range(0, count).Select(marble => new Cell(marble, -1, -1)).Chunk(20)];

    public override Signal IsLegal(Aig aig, Signal[] state, int move) => move < count ? ~state[count - 1 - move] : Signal.False;

    public override Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player) =>
    [
        .. Enumerable.Range(0, count).Select(marble =>
            aig.Any([.. Enumerable.Range(0, Moves.Length).Select(move => aig.And(
                move == 0 ? Signal.True : aig.Any(chosen.AsSpan(move)),
                marble > move ? state[marble - move - 1] : Signal.True))])),
    ];

    public override Signal Wins(Aig aig, Signal[] state, int player) => state[^1];
}
