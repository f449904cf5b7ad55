using System.CommandLine;
using SymbSk.Games;
using SymbSk.Jobs;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

internal sealed class PlayCommand(Host host) : CertifyingCommand(
    host,
    "play",
    "Play a game, or any formula, against a certificate.",
    "play tic-tac-toe",
    "play connect4 4 4 3 --certificate board.html",
    "play tic-tac-toe --computer both",
    "play data/games/hex.pg --shortest",
    "play data/benedetti.qdimacs",
    "play data/benedetti.qdimacs strategy.aag")
{
    private readonly Argument<string> subject = Argument<string>("GAME|FORMULA", $"{Game.Usage}; or a formula's file");
    private readonly Argument<string[]> details = Argument<string[]>(
        "SIZE|DOMAIN|EVIDENCE", "The game's sizes or domain, or the formula's certificate, proof or log; without one it is solved");
    private readonly Option<string[]> certificates = CertificateOption();
    private readonly Option<string?> computer = Option<string?>(
        "--computer",
        "The side that the computer takes; by default Black, or X, if that wins, else the other",
        "first|second|black|white|both");
    private readonly Option<int?> depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
    private readonly Option<bool> shortest = Option<bool>("--shortest", GameOptions.ShortestHelp);
    private readonly Option<string?> strategy = Option<string?>("--strategy", "Load the game's certificate instead of solving", "FILE");
    private readonly Option<string?> against = Option<string?>("--against", "Let this certificate play the other side", "FILE");
    private readonly Option<int?> random = Option<int?>("--random", "Run this many random plays of a formula instead of asking", "N");

    protected override Symbol[] OwnSyntax => [subject, details, computer, depth, shortest, strategy, against, certificates, random];

    protected override Report Work(Run run)
    {
        var game = new GameOptions(Value(subject), Value(details), Value(depth));
        run.Outputs.Protect([Value(strategy), Value(against), .. game.IsGame ? game.Files : Value(details).Prepend(Value(subject))]);
        run.Outputs.ReserveCertificates(Value(certificates), CertificateOptions);
        return game.IsGame ? PlayGame(run, game) : PlayFormula(run);
    }

    /// <summary>
    /// A side wins if it can. Otherwise the countermodel of "the other side wins" at least does not lose. A side that loses has
    /// no strategy.
    /// </summary>
    private static CircuitCertificate? SolveFor(Run run, Game game, int? side)
    {
        CircuitCertificate Wins(int player) => run.SolveAndVerify(GameEncoding.Encode(game.Start, new Goal(player, MustWin: true)));
        var winning = Wins(side ?? 0);
        return side is null || winning.Answer == Answer.True ? winning
            : Wins(1 - side.Value) is { Answer: Answer.False } holding ? holding
            : null;
    }

    private Report PlayGame(Run run, GameOptions options)
    {
        Refuse("formulas", random);
        var game = options.Read(run);
        int?[] sides = Value(computer) switch
        {
            null => [null],
            "both" => [0, 1],
            var player => [game.Side(player)],
        };
        if (Value(shortest))
        {
            game = GameOptions.Shortest(run, game, sides is [{ } only] ? [only] : [0, 1]);
            sides = sides is [null] ? [GameOptions.AnalystFor(run).Wins(game.Start, 0) ? 0 : 1] : sides;
        }

        var strategies = new List<Certificate>();
        if (Value(strategy) is { } path)
        {
            (var stored, game) = options.Load(run, game, path);
            strategies.Add(stored);
        }
        else
        {
            strategies.AddRange(sides.Select(side => SolveFor(run, game, side)).OfType<Certificate>());
        }

        var computers = Seat(run, game, strategies, sides);
        Save(run, new StrategyForms(strategies[0]) { Board = forest => BoardPage.Describe(game, forest) });
        var (input, output) = BeginDialogue(run);
        var end = new BoardMatch(game, computers, input, output).Run();
        var result = end.Winner is { } winner ? $"{winner} wins" : !end.IsOver ? "unfinished" : game.IsCutOff ? game.NoWin : "draw";
        return new Report(ExitCode.Success).Field("moves", end.Moves).Field("result", result);
    }

    /// <summary>Gives each strategy its side. If the computer takes both, the one without a strategy holds out as long as it can.</summary>
    private Func<Position, int>?[] Seat(Run run, Game game, List<Certificate> strategies, int?[] sides)
    {
        if (strategies.Count == 0)
        {
            var loser = sides[0] == game.Mover(0) ? "first" : "second";
            throw new UsageException($"the {loser} player loses {game.Title}, so there is no strategy for that side");
        }

        var computers = new Func<Position, int>?[2];
        Certificate[] rivals = Value(against) is { } path ? [Certificate.Read(path, run.Reading)] : [];
        foreach (var player in strategies.Concat(rivals).Select(certificate => new CertificatePlayer(game, certificate)))
        {
            computers[player.Side] =
                computers[player.Side] is null ? player.Reply : throw new UsageException("two strategies are for the same side");
        }

        if (sides is [{ } wanted] && computers[wanted] is null)
        {
            throw new UsageException($"--computer asks for {game.NameOf(wanted)}, and the strategy is {game.NameOf(1 - wanted)}'s");
        }

        var analyst = GameOptions.AnalystFor(run);
        foreach (var side in sides.OfType<int>())
        {
            computers[side] ??= position => position.Find(analyst.Reply(position))!.Value;
        }

        return computers;
    }

    private Report PlayFormula(Run run)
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

        var formula = run.ReadFormula(Value(subject));
        if (Value(details) is not [var path])
        {
            var found = run.SolveAndVerify(formula);
            return Play(run, new FormulaMatch(formula, found, found.Answer) { FillsGates = true }, found);
        }

        var evidence = Evidence.Read(path, run.Reading);

        // Evidence that is passed on to a file must have been checked.
        var valid = Value(certificates).Length == 0 ? run.AcceptForPlay(formula, evidence) : run.Accept(formula, evidence);
        var playable = run.Playable(valid);
        return Play(run, new FormulaMatch(valid.Formula, playable, valid.Answer), playable);
    }

    private Report Play(Run run, FormulaMatch match, Certificate playable)
    {
        Save(run, new StrategyForms(playable));
        if (Value(random) is { } plays)
        {
            var won = run.Measure(Phase.Playing, null, budget => match.PlayRandomly(plays, budget));
            return new Report(won == plays ? ExitCode.Success : ExitCode.Invalid)
                .Line($"The strategy won {won} of {plays} random plays.").Field("plays", plays).Field("won", won);
        }

        var rival = Value(against) is { } path ? Certificate.Read(path, run.Reading) : null;
        var (input, output) = BeginDialogue(run);
        var isWon = match.Play(rival, input, output);
        return new Report(isWon == false ? ExitCode.Invalid : ExitCode.Success)
            .Field("result", isWon switch { true => "won", false => "lost", _ => "unfinished" });
    }

    private void Save(Run run, StrategyForms strategy) =>
        new CertificateWriter(run, strategy, CertificateOptions).Write(Value(certificates));

    private (TextReader In, TextWriter Out) BeginDialogue(Run run)
    {
        run.Channel.Begin(Phase.Playing);
        return Host.BeginDialogue();
    }
}
