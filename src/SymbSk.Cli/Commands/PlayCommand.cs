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

    public PlayCommand()
        : base(
            "play",
            "Play a game, or any formula, against a certificate.",
            "play tic-tac-toe",
            "play connect4 4 4 3 --certificate board.html",
            "play tic-tac-toe --computer both",
            "play data/benedetti.qdimacs strategy.aag")
    {
        subject = Argument<string>("GAME|FORMULA", "tic-tac-toe [M N K], connect4 W H [K], marbles N, or a formula's file");
        details = Argument<string[]>("SIZE|EVIDENCE", "The game's sizes, or the formula's certificate, proof or log");
        computer = Option<string?>(
            "--computer", "The side that the computer takes; by default first if that wins, else second", "first|second|both");
        strategy = Option<string?>("--strategy", "Load the game's certificate instead of solving", "FILE");
        against = Option<string?>("--against", "Let this certificate play the other side", "FILE");
        certificates = CertificateOption();
        random = Option<int?>("--random", "Run this many random plays of a formula instead of asking", "N");
    }

    protected override int Run(Session session)
    {
        var isGame = Game.Names.Contains(Value(subject));
        session.Deliveries.Protect([Value(strategy), Value(against), .. isGame ? [] : Value(details).Prepend(Value(subject))]);
        ReserveCertificates(session, Value(certificates));
        return isGame ? PlayGame(session) : PlayFormula(session);
    }

    /// <summary>A side wins if it can. Otherwise the countermodel of "the other side wins" at least does not lose.</summary>
    private static CircuitCertificate SolveFor(Session session, Game game, int? side)
    {
        var winning = session.Certify(GameEncoding.Encode(game, new Goal(side ?? 0, MustWin: true)));
        return side is null || winning.Answer == Answer.True ? winning
            : session.Certify(GameEncoding.Encode(game, new Goal(1 - side.Value, MustWin: true))) is { Answer: Answer.False } holding
                ? holding
            : throw new UsageException(
                $"the {(side == 0 ? "first" : "second")} player loses {game.Title}, so there is no strategy for that side");
    }

    private int PlayGame(Session session)
    {
        var game = Game.Create(Value(subject), Array.ConvertAll(Value(details), word =>
            int.TryParse(word, out var size) ? size : throw new UsageException($"{Source.Quote(word)} is not a size")));
        int?[] sides = Value(computer) switch
        {
            null => [null],
            "first" => [0],
            "second" => [1],
            "both" => [0, 1],
            _ => throw new UsageException("--computer is first, second or both"),
        };
        session.Channel.Begin(Phase.Reading);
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
        var report = new Report(ExitCode.Success).Field("moves", end.History.Select(move => game.Moves[move]))
            .Field("result", end.Winner is { } winner ? $"{Position.Mark(winner)} wins" : end.IsOver ? "draw" : "unfinished");
        return session.Conclude(report, ExitCode.Undecided);
    }

    private int PlayFormula(Session session)
    {
        var path = Value(details) is [var only] && Value(random) is not < 1
            ? only
            : throw new UsageException($"play takes a game ({string.Join(", ", Game.Names)}), or a formula and its evidence");
        var formula = session.ReadFormula(Value(subject));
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
        var match = new FormulaMatch(formula, playable, outcome.Answer);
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
