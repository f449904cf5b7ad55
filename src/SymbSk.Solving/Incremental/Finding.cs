using SymbSk.Bdd;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Incremental;

/// <summary>The answer to a <see cref="Question"/>. Its certificate and its core are worked out when they are first asked for.</summary>
internal sealed class Finding(AssertionStack stack, Question question, Answer answer)
{
    private CircuitCertificate? certificate;

    public Question Question => question;

    public Answer Answer => answer;

    /// <summary>The winner's values for the variables that come before all of the loser's.</summary>
    public Literal[] Move { get; set; } = [];

    /// <summary>The recipe, if the engine that answered has one.</summary>
    public Func<Budget, Strategy>? Strategy { get; init; }

    /// <summary>Otherwise, the engine that is likeliest to find a strategy soon.</summary>
    public IEngine? Certifier { get; init; }

    /// <summary>The core, if the engine that answered knows it, or once it is worked out.</summary>
    public Signal[]? KnownCore { get; set; }

    /// <summary>Reads the move off the strategy.</summary>
    public Finding WithMove(Budget budget)
    {
        if (stack.OpeningOf(answer) is { Length: > 0 } opening)
        {
            certificate = Certify(Strategy!, question.Givens, budget);
            var strategy = certificate.ToStrategy(question.Formula);
            Move = Array.ConvertAll(opening, variable => variable.Is(strategy[variable] == Signal.True));
        }

        return this;
    }

    /// <summary>The assumptions under which alone the answer is still "false", or the givens under which it is still "true".</summary>
    public Signal[] Core(RaceOptions options, Budget budget)
    {
        var conditions = answer == Answer.False ? question.Assumptions : Array.ConvertAll(question.Givens, stack.Aig.Input);
        return KnownCore ??= conditions.Length == 0 ? [] : Replay(Certificate(options, budget), conditions, budget);
    }

    /// <summary>A strategy that opens with <see cref="Move"/>. If the engine kept none, a second race finds one.</summary>
    public CircuitCertificate Certificate(RaceOptions options, Budget budget)
    {
        if (certificate is not null)
        {
            return certificate;
        }

        if (Strategy is not null)
        {
            return certificate = Certify(Strategy, question.Givens, budget);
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

    /// <summary>The strategy loses no play under all these conditions, and the SAT solver says which of them it needed.</summary>
    private Signal[] Replay(CircuitCertificate functions, Signal[] conditions, Budget budget)
    {
        var strategy = functions.ToStrategy(question.Formula);
        var aig = strategy.Aig;
        Signal Played(Variable variable) => question.Formula.Prefix.Owner(variable) == answer ? strategy[variable] : aig.Input(variable);
        var copier = new AigCopier(stack.Aig, aig, Played);
        var (matrix, images) = (question.Matrix(aig, copier, Played), Array.ConvertAll(conditions, copier.Copy));
        var solver = new GateSolver(aig, budget, bothPolarities: false);
        solver.Assert(answer == Answer.False ? matrix : ~aig.And(matrix, aig.All(Array.ConvertAll(question.Assumptions, copier.Copy))));
        var core = solver.Solve(images) ? throw new InvalidOperationException("The strategy loses a play.") : solver.Core.ToHashSet();
        return [.. conditions.Where((_, index) => core.Contains(images[index])).Distinct()];
    }
}
