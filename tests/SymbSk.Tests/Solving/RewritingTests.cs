using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Rewriting.Circuits;
using SymbSk.Solving.Rewriting.Clauses;
using SymbSk.Solving.Views;
using ArbiterEngine = SymbSk.Solving.Engines.Arbiters.ArbiterEngine;

namespace SymbSk.Tests.Solving;

/// <summary>Each rule by itself: it must apply often, keep the answer, and lead a strategy back.</summary>
[TestClass]
public class RewritingTests
{
    [TestMethod]
    public void Blocked_clauses_go() => ExpectSound("eliminatedClauses", PrunedView.WithoutBlocked);

    [TestMethod]
    public void Hidden_and_covered_clauses_go_where_none_is_blocked() => ExpectSound("eliminatedClauses", (source, budget) =>
        PrunedView.WithoutCovered(PrunedView.WithoutBlocked(source, Budget.Unlimited), budget));

    [TestMethod]
    public void Sat_finds_constants_and_equivalences() => ExpectSound("impliedEqualities", PrunedView.WithEqualities);

    [TestMethod]
    public void Idle_dependencies_are_dropped() => ExpectSound("droppedDependencies", NarrowedView.Of);

    [TestMethod]
    public void Cheap_universals_are_expanded() => ExpectSound("splitUniversals", (source, budget) =>
    {
        var rules = new SymbSk.Solving.Engines.Symbolic.Rules(source.Formula.Cnf, keepLog: true, budget);
        rules.ExpandCheapUniversals();
        return new SimplifiedView(source, rules.Formula);
    });

    [TestMethod]
    public void Equations_are_substituted() => ExpectSound("replacedVariables", OnGates(simplifier => simplifier.ReadStructure()));

    [TestMethod]
    public void Unique_definitions_are_substituted() =>
        ExpectSound("definedVariables", OnGates(simplifier => simplifier.ExtractDefinitions(Tunables.DefinitionWork)));

    [TestMethod]
    public void Gates_of_any_shape_are_substituted() =>
        ExpectSound("clauseGates", OnGates(simplifier => simplifier.ReadStructure()), StructuredFormulas.WithTables);

    [TestMethod]
    public void The_universal_players_gates_are_read_from_negated_clauses() =>
        ExpectSound("negatedGates", OnGates(simplifier => simplifier.ReadStructure()), StructuredFormulas.WithNegatedGates);

    [TestMethod]
    public void The_universal_players_gates_may_have_any_shape() =>
        ExpectSound("clauseGates", OnGates(simplifier => simplifier.ReadStructure()), StructuredFormulas.WithNegatedGates);

    [TestMethod]
    public void Variables_with_few_gates_are_eliminated() =>
        ExpectSound("cofactoredVariables", OnGates(simplifier => simplifier.EliminateVariables()));

    [TestMethod]
    public void Sat_finds_constants_and_equivalences_in_a_circuit() =>
        ExpectSound("impliedEqualities", OnGates(simplifier => simplifier.FindImpliedEqualities()));

    [TestMethod]
    public void Gates_behind_guards_are_read() => ExpectSound("guardedGates", BehindGuards, StructuredFormulas.WithGuards);

    [TestMethod]
    public void Any_literal_may_be_taken_for_a_guard() => ExpectSound("guardedGates", BehindGuards);

    [TestMethod]
    public void A_path_must_lead_from_both_values_of_a_universal()
    {
        // Variable 3 copies 1. Variable 4 meets 2 in one sign only, and 1 not at all.
        var formula = Formula.Parse("p cnf 4 3\na 1 2 0\nd 3 1 0\nd 4 2 0\n1 -3 0\n-1 3 0\n2 4 0\n");
        var prefix = ResolutionPaths.Narrow(formula.Cnf, Budget.Unlimited);
        Assert.AreEqual((1, 0), (prefix.Dependencies(new Variable(2)).Length, prefix.Dependencies(new Variable(3)).Length));
    }

    private static View BehindGuards(View source, Budget budget) =>
        !source.Formula.IsCircuit && GuardedGates.Recover(source.Formula.Cnf, budget) is { } gates ? new GatesView(source, gates) : source;

    private static Func<View, Budget, View> OnGates(Action<CircuitSimplifier> rule) => (source, budget) =>
    {
        var simplifier = new CircuitSimplifier(source.Formula.Circuit, budget);
        rule(simplifier);
        return SubstitutedView.Of(source, simplifier);
    };

    private static void ExpectSound(string counter, Func<View, Budget, View> rewrite, Func<Random, (Formula, Answer)> draw = null)
    {
        var applied = new List<Answer>();
        Seeds.ForEach(1000, 20_000, random =>
        {
            var (formula, answer) = draw?.Invoke(random) ?? random.Next(4) switch
            {
                0 => RandomFormulas.Qcir(random, prenex: true) is var (text, value) ? (Formula.Parse(text), value) : default,
                1 => RandomFormulas.Dqbf(random),
                _ => RandomFormulas.Qbf(random),
            };
            var (budget, turn) = (Tunings.Budget(random), Tunings.Turn(Budget.Unlimited));
            var view = rewrite(View.AsRead(formula), budget);
            var verdict = view.LiftToInput(
                view.Prefix.HasDependencySets ? new ArbiterEngine().Solve(view, turn) : new ExpansionEngine().Solve(view, turn));
            Assert.AreEqual(answer, verdict.Answer);
            if (formula.Prefix.HasFunctions(answer))
            {
                Expect.Winning(formula, CircuitCertificate.Of(formula, verdict.Strategy(Budget.Unlimited)), answer);
            }

            applied.AddRange(budget.TakeCounts().ContainsKey(counter) ? [answer] : []);
        });
        Assert.IsGreaterThan(5, applied.Count(answer => answer == Answer.True));
        Assert.IsGreaterThan(5, applied.Count(answer => answer == Answer.False));
    }
}
