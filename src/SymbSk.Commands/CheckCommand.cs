using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Games;
using SymbSk.Jobs;
using SymbSk.Solving;
using SymbSk.Words;

namespace SymbSk.Commands;

internal sealed class CheckCommand(Host host) : Subcommand(
    host,
    "check",
    "Verify a certificate, proof, log or a question's evidence. Exits 0 for valid, 2 for invalid, 4 for undecided.",
    "check data/benedetti.qdimacs strategy.aag")
{
    private readonly Argument<string> formulaPath = Argument<string>("FORMULA", "The formula, or a game's description");
    private readonly Argument<string> evidencePath = Argument<string>("EVIDENCE", "Ours or another tool's");
    private readonly Option<string?> calculus =
        Option<string?>("--calculus", "Accept only resolution proofs within this calculus", "q|qu|lq|lqu|lqu+");
    private readonly Option<string?> export =
        Option<string?>("--export", "Also write the check as DIMACS files with LRAT proofs, into a new or empty folder", "FOLDER");
    private readonly Option<int?> depth = Option<int?>("--depth", GameOptions.DepthHelp, "N");

    protected override Symbol[] Syntax => [formulaPath, .. QuestionOptions, evidencePath, calculus, export, depth];

    public static Report Describe(CheckResult result)
    {
        var (word, code) = result.Validity switch
        {
            Validity.Valid => ("valid", ExitCode.Success),
            Validity.Invalid => ("invalid", ExitCode.Invalid),
            _ => ("undecided", ExitCode.Undecided),
        };
        var report = new Report(code) { ListsMissing = result.Validity == Validity.Valid }
            .Field("result", word).Field("answer", result.Answer.Word())
            .Field("message", result.Message).Field("losingPlay", result.LosingPlay)
            .Line(result is { Validity: Validity.Valid, Answer: not Answer.Unknown }
                ? $"valid: the formula is {result.Answer.Word()} ({result.Message})"
                : $"{word}: {result.Message}");
        return result.LosingPlay is { Count: > 0 } play
            ? report.Line($"losing play: {Assignments.Format(result.LosingWords ?? [.. play.Keys.Select(Word.Boolean)], play)}")
            : report;
    }

    protected override Report Work(Run run)
    {
        UsageException.RefuseIdle("questions about a circuit, with --exists or --forall", ("--given", Question is null && Given.Count > 0));
        var evidence = new Input<Evidence>(Value(evidencePath), Value(evidencePath) == "-" ? Host.Evidence : null);
        if (FileKinds.IsGame(Value(formulaPath)) && Question is null)
        {
            return CheckStrategy(run, evidence);
        }

        Refuse("games", depth);
        var options = new VerifyOptions { Calculus = Value(calculus), ExportFolder = Value(export) };
        var job = new VerifyJob(run, FormulaInput(Value(formulaPath)), evidence, options);
        return Do(job.Work, () => Describe(job.Result()));
    }

    public override Report Stopped(Run run) => Describe(CheckResult.Undecided(run.StopReason!));

    private Report Describe(VerifyResult result) => result.ExportedFiles.Count == 0
        ? Describe(result.Check)
        : Describe(result.Check).Field("exported", result.ExportedFiles)
            .Line($"exported: {Path.Join(Value(export), "account.txt")} says what to verify");

    private Report CheckStrategy(Run run, Input<Evidence> evidence)
    {
        Refuse("a formula; 'symbsk generate' prints a game's", calculus, export);
        var game = new GameOptions(Value(formulaPath), [], Value(depth)).Read(run);
        var strategy = evidence.Value is null ? Certificate.Read(evidence.Path!, run.Reading)
            : evidence.Value as Certificate ?? throw new UsageException("a game takes a strategy, and this is a log or a proof");
        var fit = StrategyFit.Of(run, game, strategy, evidence.Path);
        var verdict = fit.VerdictFor(game);
        return verdict.Validity != Validity.Valid ? Describe(verdict) : new Report(ExitCode.Success).Line($"valid: {verdict.Message}")
            .Field("result", "valid").Field("claim", fit.Claim).Field("message", fit.Result.Message);
    }
}
