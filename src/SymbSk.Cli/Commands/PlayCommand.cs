using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Games;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli.Commands;

internal sealed class PlayCommand : CertifyingCommand
{
    private readonly Argument<string> subject;
    private readonly Argument<string[]> details;
    private readonly Option<string?> computer;
    private readonly Option<string?> strategy;
    private readonly Option<string?> against;
    private readonly Option<string[]> certificates;
    private readonly Option<int?> random;
    private readonly Option<int?> depth;
    private readonly Option<bool> shortest;

    public PlayCommand()
        : base(
            "play",
            "Play a game, or any formula, against a certificate.",
            "play tic-tac-toe",
            "play connect4 4 4 3 --certificate board.html",
            "play tic-tac-toe --computer both",
            "play data/games/hex.pg --shortest",
            "play data/benedetti.qdimacs",
            "play data/benedetti.qdimacs strategy.aag")
    {
        subject = Argument<string>("GAME|FORMULA", $"{Game.Usage}; or a formula's file");
        details = Argument<string[]>(
            "SIZE|DOMAIN|EVIDENCE", "The game's sizes or domain, or the formula's certificate, proof or log; without one it is solved");
        computer = Option<string?>(
            "--computer",
            "The side that the computer takes; by default Black, or X, if that wins, else the other",
            "first|second|black|white|both");
        depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
        shortest = Option<bool>("--shortest", GameOptions.ShortestHelp);
        strategy = Option<string?>("--strategy", "Load the game's certificate instead of solving", "FILE");
        against = Option<string?>("--against", "Let this certificate play the other side", "FILE");
        certificates = CertificateOption();
        random = Option<int?>("--random", "Run this many random plays of a formula instead of asking", "N");
    }

    protected override int Run(Session session)
    {
        var game = new GameOptions(Value(subject), Value(details), Value(depth));
        session.Deliveries.Protect([Value(strategy), Value(against), .. game.IsGame ? game.Files : Value(details).Prepend(Value(subject))]);
        ReserveCertificates(session, Value(certificates));
        return game.IsGame ? PlayGame(session, game.Read(session)) : PlayFormula(session);
    }

    /// <summary>A side wins if it can. Otherwise the countermodel of "the other side wins" at least does not lose.</summary>
    private static CircuitCertificate SolveFor(Session session, Game game, int? side)
    {
        CircuitCertificate Wins(int player) => session.CertifyAsFound(GameEncoding.Encode(game.Start, new Goal(player, MustWin: true)));
        var winning = Wins(side ?? 0);
        return side is null || winning.Answer == Answer.True ? winning
            : Wins(1 - side.Value) is { Answer: Answer.False } holding ? holding
            : throw new UsageException(
                $"the {(side == game.Mover(0) ? "first" : "second")} player loses {game.Title}, so there is no strategy for that side");
    }

    private int PlayGame(Session session, Game game)
    {
        int?[] sides = Value(computer) switch
        {
            null => [null],
            "both" => [0, 1],
            var player => [game.Side(player)],
        };
        if (Value(shortest))
        {
            game = GameOptions.Shortest(session, game, sides is [{ } only] ? [only] : [0, 1]);
            sides = sides is [null] ? [GameOptions.AnalystFor(session).Wins(game.Start, 0) ? 0 : 1] : sides;
        }

        List<Certificate> strategies = Value(strategy) is { } path
            ? [Certificate.Read(path, session.Reading)]
            : [.. sides.Select(side => SolveFor(session, game, side))];
        strategies.AddRange(Value(against) is { } other ? [Certificate.Read(other, session.Reading)] : []);
        var players = strategies.ConvertAll(certificate => new CertificatePlayer(game, certificate));
        if (players.DistinctBy(player => player.Side).Count() < players.Count)
        {
            throw new UsageException("two strategies are for the same side");
        }

        Save(session, new Winnings(strategies[0]) { Board = forest => BoardPage.Describe(game, forest) }, Value(certificates));
        var end = new BoardMatch(game, players, session.Terminal.In(), session.BeginDialogue()).Run();
        var report = new Report(ExitCode.Success).Field("moves", end.Moves)
            .Field("result", end.Winner is { } winner ? $"{winner} wins" : end.IsOver ? "draw" : "unfinished");
        return session.Conclude(report, ExitCode.Undecided);
    }

    private int PlayFormula(Session session)
    {
        if (Value(details).Length > 1 || Value(random) < 1)
        {
            throw new UsageException($"play takes a game ({Game.Usage}), or a formula and perhaps its evidence");
        }

        var formula = session.ReadFormula(Value(subject));
        if (Value(details) is not [var path])
        {
            var found = session.CertifyAsFound(formula);
            return Play(session, new FormulaMatch(formula, found, found.Answer) { FillsGates = true }, found);
        }

        var evidence = Evidence.Read(path, session.Reading);

        // Evidence that does not state its side is checked to find it. Any other may be played unchecked, and lose, but
        // it may not peek: winning that way would show nothing.
        var outcome = evidence is Certificate { Answer: not Answer.Unknown } stated
            ? session.Measure(Phase.Checking, null, budget => Checker.CheckDependencies(formula, stated, budget))
            : session.Check(formula, evidence);
        if (outcome.Validity != Validity.Valid)
        {
            return session.Finish(CheckCommand.Describe(outcome));
        }

        (formula, evidence) = CheckCommand.AsChecked(formula, evidence, outcome);
        var playable = session.Playable(formula, evidence);
        return Play(session, new FormulaMatch(formula, playable, outcome.Answer), playable);
    }

    private int Play(Session session, FormulaMatch match, Certificate playable)
    {
        Save(session, new Winnings(playable), Value(certificates));
        if (Value(random) is { } plays)
        {
            var won = session.Measure(Phase.Playing, null, budget => match.PlayRandomly(plays, budget));
            return session.Finish(new Report(won == plays ? ExitCode.Success : ExitCode.Invalid)
                .Line($"The strategy won {won} of {plays} random plays.").Field("plays", plays).Field("won", won));
        }

        var isWon = match.Play(
            Value(against) is { } rival ? Certificate.Read(rival, session.Reading) : null,
            session.Terminal.In(),
            session.BeginDialogue());
        return session.Finish(new Report(isWon == false ? ExitCode.Invalid : ExitCode.Success)
            .Field("result", isWon switch { true => "won", false => "lost", _ => "unfinished" }));
    }
}
