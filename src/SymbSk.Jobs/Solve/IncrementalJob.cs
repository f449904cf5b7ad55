using SymbSk.Solving;
using SymbSk.Solving.Incremental;

namespace SymbSk.Jobs;

/// <summary>
/// An answer whose evidence is built only when it is asked for, in a run with limits of its own. A limit there is an
/// <see cref="OperationCanceledException"/>.
/// </summary>
/// <param name="Answer">Unknown after a limit.</param>
/// <param name="Formula">Gives the formula that was solved, with its assumptions.</param>
/// <param name="Evidence">Gives the winner's strategy, or for a false DQBF a DQRAT proof.</param>
internal sealed record LazyAnswer(Answer Answer, Func<Formula> Formula, Func<Run, Evidence> Evidence)
{
    /// <summary>Why the answer is unknown.</summary>
    public string? Reason { get; init; }

    /// <summary>The winner's values for the variables that come before all of the loser's.</summary>
    public Literal[] Move { get; init; } = [];

    /// <summary>Gives assumptions that are enough for the answer.</summary>
    public Func<Run, Signal[]> Core { get; init; } = _ => [];

    /// <summary>Decides a whole formula.</summary>
    public static LazyAnswer Of(Run run, Formula formula)
    {
        var decision =
            run.Decide(formula, run.RaceFor() with { Proof = formula.Prefix.HasDependencySets ? ProofKind.Dqrat : ProofKind.None });
        return new LazyAnswer(decision.Answer, () => formula, later =>
            decision.Under(later.NewBudget()).HasFunctions ? decision.Certificate : decision.Proof);
    }
}

/// <summary>Solves a stack of assertions again and again, as it changes. What one call learns serves the later ones.</summary>
internal sealed class IncrementalJob(AssertionStack stack)
{
    private readonly IncrementalSolver solver = new(stack);

    /// <param name="assumptions">Signals of the stack's AIG that are required in this call alone.</param>
    /// <param name="givens">Universal literals that the opponent has to play in this call.</param>
    /// <param name="options">Of these the engines, the limits and the events count.</param>
    /// <param name="cancellation">Ends the call with the answer unknown. The solver can go on afterwards.</param>
    public LazyAnswer Solve(Signal[] assumptions, Literal[] givens, SolveOptions options, CancellationToken cancellation)
    {
        var question = new Question(stack, assumptions, givens);
        try
        {
            var finding = Run.Require(
                options, run => solver.Solve(question, run.RaceFor(options), run.Channel, run.NewBudget()), cancellation);
            return new LazyAnswer(finding.Answer, () => question.Formula, run => finding.Certificate(run.RaceFor(options), run.NewBudget()))
            {
                Move = finding.Move,
                Core = run => finding.Core(run.RaceFor(options), run.NewBudget()),
            };
        }
        catch (OperationCanceledException limit)
        {
            return new LazyAnswer(
                Answer.Unknown, () => question.Formula, _ => throw new InvalidOperationException("An unknown answer has no certificate."))
            {
                Reason = limit.Message,
            };
        }
    }
}
