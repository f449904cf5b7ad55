using System.CommandLine;
using SymbSk.Bdd;
using SymbSk.Checking;
using SymbSk.Games;
using SymbSk.Solving;
using SymbSk.Solving.Export;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string> formulaPath;
    private readonly Argument<string> evidencePath;
    private readonly Option<string?> calculus;
    private readonly Option<string?> export;
    private readonly Option<int?> depth;

    public CheckCommand()
        : base(
            "check",
            "Verify a certificate, proof or log. Exits 0 for valid, 2 for invalid, 4 for undecided.",
            "check data/benedetti.qdimacs strategy.aag")
    {
        formulaPath = Argument<string>("FORMULA", "The formula, or a game's description");
        OfferQuestions();
        evidencePath = Argument<string>("EVIDENCE", "Ours or another tool's");
        calculus = Option<string?>("--calculus", "Accept only resolution proofs within this calculus", "q|qu|lq|lqu|lqu+");
        export = Option<string?>("--export", "Also write the check as DIMACS files with LRAT proofs, into a new or empty folder", "FOLDER");
        depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");
    }

    public static Report Describe(CheckResult result)
    {
        var (word, code) = result.Validity switch
        {
            Validity.Valid => ("valid", ExitCode.Success),
            Validity.Invalid => ("invalid", ExitCode.Invalid),
            _ => ("undecided", ExitCode.Undecided),
        };
        var report = new Report(code).Field("result", word).Field("answer", result.Answer.Word())
            .Field("message", result.Message).Field("losingPlay", result.LosingPlay)
            .Line(result.Validity == Validity.Valid
                ? $"valid: the formula is {result.Answer.Word()} ({result.Message})"
                : $"{word}: {result.Message}");
        return result.LosingPlay is { Count: > 0 } play
            ? report.Line($"losing play: {string.Join(' ', play.Select(QueryCommand.Format))}")
            : report;
    }

    /// <summary>Valid evidence and its formula, in the reading by which it passed.</summary>
    public static (Formula Formula, Evidence Evidence) AsChecked(Formula formula, Evidence evidence, CheckResult result) =>
        (result.Subject ?? formula, evidence is QProof proof ? proof.Proving(result.Answer) : evidence);

    protected override int Run(Session session)
    {
        if (Question is null && Given.Length > 0)
        {
            throw new UsageException("--given is for questions about a circuit, with --exists or --forall");
        }

        if (Description.IsPath(Value(formulaPath)) && Question is null)
        {
            return CheckStrategy(session, new GameOptions(Value(formulaPath), [], Value(depth)).Read(session));
        }

        Refuse("games", depth);
        var folder = Value(export);
        if (folder is not null && (folder.Length == 0 || File.Exists(folder)
            || Draft.Explained(folder, () => Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())))
        {
            throw new UsageException("--export takes a folder that is new or empty");
        }

        var formula = session.ReadFormula(Value(formulaPath), Question);
        var evidence = Evidence.Read(Value(evidencePath), session.Reading);
        if (folder is not null && (evidence is RatProof || (evidence.Answer == Answer.False && formula.Prefix.HasDependencySets)))
        {
            throw new UsageException("--export needs a strategy, or a log or resolution proof that gives one; "
                + "a QRAT or DQRAT proof is ready for other checkers as it is");
        }

        var result = Value(calculus) is not { } name ? session.Check(formula, evidence)
            : evidence is QProof proof ? session.Check(formula, proof, allowed: Calculi.Parse(name))
            : throw new UsageException("--calculus applies to resolution proofs only");
        if (result.IsAtLimit)
        {
            session.ThrowIfStopped();
        }

        return session.Finish(folder is null || result.Validity != Validity.Valid
            ? Describe(result)
            : Describe(result).Field("exported", Export(session, AsChecked(formula, evidence, result), result.Answer, folder))
                .Line($"exported: {Path.Join(folder, "account.txt")} says what to verify"));
    }

    protected override int GiveUp(Session session, string reason) => session.Finish(Describe(CheckResult.Undecided(reason)));

    /// <summary>A strategy must win within the game's depth, or else not lose up to all of it.</summary>
    private int CheckStrategy(Session session, Game game)
    {
        Refuse("a formula; 'symbsk generate' prints a game's", calculus, export);
        var fit = GameOptions.Fit(session, game, Certificate.Read(Value(evidencePath), session.Reading), Value(evidencePath));
        if (fit.Result.Validity != Validity.Valid)
        {
            return session.Finish(Describe(fit.Result));
        }

        if (!fit.Goal.MustWin && fit.Game.Depth < game.Depth)
        {
            return session.Finish(Describe(CheckResult.Invalid($"the game has {game.Depth} moves, and this only shows that {fit.Claim}")));
        }

        return session.Finish(new Report(ExitCode.Success).Line($"valid: {fit.Claim} ({fit.Result.Message})")
            .Field("result", "valid").Field("claim", fit.Claim).Field("message", fit.Result.Message));
    }

    /// <summary>No file is in its place before all are written.</summary>
    private static List<string> Export(Session session, (Formula Formula, Evidence Evidence) valid, Answer answer, string folder)
    {
        var certificate = valid.Evidence is InferenceLog
            ? session.Playable(valid.Formula, valid.Evidence)
            : session.Measure(Phase.Building, "the certificate", budget => Solver.Certify(valid.Formula, valid.Evidence, budget));
        var files = session.Measure(Phase.Building, "the export", budget =>
            DeepStack.Run(new ExportedCheck(valid.Formula, certificate, answer, budget).Files));
        var drafts = new List<Draft>();
        session.Channel.Begin(Phase.Writing, folder);
        Draft.Explained(folder, () => Directory.CreateDirectory(folder));
        try
        {
            files.ForEach(file => drafts.Add(Draft.Write(Path.Join(folder, file.Name), file.Write)));
            drafts.ForEach(draft => draft.Publish());
            return files.ConvertAll(file => Path.Join(folder, file.Name));
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
        }
    }
}
