using SymbSk.Solving.Engines;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class SchedulingTests
{
    private const string ShortTurns = "FirstTurn=1,WorkBetweenChecks=1,TurnsPerDoubling=64";

    [TestMethod]
    public void An_engine_that_nears_its_end_gains_share_and_one_that_is_stuck_loses_it()
    {
        static double FactorAfter(Func<long, double?> fraction)
        {
            var pace = new Pace(Tuning.Default);
            return Enumerable.Range(1, 100).Select(turn =>
            {
                pace.Fraction = fraction(turn);
                return pace.Factor(turn * 1_000_000L);
            }).ToList()[^1];
        }

        Assert.AreEqual((4, 0.25, 1), (FactorAfter(turn => turn / 105.0), FactorAfter(_ => 0.5), FactorAfter(_ => null)));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_stuck_entrant_is_dropped_only_beside_one_that_stays(bool stays)
    {
        var (events, formula) = (new List<SolveEvent>(), SymbSk.Games.Families.Kbkf(6));
        var result = Solver.Solve(formula, OneThread with
        {
            Lineup =
            [
                new Entrant(new StallingEngine(_ => true), ViewKind.AsRead, 1),
                new Entrant(new SymbSk.Solving.Engines.Expansion.ExpansionEngine(), ViewKind.AsRead, 1) { Stays = stays },
            ],
            Tuning = Tuning.Parse($"{ShortTurns},StuckWork=100"),
            OnEvent = events.Add,
        });
        Expect.Valid(formula, result.Certificate, Answer.False);
        var end = events.OfType<TurnEnded>().Last(turn => turn.Engine == "stalling").Reason;
        Assert.AreEqual(stays ? TurnEnd.Dropped : TurnEnd.Stopped, end);
    }

    [TestMethod]
    [DataRow(nameof(Trait.ManyBlocks), true)]
    [DataRow(nameof(Trait.FewBlocks), false)]
    public void A_trait_of_the_view_multiplies_the_share(string trait, bool holds)
    {
        var work = new Dictionary<string, long>();
        Solver.Solve(SymbSk.Games.Families.Kbkf(6), OneThread with
        {
            Lineup =
            [
                new Entrant(new StallingEngine(_ => true) { Fraction = null }, ViewKind.AsRead, 1)
                {
                    Factors = [(Enum.Parse<Trait>(trait), 4)],
                },
                new Entrant(new SymbSk.Solving.Engines.Expansion.ExpansionEngine(), ViewKind.AsRead, 1),
            ],
            Tuning = Tuning.Parse($"{ShortTurns},PaceRange=1"),
            OnEvent = happening =>
            {
                if (happening is Counted { Engine: { } engine } counted)
                {
                    work[engine] = work.GetValueOrDefault(engine) + counted.Counters.GetValueOrDefault("work");
                }
            },
        });
        Assert.AreEqual(holds ? 4 : 1, (double)work["stalling"] / work["expansion"], delta: 0.4);
    }

    [TestMethod]
    public void Halves_decide_what_an_engine_cannot_finish_whole()
    {
        var decided = new List<Answer>();
        Seeds.ForEach(150, 2000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random, 8);
            var stalls = HalfView.Of(View.AsRead(formula)).Length > 0;
            var result = Solver.Solve(formula, OneThread with
            {
                Lineup = [new Entrant(new StallingEngine(view => stalls && view is not HalfView), ViewKind.AsRead, 1)],
                Threads = 2 + random.Next(3),
                Tuning = Tuning.Parse($"{ShortTurns},SplittingDelay=0"),
            });
            Expect.Winning(formula, result.Certificate, answer);
            decided.AddRange(stalls ? [answer] : []);
        });
        Assert.HasCount(2, decided.Distinct());
    }

    [TestMethod]
    public void An_engine_leaves_its_view_for_a_better_one() => Seeds.ForEach(50, 500, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random, 8);
        var result = Solver.Solve(formula, OneThread with
        {
            Lineup =
            [
                new Entrant(new TwoOffers(), ViewKind.AsRead, 1),
                new Entrant(new StallingEngine(view => view is PrunedView), ViewKind.Simplified, 1),
            ],
            Threads = 1 + random.Next(2),
            Tuning = Tuning.Parse(ShortTurns),
        });
        Expect.Winning(formula, result.Certificate, answer);
    });

    [TestMethod]
    public void A_large_input_is_pruned_first_and_keeps_its_evidence() => Seeds.ForEach(300, 5000, random =>
    {
        var (formula, answer) = random.Next(3) == 0 ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random);
        var events = new List<SolveEvent>();
        var options = OneThread with { Tuning = Tuning.Parse("LargeInput=0"), Proof = ProofKind.Dqrat, OnEvent = events.Add };
        var result = Solver.Solve(formula, options);
        Expect.Valid(formula, answer == Answer.True ? result.Certificate : result.Proof, answer);
        Assert.AreEqual(formula.Cnf.Clauses.LiteralCount > 0, events.OfType<TurnBegan>().First().Engine == "pruning");
    });

    /// <summary>Works without end on some views, and decides the others.</summary>
    private sealed class StallingEngine(Func<View, bool> stalls) : IEngine
    {
        public string Name => "stalling";

        public Yields Gives => Yields.Answer | Yields.Strategy;

        /// <summary>The progress that it reports.</summary>
        public double? Fraction { get; init; } = 0;

        public bool Accepts(View view, Tuning tuning) => true;

        public Verdict Solve(View view, Turn turn)
        {
            turn.Report(Fraction);
            while (stalls(view))
            {
                turn.Budget.Spend(1);
            }

            return new SymbSk.Solving.Engines.Expansion.ExpansionEngine().Solve(view, turn);
        }
    }

    private sealed class TwoOffers : IEngine
    {
        public string Name => "offering";

        public Yields Gives => Yields.Nothing;

        public ViewKind Offers => ViewKind.Simplified;

        public bool Accepts(View view, Tuning tuning) => true;

        public Verdict Solve(View view, Turn turn)
        {
            turn.Offer(PrunedView.WithoutCovered(view, turn.Budget));
            turn.Offer(new SimplifiedView(view, new SymbSk.Solving.Engines.Symbolic.Rules(view.Formula.Cnf, true, turn.Budget).Formula));
            return null;
        }
    }
}
