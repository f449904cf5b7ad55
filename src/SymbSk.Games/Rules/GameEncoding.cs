namespace SymbSk.Games;

/// <summary>The question that a game's formula asks.</summary>
/// <param name="Player">Whose moves are the existential ones.</param>
/// <param name="MustWin">Otherwise a draw will do.</param>
internal sealed record Goal(int Player, bool MustWin)
{
    public const string Usage = "PLAYER-wins or PLAYER-does-not-lose, where PLAYER is first, second, black or white";

    public static Goal Parse(string name, Game game) => name.Split('-', 2) is [var player, "wins" or "does-not-lose"]
        ? new Goal(game.Side(player), name.EndsWith("wins", StringComparison.Ordinal))
        : throw new UsageException($"a goal is {Usage}");
}

/// <summary>What one ply does to a state.</summary>
internal sealed record Transition(Signal IsLegal, Signal[] Next, Signal Wins)
{
    public static Transition Of(Game game, Aig aig, Signal[] state, Signal[] chosen, int ply)
    {
        var isLegal = aig.Any(
            [.. chosen.Select((signal, move) => signal == Signal.False ? signal : aig.And(signal, game.IsLegal(aig, state, move, ply)))]);
        var next = game.Apply(aig, state, chosen, game.Mover(ply));
        return new Transition(isLegal, next, game.HasWon(aig, next, ply));
    }
}

/// <summary>
/// A game as a circuit whose only variables are the moves, in binary. Boards are gates, and an illegal move loses on the
/// spot, so there is no state variable and no cheating flag.
/// </summary>
internal static class GameEncoding
{
    /// <summary>Such as <c>o4_1</c> for bit 1 of the fourth move, which is player 1's.</summary>
    public static string[] BitNames(Game game, int ply) =>
        [.. Enumerable.Range(0, game.MoveBits(ply)).Select(bit => $"{"xo"[game.Mover(ply)]}{ply + 1}_{bit}")];

    /// <summary>The formula for the rest of a game, or for so many more moves of it.</summary>
    public static Formula Encode(Position from, Goal goal, int plies = int.MaxValue)
    {
        var (game, aig, state) = (from.Game, new Aig(), from.State);
        var (levels, names, endings) = (new List<int>(), new List<string>(), new Stack<(bool IsOwn, Transition Step)>());
        foreach (var ply in Enumerable.Range(from.Plies, Math.Min(plies, game.Depth - from.Plies)))
        {
            var (first, bits, isOwn) = (levels.Count, BitNames(game, ply), game.Mover(ply) == goal.Player);
            Signal[] chosen =
            [
                .. game.Moves(game.Mover(ply)).Select((_, move) =>
                    aig.All([.. bits.Select((_, bit) => aig.Input(new Variable(first + bit).Is((move >> bit & 1) == 1)))])),
            ];
            var level = levels.LastOrDefault();
            levels.AddRange(bits.Select(_ => level + ((level % 2 == 0) == isOwn ? 0 : 1)));
            names.AddRange(bits);
            endings.Push((isOwn, Transition.Of(game, aig, state, chosen, ply)));
            state = endings.Peek().Step.Next;
        }

        var matrix = endings.Aggregate(
            Signal.Of(!goal.MustWin), (later, ply) => aig.And(ply.Step.IsLegal, aig.Or(ply.Step.Wins, later ^ !ply.IsOwn)) ^ !ply.IsOwn);
        return new Formula(new Circuit(new Prefix([.. levels]), aig, matrix), new Names([.. names])) { Game = game.Recipe };
    }
}
