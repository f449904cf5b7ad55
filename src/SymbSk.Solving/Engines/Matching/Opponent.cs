using SymbSk.Solving.Rewriting.Circuits;

namespace SymbSk.Solving.Engines.Matching;

/// <summary>The formula as a SAT problem for the opponent of a player whose strategy is fixed.</summary>
internal static class Opponent
{
    /// <summary>Whether the formula is one move and one reply.</summary>
    public static bool MovesOnce(Prefix prefix) => prefix.Blocks.Length - prefix.OutermostLevel == 2;

    /// <summary>
    /// Has the opponent's goal, with all of its variables in one last block. An opponent that moves more than once has been spared
    /// those that this makes needless. One that moves once keeps all, so the goal is still the same function.
    /// </summary>
    public static CircuitSimplifier Simplifier(Circuit circuit, Answer player, Budget budget)
    {
        var levels = Variable.Range(circuit.Prefix.VariableCount).Select(variable => circuit.Prefix.Owner(variable) == player ? 1 : 2);
        var goal = new Circuit(new Prefix([.. levels]), circuit.Aig, circuit.Matrix ^ (player == Answer.True));
        var simplifier = new CircuitSimplifier(goal, budget) { KeepsUniversals = true };
        budget.Spend(4L * circuit.Aig.Count);
        if (!MovesOnce(circuit.Prefix))
        {
            simplifier.ReadStructure();
        }

        return simplifier;
    }
}
