using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Cli;

/// <summary>
/// One run of a command: its limits, its signals and its single report. The work runs on a thread of its own, so that
/// a limit ends the run on time even in a phase that does not look at the token.
/// </summary>
internal sealed class Session : IDisposable, IProgress<string>
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(150);

    private readonly Limits limits;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly bool asJson;
    private readonly long? memoryBytes;
    private StatusLine? status;
    private int? exitCode;

    public Session(Terminal terminal, TimeSpan? timeout, long? memoryBytes, bool strict, bool asJson)
    {
        (Terminal, this.asJson, this.memoryBytes) = (terminal, asJson, memoryBytes);
        limits = new Limits(timeout, terminal.OwnsProcess ? null : memoryBytes, CancellationToken.None);
        Reading = new ReadOptions { Strict = strict, OnWarning = warning => Say($"warning: {warning}"), Cancellation = Token };
        if (terminal.OwnsProcess)
        {
            OwnProcess.StopOnSignals(limits);
            OwnProcess.LimitHeap(memoryBytes);
        }
    }

    public Terminal Terminal { get; }

    public ReadOptions Reading { get; }

    public Deliveries Deliveries { get; } = new();

    public CancellationToken Token => limits.Token;

    public double Seconds => Math.Round(clock.Elapsed.TotalSeconds, 3);

    /// <summary>What the status line says is going on. Null keeps the line away, for a command that talks to the user.</summary>
    public string? Phase { get; set; } = "reading";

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
            stoppedAt ??= Token.IsCancellationRequested ? clock.Elapsed : null;
            if (clock.Elapsed - stoppedAt > Grace)
            {
                AbandonDrafts();
                giveUp(this, limits.Reason);
            }

            ShowStatus();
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
        Phase = $"writing {path}";
        using var draft = Draft.Write(path, writer());
        if (inspect is not null)
        {
            Phase = $"checking {path}";
            using var source = draft.Read(new ReadOptions { Cancellation = Token });
            inspect(source);
        }

        draft.Publish();
    });

    /// <summary>Ends the work if a library call came back empty-handed because of a limit.</summary>
    public void ThrowIfStopped() => Token.ThrowIfCancellationRequested();

    void IProgress<string>.Report(string value) => Phase = value;

    /// <summary>Takes the status line away, and returns where to talk to a player. With JSON that is standard error.</summary>
    public TextWriter BeginDialogue()
    {
        lock (gate)
        {
            Phase = null;
            status?.Clear();
            return asJson || Deliveries.UsesStandardOutput ? Terminal.Error : Terminal.Out;
        }
    }

    public void Say(string message)
    {
        lock (gate)
        {
            status?.Clear();
            Print(Terminal.Error, message + Terminal.Error.NewLine);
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
                if (Print(Deliveries.UsesStandardOutput ? Terminal.Error : Terminal.Out, report.Render(asJson)) is { } cause)
                {
                    failures.Add($"standard output: cannot be written: {cause}");
                }

                report.Notes.Concat(failures.Select(failure => $"error: {failure}")).ToList().ForEach(Say);
                exitCode = failures.Count > 0 && report.ExitCode != ExitCode.Fault ? ExitCode.BadInput : report.ExitCode;
            }

            return exitCode.Value;
        }
    }

    public void Dispose() => limits.Dispose();

    /// <summary>Returns why the text could not be written, if it could not.</summary>
    private static string? Print(TextWriter writer, string text)
    {
        try
        {
            writer.Write(text);
            writer.Flush();
            return null;
        }
        catch (Exception exception) when (Draft.CauseOf(exception) is { } cause)
        {
            return cause;
        }
    }

    private void PollLimits()
    {
        limits.Poll();
        if (Terminal.OwnsProcess)
        {
            OwnProcess.StopBeforeProcessorLimit(limits);

            // Z3 and thread stacks are outside the managed heap.
            if (memoryBytes is not null && Environment.WorkingSet > (memoryBytes * 1.25) + (64 << 20))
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

    private void ShowStatus()
    {
        lock (gate)
        {
            if (Terminal.OwnsProcess && !Console.IsErrorRedirected && exitCode is null && Phase is { } phase && Seconds > 0.3)
            {
                (status ??= new StatusLine(Terminal.Error)).Show(phase, clock.Elapsed);
            }
        }
    }
}
