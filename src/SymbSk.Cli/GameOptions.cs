using SymbSk.Games;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli;

/// <summary>Which game a command is about, and how deep it is searched.</summary>
/// <param name="Name">A built-in game, or a description's file.</param>
/// <param name="Details">Its sizes, or the file of its domain.</param>
/// <param name="Depth">Instead of the game's own.</param>
internal sealed record GameOptions(string Name, string[] Details, int? Depth)
{
    public const string DepthHelp = "End a game after this many moves; a description gives its own";
    public const string ShortestHelp = "Lower the depth to that of the shortest forced win";

    public bool IsGame => Game.Names.Contains(Name) || Description.IsPath(Name);

    /// <summary>What reading the game may open.</summary>
    public string[] Files => Game.Names.Contains(Name) ? [] : [Name, .. Details, Description.DomainBeside(Name)];

    public static Analyst AnalystFor(Session session) => new(formula => session.CertifyAsFound(formula));

    /// <summary>The game at the least depth at which one of these players wins.</summary>
    public static Game Shortest(Session session, Game game, params int[] players) =>
        AnalystFor(session).Shortest(game, players) ?? throw new UsageException(
            $"{(players is [var only] ? $"{game.NameOf(only)} cannot" : "neither player can")} force a win within {game.Depth} moves");

    /// <summary>What a stored strategy is good for in the game. A limit ends the work as it would anywhere else.</summary>
    public static StrategyFit Fit(Session session, Game game, Certificate strategy, string path) =>
        StrategyFit.Of(game, strategy, (formula, functions) => Verifier.Finished(session, formula, functions, path));

    /// <summary>
    /// Reads a strategy that must win, or at least not lose. One that knows fewer moves than the game has ends the game there,
    /// unless that is short of what <c>--depth</c> asks for and it has not won by then.
    /// </summary>
    public (Certificate Strategy, Game Game) Load(Session session, Game game, string path)
    {
        var strategy = Certificate.Read(path, session.Reading);
        var fit = Fit(session, game, strategy, path);
        if (fit.Result.Validity != Checking.Validity.Valid)
        {
            throw new InputException(
                path, 0, $"this is no strategy for {game.Title}: with it {game.NameOf(fit.Goal.Player)} can lose{fit.Game.Within}");
        }

        return Depth is not null && fit.Game.Depth < game.Depth && !fit.Goal.MustWin
            ? throw new InputException(path, 0, $"this is no strategy for {game.Depth} moves: it only shows that {fit.Claim}")
            : (strategy, fit.Game);
    }

    public Game Read(Session session)
    {
        session.Channel.Begin(Phase.Reading);
        var game = Game.Named(Name, Details, session.Reading);
        return Depth is { } depth ? game.WithDepth(depth) : game;
    }
}
