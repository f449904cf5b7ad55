using SymbSk.Recovery.Positions;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// Reads the formula as a game (<see cref="Unroller"/>) and searches its positions. It works on the gates as they were read,
/// unless guards hide most of them.
/// </summary>
internal sealed class PositionEngine : IEngine
{
    public string Name => "positions";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Positions;

    /// <summary>Each half would search the positions that both reach, and their strategies would not share a position.</summary>
    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) => !view.Prefix.HasDependencySets;

    public Verdict? Solve(View view, Turn turn)
    {
        var (budget, isAlone) = (turn.Budget, turn.Options.Engine == Family);
        if (!isAlone && !Unroller.Suits(view.Prefix, budget.Tuning))
        {
            return null;
        }

        if (view.Formula.IsCircuit && TakesManySmallTurns(view.Prefix, budget.Tuning))
        {
            turn.TakeLaterShare();
        }

        // Where no game is found, the search is left to the other engines, if there are any.
        var gates = GatesView.BehindGuards(view, budget) ?? new GatesView(view, budget);
        var circuit = gates.Formula.Circuit;
        var verdict = Unroller.Unroll(circuit, Answer.Unknown, budget) is { } game
            ? Search(circuit, game, WideMoves.Join(game, budget), budget[Tunables.PositionSignals], turn)
            : null;
        if (verdict is null && isAlone)
        {
            var plain = Unrolling.Plain(circuit);
            verdict = Search(circuit, plain, plain, int.MaxValue, turn);
        }

        return verdict is null ? null : gates.Lift(verdict);
    }

    private static bool TakesManySmallTurns(Prefix prefix, Tuning tuning) =>
        prefix.Blocks.Where((block, level) => level % 2 == 1 && block.Length is > 1 and <= Stage.MostVariables).Count()
            >= tuning[Tunables.GameTurns];

    /// <summary>The search is on a game whose moves may be wide. A checker gets the same game in small stages.</summary>
    private static Verdict? Search(Circuit circuit, Unrolling inSmallStages, Unrolling game, int mostSignals, Turn turn)
    {
        if (Cuts.Of(game.Aig, game.Stages, game.Inputs, mostSignals, turn.Budget) is not { } cuts)
        {
            return null;
        }

        var turns = game.Stages.Zip(game.Stages.Skip(1)).Count(pair => pair.First.Mover != pair.Second.Mover);
        var isGame = turns > 2 && game.Stages.Length <= turn.Budget[Tunables.StagesPerBlock] * (turns + 1);
        var search = new PositionSearch(game, cuts, turn.Budget) { OnPositionsMeet = isGame ? turn.TakeLaterShare : null };
        var answer = search.Solve();
        Strategy Extract(Budget budget)
        {
            var strategy = new Strategy(answer, game.Aig);
            GameLemmas.Explain(inSmallStages, new AigCopier(circuit.Aig, game.Aig, game.Aig.Input).Copy(circuit.Matrix), strategy);
            return new Tables(game, cuts, search, answer, budget).Build(strategy);
        }

        return answer == Answer.False && game.HasGuessed && !game.KeepsRefutations(turn.Budget)
            ? null
            : new Verdict(answer) { Strategy = Extract };
    }
}
