using System.CommandLine;
using SymbSk.Bdd;
using SymbSk.Commands;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Cli;

/// <summary>
/// One command on a terminal: its signals, its progress and its single report. The work runs on a thread of its own, so that
/// a limit ends the process on time even in a phase that does not look at the token.
/// </summary>
internal sealed class Session(Terminal terminal)
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(150);

    private readonly Narrator narrator = new();
    private readonly Lock gate = new();
    private Subcommand command = null!;
    private Run run = null!;
    private StatusLine? status;
    private bool isInDialogue;
    private int? exitCode;

    public Host Host => new()
    {
        HasRedirectedInput = terminal.HasRedirectedInput,
        Say = Say,
        PrintEarly = PrintEarly,
        BeginDialogue = BeginDialogue,
        ShowsStrategy = terminal.Dialect is { MayShowStrategy: true } dialect ? dialect.Shows : null,
        Script = terminal.Dialect?.Script ?? new(),
        HasOwnLines = terminal.Dialect is not null,
    };

    /// <summary>Where lines other than the report go: beside it, unless a program reads that or an output has taken its place.</summary>
    private TextWriter Aside =>
        command.AsJson || run.Outputs.UsesStandardOutput || terminal.Dialect is not null ? terminal.Error : terminal.Out;

    private TextWriter ReportPlace => run.Outputs.UsesStandardOutput && terminal.Dialect is null ? terminal.Error : terminal.Out;

    public int Execute(Subcommand subcommand, ParseResult parsed)
    {
        command = subcommand;
        var options = command.ReadOptions(parsed);

        // A process of our own has its heap limited, and so needs no polling of it.
        using var owned = new Run(terminal.OwnsProcess ? options with { MemoryLimit = null } : options, CancellationToken.None);
        run = owned;
        run.Channel.Listen(happening => Log(narrator.Hear(happening)));
        if (terminal.OwnsProcess)
        {
            OwnProcess.StopOnSignals(run.Limits);
            OwnProcess.LimitHeap(options.MemoryLimit);
        }

        if (DeepStack.TryStart(Work) is { } worker)
        {
            Watch(worker, options);
        }
        else
        {
            GiveUp(Limits.MemoryReason);
        }

        lock (gate)
        {
            AbandonDrafts();
            return exitCode ?? ExitCode.Fault;
        }
    }

    private void Work()
    {
        try
        {
            Finish(command.Execute(run));
        }
        catch (Exception exception) when (run.StopsFor(exception))
        {
            GiveUp(run.StopReason!);
        }
        catch (Exception exception)
        {
            Finish(command.Fail(Errors.Describe(exception), Errors.IsUsers(exception) ? ExitCode.BadInput : ExitCode.Fault));
        }
    }

    private void Watch(Thread worker, JobOptions options)
    {
        TimeSpan? stoppedAt = null;
        while (!worker.Join(10) && exitCode is null)
        {
            run.Limits.Poll();
            if (terminal.OwnsProcess)
            {
                OwnProcess.PollLimits(run.Limits, options.Threads, options.MemoryLimit);
            }

            stoppedAt ??= run.Token.IsCancellationRequested ? run.Channel.Elapsed : null;
            if (run.Channel.Elapsed - stoppedAt > Grace)
            {
                GiveUp(run.Limits.Reason);
            }

            ShowProgress();
        }
    }

    private void GiveUp(string reason)
    {
        AbandonDrafts();
        run.StopReason = reason;
        Finish(command.GiveUp(run));
    }

    /// <summary>Prints the report, unless one was printed already.</summary>
    private void Finish(Report own)
    {
        lock (gate)
        {
            if (exitCode is not null)
            {
                return;
            }

            status?.Clear();
            var (report, text) = Render(terminal.Dialect?.Retell(own) ?? own);
            if (ReportPlace.TryWrite(text) is { } cause)
            {
                report.Aside($"error: standard output: cannot be written: {cause}");
                report.ExitCode = report.ExitCode == ExitCode.Fault ? ExitCode.Fault : ExitCode.BadInput;
            }

            report.Asides.ForEach(Say);
            exitCode = report.ExitCode;
        }
    }

    /// <summary>JSON holds every move that was listed, and may not fit into memory.</summary>
    private (Report Report, string Text) Render(Report report)
    {
        try
        {
            return (report, report.Render(command.AsJson));
        }
        catch (OutOfMemoryException)
        {
            run.StopReason = Limits.MemoryReason;
            var stopped = command.Stopped(run);
            return (stopped, stopped.Render(command.AsJson));
        }
    }

    /// <summary>Takes the status line away for good.</summary>
    private (TextReader In, TextWriter Out) BeginDialogue()
    {
        lock (gate)
        {
            isInDialogue = true;
            status?.Clear();
            return (terminal.In(), Aside);
        }
    }

    private void Say(string message)
    {
        lock (gate)
        {
            status?.Clear();
            terminal.Error.TryWrite(message + terminal.Error.NewLine);
        }
    }

    /// <summary>It fails once nobody reads the lines, so that a long listing ends.</summary>
    private void PrintEarly(string lines)
    {
        lock (gate)
        {
            if (exitCode is not null)
            {
                return;
            }

            status?.Clear();
            if (terminal.OwnsProcess && ReportPlace == terminal.Out && !OperatingSystem.IsWindows())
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

    private void AbandonDrafts()
    {
        if (terminal.OwnsProcess)
        {
            Draft.AbandonAll();
        }
    }

    private void Log(string? line)
    {
        lock (gate)
        {
            if (line is not null && command.IsVerbose && exitCode is null && !isInDialogue)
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
            var elapsed = run.Channel.Elapsed;
            Log(command.IsVerbose ? narrator.Summary(elapsed, () => command.Accounts(run)) : null);
            var isWatched = terminal.OwnsProcess && !Console.IsErrorRedirected && !isInDialogue;
            if (isWatched && exitCode is null && narrator.Activity is { } activity && elapsed.TotalSeconds > 0.3)
            {
                (status ??= new StatusLine(terminal.Error)).Show(activity, elapsed);
            }
        }
    }
}
