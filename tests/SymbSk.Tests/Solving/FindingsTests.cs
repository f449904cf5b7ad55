using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Abstraction;
using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Rewriting.Circuits;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

/// <summary>What one engine tells another must leave the answer and the certificate right.</summary>
[TestClass]
public class FindingsTests
{
    [TestMethod]
    public void Running_engines_take_in_the_units_equivalences_and_definitions_of_later_rounds()
    {
        var taken = new HashSet<(string, Answer)>();
        Seeds.ForEach(1500, 30_000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random);
            var (input, findings) = (View.AsRead(formula), new Findings());
            var simplifier = new CircuitSimplifier(formula.Circuit, Budget.Unlimited);
            var view = SubstitutedView.Of(input, simplifier);
            Func<bool>[] rules = [simplifier.FindImpliedEqualities, () => simplifier.ExtractDefinitions(Tunables.DefinitionWork)];
            foreach (var rule in rules.OrderBy(_ => random.Next()))
            {
                var round = simplifier.Rounds.Count;
                if (rule() && view.FactOf(simplifier.Rounds, round) is { } fact)
                {
                    findings.Add(view, fact);
                }

                simplifier.ReadStructure();
            }

            IEngine engine = random.Next(2) == 0 ? new ExpansionEngine() : new AbstractionEngine { LooksAhead = random.Next(2) == 0 };
            taken.UnionWith(Solve(engine, view, findings, answer).ContainsKey("takenFacts") ? [(engine.Name, answer)] : []);
        });
        Assert.HasCount(6, taken);
    }

    [TestMethod]
    public void Expansion_takes_the_plays_that_another_engine_has_found_on_another_view()
    {
        var taken = new HashSet<Answer>();
        Seeds.ForEach(1000, 20_000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random);
            var (input, findings) = (View.AsRead(formula), new Findings());
            var simplified = new SimplifiedView(input, Scrambled.Rules(formula, random).Formula);
            Solve(random.Next(2) == 0 ? new ExpansionEngine() : new AbstractionEngine(), simplified, findings, answer);
            var counts = Solve(new ExpansionEngine(), new GatesView(input, Budget.Unlimited), findings, answer);
            taken.UnionWith(counts.ContainsKey("takenPlays") ? [answer] : []);
        });
        Assert.HasCount(2, taken);
    }

    /// <summary>Checks the verdict, and returns the engine's counters.</summary>
    private static Dictionary<string, long> Solve(IEngine engine, View view, Findings findings, Answer answer)
    {
        var (formula, budget) = (view.Input.Formula, new Budget(Tuning.Parse("PlaysPerTaken=1"), default));
        var verdict = view.LiftToInput(engine.Solve(view, new Turn(new RaceOptions(), Yields.Strategy, budget) { Findings = findings }));
        Assert.AreEqual(answer, verdict.Answer);
        Expect.Winning(formula, CircuitCertificate.Of(formula, verdict.Strategy(Budget.Unlimited)), answer);
        return budget.TakeCounts();
    }
}
