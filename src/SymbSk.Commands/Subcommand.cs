using System.Collections.Concurrent;
using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

/// <summary>
/// A command: it turns its words into options, calls a job, and turns the result into a report. This class has what all
/// commands share, which is the limits, how files are read, and the parts of a report that are about the run itself.
/// </summary>
internal abstract class Subcommand(Host host, string name, string summary, params string[] examples) : CommandSyntax(name, summary)
{
    /// <summary>What the readers had to say. It is said at once, and kept for JSON, whose reader may never see standard error.</summary>
    private readonly ConcurrentQueue<string> remarks = new();

    private readonly Statistics statistics = new();
    private Func<JobOptions> readOptions = null!;
    private Option<bool> json = null!;
    private Option<int?>? threads;
    private Option<bool>? verbose;
    private Option<bool>? stats;

    /// <summary>Reports on the job as it stands. Any thread may call it.</summary>
    private volatile Func<Report>? describe;

    public string[] Examples => examples;

    public bool AsJson => Value(json);

    public bool IsVerbose => verbose is not null && Value(verbose);

    protected Host Host => host;

    /// <summary>Whether it may solve or check, and so has <c>--threads</c>, <c>-v</c> and <c>--stats</c>.</summary>
    protected virtual bool SolvesOrChecks => true;

    /// <summary>Adds the shared options after the command's own.</summary>
    public Command Bind()
    {
        if (SolvesOrChecks)
        {
            threads = Option<int?>("--threads", "The most threads that solve or check at once; by default one per core, up to 8", "N");
            verbose = Option<bool>("--verbose", "Print progress as c lines");
            verbose.Aliases.Add("-v");
            stats = Option<bool>("--stats", "Print the time and the counters of each phase and engine");
        }

        var timeout = Option<string?>("--timeout", "Give up after this many seconds, or a time such as 500ms, 5m or 2h", "TIME");
        var memory = Option<string?>("--memory", "Give up beyond this many megabytes, or a size such as 2G", "SIZE");
        var strict = Option<bool>("--strict", "Refuse an input that gets a note or a warning");
        var lenient = Option<bool>("--lenient", "Read an input that looks damaged or has two readings, and say what was assumed");
        json = Option<bool>("--json", "Print one JSON object instead of lines");
        var fault = Option<string?>("--inject", "For tests: meet this fault on purpose");
        fault.Hidden = true;
        readOptions = () => new JobOptions
        {
            Threads = ReadThreads(),
            Timeout = Value(timeout) is { } time ? Quantities.Duration(time) : host.Defaults.Timeout,
            MemoryLimit = Value(memory) is { } size ? Quantities.Bytes(size) : host.Defaults.MemoryLimit,
            Reading = Reading(Value(strict), Value(lenient)),
            Force = Forces,
            OnEvent = statistics.Add,
            Tuning = Environment.GetEnvironmentVariable("SYMBSK_TUNING") is { } list ? Tuning.Parse(list) : Tuning.Default,
            InjectedFault = Value(fault),
        };
        return Command;
    }

    /// <summary>Takes the parsed words, and returns the options for the run in which the command is to work.</summary>
    public JobOptions ReadOptions(ParseResult parsed)
    {
        Parsed = parsed;
        return readOptions();
    }

    /// <summary>Does the command, to its end or to a limit. Bad input is an exception.</summary>
    public Report Execute(Run run)
    {
        try
        {
            return Complete(run, Work(run));
        }
        catch (GivenEvidenceException refusal)
        {
            return Complete(run, CheckCommand.Describe(refusal.Result));
        }
        catch (Exception exception) when (run.StopsFor(exception))
        {
            return GiveUp(run);
        }
    }

    /// <summary>The report on a run that has been stopped. Any thread may ask for it, also while the work is stuck.</summary>
    public Report GiveUp(Run run) => Complete(run, describe?.Invoke() ?? Stopped(run));

    /// <summary>The report on a run that has ended in an error.</summary>
    public Report Fail(string message, int exitCode) => new Report(exitCode).Error(message).Notes([.. remarks]);

    public Accounts Accounts(Run run) => statistics.Read(() => run.Channel.Elapsed);

    protected static double Seconds(Run run) => Math.Round(run.Channel.Elapsed.TotalSeconds, 3);

    /// <summary>For a limit that struck before there was any result.</summary>
    protected virtual Report Stopped(Run run) => new Report(ExitCode.Undecided) { ListsMissing = false }
        .Field("result", "unknown").Field("reason", run.StopReason).Aside($"stopped: {run.StopReason}");

    protected abstract Report Work(Run run);

    protected Input<Formula> FormulaInput(string path) => path == "-" && host.Formula is { } formula ? formula : new Input<Formula>(path);

    /// <summary>Runs a job that has something to report at every moment, and so also after a limit.</summary>
    protected Report Do(Action work, Func<Report> report)
    {
        describe = report;
        work();
        return report();
    }

    private int ReadThreads() => (threads is null ? null : Value(threads)) switch
    {
        null => host.Defaults.Threads,
        < 1 => throw new UsageException("--threads must be at least 1"),
        var count => count.Value,
    };

    private ReadOptions Reading(bool isStrict, bool isLenient) => new()
    {
        Strict = isStrict,
        Lenient = isLenient && isStrict ? throw new UsageException("give either --strict or --lenient") : isLenient,
        Top = Top,
        Question = Question,
        OnWarning = warning => Remark("warning", warning),
        OnNote = note => Remark("note", note),
    };

    private void Remark(string kind, string text)
    {
        remarks.Enqueue(text);
        host.Say($"{kind}: {text}");
    }

    private Report Complete(Run run, Report report)
    {
        var result = report.Result ??= new JobResult(run);
        report.AddOutcomes(result, run.HasFault).Notes([.. remarks, .. result.Notes]);
        return stats is not null && Value(stats) ? new StatisticsReport(Accounts(run)).AddTo(report) : report;
    }
}
