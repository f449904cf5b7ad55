using System.Diagnostics;
using System.Numerics;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Diagrams;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;

namespace SymbSk.Solving.Questions;

/// <summary>A way to win at some cost.</summary>
/// <param name="Cost">No play costs more.</param>
/// <param name="Played">The values of the kept variables, and of the player's block if that comes first.</param>
/// <param name="Strategy">What wins after the kept ones, if the finder had it.</param>
internal sealed record Incumbent(BigInteger Cost, Literal[] Played, Strategy? Strategy);

/// <summary>
/// Finds the least cost at which the player wins. The methods share the best move so far and the least cost that is still open.
/// The kept expansion lives on while the bound tightens, the portfolio starts afresh for each bound, and elimination on BDDs
/// reads the optimum off the cheapest path.
/// </summary>
/// <param name="model">The formula and the costs.</param>
/// <param name="onBetter">Told of each better move, one at a time.</param>
/// <param name="options">For the race.</param>
internal sealed class OptimumSearch(CostModel model, Action<Incumbent> onBetter, RaceOptions options)
{
    private static readonly Counter Bounds = new("bounds");

    private readonly OpenFormula open = model.Open;
    private readonly Lock gate = new();
    private Incumbent? best;

    /// <summary>No move wins at a lower cost.</summary>
    private BigInteger least;

    /// <summary>Builds the opponent's strategy against all lower costs, if its finder had one.</summary>
    private Func<Budget, Strategy>? refutation;

    /// <summary>One more than the worst cost, if the player has not won yet.</summary>
    private BigInteger Upper => best?.Cost ?? model.Worst + 1;

    /// <summary>The best move, or null if the player cannot win at all. A limit is an exception here.</summary>
    public Incumbent? Find(Channel channel, CancellationToken token)
    {
        Method<OptimumSearch>[] methods =
        [
            new("optimum by expansion", Tunables.MoveExpansionShare, ByExpansion),
            new("optimum by the portfolio", Tunables.PortfolioShare, seat => Tighten(seat, cost => AskPortfolio(cost, seat))),
            new("optimum by bdd", Tunables.ProjectionShare, ByDiagram),
        ];
        MethodRace.Run(methods, options, channel, token);
        Debug.Assert(least == Upper, "The race ends when the bounds meet.");
        return best;
    }

    /// <summary>A strategy for the subject that opens with this move, and costs no more.</summary>
    public Strategy StrategyOf(Incumbent move, Budget budget)
    {
        var isAll = move.Played.Length >= open.Formula.Prefix.Owned(model.Player).Count();
        var rest = move.Strategy
            ?? (isAll ? new Strategy(model.Player) : open.Solve(model.Player, Predicate.Cube(move.Played), budget).Build(budget).Strategy);
        var strategy = OpenFormula.After(rest, move.Played);
        Array.ForEach(move.Played, literal => strategy[literal] = Signal.True);
        strategy.Truncate(model.Subject.Prefix.VariableCount);
        return strategy;
    }

    /// <summary>After the race, the opponent's strategy for the subject that wins every play of a lower cost than the best.</summary>
    public Strategy Refutation(Budget budget)
    {
        var opponent = model.Player.Opposite();
        if (least == 0)
        {
            return new Strategy(opponent);
        }

        var strategy = refutation?.Invoke(budget) ?? open.StrategyWhere(opponent, model.Premise(least - 1), budget);
        return OpenFormula.After(strategy, model.Bound(least - 1));
    }

    private OptimumSearch ByExpansion(Seat seat)
    {
        var moves = new KeptMoves(open, model.Player, seat);
        return Tighten(seat, cost =>
        {
            if (!moves.Find(model.Premise(cost), seat))
            {
                RuleOut(cost, strategy: null);
                return;
            }

            var move = moves.Move;
            var opening = new Strategy(model.Player);
            Array.ForEach(move, literal => opening[literal.Variable] = Signal.Of(!literal.IsNegative && !open.IsKept.Contains(literal.Variable)));
            seat.Spend(8L * open.Formula.Prefix.VariableCount);
            Offer([.. move.Where(literal => open.IsKept.Contains(literal.Variable))], open.Lift(opening), isWhole: false);
        });
    }

    private void AskPortfolio(BigInteger cost, Seat seat)
    {
        var attempt = open.Solve(model.Player, model.Premise(cost), seat);
        if (attempt.Wins)
        {
            var (values, strategy) = attempt.Build(seat);
            Offer(values, strategy, isWhole: true);
        }
        else
        {
            RuleOut(cost, budget => attempt.Build(budget).Strategy);
        }
    }

    private OptimumSearch ByDiagram(Seat seat)
    {
        var turn = new Turn(options, Yields.Strategy, seat);
        var (function, order, strategyOf) = QuantifierElimination.Project(open.CircuitFor(Answer.True), open.Kept, turn);
        var cheapest = MoveDiagram.Of(function, order, sifts: false, Allowance.Unlimited, seat).Cheapest(model.Player == Answer.True, model.Penalties);
        if (cheapest is not null)
        {
            Offer(cheapest, open.Lift(strategyOf(model.Player, seat)), isWhole: true);
        }

        lock (gate)
        {
            RuleOut(Upper - 1, budget => open.Lift(strategyOf(model.Player.Opposite(), budget)));
        }

        return this;
    }

    /// <summary>Tries one bound after another. A wide gap is halved, and a narrow one closed from above, which needs one refutation.</summary>
    private OptimumSearch Tighten(Seat seat, Action<BigInteger> attempt)
    {
        while (true)
        {
            BigInteger cost;
            lock (gate)
            {
                if (least == Upper)
                {
                    return this;
                }

                cost = best is not null && Upper - least > model.Penalties.Length ? (least + Upper) / 2 : Upper - 1;
            }

            seat.Count(Bounds);
            seat.Unless(() => IsSettled(cost), () => attempt(cost));
        }
    }

    private bool IsSettled(BigInteger cost)
    {
        lock (gate)
        {
            return cost < least || cost >= Upper;
        }
    }

    /// <param name="values">Those of the kept variables.</param>
    /// <param name="strategy">It has at least the functions of the player's first block.</param>
    /// <param name="isWhole">Whether it has all the others too.</param>
    private void Offer(Literal[] values, Strategy strategy, bool isWhole)
    {
        var prefix = model.Subject.Prefix;
        var block = Answers.ForLevel(prefix.OutermostLevel) == model.Player ? prefix.Blocks[prefix.OutermostLevel] : [];
        var after = OpenFormula.After(strategy, values);
        Literal[] played = [.. values, .. block.Where(variable => !open.IsKept.Contains(variable)).Select(variable => variable.Is(after[variable] == Signal.True))];
        var move = new Incumbent(model.CostOf(played), played, isWhole ? after : null);
        lock (gate)
        {
            if (move.Cost < Upper)
            {
                best = move;
                onBetter(move);
            }
        }
    }

    private void RuleOut(BigInteger cost, Func<Budget, Strategy>? strategy)
    {
        lock (gate)
        {
            if (cost >= least)
            {
                (least, refutation) = (cost + 1, strategy);
            }
        }
    }
}
