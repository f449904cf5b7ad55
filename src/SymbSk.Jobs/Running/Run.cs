using System.Collections.Concurrent;
using SymbSk.Bdd;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>A job whose result can be read at any moment, also by another thread while the work is stuck.</summary>
internal interface IJob<out TResult>
{
    /// <summary>Does the job. A limit is an exception here, and what was done until then stays in the result.</summary>
    void Work();

    TResult Result();
}

/// <summary>What a job works on: the name of a file that it is to read, or a value that the caller has already.</summary>
internal sealed record Input<T>(string? Path, T? Value = null)
    where T : class
{
    public static implicit operator Input<T>(T value) => new(null, value);
}

/// <summary>One run of a job: its limits, its events, its files, and all that it has found so far.</summary>
internal sealed class Run : IDisposable
{
    public Run(JobOptions options, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        Options = options;
        Limits = new Limits(options.Timeout, options.MemoryLimit, cancellation);
        Outputs = new OutputFiles(this);
        Reading = options.Reading with { Top = null, Question = null, Cancellation = Token };
        Channel.Listen(options.OnEvent);
        FaultInjection.StopAtEvent(this);
    }

    public JobOptions Options { get; }

    /// <summary>Whoever makes the run must poll these, or have them watched.</summary>
    public Limits Limits { get; }

    public CancellationToken Token => Limits.Token;

    public Channel Channel { get; } = new();

    /// <summary>For the files beside the one that the job is about.</summary>
    public ReadOptions Reading { get; }

    public OutputFiles Outputs { get; }

    public Pieces Pieces { get; } = new();

    /// <summary>The checks that our own evidence has passed, in their order.</summary>
    public ConcurrentQueue<PassedCheck> PassedChecks { get; } = new();

    public ConcurrentQueue<string> Notes { get; } = new();

    public Answer KnownAnswer { get; set; }

    /// <summary>Why the work ended early, if it did.</summary>
    public string? StopReason { get; set; }

    /// <summary>Whether it ended because our own evidence was refused.</summary>
    public bool HasFault { get; private set; }

    /// <summary>Runs a job to its end or to a limit.</summary>
    public static TResult Complete<TResult>(JobOptions options, Func<Run, IJob<TResult>> create, CancellationToken cancellation)
    {
        using var run = new Run(options, cancellation);
        run.Limits.Watch();
        var job = create(run);
        try
        {
            return DeepStack.Run(() =>
            {
                job.Work();
                return job.Result();
            });
        }
        catch (Exception exception) when (run.StopsFor(exception))
        {
            return job.Result();
        }
    }

    /// <summary>For a call that has no way to say "unknown".</summary>
    /// <exception cref="OperationCanceledException">A limit was reached, which the message names.</exception>
    public static T Require<T>(JobOptions options, Func<Run, T> work, CancellationToken cancellation)
    {
        using var run = new Run(options, cancellation);
        run.Limits.Watch();
        try
        {
            return work(run);
        }
        catch (Exception exception) when (run.StopsFor(exception) && !run.HasFault)
        {
            throw new OperationCanceledException(run.StopReason, exception, cancellation);
        }
    }

    /// <summary>Whether the exception is a limit, or a refusal of our own evidence. If so, it is noted as the reason for the end.</summary>
    public bool StopsFor(Exception exception)
    {
        HasFault = exception is OwnEvidenceException;
        StopReason = HasFault ? $"internal fault, please report it: {exception.Message}" : Limits.ReasonOf(exception, Limits.Reason);
        return StopReason is not null;
    }

    public Budget NewBudget() => new(Options.Tuning, Token) { Threads = Options.Threads };

    /// <summary>Runs a phase, and counts its work.</summary>
    public T Measure<T>(Phase phase, string? subject, Func<Budget, T> work) => Channel.Measure(phase, subject, NewBudget(), work);

    /// <summary>Opens the file that the job is about, which is the one that a top model and a question are for.</summary>
    public Source Open(string path, bool mayLackTop = false, IReadOnlyList<string>? kept = null)
    {
        Channel.Begin(Phase.Reading);
        var source = Source.Open(path, Options.Reading with { MayLackTop = mayLackTop, Kept = kept, Cancellation = Token });
        if (Options.Reading.Top is not null && !FileKinds.Of(source).IsNetlist())
        {
            source.Dispose();
            throw new UsageException($"--top is for a circuit, and {path} is none");
        }

        return source;
    }

    /// <param name="input">The formula, or its file.</param>
    /// <param name="kept">For a condition, the patterns of <see cref="ReadOptions.Kept"/>.</param>
    public Formula Read(Input<Formula> input, IReadOnlyList<string>? kept = null) => input.Value ?? ReadFormula(input.Path!, kept);

    public Formula ReadFormula(string path, IReadOnlyList<string>? kept = null)
    {
        using var source = Open(path, kept: kept);
        return ReadFormula(source, path);
    }

    public static Formula ReadFormula(Source source, string path)
    {
        try
        {
            return Formula.Read(source);
        }
        catch (InputException fault) when (FileKinds.IsGame(path) && File.Exists(path))
        {
            throw new UsageException($"{fault.Message}. If this describes a game, 'symbsk generate {path}' prints its formula");
        }
    }

    public void Dispose() => Limits.Dispose();
}
