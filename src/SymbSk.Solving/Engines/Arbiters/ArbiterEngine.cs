using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Arbiters;

/// <summary>
/// Pedant's scheme (<see cref="HenkinExpansion"/>). A true formula gets the candidate functions, and a false one the plays
/// that beat every candidate. In a QBF those plays form a tree of moves, which is the universals' strategy.
/// </summary>
internal sealed class ArbiterEngine : IEngine
{
    /// <summary>Whether it first looks for the variables that their dependency sets define, and leaves if there is none.</summary>
    public bool ExtractsDefinitions { get; init; }

    public string Name => ExtractsDefinitions ? "definitions" : "arbiters";

    public Yields Gives => Yields.Answer | Yields.Strategy | Yields.Plays;

    public Engine Family => Engine.Expansion;

    /// <summary>In a QBF the scheme pays only with definitions, which the gates view has in place.</summary>
    public bool Accepts(View view, Tuning tuning) => view.Prefix.HasDependencySets
        || (view.Kind == ViewKind.Gates && view.Prefix.Universals.Any() && view.Prefix.Blocks.Length <= tuning[Tunables.ArbiterBlocks]);

    public Verdict? Solve(View view, Turn turn)
    {
        var circuit = view.Formula.Circuit;
        var expansion = new HenkinExpansion(circuit, ExtractsDefinitions, turn.Budget);
        var verdict = ExtractsDefinitions && !expansion.HasDefinitions ? null : expansion.Solve();
        return verdict is { Plays: { } plays } && !view.Prefix.HasDependencySets
            ? verdict with { Strategy = later => Countermodel(circuit, plays(later)!, later) }
            : verdict;
    }

    private static Strategy Countermodel(Circuit circuit, List<Literal[]> plays, Budget budget)
    {
        var (prefix, strategy) = (circuit.Prefix, new Strategy(Answer.False));
        var expansion = new PartialExpansion(circuit, 0, tracksCores: false, keepsProof: true, budget);
        var values = new bool[prefix.VariableCount];
        foreach (var play in plays)
        {
            expansion.Add([.. play.GroupBy(prefix.Level).Select(move => move.ToArray())]);
        }

        if (expansion.TryMove(values))
        {
            throw new InvalidOperationException("The plays do not refute the formula.");
        }

        expansion.Extract(strategy, values, budget);
        return strategy;
    }
}
