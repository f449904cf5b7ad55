using SymbSk.Checking;
using SymbSk.Jobs;

namespace SymbSk.Games;

/// <summary>
/// What a stored strategy is good for in a game. Its file does not say which game, depth or goal it was made for, and one for
/// Connect-3 has the same ports as one for Connect-4. So it is checked against the game at hand.
/// </summary>
/// <param name="Game">The game, ended where the strategy knows no more moves.</param>
/// <param name="Goal">The best that it was checked for.</param>
/// <param name="Result">The outcome of that check.</param>
internal sealed record StrategyFit(Game Game, Goal Goal, CheckResult Result)
{
    /// <summary>Such as "Black wins within 9 moves".</summary>
    public string Claim => $"{Game.NameOf(Goal.Player)} {(Goal.MustWin ? "wins" : "does not lose")}{Game.Within}";

    /// <summary>Checks that it wins, and failing that, that it does not lose.</summary>
    public static StrategyFit Of(Run run, Game game, Certificate strategy, string? file = null)
    {
        var player = new CertificatePlayer(game, strategy);
        var known = game.WithDepth(player.Bits.Length);
        var functions = player.AsSkolemFunctions();
        StrategyFit Try(Goal goal) => new(known, goal, run.Check(GameEncoding.Encode(known.Start, goal), functions, file));
        var winning = Try(new Goal(player.Side, MustWin: true));
        return winning.Result.Validity == Validity.Invalid ? Try(new Goal(player.Side, MustWin: false)) : winning;
    }

    /// <summary>Whether it merely holds out, and for fewer moves than this game has.</summary>
    public bool FallsShortOf(Game whole) => !Goal.MustWin && Game.Depth < whole.Depth;

    /// <summary>A strategy is valid for a game if it wins within the game's depth, or else does not lose up to all of it.</summary>
    public CheckResult VerdictFor(Game whole) => Result.Validity != Validity.Valid ? Result
        : FallsShortOf(whole) ? CheckResult.Invalid($"the game has {whole.Depth} moves, and this only shows that {Claim}")
        : Result with { Message = $"{Claim} ({Result.Message})" };
}
