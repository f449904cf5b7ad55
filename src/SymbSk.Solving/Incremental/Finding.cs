using SymbSk.Bdd;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Incremental;

/// <summary>The answer to a <see cref="Question"/>. Its certificate and its core are worked out when they are first asked for.</summary>
internal sealed class Finding(Ledger ledger, Question question, Answer answer)
{
    private CircuitCertificate? certificate;
    private Literal[]? neededGivens;

    public Question Question => question;

    public Answer Answer => answer;

    /// <summary>Why the answer is unknown.</summary>
    public string? Reason { get; init; }

    /// <summary>The winner's values for the variables that come before all of the loser's.</summary>
    public Literal[] Move { get; set; } = [];

    /// <summary>The recipe, if the engine that answered has one.</summary>
    public Func<Budget, Strategy>? Strategy { get; init; }

    /// <summary>Otherwise, the engine that is likeliest to find a strategy soon.</summary>
    public IEngine? Certifier { get; init; }

    /// <summary>The assumptions that "false" rests on, if the engine that answered knows them.</summary>
    public Signal[]? KnownCore { get; set; }

    /// <summary>Reads the move off the strategy.</summary>
    public Finding WithMove(Budget budget)
    {
        if (ledger.OpeningOf(answer) is { Length: > 0 } opening)
        {
            certificate = Certify(Strategy!, question.Givens, budget);
            var strategy = certificate.ToStrategy(question.Formula);
            Move = Array.ConvertAll(opening, variable => variable.Is(strategy[variable] == Signal.True));
        }

        return this;
    }

    /// <summary>A strategy that opens with <see cref="Move"/>. If the engine kept none, a second race finds one.</summary>
    /// <exception cref="OperationCanceledException">A limit of the options was reached, which the message names.</exception>
    public CircuitCertificate Certificate(SolveOptions options, CancellationToken cancellation) =>
        certificate ?? Limited(options, budget => Certificate(options, budget), cancellation);

    /// <summary>Assumptions under which alone the answer is still "false". "True" rests on none.</summary>
    public Signal[] Core(SolveOptions options, CancellationToken cancellation) =>
        KnownCore ??= answer == Answer.False ? Needed(question.Assumptions, options, cancellation) : [];

    /// <summary>Givens under which alone the answer is still "true". "False" rests on none.</summary>
    public Literal[] NeededGivens(SolveOptions options, CancellationToken cancellation) => neededGivens ??= Array.ConvertAll(
        answer == Answer.True ? Needed(Array.ConvertAll(question.Givens, ledger.Aig.Input), options, cancellation) : [],
        ledger.Aig.LiteralOf);

    private static T Limited<T>(SolveOptions options, Func<Budget, T> work, CancellationToken cancellation)
    {
        using var limits = new Limits(options.Timeout, options.MemoryLimit, cancellation);
        limits.Watch();
        try
        {
            return work(new Budget(options.Tuning, limits.Token));
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, limits.Reason) is { } reason)
        {
            throw new OperationCanceledException(reason, exception, cancellation);
        }
    }

    private CircuitCertificate Certificate(SolveOptions options, Budget budget)
    {
        if (certificate is not null)
        {
            return certificate;
        }

        if (Strategy is not null)
        {
            return certificate = Certify(Strategy, question.Givens, budget);
        }

        if (answer == Answer.Unknown)
        {
            throw new InvalidOperationException("An unknown answer has no certificate.");
        }

        var racing = options with { Lineup = [new Entrant(Certifier!, ViewKind.AsRead, budget[Tunables.KeptShare]), .. options.Lineup] };
        var (verdict, _) = Race.Run(question.After(Move), racing, new Goal(Yields.Answer | Yields.Strategy), new Channel(), budget.Token);
        return certificate = verdict.Answer == answer
            ? Certify(verdict.Strategy!, [.. Move, .. question.Givens], budget)
            : throw new InvalidOperationException("Two engines disagree on the answer.");
    }

    /// <summary>The formula that was solved does not read the played variables, so the winner's among them get their values here.</summary>
    private CircuitCertificate Certify(Func<Budget, Strategy> recipe, Literal[] played, Budget budget) => DeepStack.Run(() =>
    {
        var strategy = recipe(budget);
        foreach (var literal in played.Where(literal => question.Formula.Prefix.Owner(literal.Variable) == answer))
        {
            strategy[literal] = Signal.True;
        }

        return CircuitCertificate.Of(question.Formula, strategy);
    });

    private Signal[] Needed(Signal[] conditions, SolveOptions options, CancellationToken cancellation) =>
        conditions.Length == 0 ? [] : Limited(options, budget => Replay(Certificate(options, budget), conditions, budget), cancellation);

    /// <summary>The strategy loses no play under all these conditions, and the SAT solver says which of them it needed.</summary>
    private Signal[] Replay(CircuitCertificate functions, Signal[] conditions, Budget budget)
    {
        var strategy = functions.ToStrategy(question.Formula);
        var aig = strategy.Aig;
        Signal Played(Variable variable) => question.Formula.Prefix.Owner(variable) == answer ? strategy[variable] : aig.Input(variable);
        var copier = new AigCopier(ledger.Aig, aig, Played);
        var (matrix, images) = (question.Matrix(aig, copier, Played), Array.ConvertAll(conditions, copier.Copy));
        var solver = new GateSolver(aig, budget, bothPolarities: false);
        solver.Assert(answer == Answer.False ? matrix : ~aig.And(matrix, aig.All(Array.ConvertAll(question.Assumptions, copier.Copy))));
        var core = solver.Solve(images) ? throw new InvalidOperationException("The strategy loses a play.") : solver.Core.ToHashSet();
        return [.. conditions.Where((_, index) => core.Contains(images[index])).Distinct()];
    }
}
