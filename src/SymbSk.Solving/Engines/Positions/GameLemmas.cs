using SymbSk.Recovery.Positions;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>Why a strategy for a game wins its formula: it wins the game, and each way in which that ends decides the matrix.</summary>
/// <remarks>
/// The positions themselves are not listed. A checker walks them faster than it could read them, once it is told the moves.
/// </remarks>
internal static class GameLemmas
{
    /// <param name="game">In stages that are small enough to try all their values.</param>
    /// <param name="matrix">The formula's, in the game's AIG.</param>
    /// <param name="strategy">Receives the lemmas. It is over that AIG, and not closed yet.</param>
    public static void Explain(Unrolling game, Signal matrix, Strategy strategy)
    {
        var (aig, winner) = (game.Aig, strategy.Answer);
        var moves = new List<Operand>();
        foreach (var stage in game.Stages)
        {
            Signal[] signals = [stage.EndsAs(winner), stage.EndsAs(winner.Opposite()), .. stage.Variables.Select(aig.Input)];
            moves.Add(strategy.Lemmas.Script.Add(ScriptRule.Move, [], signals));
        }

        strategy.Lemmas.Script.Add(ScriptRule.Walk, moves.AsSpan());
        if (winner == Answer.False)
        {
            foreach (var (variable, function) in game.Equated)
            {
                strategy.AddEquality(aig.Input(variable), function);
            }
        }

        // The lemmas of Herbrand functions may take the matrix for granted.
        var goal = winner == Answer.True ? matrix : Signal.False;
        var isLost = Signal.False;
        foreach (var stage in game.Stages)
        {
            strategy.AddLemma(~stage.EndsAs(winner), isLost, goal);
            isLost = aig.Or(isLost, stage.EndsAs(winner.Opposite()));
        }

        strategy.AddLemma(goal);
    }
}
