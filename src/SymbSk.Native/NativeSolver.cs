using System.Text;
using SymbSk.Bdd;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Forests;
using SymbSk.Solving.Incremental;
using SymbSk.Solving.Reporting;

namespace SymbSk.Native;

/// <summary>What a solver's handle stands for. symbsk.h says what each operation means.</summary>
internal sealed class NativeSolver : IDisposable
{
    private readonly Clauses clauses = new();
    private readonly IncrementalSolver solver;
    private Exception? spoiledBy;

    /// <summary>The last answer, if it was about the clauses.</summary>
    private Finding? finding;

    /// <summary>The last answer, if it was about a whole formula.</summary>
    private (Formula Formula, Decision Decision)? decided;
    private HashSet<Literal>? move;
    private HashSet<Signal>? core;

    public NativeSolver() => solver = new IncrementalSolver(clauses.Ledger);

    public Calls Calls { get; } = new();

    public NativeText MessageText { get; } = new();

    public NativeText FileText { get; } = new();

    public Formula Formula => decided?.Formula ?? Finding.Question.Formula;

    private Finding Finding => finding ?? throw new UsageException("there is no answer to ask about");

    /// <summary>For the calls that cannot return an error.</summary>
    public int Feed<T>(T argument, Action<Clauses, T> feed)
    {
        try
        {
            feed(clauses, argument);
            return 1;
        }
        catch (Exception exception)
        {
            spoiledBy ??= exception;
            throw;
        }
    }

    public void Push() => clauses.Closed().Push();

    public void Pop() =>
        (clauses.Closed() is { HasOpenFrame: true } ledger ? ledger : throw new UsageException("there is no push to pop")).Pop();

    public Answer Solve()
    {
        (finding, decided, move, core) = (null, null, null, null);
        var (assumptions, givens) = clauses.TakeAssumptions();
        _ = spoiledBy is null ? clauses.Closed() : throw new UsageException($"an earlier call failed: {Border.Describe(spoiledBy)}");
        solver.Options = Calls.Options;
        finding = Calls.Run(budget => solver.Solve(assumptions, givens, budget.Token) is var found && found.Answer != Answer.Unknown
            ? found
            : throw new OperationCanceledException(found.Reason));
        return finding?.Answer ?? Answer.Unknown;
    }

    public Answer Solve(Formula formula)
    {
        (finding, decided, move, core) = (null, null, null, null);
        var options = Calls.Options with { Proof = formula.Prefix.HasDependencySets ? ProofKind.Dqrat : ProofKind.None };
        var decision = Calls.Run(budget => Decision.Reach(formula, options, new Channel(), budget.Token));
        decided = decision is null ? null : (formula, decision);
        return decision?.Answer ?? Answer.Unknown;
    }

    public int Value(int number)
    {
        move ??= [.. Finding.Move];
        return clauses.Find(number) is not { } literal ? 0 : move.Contains(literal) ? number : move.Contains(~literal) ? -number : 0;
    }

    public bool HasFailed(int number)
    {
        var (found, aig) = (Finding, clauses.Ledger.Aig);
        core ??= Calls.Run<HashSet<Signal>>(budget =>
                [.. found.Core(Calls.Options, budget.Token), .. found.NeededGivens(Calls.Options, budget.Token).Select(aig.Input)])
            ?? [.. found.Question.Assumptions, .. found.Question.Givens.Select(aig.Input)];
        return clauses.Find(number) is { } literal && core.Contains(aig.Input(literal));
    }

    public Evidence? Certificate() => Calls.Run(budget => decided?.Decision.Under(budget) is { } decision
        ? decision.HasFunctions ? decision.Certificate : decision.Proof
        : Finding.Certificate(Calls.Options, budget.Token));

    public CheckResult? Check(Formula formula, HeldEvidence held)
    {
        var result = Calls.Run(budget => held.Use(() => Finished(Checker.Check(formula, held.Evidence, budget))));
        var play = result?.LosingPlay?.Select(pair => $"{pair.Key}={(pair.Value ? 1 : 0)}").ToArray() ?? [];
        Calls.Message = (result?.Message ?? Calls.Message) + (play.Length == 0 ? "" : $"; losing play: {string.Join(' ', play)}");
        return result;
    }

    /// <summary>Only a strategy that wins has freedom to use, so it is checked first.</summary>
    public Forest? Forest(HeldEvidence held, Formula? formula) => Calls.Run(budget => held.Use(() => DeepStack.Run(() =>
        formula is null ? Unchecked(held.Certificate, budget)
        : Finished(Checker.Check(formula, held.Certificate, budget)) is var outcome && outcome.Validity == Validity.Valid
            ? new ForestMaker(formula, ForestShape.Default, budget).Make(held.Certificate.For(outcome.Answer), Slack.Open)
            : throw new UsageException($"this is no certificate for the formula: {outcome.Message}"))));

    public string? Text(HeldEvidence held, string format) => Calls.Run(budget => held.Use(() => DeepStack.Run(() =>
    {
        using var stream = new MemoryStream();
        var name = format != "aig" && CertificateFiles.Extensions.Contains($".{format}")
            ? $"{format}:-"
            : throw new UsageException("the format is one of aag blif v dddmp dot svg html");
        var drawing = new DrawingOptions { IsForLibrary = true, IsClaim = held.Certificate.IsClaim };
        CertificateFiles.Writer(held.Certificate, name, drawing, budget)(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    })));

    public void Dispose()
    {
        MessageText.Dispose();
        FileText.Dispose();
    }

    private static Forest Unchecked(Certificate certificate, Budget budget)
    {
        var forest = certificate.ToForest(budget);
        forest.IsClaim = certificate.IsClaim;
        return forest;
    }

    private static CheckResult Finished(CheckResult result) =>
        result.IsAtLimit ? throw new OperationCanceledException(result.Message) : result;
}
