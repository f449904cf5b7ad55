using System.CommandLine;
using SymbSk.Checking;

namespace SymbSk.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string> formulaPath;
    private readonly Argument<string> evidencePath;
    private readonly Option<string?> calculus;

    public CheckCommand()
        : base(
            "check",
            "Verify a certificate, proof or log. Exits 0 for valid, 2 for invalid, 4 for undecided.",
            "check data/benedetti.qdimacs strategy.aag")
    {
        formulaPath = Argument<string>("FORMULA", "The formula");
        OfferQuestions();
        evidencePath = Argument<string>("EVIDENCE", "Ours or another tool's");
        calculus = Option<string?>("--calculus", "Accept only resolution proofs within this calculus", "q|qu|lq|lqu|lqu+");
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
        var formula = session.ReadFormula(Value(formulaPath), Question);
        var evidence = Evidence.Read(Value(evidencePath), session.Reading);
        var result = Value(calculus) is not { } name ? session.Check(formula, evidence)
            : evidence is QProof proof ? session.Check(formula, proof, allowed: Calculi.Parse(name))
            : throw new UsageException("--calculus applies to resolution proofs only");
        if (result.IsAtLimit)
        {
            session.ThrowIfStopped();
        }

        return session.Finish(Describe(result));
    }

    protected override int GiveUp(Session session, string reason) => session.Finish(Describe(CheckResult.Undecided(reason)));
}
