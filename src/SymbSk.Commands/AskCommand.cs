using System.CommandLine;
using SymbSk.Games;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class AskCommand(Host host) : Subcommand(
    host,
    "ask",
    "Answer a player's question about a position of a game.",
    "ask winning tic-tac-toe --moves 5,2",
    "ask mistake tic-tac-toe --moves 5,2",
    "ask resistance connect4 4 4 3",
    "ask reply connect4 4 4 3 --moves 2,3 --strategy connect.aig")
{
    private readonly Argument<string> question = Argument<string>(
        "QUESTION",
        "reply: a best move; winning: all winning moves; mistake: whether the last move was one; resistance: the longest line");
    private readonly Argument<string> game = Argument<string>("GAME", Game.Usage);
    private readonly Argument<string[]> details =
        Argument<string[]>("SIZE|DOMAIN", "The game's sizes, or the file with a BDDL problem's actions");
    private readonly Option<string[]> moves = Option<string[]>("--moves", "Both players' moves from the start", "A,B,...");
    private readonly Option<int?> depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
    private readonly Option<string?> strategy =
        Option<string?>("--strategy", "Take the reply from the game's certificate instead of solving", "FILE");

    protected override Symbol[] Syntax => [question, game, details, moves, depth, strategy];

    protected override Report Work(Run run)
    {
        if (Value(question) is not ("reply" or "winning" or "mistake" or "resistance")
            || (Value(strategy) is not null && Value(question) != "reply"))
        {
            throw new UsageException("the questions are reply, winning, mistake and resistance; a --strategy answers only the first");
        }

        var played = Value(moves).SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries));
        var options = new GameOptions(Value(game), Value(details), Value(depth));
        var position = options.Read(run).Start.After(played);
        var report = new Report(ExitCode.Success).Field("moves", position.Moves).Field("toMove", position.ToMove);
        var analyst = GameOptions.AnalystFor(run);
        return Value(question) switch
        {
            "reply" => Reply(report, position, Value(strategy) is { } path
                ? position.Reply(options.Load(run, position.Game, path).Strategy)
                : analyst.Reply(position)),
            "winning" => Winning(report, position, analyst),
            "mistake" => Mistake(report, position, analyst),
            _ => Resistance(report, position, analyst.LongestResistance(position)),
        };
    }

    /// <summary>Where the depth cuts the game off, a draw is only the lack of a win so far.</summary>
    private static string Word(Prospect prospect, Game game) =>
        prospect == Prospect.Draw && game.IsCutOff ? game.NoWin : prospect.ToString().ToLowerInvariant();

    private static string Noun(Prospect prospect, Game game) => prospect == Prospect.Draw ? game.NoWin : $"a {Word(prospect, game)}";

    private static Report Reply(Report report, Position position, string move) =>
        report.Line($"{position.ToMove} plays {move}.").Field("reply", move);

    private static Report Winning(Report report, Position position, Analyst analyst)
    {
        var winning = analyst.WinningMoves(position);
        report.Field("winning", winning);
        if (position.IsOver)
        {
            return report.Line($"The game is over, with {(position.Winner is { } winner ? $"a win for {winner}" : position.Game.NoWin)}.");
        }

        if (winning.Count > 0)
        {
            return report.Line($"{position.ToMove} wins with {string.Join(' ', winning)}.");
        }

        var prospect = analyst.Wins(position, 1 - position.Mover) ? Prospect.Loss : Prospect.Draw;
        return report.Field("prospect", Word(prospect, position.Game)).Line(prospect == Prospect.Loss
            ? $"{position.ToMove} has no winning move, and has lost: {position.Game.NameOf(1 - position.Mover)} can force a win."
            : $"{position.ToMove} has no winning move: with best play there is {position.Game.NoWin}.");
    }

    private static Report Mistake(Report report, Position position, Analyst analyst)
    {
        var move = position.Plies > 0 ? position.Moves[^1] : throw new UsageException("give the --moves up to the one in question");
        var earlier = position.Game.Start.After(position.Moves.SkipLast(1));
        var review = analyst.Review(earlier, move);
        var game = position.Game;
        var before = review.Before == Prospect.Draw && game.IsCutOff ? game.NoWin : $"{earlier.ToMove}'s {Word(review.Before, game)}";
        return report.Field("mistake", () => review.IsMistake)
            .Field("before", Word(review.Before, game)).Field("after", Word(review.After, game)).Field("better", review.Better)
            .Line(review.IsMistake
                ? $"{move} is a mistake: it turns {before} into {Noun(review.After, game)}. Better: {string.Join(' ', review.Better)}."
                : $"{move} is no mistake: for {earlier.ToMove} the game stays {Noun(review.After, game)}.");
    }

    private static Report Resistance(Report report, Position position, Position? end)
    {
        var line = end?.Moves.Skip(position.Plies).ToList() ?? [];
        return report.Field("winner", end?.Winner).Field("line", line).Line(
            end is null ? $"Neither player can force a win within {position.Game.Depth} moves from the start."
            : line.Count == 0 ? $"{end.Winner} has won."
            : $"{end.Winner} wins after {string.Join(' ', line)}, and cannot be held off longer.\n\n{end}");
    }
}
