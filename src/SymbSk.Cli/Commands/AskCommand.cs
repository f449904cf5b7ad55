using System.CommandLine;
using SymbSk.Games;

namespace SymbSk.Cli.Commands;

internal sealed class AskCommand : Subcommand
{
    private readonly Argument<string> question;
    private readonly Argument<string> game;
    private readonly Argument<string[]> details;
    private readonly Option<string[]> moves;
    private readonly Option<int?> depth;
    private readonly Option<string?> strategy;

    public AskCommand()
        : base(
            "ask",
            "Answer a player's question about a position of a game.",
            "ask winning tic-tac-toe --moves 5,2",
            "ask mistake tic-tac-toe --moves 5,2",
            "ask resistance connect4 4 4 3",
            "ask reply connect4 4 4 3 --moves 2,3 --strategy connect.aig")
    {
        question = Argument<string>(
            "QUESTION",
            "reply: a best move; winning: all winning moves; mistake: whether the last move was one; resistance: the longest line");
        game = Argument<string>("GAME", Game.Usage);
        details = Argument<string[]>("SIZE|DOMAIN", "The game's sizes, or the file with a BDDL problem's actions");
        moves = Option<string[]>("--moves", "Both players' moves from the start", "A,B,...");
        depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
        strategy = Option<string?>("--strategy", "Take the reply from the game's certificate instead of solving", "FILE");
    }

    protected override int Run(Session session)
    {
        if (Value(question) is not ("reply" or "winning" or "mistake" or "resistance")
            || (Value(strategy) is not null && Value(question) != "reply"))
        {
            throw new UsageException("the questions are reply, winning, mistake and resistance; a --strategy answers only the first");
        }

        var played = Value(moves).SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries));
        var position = new GameOptions(Value(game), Value(details), Value(depth)).Read(session).Start.After(played);
        var report = new Report(ExitCode.Success).Field("moves", position.Moves).Field("toMove", position.ToMove);
        var analyst = GameOptions.AnalystFor(session);
        return session.Finish(Value(question) switch
        {
            "reply" => Reply(report, position, Value(strategy) is { } path
                ? position.Reply(Certificate.Read(path, session.Reading))
                : analyst.Reply(position)),
            "winning" => Winning(report, position, analyst.WinningMoves(position)),
            "mistake" => Mistake(report, position, analyst),
            _ => Resistance(report, position, analyst.LongestResistance(position)),
        });
    }

    private static string Word(Prospect prospect) => prospect.ToString().ToLowerInvariant();

    private static Report Reply(Report report, Position position, string move) =>
        report.Line($"{position.ToMove} plays {move}.").Field("reply", move);

    private static Report Winning(Report report, Position position, IReadOnlyList<string> winning) => report.Field("winning", winning).Line(
        position.IsOver ? "The game is over."
        : winning.Count == 0 ? $"{position.ToMove} has no winning move."
        : $"{position.ToMove} wins with {string.Join(' ', winning)}.");

    private static Report Mistake(Report report, Position position, Analyst analyst)
    {
        var move = position.Plies > 0 ? position.Moves[^1] : throw new UsageException("give the --moves up to the one in question");
        var earlier = position.Game.Start.After(position.Moves.SkipLast(1));
        var review = analyst.Review(earlier, move);
        return report.Add(json => json.WriteBoolean("mistake", review.IsMistake))
            .Field("before", Word(review.Before)).Field("after", Word(review.After)).Field("better", review.Better)
            .Line(review.IsMistake
                ? $"{move} is a mistake: it turns {earlier.ToMove}'s {Word(review.Before)} into a {Word(review.After)}. "
                    + $"Better: {string.Join(' ', review.Better)}."
                : $"{move} is no mistake: for {earlier.ToMove} the game stays a {Word(review.After)}.");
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
