using SymbSk.Checking;
using SymbSk.Commands;
using SymbSk.Jobs;

namespace SymbSk.Native;

/// <summary>What a solver's handle stands for. symbsk.h says what each operation means.</summary>
internal sealed class NativeSolver : IDisposable
{
    private readonly Clauses clauses = new();
    private readonly IncrementalJob job;
    private Exception? spoiledBy;
    private LazyAnswer? last;

    /// <summary>The assumptions of the last answer, and then those that it rests on, once that was asked.</summary>
    private HashSet<Signal> assumed = [];
    private HashSet<Signal>? core;
    private HashSet<Literal>? move;

    public NativeSolver() => job = new IncrementalJob(clauses.Stack);

    public Calls Calls { get; } = new();

    public NativeText MessageText { get; } = new();

    public NativeText FileText { get; } = new();

    public LazyAnswer Last => last is { Answer: not Answer.Unknown } ? last : throw new UsageException("there is no answer to ask about");

    /// <summary>For the calls that cannot return an error.</summary>
    public void Feed<T>(T argument, Action<Clauses, T> feed)
    {
        try
        {
            feed(clauses, argument);
        }
        catch (Exception exception)
        {
            spoiledBy ??= exception;
            throw;
        }
    }

    public void Push() => clauses.Closed().Push();

    public void Pop() =>
        (clauses.Closed() is { HasOpenFrame: true } stack ? stack : throw new UsageException("there is no push to pop")).Pop();

    public Answer Solve()
    {
        (last, move, core) = (null, null, null);
        var (assumptions, givens) = clauses.TakeAssumptions();
        if (spoiledBy is not null)
        {
            throw new UsageException($"an earlier call failed: {Border.Describe(spoiledBy)}");
        }

        assumed = [.. assumptions, .. givens.Select(clauses.Stack.Aig.Input)];
        clauses.Closed();
        last = Calls.Run(token => job.Solve(assumptions, givens, Calls.Options, token));
        Calls.Message = last?.Reason ?? Calls.Message;
        return last?.Answer ?? Answer.Unknown;
    }

    public Answer Solve(Formula formula)
    {
        (last, move, core) = (null, null, null);
        last = Calls.InRun(run => LazyAnswer.Of(run, formula));
        return last?.Answer ?? Answer.Unknown;
    }

    public int Value(int number)
    {
        move ??= [.. Last.Move];
        return clauses.Find(number) is not { } literal ? 0 : move.Contains(literal) ? number : move.Contains(~literal) ? -number : 0;
    }

    public bool HasFailed(int number)
    {
        core ??= Calls.InRun(Last.Core)?.ToHashSet() ?? assumed;
        return clauses.Find(number) is { } literal && core.Contains(clauses.Stack.Aig.Input(literal));
    }

    /// <summary>Runs a command. The formula, the evidence and the text stand in the place of standard input.</summary>
    public Report? Run(string[] arguments, Formula? formula, HeldEvidence? evidence, string? text = null)
    {
        var host = new Host { IsLibrary = true, Defaults = Calls.Options, Formula = formula, Evidence = evidence?.Evidence, Text = text };
        Report Call(CancellationToken token) => CommandTable.Call(arguments, host, token);
        var report = Calls.Run(token => evidence is null ? Call(token) : evidence.Use(() => Call(token)));
        Calls.Message = report?.Result!.Reason ?? Calls.Message;
        return report;
    }

    public CheckResult? Check(Formula formula, HeldEvidence held)
    {
        var result = Calls.InRun(run => held.Use(() => run.Check(formula, held.Evidence)));
        var play = result?.LosingPlay is { Count: > 0 } values
            ? $"; losing play: {string.Join(' ', values.Select(Assignments.Format))}"
            : "";
        Calls.Message = (result?.Message ?? Calls.Message) + play;
        return result;
    }

    public Forest? Forest(HeldEvidence held, Formula? formula) =>
        Calls.InRun(run => held.Use(() => run.ForestOf(held.Certificate, formula)));

    public string? Text(HeldEvidence held, string format) => format != "aig" && CertificateFiles.Extensions.Contains($".{format}")
        ? Calls.InRun(run => held.Use(() => OutputFile.ToText(held.Certificate.Writer($"{format}:-", run.NewBudget()))))
        : throw new UsageException("the format is one of aag blif v smt2 dddmp dot svg html");

    public void Dispose()
    {
        MessageText.Dispose();
        FileText.Dispose();
    }
}
