using SymbSk.SmtLib;
using SymbSk.Solving.Incremental;
using SymbSk.Solving.Structure;
using SymbSk.Words;

namespace SymbSk.Jobs;

/// <summary>
/// Most dialogues ask many easy questions without a quantifier, which share their first assertions. One SAT solver keeps the gates and
/// the learned clauses of those, and takes the assertions as assumptions. It gives no evidence.
/// </summary>
internal sealed class KeptSmtSolver
{
    /// <summary>Its tables hold every expression that it has seen.</summary>
    private const int MostCalls = 1000;
    private const long MostGates = 1 << 20;

    private readonly KeptBudget budget;
    private readonly Elaborator elaborator;
    private readonly WordSolver solver;
    private readonly HashSet<Term> sized = [];
    private int calls;
    private int firstVariableCount;

    public KeptSmtSolver(Source source, Tuning tuning)
    {
        budget = new KeptBudget(tuning) { Payer = Budget.Unlimited };
        elaborator = new Elaborator(source, new Terms(budget));
        solver = new WordSolver(elaborator.Terms, budget);
    }

    /// <summary>Whether what was popped costs more than a new start would.</summary>
    public bool IsWorn => calls >= MostCalls || elaborator.HasInterpreted
        || solver.VariableCount > (2 * firstVariableCount) + budget[Tunables.KeptWordVariables];

    /// <summary>Null if the question is not easy. The model lasts until the next call.</summary>
    public SmtAnswer? TryDecide(SmtQuery query, Budget payer)
    {
        budget.Payer = payer;
        Term[] assertions = [.. query.Assertions.Select(assertion => elaborator.TermOf(assertion.Expression))];
        if (Blaster.Size(assertions.Where(assertion => !sized.Contains(assertion))) > MostGates)
        {
            return null;
        }

        sized.UnionWith(assertions);
        var isSatisfiable = solver.SolveWithin(budget[Tunables.KeptWordConflicts], elaborator.Terms.And(assertions));
        firstVariableCount = calls++ == 0 ? solver.VariableCount : firstVariableCount;
        budget.Payer = Budget.Unlimited;
        return isSatisfiable is { } found
            ? new SmtAnswer(Answers.Of(found)) { Model = new(() => new SmtModel(elaborator, solver.ValueOf, _ => null)) }
            : null;
    }
}
