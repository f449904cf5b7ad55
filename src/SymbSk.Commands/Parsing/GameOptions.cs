using SymbSk.Games;
using SymbSk.Jobs;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

/// <summary>Which game a command is about, and how deep it is searched.</summary>
/// <param name="Name">A built-in game, or a description's file.</param>
/// <param name="Details">Its sizes, or the file of its domain.</param>
/// <param name="Depth">Instead of the game's own.</param>
internal sealed record GameOptions(string Name, string[] Details, int? Depth)
{
    public const string DepthHelp = "End a game after this many moves; a description gives its own";
    public const string ShortestHelp = "Lower the depth to that of the shortest forced win";

    public bool IsGame => Game.Names.Contains(Name) || FileKinds.IsGame(Name);

    /// <summary>What reading the game may open.</summary>
    public string[] Files => Game.Names.Contains(Name) ? [] : [Name, .. Details, Description.DomainBeside(Name)];

    public static Analyst AnalystFor(Run run) => new(formula => run.SolveAndVerify(formula));

    /// <summary>The game at the least depth at which one of these players wins.</summary>
    public static Game Shortest(Run run, Game game, params int[] players) =>
        AnalystFor(run).Shortest(game, players) ?? throw new UsageException(
            $"{(players is [var only] ? $"{game.NameOf(only)} cannot" : "neither player can")} force a win within {game.Depth} moves");

    /// <summary>
    /// Reads a strategy that must win, or at least not lose. One that knows fewer moves than the game has ends the game there,
    /// unless that is short of what <c>--depth</c> asks for and it has not won by then.
    /// </summary>
    public (Certificate Strategy, Game Game) Load(Run run, Game game, string path)
    {
        var strategy = Certificate.Read(path, run.Reading);
        var fit = StrategyFit.Of(run, game, strategy, path);
        if (fit.Result.Validity != Checking.Validity.Valid)
        {
            throw new InputException(
                path, 0, $"this is no strategy for {game.Title}: with it {game.NameOf(fit.Goal.Player)} can lose{fit.Game.Within}");
        }

        return Depth is not null && fit.FallsShortOf(game)
            ? throw new InputException(path, 0, $"this is no strategy for {game.Depth} moves: it only shows that {fit.Claim}")
            : (strategy, fit.Game);
    }

    public Game Read(Run run)
    {
        run.Channel.Begin(Phase.Reading);
        var game = Game.Named(Name, Details, run.Reading);
        return Depth is { } depth ? game.WithDepth(depth) : game;
    }
}
