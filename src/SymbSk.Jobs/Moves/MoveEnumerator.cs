using System.Diagnostics;
using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Incremental;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Jobs;

/// <summary>
/// Lists the winning assignments of the outermost block. Each move that is found is forbidden by a clause, and one incremental
/// solver is asked again, until it says "false". A universal block is the existential one of the negation.
/// </summary>
internal sealed class MoveEnumerator
{
    private readonly Formula formula;
    private readonly SolveOptions options;
    private readonly string[] names;

    /// <summary>The formula or its negation, the stack that holds it with the forbidden moves, and the solver of that.</summary>
    private (Formula Subject, AssertionStack Stack, IncrementalSolver Solver)? search;

    public MoveEnumerator(Formula formula, SolveOptions options)
    {
        this.options = options;
        this.formula = formula.Prefix is { HasDependencySets: true, OutermostLevel: 1 }
            ? throw new UsageException("the universals of a DQBF have no move that wins on its own")
            : formula.WithUnusedVariables();
        names = [.. this.formula.Move(options.Project).Select(variable => this.formula.Names[variable])];
    }

    /// <summary>Under a check and after the last move, what has been verified.</summary>
    public string? Verified { get; private set; }

    /// <summary>The next move, or null after the last. Under a check, each is proved to win before it is returned.</summary>
    public Dictionary<string, bool>? Next(Run run)
    {
        var race = run.RaceFor(options);
        Deciding.RequireFeasible(formula, race);
        var (subject, stack, solver) = search ??= Begin();
        var finding = solver.Solve(new Question(stack, [], []), race, run.Channel, run.NewBudget());
        if (finding.Answer == Answer.False)
        {
            Verified = options.Check ? VerifyEnd(run, finding) : null;
            return null;
        }

        Debug.Assert(finding.Answer == Answer.True, "A limit is an exception here, and no answer.");
        var played = finding.Move.ToDictionary(literal => literal.Variable);
        Literal[] literals = [.. names.Select(name => played[subject.VariableNamed(name)])];
        stack.Require(Array.ConvertAll(literals, literal => ~literal));
        var move = literals.ToDictionary(literal => subject.Names[literal.Variable], literal => !literal.IsNegative);
        if (options.Check)
        {
            var decision = run.Decide(formula.After(move));
            run.Confirm(
                new MoveWins(formula, move),
                decision.HasFunctions ? decision.Certificate : throw new OwnEvidenceException("a move that was found does not win"));
        }

        return move;
    }

    private (Formula, AssertionStack, IncrementalSolver) Begin()
    {
        var subject = formula.Prefix.OutermostLevel == 0 ? formula : formula.Negated();
        var stack = AssertionStack.Of(subject);
        return (subject, stack, new IncrementalSolver(stack));
    }

    /// <summary>For a QBF, the certificate of the last "false" proves that the list is complete. A false DQBF need not have one.</summary>
    private string VerifyEnd(Run run, Finding end)
    {
        if (formula.Prefix.HasDependencySets)
        {
            return "each move wins";
        }

        run.Confirm(new HasAnswer(end.Question.Formula, Answer.False), end.Certificate(run.RaceFor(options), run.NewBudget()));
        return "each move wins, and no other does";
    }
}
