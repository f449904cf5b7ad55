namespace SymbSk.Games;

/// <summary>The question that a game's formula asks.</summary>
/// <param name="Player">0 for the first player, whose moves are then the existential ones, and 1 for the second.</param>
/// <param name="MustWin">Otherwise a draw will do.</param>
internal sealed record Goal(int Player, bool MustWin)
{
    public static IReadOnlyList<string> Names { get; } = ["first-wins", "second-wins", "first-does-not-lose", "second-does-not-lose"];

    public static Goal Parse(string name) => Names.ToList().IndexOf(name) is >= 0 and var index
        ? new Goal(index % 2, index < 2)
        : throw new UsageException($"the goals are: {string.Join(", ", Names)}");
}

/// <summary>
/// A game as a circuit whose only variables are the moves, in binary. Boards are gates, and an illegal move loses on the
/// spot, so there is no state variable and no cheating flag.
/// </summary>
internal static class GameEncoding
{
    /// <summary>Such as <c>o4_1</c> for bit 1 of the fourth move, which is the second player's.</summary>
    public static string BitName(int ply, int bit) => $"{(ply % 2 == 0 ? 'x' : 'o')}{ply + 1}_{bit}";

    public static Formula Encode(Game game, Goal goal, int? depth = null)
    {
        var (aig, state, plies) = (new Aig(), new Signal[game.StateBits], Math.Min(depth ?? game.MaxPlies, game.MaxPlies));
        var endings = new Stack<(bool IsOwn, Signal IsLegal, Signal Wins)>();
        for (var ply = 0; ply < plies; ply++)
        {
            var first = ply * game.MoveBits;
            Signal[] chosen =
                [.. game.Moves.Select((_, move) => aig.All([.. Enumerable.Range(0, game.MoveBits)
                    .Select(bit => aig.Input(new Variable(first + bit).Is((move >> bit & 1) == 1)))]))];
            var isLegal = aig.Any([.. chosen.Select((signal, move) => aig.And(signal, game.IsLegal(aig, state, move)))]);
            state = game.Apply(aig, state, chosen, ply % 2);
            endings.Push((ply % 2 == goal.Player, isLegal, game.Wins(aig, state, ply % 2)));
        }

        var matrix = endings.Aggregate(
            Signal.Of(!goal.MustWin), (later, ply) => aig.And(ply.IsLegal, aig.Or(ply.Wins, later ^ !ply.IsOwn)) ^ !ply.IsOwn);
        var bits = Enumerable.Range(0, plies * game.MoveBits).Select(index => Math.DivRem(index, game.MoveBits)).ToList();
        var circuit = new Circuit(new Prefix([.. bits.Select(bit => bit.Quotient + goal.Player)]), aig, matrix);
        return new Formula(circuit, new Names([.. bits.Select(bit => BitName(bit.Quotient, bit.Remainder))])) { Game = game.Title };
    }
}
