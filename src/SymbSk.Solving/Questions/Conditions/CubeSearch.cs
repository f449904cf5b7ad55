using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Questions;

/// <summary>
/// Covers one player's winning values with cubes. A strategy for one move mostly wins for many, so each move is widened to a cube
/// before it is forbidden. Once no move is left, the opponent wins everywhere else.
/// </summary>
internal sealed class CubeSearch(OpenFormula open, Answer mover, CubeStore store)
{
    private static readonly Counter Cubes = new("cubes");

    /// <summary>The kept expansion starts nothing afresh for a cube, and leaves the strategies for later.</summary>
    public Condition ByExpansion(Seat seat)
    {
        var moves = new KeptMoves(open, mover, seat);
        var forbidden = 0;
        while (true)
        {
            foreach (var cube in store.From(forbidden))
            {
                moves.Forbid(cube.Literals);
                forbidden++;
            }

            if (!moves.Find([], seat))
            {
                return Conclude(refutation: null, moves);
            }

            seat.Count(Cubes);
            store.Add(new Cube(moves.Cube(seat)), seat);
        }
    }

    /// <summary>The whole portfolio starts afresh for each cube, but decides far more formulas.</summary>
    public Condition ByPortfolio(Seat seat)
    {
        while (true)
        {
            var known = store.From(0);
            Attempt? attempt = null;
            if (!seat.Unless(() => store.Count > known.Count, () => attempt = open.Solve(mover, ~Union(known), seat)))
            {
                continue;
            }

            if (!attempt!.Wins)
            {
                return Conclude(attempt, moves: null);
            }

            seat.Count(Cubes);
            var (values, strategy) = attempt.Build(seat);
            store.Add(Widen(values, strategy, seat), seat);
        }
    }

    private static Predicate Union(IEnumerable<Cube> cubes) => Predicate.Any(cubes.Select(cube => Predicate.Cube(cube.Literals)));

    /// <summary>Asks SAT for a play that the strategy loses. There is none, and the core names the values that this rests on.</summary>
    private Cube Widen(Literal[] values, Strategy strategy, Budget budget)
    {
        var aig = strategy.Aig;
        bool IsOwn(Variable variable) => !open.IsKept.Contains(variable) && open.Formula.Prefix.Owner(variable) == mover;
        var matrix = open.Matrix.In(aig, variable => IsOwn(variable) ? strategy[variable] : aig.Input(variable));
        var solver = new GateSolver(aig, budget, bothPolarities: false);
        solver.Assert(matrix ^ (mover == Answer.True));
        var needed = solver.MinimalCore([.. values.Select(aig.Input)], budget[Tunables.WideningConflicts]);
        if (needed is null || needed.Count == values.Length)
        {
            return new Cube(values, strategy);
        }

        // Its lemmas may hold for the one move alone.
        strategy.Lemmas = new Lemmas();
        return new Cube([.. needed.Select(aig.LiteralOf)], open.Lift(strategy));
    }

    /// <summary>No cube can be added once some are known to cover all, so the store's are the final ones.</summary>
    private Condition Conclude(Attempt? refutation, KeptMoves? moves)
    {
        var cubes = store.From(0);
        var union = Union(cubes);
        IEnumerable<(Predicate, Strategy)> Cases(Budget budget)
        {
            foreach (var cube in cubes.Where(cube => cube.Strategy is not null))
            {
                yield return (Predicate.Cube(cube.Literals), cube.Strategy!);
            }

            if (cubes.FindAll(cube => cube.Strategy is null) is [_, ..] bare)
            {
                var region = Union(bare);
                yield return (region, open.StrategyWhere(mover, region, moves?.CertifierFor(mover), budget));
            }

            var opponent = mover.Opposite();
            var rest = refutation?.Build(budget).Strategy ?? open.StrategyWhere(opponent, ~union, moves!.CertifierFor(opponent), budget);
            yield return (~union, rest);
        }

        var (form, order) = store.IsCounted ? store.Freeze() : (union, null);
        return new Condition(mover == Answer.True ? form : ~form, order, Cases);
    }
}
