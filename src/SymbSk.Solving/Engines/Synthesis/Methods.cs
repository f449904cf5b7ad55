using SymbSk.Solving.Engines.Diagrams;
using SymbSk.Solving.Portfolio;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>A way of solving a part. It may give up, with null.</summary>
internal sealed record Method(string Name, Tunable Share, Func<Part, Turn, Solution?> Solve);

/// <summary>The methods for the outputs that leave a real choice. Each wins somewhere, so they take turns.</summary>
internal static class Methods
{
    private static readonly Method[] All =
    [
        new("cases", Tunables.CasesShare, (part, turn) => Cases.Solve(part, copies: false, turn.Budget)),
        new("copies", Tunables.CopiesShare, (part, turn) => Cases.Solve(part, copies: true, turn.Budget)),
        new("repair", Tunables.RepairShare, (part, turn) => Repair.Solve(part, turn.Budget)),
        new("alternatives", Tunables.AlternativesShare, (part, turn) => Alternatives.Solve(part, turn.Budget)),
        new("diagrams", Tunables.DiagramsShare, OnDiagrams),
        new("cofactors", Tunables.CofactorsShare, (part, turn) => Cofactors.Solve(part, turn.Budget)),
    ];

    public static Method[] Chosen(Tuning tuning) => Array.FindAll(All, method => tuning[method.Share] > 0);

    /// <summary>For a part that is too small to be worth threads: each method in turn starts afresh, with ever more work.</summary>
    /// <returns>Null if no attempt of at most this much work succeeds.</returns>
    public static Solution? SolveInTurn(Part part, long mostWork, Budget budget)
    {
        for (long work = budget[Tunables.FirstAttempt]; work <= mostWork; work *= 4)
        {
            foreach (var method in Chosen(budget.Tuning))
            {
                Solution Attempt(Budget capped) => method.Solve(part, new Turn(new RaceOptions(), Yields.Strategy, capped))!;
                if (budget.Within(work, Attempt) is { } solution)
                {
                    return solution;
                }
            }
        }

        return null;
    }

    private static Solution OnDiagrams(Part part, Turn turn)
    {
        var (functions, isTotal) = QuantifierElimination.EliminateOutputs(part.Circuit, turn);
        return new Solution(functions, isTotal);
    }
}
