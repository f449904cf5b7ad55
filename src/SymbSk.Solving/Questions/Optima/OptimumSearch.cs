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
/// <param name="Strategy">Builds what wins after those values.</param>
internal sealed record Incumbent(BigInteger Cost, Literal[] Played, Func<Budget, Strategy> Strategy);

/// <summary>
/// Finds the least cost at which the player wins. The methods share the best move so far and the least cost that is still open.
/// The kept expansion lives on while the bound tightens, and a second one raises the least cost by cores. The portfolio starts
/// afresh for each bound, and elimination on BDDs reads the optimum off the cheapest path.
/// </summary>
/// <param name="model">The formula and the costs.</param>
/// <param name="onBetter">Told of each better move, one at a time.</param>
/// <param name="options">For the race.</param>
internal sealed class OptimumSearch(CostModel model, Action<Incumbent> onBetter, RaceOptions options)
{
    private static readonly Counter Bounds = new("bounds");
    private static readonly Counter Cores = new("cores");

    private readonly OpenFormula open = model.Open;
    private readonly Lock gate = new();
    private Incumbent? best;

    /// <summary>No move wins at a lower cost.</summary>
    private BigInteger least;

    /// <summary>Builds the opponent's strategy against all lower costs.</summary>
    private Func<Budget, Strategy> refutation = _ => new Strategy(model.Player.Opposite());

    /// <summary>One more than the worst cost, if the player has not won yet.</summary>
    private BigInteger Upper => best?.Cost ?? model.Worst + 1;

    /// <summary>The best move, or null if the player cannot win at all. A limit is an exception here.</summary>
    public Incumbent? Find(Channel channel, CancellationToken token)
    {
        Method<OptimumSearch>[] methods =
        [
            new("optimum by expansion", Tunables.MoveExpansionShare, ByExpansion),
            new("optimum by the portfolio", Tunables.PortfolioShare, seat => Tighten(seat, cost => AskPortfolio(cost, seat))),
            new("optimum by cores", Tunables.CoreGuidedShare, ByCores),
            new("optimum by bdd", Tunables.ProjectionShare, ByDiagram),
        ];
        MethodRace.Run(methods, options, channel, token);
        Debug.Assert(least == Upper, "The race ends when the bounds meet.");
        return best;
    }

    /// <summary>A strategy for the subject that opens with this move, and costs no more.</summary>
    public Strategy StrategyOf(Incumbent move, Budget budget)
    {
        var strategy = OpenFormula.After(move.Strategy(budget), move.Played);
        Array.ForEach(move.Played, literal => strategy[literal] = Signal.True);
        strategy.Truncate(model.Subject.Prefix.VariableCount);
        return strategy;
    }

    /// <summary>After the race, the opponent's strategy for the subject that wins every play of a lower cost than the best.</summary>
    public Strategy Refutation(Budget budget) => OpenFormula.After(refutation(budget), model.Bound(least - 1));

    private OptimumSearch ByExpansion(Seat seat)
    {
        var moves = new KeptMoves(open, model.Player, seat);
        return Tighten(seat, cost =>
        {
            if (moves.Find(model.Premise(cost), seat))
            {
                Offer(moves, seat);
            }
            else
            {
                RuleOut(cost, moves);
            }
        });
    }

    /// <summary>
    /// OLL (Andres and others, 2012). It assumes that no penalty is paid. A core shows that one of its penalties is, which raises
    /// the least cost. The core's penalties then give way to those for paying two of them, three of them and so on.
    /// </summary>
    private OptimumSearch? ByCores(Seat seat)
    {
        if (model.HasBound)
        {
            return null;
        }

        var moves = new KeptMoves(open, model.Player, seat);
        var weights = new OrderedDictionary<Signal, BigInteger>(
            model.Penalties.Select(penalty => KeyValuePair.Create(moves.Aig.Input(penalty.Literal), penalty.Weight)));
        BigInteger paid = 0;
        while (!IsOver())
        {
            if (moves.Find([.. weights.Where(pair => pair.Value > 0).Select(pair => ~pair.Key)], seat))
            {
                Offer(moves, seat);
                continue;
            }

            seat.Count(Cores);
            var core = Array.ConvertAll(moves.MinimalCore(seat), assumption => ~assumption);
            var weight = core.Length == 0 ? model.Worst + 1 - paid : core.Min(penalty => weights[penalty]);
            paid += weight;
            RuleOut(paid - 1, moves);
            Array.ForEach(core, penalty => weights[penalty] -= weight);
            foreach (var more in SortingNetwork.Sort(moves.Aig, core).Skip(1))
            {
                weights[more] = weights.GetValueOrDefault(more) + weight;
            }
        }

        return this;
    }

    private void AskPortfolio(BigInteger cost, Seat seat)
    {
        var attempt = open.Solve(model.Player, model.Premise(cost), seat);
        if (attempt.Wins)
        {
            var (values, strategy) = attempt.Build(seat);
            Offer(values, strategy, (_, _) => strategy);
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
        var moves = MoveDiagram.Of(model.Player == Answer.True ? function : ~function, order, sifts: false, Allowance.Unlimited, seat);
        if (moves.Cheapest(model.Penalties) is { } cheapest)
        {
            var strategy = open.Lift(strategyOf(model.Player, seat));
            Offer(cheapest, strategy, (_, _) => strategy);
        }

        lock (gate)
        {
            RuleOut(Upper - 1, budget => open.Lift(strategyOf(model.Player.Opposite(), budget)));
        }

        return this;
    }

    /// <summary>
    /// Tries one bound after another. A wide gap is halved, and a narrow one closed from above, which needs one refutation.
    /// </summary>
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

    private bool IsOver()
    {
        lock (gate)
        {
            return least == Upper;
        }
    }

    /// <summary>The kept expansion has only the first move, and its strategy takes a further solve.</summary>
    private void Offer(KeptMoves moves, Budget budget)
    {
        var isKept = moves.Move.ToLookup(literal => open.IsKept.Contains(literal.Variable));
        var opening = new Strategy(model.Player);
        foreach (var literal in isKept[false])
        {
            opening[literal] = Signal.True;
        }

        budget.Spend(8L * open.Formula.Prefix.VariableCount);
        var certifier = moves.CertifierFor(model.Player);
        Offer([.. isKept[true]], open.Lift(opening), (played, later) => played.Length >= open.Formula.Prefix.Owned(model.Player).Count()
            ? new Strategy(model.Player)
            : open.Solve(model.Player, Predicate.Cube(played), later, certifier).Build(later).Strategy);
    }

    /// <param name="values">Those of the kept variables.</param>
    /// <param name="opening">It has at least the functions of the player's first block.</param>
    /// <param name="strategy">Builds all functions, given what is played.</param>
    private void Offer(Literal[] values, Strategy opening, Func<Literal[], Budget, Strategy> strategy)
    {
        var prefix = model.Subject.Prefix;
        var block = Answers.ForLevel(prefix.OutermostLevel) == model.Player ? prefix.Blocks[prefix.OutermostLevel] : [];
        var after = OpenFormula.After(opening, values);
        var others = block.Where(variable => !open.IsKept.Contains(variable));
        Literal[] played = [.. values, .. others.Select(variable => variable.Is(after[variable] == Signal.True))];
        var move = new Incumbent(model.CostOf(played), played, budget => strategy(played, budget));
        lock (gate)
        {
            if (move.Cost < Upper)
            {
                best = move;
                onBetter(move);
            }
        }
    }

    private void RuleOut(BigInteger cost, KeptMoves moves)
    {
        var opponent = model.Player.Opposite();
        var certifier = moves.CertifierFor(opponent);
        RuleOut(cost, budget => open.StrategyWhere(opponent, model.Premise(cost), certifier, budget));
    }

    private void RuleOut(BigInteger cost, Func<Budget, Strategy> strategy)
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
