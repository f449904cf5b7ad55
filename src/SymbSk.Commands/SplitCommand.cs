using System.CommandLine;
using SymbSk.Jobs;

namespace SymbSk.Commands;

internal sealed class SplitCommand(Host host) : Subcommand(
    host,
    "split",
    "Write independent parts of a formula, and print their paths. Solve each with --certificate PART.aig, then merge.",
    "split big.qdimacs job --parts 64")
{
    private readonly Argument<string> path = Argument<string>("FORMULA", "A QBF");
    private readonly Argument<string> folder = Argument<string>("FOLDER", "A new or empty folder for the parts");
    private readonly Option<int?> parts = Option<int?>("--parts", "How many, rounded up to a power of two; 16 by default", "N");

    protected override Symbol[] Syntax => [path, folder, parts, Top];

    protected override bool SolvesOrChecks => false;

    protected override Report Work(Run run)
    {
        var paths = SplitJob.Work(run, Value(path), Value(folder), Value(parts) ?? 16);
        return new Report(ExitCode.Success).Line(string.Join('\n', paths)).Field("parts", paths);
    }
}
