using System.CommandLine;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli.Commands;

internal sealed class SplitCommand : Subcommand
{
    private readonly Argument<string> path;
    private readonly Argument<string> folder;
    private readonly Option<int?> parts;

    public SplitCommand()
        : base(
            "split",
            "Write independent parts of a formula, and print their paths. Solve each with --certificate PART.aig, then merge.",
            "split big.qdimacs job --parts 64")
    {
        path = Argument<string>("FORMULA", "A QBF");
        folder = Argument<string>("FOLDER", "A new or empty folder for the parts");
        parts = Option<int?>("--parts", "How many, rounded up to a power of two; 16 by default", "N");
        OfferTop();
    }

    protected override bool SolvesOrChecks => false;

    protected override int Run(Session session)
    {
        var formula = session.ReadFormula(Value(path));
        var job = session.Measure(Phase.Writing, "the parts", budget =>
            SplitJob.Create(formula, Value(folder), Value(parts) ?? 16, budget));
        var paths = Enumerable.Range(0, job.Count).Select(job.PartPath).ToList();
        return session.Finish(new Report(ExitCode.Success).Line(string.Join('\n', paths)).Field("parts", paths));
    }
}
