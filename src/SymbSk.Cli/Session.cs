using System.Diagnostics;
using System.Runtime.InteropServices;
using SymbSk.Bdd;

namespace SymbSk.Cli;

/// <summary>
/// One run of a command: its limits, its signals and its single report. The work runs on a thread of its own, so that
/// a limit ends the run on time even in a phase that does not look at the token.
/// </summary>
internal sealed class Session : IDisposable, IProgress<string>
{
    public const int MinMegabytes = 16;
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(150);

    private readonly CancellationTokenSource interrupt = new();
    private readonly Limits limits;
    private readonly List<PosixSignalRegistration> signals = [];
    private readonly List<string> outputs = [];
    private readonly List<string> failedWrites = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly bool asJson;
    private readonly long? memoryBytes;
    private StatusLine? status;
    private int? exitCode;

    public Session(Terminal terminal, double? seconds, int? megabytes, bool strict, bool asJson)
    {
        (Terminal, this.asJson, memoryBytes) = (terminal, asJson, (long?)megabytes << 20);
        limits = new Limits(
            seconds is { } limit ? TimeSpan.FromSeconds(limit) : null,
            terminal.OwnsProcess ? null : memoryBytes,
            interrupt.Token);
        Reading = new ReadOptions { Strict = strict, OnWarning = warning => Say($"warning: {warning}"), Cancellation = Token };
        if (!terminal.OwnsProcess)
        {
            return;
        }

        if (memoryBytes is { } bytes)
        {
            // An allocation beyond the limit then fails at once, and only the engine that made it leaves the race.
            AppContext.SetData("GCHeapHardLimit", (ulong)bytes);
            GC.RefreshMemoryLimit();
        }

        foreach (var signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM])
        {
            signals.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                interrupt.Cancel();
            }));
        }
    }

    public Terminal Terminal { get; }

    public ReadOptions Reading { get; }

    public CancellationToken Token => limits.Token;

    public double Seconds => Math.Round(clock.Elapsed.TotalSeconds, 3);

    /// <summary>What the status line says is going on. Null keeps the line away, for a command that talks to the user.</summary>
    public string? Phase { get; set; } = "reading";

    public int Run(Func<Session, int> work, Func<Session, string, int> giveUp)
    {
        var worker = new Thread(() => Guard(work, giveUp), DeepStack.Bytes) { IsBackground = true };
        worker.Start();
        TimeSpan? cancelledAt = null;
        while (!worker.Join(20) && exitCode is null)
        {
            cancelledAt ??= Token.IsCancellationRequested ? clock.Elapsed : null;
            if (clock.Elapsed - cancelledAt > Grace)
            {
                giveUp(this, limits.Reason);
            }
            else if (Terminal.OwnsProcess && memoryBytes is not null && Environment.WorkingSet > (memoryBytes * 1.25) + (64 << 20))
            {
                // Z3 and thread stacks are outside the managed heap.
                giveUp(this, Limits.MemoryReason);
            }

            ShowStatus();
        }

        lock (gate)
        {
            outputs.ForEach(OutputFile.DiscardDraft);
            return exitCode ?? ExitCode.Fault;
        }
    }

    /// <summary>Makes sure now that an output can be written later, and that it would not replace an input.</summary>
    public void Reserve(string path, params string[] inputs)
    {
        if (path.Length == 0 || inputs.Concat(outputs).Any(other => other.Length > 0 && Path.GetFullPath(other) == Path.GetFullPath(path)))
        {
            throw new UsageException($"'{path}' cannot be an output: it is empty, an input, or named twice");
        }

        OutputFile.Probe(path);
        lock (gate)
        {
            outputs.Add(path);
        }
    }

    /// <summary>Writes an output. A failure is kept for the report, so that the answer and the other outputs are not lost.</summary>
    public void Write(string path, Action save)
    {
        Phase = $"writing {path}";
        try
        {
            save();
        }
        catch (Exception exception) when (exception is IOException or UsageException)
        {
            failedWrites.Add($"error: {exception.Message}");
        }
    }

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
            return asJson ? Terminal.Error : Terminal.Out;
        }
    }

    public void Say(string message)
    {
        lock (gate)
        {
            status?.Clear();
            Terminal.Error.WriteLine(message);
        }
    }

    /// <summary>Prints the report, unless one was printed already.</summary>
    public int Finish(Report report)
    {
        lock (gate)
        {
            if (exitCode is null)
            {
                status?.Clear();
                Terminal.Out.Write(report.Render(asJson));
                Terminal.Out.Flush();
                report.Notes.Concat(failedWrites).ToList().ForEach(Say);
                exitCode = failedWrites.Count > 0 ? ExitCode.BadInput : report.ExitCode;
            }

            return exitCode.Value;
        }
    }

    public void Dispose()
    {
        signals.ForEach(signal => signal.Dispose());
        limits.Dispose();
        interrupt.Dispose();
    }

    private void Guard(Func<Session, int> work, Func<Session, string, int> giveUp)
    {
        try
        {
            work(this);
        }
        catch (Exception exception) when (exception is OperationCanceledException or OutOfMemoryException or BddLimitException)
        {
            giveUp(this, exception is OperationCanceledException ? limits.Reason : Limits.MemoryReason);
        }
        catch (Exception exception)
        {
            var isUsers = exception is InputException or UsageException or IOException;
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
