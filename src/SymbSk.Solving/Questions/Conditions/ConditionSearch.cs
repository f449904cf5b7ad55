using System.Numerics;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Diagrams;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;

namespace SymbSk.Solving.Questions;

/// <summary>For which values of the kept variables the rest of a formula is true. Nobody has checked it yet.</summary>
/// <param name="Function">It reads only the kept variables.</param>
/// <param name="Order">If the function is a diagram's multiplexers, all kept variables in that diagram's order.</param>
/// <param name="Cases">Builds strategies for both players, each with the region where it wins.</param>
internal sealed record Condition(
    Predicate Function, Variable[]? Order, Func<Budget, IEnumerable<(Predicate Region, Strategy Strategy)>> Cases);

/// <summary>Who hears of one player's winning moves while they are sought. Only one call is made at a time of each action.</summary>
/// <param name="Player">Whose moves they are.</param>
/// <param name="OnBounds">Told of the least and the greatest number that there may be.</param>
/// <param name="OnCube">Told of disjoint cubes of them.</param>
internal sealed record Tally(Answer Player, Action<BigInteger, BigInteger> OnBounds, Action<Literal[]>? OnCube);

/// <summary>Races elimination on BDDs against covers of either player's winning values, and against solving equations.</summary>
internal sealed class ConditionSearch
{
    private readonly OpenFormula open;
    private readonly Answer player;
    private readonly RaceOptions options;
    private readonly CubeStore wins;
    private readonly CubeStore losses;
    private readonly Lock reporting = new();

    /// <param name="open">The formula and its kept variables.</param>
    /// <param name="options">For the race. Strategies are kept if they ask for a certificate.</param>
    /// <param name="tally">If there is one, the condition comes as a diagram.</param>
    /// <param name="token">Ends all work.</param>
    public ConditionSearch(OpenFormula open, RaceOptions options, Tally? tally, CancellationToken token)
    {
        (this.open, this.options, player) = (open, options, tally?.Player ?? Answer.True);
        CubeStore NewStore(Action<Literal[]>? onCube)
        {
            var account = new Budget(options.Tuning, token);
            var members = tally is null ? null : new MoveDiagram(open.Kept, sifts: true, Allowance.Unlimited, account);
            return new CubeStore(members, account) { OnCube = onCube, OnGrowth = () => Report(tally) };
        }

        (wins, losses) = (NewStore(tally?.OnCube), NewStore(null));
    }

    public Condition Find(Channel channel, CancellationToken token)
    {
        var (own, other) = (new CubeSearch(open, player, wins), new CubeSearch(open, player.Opposite(), losses));
        Method<Condition>[] methods =
        [
            new("winning cubes by expansion", Tunables.MoveExpansionShare, own.ByExpansion),
            new("condition by bdd", Tunables.ProjectionShare, Project),
            new("winning cubes by the portfolio", Tunables.PortfolioShare, own.ByPortfolio),
            new("losing cubes by expansion", Tunables.OtherExpansionShare, other.ByExpansion),
            new("winning cubes over gates", Tunables.RegionsShare, seat => WithDiagram(RegionSearch.Find(open, player, seat), seat)),
            new("condition by equations", Tunables.EquationsShare, seat => WithDiagram(EquationSearch.Find(open, seat), seat)),
        ];
        return MethodRace.Run(methods, options, channel, token);
    }

    /// <summary>After the race, tells of those members of a cube of winning moves that have not been told of yet.</summary>
    public void Announce(Literal[] cube) => wins.Announce(cube);

    private void Report(Tally? tally)
    {
        lock (reporting)
        {
            tally?.OnBounds(wins.Size, (BigInteger.One << open.Kept.Length) - losses.Size);
        }
    }

    private Condition Project(Seat seat)
    {
        var turn = new Turn(options, options.Certificate ? Yields.Strategy : Yields.Nothing, seat);
        var (function, order, strategyOf) = QuantifierElimination.Project(open.CircuitFor(Answer.True), open.Kept, turn);
        return new Condition(function, order, budget =>
            [(function, open.Lift(strategyOf(Answer.True, budget))), (~function, strategyOf(Answer.False, budget))]);
    }

    /// <summary>Where a diagram is wanted, a method that has found a circuit has not won before it has that too.</summary>
    private Condition? WithDiagram(Condition? condition, Seat seat)
    {
        if (condition is null || !wins.IsCounted)
        {
            return condition;
        }

        var order = SmallCondition.ByFirstUse(condition.Function, open.Kept);
        var diagram = MoveDiagram.Of(condition.Function, order, sifts: true, Allowance.Unlimited, seat);
        return condition with { Function = diagram.ToPredicate(), Order = diagram.Order };
    }
}
