using System.CommandLine;
using System.Numerics;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class CountCommand(Host host) : Subcommand(
    host,
    "count",
    "Count the moves with which the outermost block's player wins. After a limit it gives bounds, and exits 4.",
    "count data/lock.v --exists 'key*' --goal correct=1 --check",
    "count formula.cnf --project 1,2,3 --timeout 60")
{
    private readonly QuestionSyntax question = new(host);
    private TimeSpan boundsAt = TimeSpan.FromSeconds(1);

    protected override Symbol[] Syntax => [question.Path, .. QuestionOptions, question.Project, .. question.ForEvidence, Force];

    public static Report AddBounds(Report report, CountResult result)
    {
        report.Number("count", result.Count).Number("atLeast", result.AtLeast).Number("atMost", result.AtMost);
        return result.IsComplete ? report
            : result.AtLeast == result.AtMost ? report.Line($"c unverified count: {result.AtLeast}")
            : report.Line(Bounds(result.AtLeast, result.AtMost));
    }

    protected override Report Work(Run run)
    {
        var options = question.Read(Parsed, new CountOptions
        {
            Project = List(question.Project),
            OnBounds = (least, most) => Print(run, least, most),
        });
        var job = new CountJob(run, FormulaInput(Value(question.Path)), options);
        return Do(job.Work, () => Describe(run, job.Result()));
    }

    private static string Bounds(BigInteger least, BigInteger? most) => $"c at least {least}{(most is null ? "" : $", at most {most}")}";

    private Report Describe(Run run, CountResult result) =>
        AddBounds(question.Begin(Parsed, run, result), result).Line(result.Count is { } count ? $"s mc {count}" : "s UNKNOWN");

    /// <summary>A long count says what it knows, at doubling intervals.</summary>
    private void Print(Run run, BigInteger least, BigInteger most)
    {
        if (run.Channel.Elapsed >= boundsAt && !AsJson)
        {
            boundsAt = 2 * run.Channel.Elapsed;
            Host.PrintEarly?.Invoke($"{Bounds(least, most)}\n");
        }
    }
}
