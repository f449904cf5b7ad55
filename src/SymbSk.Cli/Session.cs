using SymbSk.Bdd;
using SymbSk.Solving.Reporting;

namespace SymbSk.Cli;

/// <summary>
/// One run of a command: its limits, its signals and its single report. The work runs on a thread of its own, so that
/// a limit ends the run on time even in a phase that does not look at the token.
/// </summary>
internal sealed class Session : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(150);

    private readonly Limits limits;
    private readonly Statistics statistics = new();
    private readonly Narrator narrator = new();
    private readonly Lock gate = new();
    private readonly List<string> remarks = [];
    private StatusLine? status;
    private bool isInDialogue;
    private int? exitCode;

    public Session(Terminal terminal, SessionOptions options)
    {
        (Terminal, Options) = (terminal, options);
        limits = new Limits(options.Timeout, terminal.OwnsProcess ? null : options.MemoryBytes, CancellationToken.None);
        Deliveries = new Deliveries(options.Forces);
        Reading = new ReadOptions
        {
            Strict = options.IsStrict,
            Lenient = options.IsLenient,
            OnWarning = warning => Remark("warning", warning),
            OnNote = note => Remark("note", note),
            Cancellation = Token,
        };
        Channel.Listen(statistics.Add);
        Channel.Listen(happening => Log(narrator.Hear(happening)));
        if (terminal.OwnsProcess)
        {
            OwnProcess.StopOnSignals(limits);
            OwnProcess.LimitHeap(options.MemoryBytes);
        }
    }

    public Terminal Terminal { get; }

    public SessionOptions Options { get; }

    public ReadOptions Reading { get; }

    /// <summary>A command reserves its outputs before its first phase, since they decide where <c>-v</c> may write.</summary>
    public Channel Channel { get; } = new();

    public Deliveries Deliveries { get; }

    public CancellationToken Token => limits.Token;

    public double Seconds => Math.Round(Channel.Elapsed.TotalSeconds, 3);

    /// <summary>Where lines other than the report go: beside it, unless a program reads that or an output has taken its place.</summary>
    private TextWriter Aside =>
        Options.AsJson || Deliveries.UsesStandardOutput || Terminal.Dialect is not null ? Terminal.Error : Terminal.Out;

    private TextWriter ReportPlace => Deliveries.UsesStandardOutput && Terminal.Dialect is null ? Terminal.Error : Terminal.Out;

    public Budget NewBudget() => new(Options.Tuning, Token) { Threads = Options.Threads };

    /// <summary>Runs a phase, and counts its work.</summary>
    public T Measure<T>(Phase phase, string? subject, Func<Budget, T> work) => Channel.Measure(phase, subject, NewBudget(), work);

    public Formula ReadFormula(string path, NetlistQuestion? question = null)
    {
        try
        {
            using var source = Open(path);
            return question?.Ask(source) ?? Formula.Read(source);
        }
        catch (InputException fault) when (Games.Description.IsPath(path) && File.Exists(path))
        {
            throw new UsageException($"{fault.Message}. If this describes a game, 'symbsk generate {path}' prints its formula");
        }
    }

    /// <summary>Opens the file that the command is about, which is the one that <c>--top</c> is for.</summary>
    public Source Open(string path, bool mayLackTop = false)
    {
        Channel.Begin(Phase.Reading);
        var source = Source.Open(path, Reading with { Top = Options.Top, MayLackTop = mayLackTop });
        if (Options.Top is not null && !FileKinds.Of(source).IsNetlist())
        {
            source.Dispose();
            throw new UsageException($"--top is for a circuit, and {path} is none");
        }

        return source;
    }

    /// <param name="work">Runs the command, and finishes the session.</param>
    /// <param name="giveUp">Finishes the session for a limit, from any thread.</param>
    public int Run(Func<Session, int> work, Func<Session, string, int> giveUp)
    {
        if (DeepStack.TryStart(() => Guard(work, giveUp)) is not { } worker)
        {
            return giveUp(this, Limits.MemoryReason);
        }

        TimeSpan? stoppedAt = null;
        while (!worker.Join(10) && exitCode is null)
        {
            PollLimits();
            stoppedAt ??= Token.IsCancellationRequested ? Channel.Elapsed : null;
            if (Channel.Elapsed - stoppedAt > Grace)
            {
                AbandonDrafts();
                giveUp(this, limits.Reason);
            }

            ShowProgress();
        }

        lock (gate)
        {
            AbandonDrafts();
            return exitCode ?? ExitCode.Fault;
        }
    }

    /// <summary>Writes a reserved output. With an inspection, the draft is read back, and published only if that returns.</summary>
    public bool Write(string path, Func<Action<Stream>> writer, Action<Source>? inspect = null) => Deliveries.Attempt(path, () =>
    {
        var write = writer();
        Channel.Begin(Phase.Writing, path);
        using var draft = Draft.Write(path, write);
        if (inspect is not null)
        {
            Channel.Begin(Phase.Checking, path);
            using var source = draft.Read(new ReadOptions { Cancellation = Token });
            inspect(source);
        }

        Deliveries.Publish(path, draft);
    });

    /// <summary>Ends the work if a library call came back empty-handed because of a limit.</summary>
    public void ThrowIfStopped() => Token.ThrowIfCancellationRequested();

    /// <summary>Takes the status line away, and returns where to talk to a player.</summary>
    public TextWriter BeginDialogue()
    {
        Channel.Begin(Phase.Playing);
        lock (gate)
        {
            isInDialogue = true;
            status?.Clear();
            return Aside;
        }
    }

    public void Say(string message)
    {
        lock (gate)
        {
            status?.Clear();
            Terminal.Error.TryWrite(message + Terminal.Error.NewLine);
        }
    }

    /// <summary>Says a note or a warning now, and keeps it for JSON, whose reader may never see standard error.</summary>
    public void Remark(string kind, string text)
    {
        lock (gate)
        {
            remarks.Add(text);
            Say($"{kind}: {text}");
        }
    }

    /// <summary>Prints lines of the report ahead of the rest. It fails once nobody reads them, so that a long listing ends.</summary>
    public void PrintEarly(string lines)
    {
        lock (gate)
        {
            if (exitCode is not null)
            {
                return;
            }

            status?.Clear();
            if (Terminal.OwnsProcess && ReportPlace == Terminal.Out && !OperatingSystem.IsWindows())
            {
                // The console's own stream hides a broken pipe.
                Draft.Explained("standard output", () => Posix.WriteAll(1, System.Text.Encoding.UTF8.GetBytes(lines)));
            }
            else
            {
                Draft.Explained("standard output", () => ReportPlace.Write(lines));
            }
        }
    }

    /// <summary>Finishes with a result that stands whatever else is missing, and names each piece that is.</summary>
    public int Conclude(Report report, int exitIfIncomplete, string? stopReason = null)
    {
        var missing = Deliveries.Missing(stopReason ?? limits.Reason);
        return Finish(missing.Count == 0 ? report : report.Lacking(missing, exitIfIncomplete));
    }

    /// <summary>Prints the report, unless one was printed already.</summary>
    public int Finish(Report report)
    {
        lock (gate)
        {
            if (exitCode is null)
            {
                status?.Clear();
                var failures = Deliveries.Failures;
                report = Options.ShowsStatistics ? new StatisticsReport(ReadAccounts()).AddTo(report) : report;
                report.ExitCode = failures.Count > 0 && report.ExitCode != ExitCode.Fault ? ExitCode.BadInput : report.ExitCode;
                AddRemarksTo(report);
                report = Terminal.Dialect?.Retell(report) ?? report;
                if (ReportPlace.TryWrite(report.Render(Options.AsJson)) is { } cause)
                {
                    failures.Add($"standard output: cannot be written: {cause}");
                    report.ExitCode = report.ExitCode == ExitCode.Fault ? ExitCode.Fault : ExitCode.BadInput;
                }

                report.Notes.Concat(failures.Select(failure => $"error: {failure}")).ToList().ForEach(Say);
                exitCode = report.ExitCode;
            }

            return exitCode.Value;
        }
    }

    public void Dispose() => limits.Dispose();

    /// <summary>After an error nobody takes an old file for this run's.</summary>
    private void AddRemarksTo(Report report)
    {
        if (report.ExitCode != ExitCode.BadInput)
        {
            foreach (var note in Deliveries.Stale.Select(path => $"{path} is from an earlier run: this one has not written it"))
            {
                remarks.Add(note);
                report.Note($"note: {note}");
            }
        }

        if (remarks.Count > 0)
        {
            report.Field("notes", remarks);
        }
    }

    private void PollLimits()
    {
        limits.Poll();
        if (Terminal.OwnsProcess)
        {
            OwnProcess.StopBeforeProcessorLimit(limits, Options.Threads);

            // Z3 and thread stacks are outside the managed heap.
            if (Options.MemoryBytes is { } bytes && Environment.WorkingSet > (bytes * 1.25) + (64 << 20))
            {
                limits.Stop(Limits.MemoryReason);
            }
        }
    }

    private void AbandonDrafts()
    {
        if (Terminal.OwnsProcess)
        {
            Draft.AbandonAll();
        }
    }

    private void Guard(Func<Session, int> work, Func<Session, string, int> giveUp)
    {
        try
        {
            work(this);
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, limits.Reason) is { } reason)
        {
            giveUp(this, reason);
        }
        catch (Exception exception)
        {
            var isUsers = exception is InputException or UsageException or IOException or UnauthorizedAccessException;
            var message = isUsers
                ? exception.Message
                : $"internal fault, please report it: {exception.GetType().Name}: {exception.Message}";
            Finish(new Report(isUsers ? ExitCode.BadInput : ExitCode.Fault).Field("error", message).Note($"error: {message}"));
        }
    }

    private Accounts ReadAccounts() => statistics.Read(() => Channel.Elapsed);

    private void Log(string? line)
    {
        lock (gate)
        {
            if (line is not null && Options.IsVerbose && exitCode is null && !isInDialogue)
            {
                status?.Clear();
                Aside.TryWrite(line + "\n");
            }
        }
    }

    private void ShowProgress()
    {
        lock (gate)
        {
            Log(Options.IsVerbose ? narrator.Summary(Channel.Elapsed, ReadAccounts) : null);
            var isWatched = Terminal.OwnsProcess && !Console.IsErrorRedirected && !isInDialogue;
            if (isWatched && exitCode is null && narrator.Activity is { } activity && Seconds > 0.3)
            {
                (status ??= new StatusLine(Terminal.Error)).Show(activity, Channel.Elapsed);
            }
        }
    }
}
