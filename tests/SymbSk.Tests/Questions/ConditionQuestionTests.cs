using System.Numerics;
using static SymbSk.Tests.Questions.RandomQuestions;

namespace SymbSk.Tests.Questions;

[TestClass]
public class ConditionQuestionTests
{
    [TestMethod]
    [DataRow("")]
    [DataRow("PortfolioShare")]
    [DataRow("MoveExpansionShare")]
    [DataRow("OtherExpansionShare")]
    [DataRow("ProjectionShare")]
    public void The_count_and_the_cubes_are_those_of_brute_force(string method) => Seeds.ForEach(80, 3000, random =>
    {
        var formula = Draw(random);
        var project = random.Next(2) == 0 ? [] : Some(formula.OutermostBlock, random);
        var names = project.Length > 0 ? project : formula.OutermostBlock;
        var wins = Points(formula, names).Where(move => IsTrueAfter(formula, move) == (formula.Prefix.OutermostLevel == 0)).ToList();
        var options = new CountOptions
        {
            Project = project,
            Cubes = true,
            Evidence = true,
            Check = random.Next(2) == 0,
            Threads = method == "" ? random.Next(1, 4) : 1,
            Tuning = Alone(method, random),
            OnBounds = (least, most) => Assert.IsTrue(least <= wins.Count && wins.Count <= most),
        };

        var result = Solver.Count(formula, options);

        Assert.AreEqual(wins.Count, result.Count, result.Reason);
        Expect.Valid(formula, Stored<ConditionEvidence>(result.Evidence), BruteForce.Solve(formula));
        Assert.AreEqual(wins.Count, result.Cubes.Sum(cube => 1 << (names.Count - cube.Count)));
        foreach (var move in wins)
        {
            Assert.ContainsSingle(cube => cube.All(value => move.Contains(formula.VariableNamed(value.Key).Is(value.Value))), result.Cubes);
        }
    });

    [TestMethod]
    [DataRow("")]
    [DataRow("PortfolioShare")]
    [DataRow("MoveExpansionShare")]
    [DataRow("OtherExpansionShare")]
    [DataRow("ProjectionShare")]
    public void The_condition_on_any_variables_is_that_of_brute_force(string method) => Seeds.ForEach(60, 3000, random =>
    {
        var formula = Draw(random);
        var free = formula.Variables.Where(name => !formula.IsGateBound(formula.VariableNamed(name)));
        HasRightCondition(formula, Some(free, random), Alone(method, random));
    });

    [TestMethod]
    public void Solving_equations_gives_the_condition_where_one_player_is_left() => Seeds.ForEach(200, 5000, random =>
    {
        var formula = Draw(random);
        var player = Answers.Of(random.Next(3) > 0);
        var others = formula.Prefix.Owned(player.Opposite()).Select(variable => formula.Names[variable]);
        if (formula.GateBoundCount == 0 && others.Union(Some(formula.Variables, random).Take(2)).ToArray() is [_, ..] kept)
        {
            HasRightCondition(formula, kept, Alone("EquationsShare", random));
        }
    });

    [TestMethod]
    public void Cubes_over_gates_give_the_count_where_a_gate_crosses()
    {
        var answered = 0;
        Seeds.ForEach(300, 10_000, random =>
        {
            var formula = Draw(random);
            var names = Some(formula.OutermostBlock, random) is [_, ..] some ? some : formula.OutermostBlock;
            var tuning = Alone("RegionsShare", random);
            var result = Solver.Count(formula, new() { Project = names, Check = true, Threads = 1, Tuning = tuning });
            if (result.Reason != "no engine is left")
            {
                answered++;
                var wins = Points(formula, names).Count(move => IsTrueAfter(formula, move) == (formula.Prefix.OutermostLevel == 0));
                Assert.AreEqual(wins, result.Count, result.Reason);
            }
        });
        Assert.IsGreaterThan(10, answered);
    }

    [TestMethod]
    public void A_count_that_is_off_by_one_is_rejected() => Seeds.ForEach(100, 2000, random =>
    {
        var formula = Draw(random);
        var right = (ConditionEvidence)Solver.Count(formula, new() { Evidence = true, Threads = 1 }).Evidence;
        foreach (var error in new[] { -1, 1 })
        {
            Rejects(formula, new ConditionEvidence(right.Condition, right.Cases) { Count = right.Count + error });
        }
    });

    [TestMethod]
    public void A_condition_that_is_wrong_at_one_point_is_rejected_however_its_cases_are_bent() => Seeds.ForEach(150, 3000, random =>
    {
        var formula = Draw(random);
        var options =
            new EliminateOptions { Evidence = true, Threads = 1, Tuning = Alone(random.Next(2) == 0 ? "" : "PortfolioShare", random) };
        var right = (ConditionEvidence)Solver.Eliminate(formula, options).Evidence;
        var point = right.Condition.Inputs.ToDictionary(name => name, _ => random.Next(2) == 0);
        var wrong = With(right.Condition, point, (aig, root, here) => aig.Xor(root, here));
        Rejects(formula, new ConditionEvidence(wrong, right.Cases));

        // Now the regions do cover the wrong condition, so only the strategies can give it away.
        var widened = right.Cases.Select(one => one with { Region = With(one.Region, point, (aig, root, here) => aig.Or(root, here)) });
        Rejects(formula, new ConditionEvidence(wrong, [.. widened]));
    });

    [TestMethod]
    public void A_region_may_read_only_kept_variables()
    {
        // For each value of 2 some constant for 3 would do, but 3 is played before 2.
        var formula = Dimacs.Parse("e 1 3 0 a 2 0 2 3 0 -2 -3 0");
        Case Where(int region, int function) => new(
            Circuit($"aag 1 1 0 1 0\n2\n{region}\ni0 2\no0 condition\n"),
            Circuit($"aag 0 0 0 1 0\n{function}\no0 3\nc\nsymbsk-certificate 1 answer true\n"));
        var always = Circuit("aag 1 1 0 1 0\n2\n1\ni0 1\no0 condition\n");
        Assert.Contains("not kept", Checker.Check(formula, new ConditionEvidence(always, [Where(2, 0), Where(3, 1)])).Message);
    }

    [TestMethod]
    public void A_count_is_only_of_the_outermost_block()
    {
        var formula = Dimacs.Parse("e 1 0 a 2 0 1 2 0");
        var inner = (ConditionEvidence)Solver.Eliminate(formula, new() { Keep = ["2"], Evidence = true }).Evidence;
        Rejects(formula, new ConditionEvidence(inner.Condition, inner.Cases) { Count = 2 });
    }

    [TestMethod]
    public void A_count_is_exact_beyond_any_machine_word()
    {
        var formula = Formula.Parse("p cnf 300 1\n1 2 0\n");
        Assert.AreEqual(3 * BigInteger.Pow(2, 298), Solver.Count(formula, new() { Check = true }).Count);
    }

    private static CircuitCertificate Circuit(string text) => (CircuitCertificate)Expect.Read(text);

    private static CircuitCertificate With(
        CircuitCertificate circuit, Dictionary<string, bool> point, Func<Aig, Signal, Signal, Signal> join)
    {
        var aig = new Aig();
        var root = new AigCopier(circuit.Aig, aig, aig.Input).Copy(circuit.Functions[0]);
        var here = aig.All([.. circuit.Inputs.Select((name, index) => aig.Input(new Variable(index).Is(point[name])))]);
        return new CircuitCertificate(Answer.Unknown, circuit.Inputs, [.. circuit.Outputs], aig, [join(aig, root, here)]);
    }

    private static void HasRightCondition(Formula formula, string[] keep, Tuning tuning)
    {
        var result = Solver.Eliminate(formula, new() { Keep = keep, Check = true, Evidence = true, Threads = 1, Tuning = tuning });
        Assert.IsTrue(result.IsComplete, result.Reason);
        Expect.Valid(formula, Stored<ConditionEvidence>(result.Evidence), Answer.Unknown);
        Assert.AreEqual(string.Join(' ', keep.Length > 0 ? keep : formula.OutermostBlock), string.Join(' ', result.Condition.Inputs));
        foreach (var point in Points(formula, result.Condition.Inputs))
        {
            Assert.AreEqual(IsTrueAfter(formula, point), result.Condition.Evaluate(0, [.. point.Select(literal => !literal.IsNegative)]));
        }
    }
}
