using System.CommandLine;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class MergeCommand(Host host) : CertifyingCommand(
    host,
    "merge",
    "Join the results of a split. Exits 10 or 20, or 0 after naming the parts that are still needed.",
    "merge big.qdimacs job --certificate strategy.aig")
{
    private readonly Argument<string> path = Argument<string>("FORMULA", "The formula that was split");
    private readonly Argument<string> folder = Argument<string>("FOLDER", "The folder of its parts");
    private readonly Option<string[]> certificates = CertificateOption();
    private readonly Option<bool> noCheck = Option<bool>("--no-check", "Trust the parts' certificates instead of checking the merged one");

    protected override Symbol[] OwnSyntax => [path, folder, certificates, DontCares, Top, noCheck];

    protected override Report Work(Run run)
    {
        var job = new MergeJob(run, Value(path), Value(folder), new MergeOptions(Value(certificates), CertificateOptions, !Value(noCheck)));
        return Do(job.Work, () => run is { KnownAnswer: Answer.Unknown, StopReason: not null } ? Stopped(run) : Describe(run, job));
    }

    private static Report Describe(Run run, MergeJob job)
    {
        var report = new Report(run.KnownAnswer.Code());
        if (run.KnownAnswer != Answer.Unknown)
        {
            string[] verified = job.Verified is null ? [] : [job.Verified];
            report.Line(job.Verified is null ? $"{Report.NotVerified}: --no-check trusts the parts" : $"c verified: {job.Verified}")
                .Field("verified", verified);
        }

        return report.Preface(job.MissingParts.Select(part => $"c missing {part}")).Field("missing", job.MissingParts)
            .AnswerLine(job.Formula, run.KnownAnswer).Field("reason", run.StopReason);
    }
}
