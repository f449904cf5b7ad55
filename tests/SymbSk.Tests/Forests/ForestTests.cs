using SymbSk.Bdd;

namespace SymbSk.Tests.Forests;

[TestClass]
public class ForestTests
{
    /// <summary>3 copies 1, and 4 is 1 and 2.</summary>
    private const string Gates = "p cnf 4 5\na 1 0\ne 3 0\na 2 0\ne 4 0\n1 -3 0\n-1 3 0\n4 -1 -2 0\n-4 1 0\n-4 2 0\n";

    /// <summary>Node 2 is the name s, node 3 is 2, node 4 is 1 and 2, node 5 is 1, and node 6 is the name t.</summary>
    private const string Layers = """
        # symbsk-certificate 2 answer true
        .ver DDDMP-2.0
        .mode A
        .varinfo 4
        .nnodes 6
        .nvars 4
        .nsuppvars 4
        .suppvarnames s 1 2 t
        .orderedvarnames s 1 2 t
        .ids 0 1 2 3
        .permids 0 1 2 3
        .nroots 6
        .rootnames =s =t +3 -3 +4 -4
        .rootids 4 5 6 -6 2 -2
        .nodes
        1 1 0 0
        2 0 1 -1
        3 2 1 -1
        4 1 3 -1
        5 1 1 -1
        6 3 1 -1
        .end
        """;

    [TestMethod]
    public void A_forest_of_any_shape_is_its_circuit_also_as_stored()
    {
        var layered = 0;
        Seeds.ForEach(400, 5000, random =>
        {
            var (formula, circuit) = Plays.Solved(random);
            var shape = Plays.Shape(random, circuit);
            var forest = ForestBuilder.Build(circuit, shape, Tunings.Budget(random));
            Assert.IsFalse(shape.Layout == Layout.Flat && forest.IsLayered);
            CollectionAssert.AreEqual(shape.Order ?? forest.InputOrder, forest.InputOrder);
            var reshaped = ForestBuilder.Build(forest, Plays.Shape(random, forest), Budget.Unlimited);
            foreach (var form in new[] { forest, Expect.Reread(forest), reshaped })
            {
                Assert.IsTrue(form.IsTotal && Plays.Follows(form, circuit) && Plays.Follows(form, form.ToCircuit()));
            }

            Assert.AreEqual(Validity.Valid, Checker.Check(new HasAnswer(formula), Expect.Reread(forest), Tunings.Budget(random)).Validity);
            Assert.IsTrue(Plays.Follows((Forest)forest.Only([forest.Outputs.Count - 1]), circuit.Only([forest.Outputs.Count - 1])));
            layered += forest.IsLayered ? 1 : 0;
        });
        Assert.IsGreaterThan(20, layered);
    }

    [TestMethod]
    public void A_mutated_layered_forest_is_accepted_only_if_it_still_wins()
    {
        var verdicts = new List<bool>();
        Seeds.ForEach(500, 5000, random =>
        {
            var (formula, circuit) = Plays.Solved(random);
            if (ForestBuilder.Build(circuit, new ForestShape(Layout.Layered), Tunings.Budget(random)) is not { IsLayered: true } forest)
            {
                return;
            }

            var (manager, shared, output) = (forest.Manager, random.Next(forest.Shared.Length), random.Next(forest.Outputs.Count));
            var region = Enumerable.Range(0, forest.Inputs.Count + shared).Where(_ => random.Next(3) == 0)
                .Aggregate(manager.True, (cube, variable) =>
                    cube & (manager.Variable(variable) ^ (random.Next(2) == 0 ? manager.True : manager.False)));
            var (kind, isConsistent) = (random.Next(3), true);
            if (kind == 0)
            {
                forest.Shared[shared] = forest.Shared[shared] with { Diagram = forest.Shared[shared].Diagram ^ region };
            }
            else
            {
                forest.Negative[output] = kind == 1 ? forest.Negative[output] & ~region : forest.Negative[output] | region;
                var rails = forest.ToRails();
                isConsistent = Plays.Table(rails.WhereTrue, forest.Inputs).Zip(Plays.Table(rails.WhereFalse, forest.Inputs))
                    .All(rows => rows.First[output] == false || rows.Second[output] == false);
            }

            // Reading a name counts as reading all that it reads, even where that cancels out.
            var (result, wins) = (Checker.Check(formula, forest), isConsistent && BruteForce.Wins(formula, forest));
            Assert.IsTrue(wins == (result.Validity == Validity.Valid) || result.Message.Contains("may not depend"), result.Message);
            verdicts.Add(result.Validity == Validity.Valid);
        });
        Assert.IsInRange(verdicts.Count / 10, verdicts.Count * 9 / 10, verdicts.Count(isValid => isValid));
        Assert.IsGreaterThan(100, verdicts.Count);
    }

    [TestMethod]
    [DataRow("4 5 6 -6 2 -2", "Skolem layered forest")]
    [DataRow("4 5 2 -2 2 -2", "the function of 3 reads 2, which it may not depend on")]
    [DataRow("4 5 6 -2 2 -2", "the function of 3 reads 2, which it may not depend on")]
    [DataRow("4 5 6 -6 2 1", "4 is both true and false")]
    [DataRow("4 5 6 -6 2 -6", "clause 5 (-4 2) is not satisfied")]
    [DataRow("3 5 6 -6 2 -2", "clause 4 (-4 1) is not satisfied")]
    public void The_checker_holds_a_function_to_all_that_its_names_read(string roots, string message) =>
        Assert.StartsWith(message, Checker.Check(Formula.Parse(Gates), Expect.Read(Layers.Replace("4 5 6 -6 2 -2", roots))).Message);

    [TestMethod]
    [DataRow("4 5 6 -6", "2 5 6 -6", "'s' reads 's', which is not defined before it")]
    [DataRow("4 5 6 -6", "6 2 6 -6", "'s' reads 't', which is not defined before it")]
    [DataRow("=s =t", "=s =u", "the root '=u' must define exactly one variable")]
    [DataRow("=s =t", "=s =s", "distinct names")]
    [DataRow("+3 -3", "+s -s", "'s' is defined as another function")]
    [DataRow("certificate 2", "certificate 1", "in version 2 also =NAME")]
    public void Broken_layers_are_refused_with_their_line(string right, string wrong, string cause)
    {
        var fault = Assert.ThrowsExactly<InputException>(() => Expect.Read(Layers.Replace(right, wrong)));
        Assert.Contains(cause, fault.Message);
        Assert.AreEqual(13, fault.Line);
    }

    [TestMethod]
    public void Only_forests_have_a_version_2()
    {
        Assert.Contains("up to 2", Assert.ThrowsExactly<InputException>(() => Expect.Read(Layers.Replace("cate 2", "cate 3"))).Message);
        Assert.Contains(
            "up to 1",
            Assert.ThrowsExactly<InputException>(() => Expect.Read("aag 0 0 0 0 0\nc\nsymbsk-certificate 2 answer true\n")).Message);
    }

    [TestMethod]
    public void Defining_an_opponents_variable_leaves_it_the_opponents()
    {
        // With the universal 2 defined as true, 4 = "1 and 2" is just 1, and loses where the real 2 is false.
        var forged = Layers.Replace("=s =t", "=2 =t").Replace("4 5 6 -6 2 -2", "1 5 6 -6 4 -4");
        Assert.StartsWith("clause 5", Checker.Check(Formula.Parse(Gates), Expect.Read(forged)).Message);
    }

    [TestMethod]
    public void A_long_clause_over_small_functions_is_checked_though_its_diagram_explodes()
    {
        // Each 81 + i is "i and 40 + i", and the last clause holds them all. In this order its diagram takes 2^40 nodes.
        var (pairs, manager) = (Enumerable.Range(1, 40).ToArray(), new BddManager());
        var clauses = string.Concat(pairs.Select(i => $"{80 + i} {-i} {-40 - i} 0\n"));
        var formula = Formula.Parse(
            $"p cnf 121 41\na {string.Join(' ', Enumerable.Range(1, 80))} 0\ne {string.Join(' ', Enumerable.Range(81, 41))} 0\n"
            + $"{clauses}{string.Join(' ', Enumerable.Range(81, 41))} 0\n");
        Diagram[] positive = [.. pairs.Select(i => manager.Variable(i - 1) & manager.Variable(39 + i)), manager.True];
        string[] Names(int first, int count) => [.. Enumerable.Range(first, count).Select(number => $"{number}")];
        Forest With(Diagram[] roots) => new(Answer.True, Names(1, 80), Names(81, 41), manager, roots, [.. roots.Select(root => ~root)]);
        Expect.Valid(formula, With(positive), Answer.True);
        Assert.StartsWith("clause 41", Checker.Check(formula, With([.. positive[..^1], manager.False])).Message);
    }
}
