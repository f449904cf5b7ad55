using System.CommandLine;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class MergeCommand : CertifyingCommand
{
    private readonly Argument<string> path;
    private readonly Argument<string> folder;
    private readonly Option<string[]> certificates;
    private readonly Option<bool> noCheck;

    public MergeCommand(Host host)
        : base(
            host,
            "merge",
            "Join the results of a split. Exits 10 or 20, or 0 after naming the parts that are still needed.",
            "merge big.qdimacs job --certificate strategy.aig")
    {
        path = Argument<string>("FORMULA", "The formula that was split");
        folder = Argument<string>("FOLDER", "The folder of its parts");
        certificates = CertificateOption();
        OfferDontCares();
        OfferTop();
        noCheck = Option<bool>("--no-check", "Trust the parts' certificates instead of checking the merged one");
    }

    protected override Report Work(Run run)
    {
        var job = new MergeJob(run, Value(path), Value(folder), new MergeOptions(Value(certificates), CertificateOptions, !Value(noCheck)));
        return Do(job.Work, () => run is { KnownAnswer: Answer.Unknown, StopReason: not null } ? Stopped(run) : Describe(run, job));
    }

    private static Report Describe(Run run, MergeJob job) => new Report(run.KnownAnswer.Code())
        .Preface(job.MissingParts.Select(part => $"c missing {part}")).Field("missing", job.MissingParts)
        .AnswerLine(job.Formula, run.KnownAnswer).Field("reason", run.StopReason);
}
