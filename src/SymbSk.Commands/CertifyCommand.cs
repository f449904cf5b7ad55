using System.CommandLine;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class CertifyCommand(Host host) : CertifyingCommand(
    host,
    "certify",
    "Build the winner's strategy from a log or a proof.",
    "certify big.qdimacs.gz run.sklog --certificate strategy.aig")
{
    private readonly Argument<string> formulaPath = Argument<string>("FORMULA", "The formula");
    private readonly Argument<string> evidencePath = Argument<string>("LOG|PROOF", "An inference log or a resolution proof");
    private readonly Option<string[]> certificates = CertificateOption(isRequired: true);
    private readonly Option<bool> check = Option<bool>("--check", "Verify each certificate as written");
    private readonly Option<string[]> without = Option<string[]>(
        "--without",
        "Leave an optimisation out of the extraction from a proof; repeatable",
        "PureLiterals|Alternations|Postponing|DontCares|Sorting|All");

    protected override Symbol[] OwnSyntax => [formulaPath, .. QuestionOptions, evidencePath, certificates, DontCares, check, without];

    protected override Report Work(Run run)
    {
        var options = new CertifyOptions(Value(certificates), CertificateOptions, Value(check), Value(without));
        var job = new CertifyJob(run, Value(formulaPath), Value(evidencePath), options);
        return Do(job.Work, () => run.KnownAnswer == Answer.Unknown ? Stopped(run) : Describe(run, job.Built));
    }

    private Report Describe(Run run, CircuitCertificate? built)
    {
        var answer = run.KnownAnswer.Word();
        var report = new Report(ExitCode.Success).Field("answer", answer).Field("reason", run.StopReason);
        if (built is null)
        {
            return report.Line($"c the formula is {answer}");
        }

        var (gates, depth) = (built.Gates.Count, built.Depth);
        report.Field("gates", gates).Field("depth", depth)
            .Line($"c the formula is {answer}: {built.Outputs.Count} functions, {gates} gates, depth {depth}");
        return report.VerifiedLines(run, Value(check), "the evidence is valid, and --check verifies the functions too");
    }
}
