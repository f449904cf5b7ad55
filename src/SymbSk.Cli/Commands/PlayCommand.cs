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
        return game.IsGame ? PlayGame(session, game) : PlayFormula(session);
    }

    /// <summary>
    /// A side wins if it can. Otherwise the countermodel of "the other side wins" at least does not lose. A side that loses has
    /// no strategy.
    /// </summary>
    private static CircuitCertificate? SolveFor(Session session, Game game, int? side)
    {
        CircuitCertificate Wins(int player) => session.CertifyAsFound(GameEncoding.Encode(game.Start, new Goal(player, MustWin: true)));
        var winning = Wins(side ?? 0);
        return side is null || winning.Answer == Answer.True ? winning
            : Wins(1 - side.Value) is { Answer: Answer.False } holding ? holding
            : null;
    }

    private int PlayGame(Session session, GameOptions options)
    {
        Refuse("formulas", random);
        var game = options.Read(session);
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

        var strategies = new List<Certificate>();
        if (Value(strategy) is { } path)
        {
            (var stored, game) = options.Load(session, game, path);
            strategies.Add(stored);
        }
        else
        {
            strategies.AddRange(sides.Select(side => SolveFor(session, game, side)).OfType<Certificate>());
        }

        var computers = Seat(session, game, strategies, sides);
        Save(session, new Winnings(strategies[0]) { Board = forest => BoardPage.Describe(game, forest) }, Value(certificates));
        var end = new BoardMatch(game, computers, session.Terminal.In(), session.BeginDialogue()).Run();
        var result = end.Winner is { } winner ? $"{winner} wins" : !end.IsOver ? "unfinished" : game.IsCutOff ? game.NoWin : "draw";
        return session.Conclude(new Report(ExitCode.Success).Field("moves", end.Moves).Field("result", result), ExitCode.Undecided);
    }

    /// <summary>Gives each strategy its side. If the computer takes both, the one without a strategy holds out as long as it can.</summary>
    private Func<Position, int>?[] Seat(Session session, Game game, List<Certificate> strategies, int?[] sides)
    {
        if (strategies.Count == 0)
        {
            var loser = sides[0] == game.Mover(0) ? "first" : "second";
            throw new UsageException($"the {loser} player loses {game.Title}, so there is no strategy for that side");
        }

        var computers = new Func<Position, int>?[2];
        Certificate[] rivals = Value(against) is { } path ? [Certificate.Read(path, session.Reading)] : [];
        foreach (var player in strategies.Concat(rivals).Select(certificate => new CertificatePlayer(game, certificate)))
        {
            computers[player.Side] =
                computers[player.Side] is null ? player.Reply : throw new UsageException("two strategies are for the same side");
        }

        if (sides is [{ } wanted] && computers[wanted] is null)
        {
            throw new UsageException($"--computer asks for {game.NameOf(wanted)}, and the strategy is {game.NameOf(1 - wanted)}'s");
        }

        var analyst = GameOptions.AnalystFor(session);
        foreach (var side in sides.OfType<int>())
        {
            computers[side] ??= position => position.Find(analyst.Reply(position))!.Value;
        }

        return computers;
    }

    private int PlayFormula(Session session)
    {
        if (Value(details).Length > 1 || Value(random) < 1)
        {
            throw new UsageException($"play takes a game ({Game.Usage}), or a formula and perhaps its evidence");
        }

        Refuse("games", computer, depth, shortest, strategy);
        if (Value(random) is not null)
        {
            Refuse("a single play, and not for --random ones", against);
        }

        var formula = session.ReadFormula(Value(subject));
        if (Value(details) is not [var path])
        {
            var found = session.CertifyAsFound(formula);
            return Play(session, new FormulaMatch(formula, found, found.Answer) { FillsGates = true }, found);
        }

        var evidence = Evidence.Read(path, session.Reading);

        // Evidence is checked if that must find its side, or if it is passed on. Any other may be played unchecked, and lose,
        // but it may not peek: winning that way would show nothing.
        var outcome = evidence is Certificate { Answer: not Answer.Unknown } stated && Value(certificates).Length == 0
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
