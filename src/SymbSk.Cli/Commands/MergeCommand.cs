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
        noCheck = Option<bool>("--no-check", "Trust the parts' certificates instead of checking the merged one");
    }

    protected override int Run(Session session)
    {
        ReserveCertificates(session, Value(certificates), Value(path));
        var formula = Formula.Read(Value(path), session.Reading);
        var job = SplitJob.Open(formula, Value(folder));
        var (certificate, missing) = job.Merge(session.Reading);
        var report = new Report(ExitCode.Of(certificate?.Answer ?? Answer.Unknown)).Field("missing", missing.Select(job.PartPath));
        missing.ForEach(part => report.Line($"c missing {job.PartPath(part)}"));
        if (certificate is not null)
        {
            session.Phase = "checking";
            if (!Value(noCheck) && Checker.Check(formula, certificate, session.Token) is { Validity: not Validity.Valid } failure)
            {
                return session.Finish(CheckCommand.Describe(failure));
            }

            Array.ForEach(Value(certificates), output => Save(session, certificate, output));
        }

        return session.Finish(report.AnswerLine(formula, certificate?.Answer ?? Answer.Unknown));
    }
}
