using SymbSk.Recovery.Positions;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// A move that has a variable for each square takes several stages, and nearly all of its values lose at once. SAT lists the
/// others. If they fit into the lanes of a word, the stages become one.
/// </summary>
internal sealed class WideMoves(Unrolling game, Budget budget)
{
    private const int Lanes = 64;

    private static readonly Counter Listed = new("listedMoves");

    private readonly Aig aig = game.Aig;
    private readonly GateSolver solver = new(game.Aig, budget, bothPolarities: true);

    /// <summary>The players who had too many moves in an earlier turn.</summary>
    private readonly HashSet<Answer> crowded = [];

    public static Unrolling Join(Unrolling game, Budget budget) => game.With(new WideMoves(game, budget).Stages());

    private Stage[] Stages()
    {
        var stages = new List<Stage> { game.Stages[0] };
        var goesOn = GoesOn(game.Stages[0]);
        for (var first = 1; first < game.Stages.Length;)
        {
            Stage[] turn = [.. game.Stages.Skip(first).TakeWhile(stage => stage.Mover == game.Stages[first].Mover)];
            var whole = turn.Aggregate(Joined);
            var isWide = whole.Variables.Length > budget[Tunables.TriedVariables] && whole.Variables.Length <= Lanes;
            var moves = isWide && !crowded.Contains(whole.Mover) ? List(whole, goesOn) : [];
            if (moves is null)
            {
                crowded.Add(whole.Mover);
            }

            budget.Count(Listed, moves?.Length ?? 0);
            stages.AddRange(moves is [_, ..] ? [whole with { Listed = moves }] : turn);

            goesOn = aig.And(goesOn, GoesOn(whole));
            first += turn.Length;
        }

        return [.. stages];
    }

    private Signal GoesOn(Stage stage) => aig.And(~stage.EndsTrue, ~stage.EndsFalse);

    private Stage Joined(Stage first, Stage second) => new(
        [.. first.Variables, .. second.Variables],
        first.Mover,
        aig.Or(first.EndsTrue, aig.And(~first.EndsFalse, second.EndsTrue)),
        aig.Or(first.EndsFalse, aig.And(~first.EndsTrue, second.EndsFalse)));

    /// <summary>The moves that do not lose at once after some play that reaches the stage, or null if they are too many.</summary>
    private ulong[]? List(Stage stage, Signal isReached)
    {
        var (moves, isNew) = (new List<ulong>(), Signal.True);
        var losesAtOnce = stage.EndsAs(stage.Mover.Opposite());
        var inputs = Array.ConvertAll(stage.Variables, variable => aig.Input(variable));
        Array.ForEach(inputs, solver.Expose);
        while (moves.Count <= Lanes)
        {
            var isFound = solver.SolveWithin(budget[Tunables.UnrollingConflicts], [isReached, ~losesAtOnce, isNew]);
            if (isFound != true)
            {
                return isFound == false ? [.. moves.Order()] : null;
            }

            var values = Array.ConvertAll(stage.Variables, solver.ValueOf);
            moves.Add(values.Index().Aggregate(0UL, (move, pair) => pair.Item ? move | (1UL << pair.Index) : move));
            isNew = aig.And(isNew, ~aig.All([.. inputs.Zip(values, (input, value) => input ^ !value)]));
        }

        return null;
    }
}
