using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Solving;

namespace SymbSk.Cli.Commands;

internal sealed class MergeCommand : CertifyingCommand
{
    private readonly Argument<string> path;
    private readonly Argument<string> folder;
    private readonly Option<string[]> certificates;
    private readonly Option<bool> noCheck;

    public MergeCommand()
        : base(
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

    protected override int Run(Session session)
    {
        session.Deliveries.Protect(Value(path));
        ReserveCertificates(session, Value(certificates));
        var formula = session.ReadFormula(Value(path));
        var job = SplitJob.Open(formula, Value(folder));
        session.Deliveries.Protect(job.Files);
        var (certificate, missing) = job.Merge(session.Reading);
        Report Known(Answer answer) => new Report(ExitCode.Of(answer)).Field("missing", missing.Select(job.PartPath));
        if (certificate is null)
        {
            var report = Known(Answer.Unknown);
            missing.ForEach(part => report.Line($"c missing {job.PartPath(part)}"));
            return session.Finish(report.AnswerLine(formula, Answer.Unknown));
        }

        if (!Value(noCheck) && session.Check(formula, certificate) is { Validity: not Validity.Valid } failure)
        {
            return session.Finish(CheckCommand.Describe(failure));
        }

        Standing = () => Known(certificate.Answer).AnswerLine(formula, certificate.Answer);
        var winnings =
            new Winnings(certificate) { Formula = formula, IsPinned = HasCircuit(Value(certificates)), IsClaim = Value(noCheck) };
        Save(session, winnings, Value(certificates));
        return Conclude(session);
    }
}
