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
internal abstract class Subcommand(Host host, string name, string summary, params string[] examples) : CommandSyntax
{
    /// <summary>What the readers had to say. It is said at once, and kept for JSON, whose reader may never see standard error.</summary>
    private readonly ConcurrentQueue<string> remarks = new();

    private readonly Statistics statistics = new();

    private readonly Option<int?> threads =
        Option<int?>("--threads", "The most threads that solve or check at once; by default one per core, up to 8", "N");
    private readonly Option<bool> verbose = new("--verbose", "-v") { Description = "Print progress as c lines" };
    private readonly Option<bool> stats = Option<bool>("--stats", "Print the time and the counters of each phase and engine");
    private readonly Option<string?> timeout =
        Option<string?>("--timeout", "Give up after this many seconds, or a time such as 500ms, 5m or 2h", "TIME");
    private readonly Option<string?> memory =
        Option<string?>("--memory", "Give up beyond this many megabytes, or a size such as 2G", "SIZE");
    private readonly Option<bool> strict = Option<bool>("--strict", "Refuse an input that gets a note or a warning");
    private readonly Option<bool> lenient =
        Option<bool>("--lenient", "Read an input that looks damaged or has two readings, and say what was assumed");
    private readonly Option<bool> json = Option<bool>("--json", "Print one JSON object instead of lines");
    private readonly Option<string?> fault = new("--inject") { Description = "For tests: meet this fault on purpose", Hidden = true };

    /// <summary>Reports on the job as it stands. Any thread may call it.</summary>
    private volatile Func<Report>? describe;

    public string[] Examples => examples;

    public bool AsJson => Value(json);

    public bool IsVerbose => Value(verbose);

    protected Host Host => host;

    /// <summary>Whether it may solve or check, and so has <c>--threads</c>, <c>-v</c> and <c>--stats</c>.</summary>
    protected virtual bool SolvesOrChecks => true;

    /// <summary>Whether it makes a run for each of several files. The time limit and the statistics are then those runs'.</summary>
    protected virtual bool IsBatch => false;

    private TimeSpan? Timeout => Value(timeout) is { } time ? Quantities.Duration(time) : host.Defaults.Timeout;

    /// <summary>Its own arguments and options, in the order of its help.</summary>
    protected abstract Symbol[] Syntax { get; }

    /// <summary>The command for the parser, with the shared options after its own.</summary>
    public Command Bind()
    {
        Symbol[] forSolving = SolvesOrChecks ? [threads, verbose, stats] : [];
        Symbol[] all = [.. Syntax.Distinct(), .. forSolving, timeout, memory, strict, lenient, json, fault];
        var command = new Command(name, summary);
        all.OfType<Argument>().ToList().ForEach(command.Add);
        all.OfType<Option>().ToList().ForEach(command.Add);
        return command;
    }

    /// <summary>Takes the parsed words, and returns the options for the run in which the command is to work.</summary>
    public JobOptions ReadOptions(ParseResult parsed)
    {
        Parsed = parsed;
        return new JobOptions
        {
            Threads = ReadThreads(),
            Timeout = IsBatch ? null : Timeout,
            MemoryLimit = Value(memory) is { } size ? Quantities.Bytes(size) : host.Defaults.MemoryLimit,
            Reading = Reading(Value(strict), Value(lenient)),
            Force = Value(Force),
            OnEvent = statistics.Add,
            Tuning = Environment.GetEnvironmentVariable("SYMBSK_TUNING") is { } list ? Tuning.Parse(list) : Tuning.Default,
            InjectedFault = Value(fault),
        };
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

    public static double Seconds(Run run) => Math.Round(run.Channel.Elapsed.TotalSeconds, 3);

    /// <summary>For a limit that struck before there was any result.</summary>
    public virtual Report Stopped(Run run) => new Report(ExitCode.Undecided) { ListsMissing = false }
        .Field("result", "unknown").Field("reason", run.StopReason).Aside($"stopped: {run.StopReason}");

    protected abstract Report Work(Run run);

    protected Input<Formula> FormulaInput(string path) => path == "-" && host.Formula is { } formula ? formula : new Input<Formula>(path);

    protected Batch NewBatch(Run run) => new(run, run.Options with { Timeout = Timeout }, host, AsJson) { HasStatistics = Value(stats) };

    /// <summary>Runs a job that has something to report at every moment, and so also after a limit.</summary>
    protected Report Do(Action work, Func<Report> report)
    {
        describe = report;
        work();
        return report();
    }

    /// <summary>The same for the start of a job, after which the report still holds.</summary>
    protected T Meanwhile<T>(Func<T> work, Func<Report> report)
    {
        describe = report;
        return work();
    }

    private int ReadThreads() => Value(threads) switch
    {
        null => host.Defaults.Threads,
        < 1 => throw new UsageException("--threads must be at least 1"),
        var count => count.Value,
    };

    private ReadOptions Reading(bool isStrict, bool isLenient) => new()
    {
        Strict = isStrict,
        Lenient = isLenient && isStrict ? throw new UsageException("give either --strict or --lenient") : isLenient,
        Top = Value(Top),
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
        return Value(stats) && !IsBatch ? new StatisticsReport(Accounts(run)).AddTo(report) : report;
    }
}
