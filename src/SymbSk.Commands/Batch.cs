using System.Text.Json.Nodes;
using SymbSk.Drawing;
using SymbSk.Jobs;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

/// <summary>
/// Several formulas in one command. They are solved one after another, each in a run of its own with the whole time limit. Each gets
/// a row as soon as it ends, and a bad file costs only its own.
/// </summary>
/// <param name="run">The command's run. Stopping it ends the batch.</param>
/// <param name="limits">The options of each formula's run.</param>
/// <param name="host">Prints the rows, if it prints early.</param>
/// <param name="asJson">Whether a row is a JSON object.</param>
internal sealed class Batch(Run run, JobOptions limits, Host host, bool asJson)
{
    private readonly List<Row> rows = [];
    private int fileCount;

    /// <summary>Whether each row comes with its statistics.</summary>
    public bool HasStatistics { get; init; }

    public void Solve(string[] paths, SolveOptions options, string? plot)
    {
        if (plot is not null && OutputFile.Extension(plot) != ".svg")
        {
            throw new UsageException($"{plot}: a plot is written as .svg");
        }

        // A mistyped name is refused at once, and not after hours.
        if (Array.Find(paths, path => path != "-" && !Path.Exists(path)) is { } missing)
        {
            Source.Open(missing, run.Reading).Dispose();
        }

        fileCount = paths.Length;
        run.Outputs.Protect(paths);
        run.Outputs.Reserve(PieceKind.Plot, plot);
        PrintEarly(asJson ? "" : Row.Heading);
        foreach (var path in paths)
        {
            var row = SolveOne(path, options);
            run.Token.ThrowIfCancellationRequested();
            lock (rows)
            {
                rows.Add(row);
            }

            PrintEarly(row.Render(asJson));
        }

        if (plot is not null)
        {
            var answered = rows.FindAll(row => row.IsAnswered).ConvertAll(row => (row.Path, row.ProcessorSeconds));
            run.Outputs.DeliverUnverified(plot, () => OutputFile.AsText(writer => Cactus.Write(answered, paths.Length, writer)));
        }
    }

    /// <summary>The report on the rows so far. Any thread may ask for it.</summary>
    public Report Describe()
    {
        List<Row> done;
        lock (rows)
        {
            done = [.. rows];
        }

        var failures = done.Select(row => row.Report.ExitCode).Where(code => code is ExitCode.BadInput or ExitCode.Fault);
        var exitCode = failures.DefaultIfEmpty(done.Count < fileCount ? ExitCode.Undecided : ExitCode.Success).Max();
        var report = new Report(exitCode) { IsJsonPrinted = host.PrintEarly is not null };
        if (done.Count < fileCount)
        {
            report.Aside($"stopped after {done.Count} of {fileCount} formulas: {run.StopReason}");
        }

        var answered = done.FindAll(row => row.IsAnswered);
        var seconds = answered.Sum(row => row.ProcessorSeconds);
        return report.Line($"c {answered.Count} of {fileCount} answered, in {seconds:F2} s of processor time")
            .Field("rows", () => new JsonArray([.. done.Select(row => row.Report.ToJson())]));
    }

    private void PrintEarly(string lines)
    {
        if (lines.Length > 0)
        {
            host.PrintEarly?.Invoke(lines);
        }
    }

    private Row SolveOne(string path, SolveOptions options)
    {
        // What the last formula has left is not charged to this one.
        GC.Collect();
        var (statistics, start) = (new Statistics(), Environment.CpuUsage.TotalTime);
        using var own = new Run(limits with { OnEvent = statistics.Add }, run.Token);
        own.Channel.Listen(happening => run.Channel.Publish(happening));
        own.Limits.Watch();
        var (report, answer, remark) = Attempt(own, path, options);
        var seconds = Math.Round((Environment.CpuUsage.TotalTime - start).TotalSeconds, 3);
        report.Field("file", path).Field("cpuSeconds", seconds).Asides.ForEach(host.Say);
        var details = HasStatistics ? new StatisticsReport(statistics.Read(() => own.Channel.Elapsed)) : null;
        details?.AddTo(report);
        return new Row(path, answer, remark, seconds, Subcommand.Seconds(own), report)
        {
            Details = details?.AddTo(new Report(ExitCode.Success)).Render(asJson: false) ?? "",
        };
    }

    private static (Report Report, string Answer, string? Remark) Attempt(Run own, string path, SolveOptions options)
    {
        var job = new SolveJob(own, new Input<Formula>(path), options);
        try
        {
            job.Work();
        }
        catch (Exception exception) when (own.StopsFor(exception))
        {
            // The result has the reason.
        }
        catch (Exception exception) when (exception is not UsageException)
        {
            var failure = new Report(Errors.IsUsers(exception) ? ExitCode.BadInput : ExitCode.Fault).Error(Errors.Describe(exception));
            return (failure, "error", null);
        }

        var result = job.Result();
        var report = new SolveReport(own, null, options.Check).Describe(result, listsMoves: false).AddOutcomes(result, own.HasFault);
        if (result.Answer != Answer.Unknown)
        {
            return (report, result.Answer.Word(), $"{result.Engine}, {(options.Check ? "verified" : "not verified")}");
        }

        return own.HasFault ? (report, "error", null) : (report, result.Answer.Word(), result.Reason);
    }

    private sealed record Row(string Path, string Answer, string? Remark, double ProcessorSeconds, double Seconds, Report Report)
    {
        public static string Heading => Columns("answer", "cpu s", "wall s", "engine or reason", "file");

        /// <summary>Lines that go before it in the table.</summary>
        public string Details { get; init; } = "";

        public bool IsAnswered => Answer is "true" or "false";

        public string Render(bool asJson) =>
            asJson ? Report.Render(asJson) : Details + Columns(Answer, $"{ProcessorSeconds:F2}", $"{Seconds:F2}", Remark ?? "-", Path);

        private static string Columns(string answer, string processor, string wall, string remark, string path) =>
            $"{answer,-7} {processor,8} {wall,8}  {remark,-44}  {Wording.Printable(path)}\n";
    }
}
