using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Abstraction;

/// <summary>One SAT solver per block (<see cref="ClausalAbstraction"/>). Its strategies are decision lists.</summary>
internal sealed class AbstractionEngine : IEngine
{
    /// <summary>Whether every block also sees the whole matrix, with the deeper variables at its own disposal.</summary>
    public bool LooksAhead { get; init; }

    public string Name => LooksAhead ? "lookahead" : "abstraction";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Abstraction;

    public bool Accepts(View view, Tuning tuning) => !view.Prefix.HasDependencySets && (!LooksAhead || PaysToLookAhead(view, tuning));

    public Verdict? Solve(View view, Turn turn) => new ClausalAbstraction(view, LooksAhead, turn).Solve();

    /// <summary>With two blocks there is nothing ahead. The input's clauses measure the matrix, since a circuit has none.</summary>
    private static bool PaysToLookAhead(View view, Tuning tuning)
    {
        var blocks = view.Prefix.Blocks.Length;
        return blocks - view.Prefix.OutermostLevel > 2
            && (long)blocks * view.Input.Formula.Cnf.Clauses.Count < tuning[Tunables.LookaheadSize];
    }
}
