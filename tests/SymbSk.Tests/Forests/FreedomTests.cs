using SymbSk.Bdd;
using SymbSk.Solving.Forests;

namespace SymbSk.Tests.Forests;

/// <summary>Brute force counts a partial forest as winning only if every way of filling its gaps wins.</summary>
[TestClass]
public class FreedomTests
{
    [TestMethod]
    [DataRow("benedetti.qcir", "auto")]
    [DataRow("benedetti.qdimacs", "symbolic")]
    [DataRow("benedetti.qdimacs", "search --no-simplify")]
    [DataRow("benedetti.qdimacs", "expansion --no-simplify")]
    public void The_papers_example_gives_its_Figure_1(string file, string engine)
    {
        using var scratch = new Scratch();
        Assert.AreEqual(10, scratch.Run($"data/{file} --engine {engine} --check --dont-cares --order prefix --certificate @f.dddmp").Exit);
        var forest = (Forest)Certificate.Read(scratch["f.dddmp"]);
        var (a, b, d) = (forest.Manager.Variable(0), forest.Manager.Variable(1), forest.Manager.Variable(2));
        CollectionAssert.AreEqual(new[] { ~a, a.Ite(b & d, ~d), b & (a ^ d) }, forest.Positive);
        CollectionAssert.AreEqual(new[] { a, a ^ d, ~a & ~d }, forest.Negative);

        // The figure has five nodes for a, two for b and one for d.
        var nodes = forest.Manager.Walker.Nodes([.. forest.Positive.Concat(forest.Negative).Select(root => root.Edge)]);
        var perLevel = nodes.CountBy(node => forest.Manager.Kernel.Table[node].Level).OrderBy(level => level.Key);
        Assert.AreEqual("5 2 1", string.Join(' ', perLevel.Select(level => level.Value)));
    }

    [TestMethod]
    public void Every_completion_of_a_partial_forest_wins_and_no_further_gap_could_open()
    {
        var partial = 0;
        Seeds.ForEach(300, 5000, random =>
        {
            var (formula, circuit) = Plays.Solved(random);
            var forest = Freedom.TryOpen(formula, circuit.ToForest(Budget.Unlimited), sifts: random.Next(2) == 0, Budget.Unlimited);
            Plays.Wins(formula, forest);
            Assert.IsTrue(Plays.Follows(forest, circuit));
            partial += forest.IsTotal ? 0 : 1;

            // One point of one function, as far as its variable can see.
            var output = random.Next(forest.Outputs.Count);
            var point = forest.Inputs.Index()
                .Where(input => formula.Prefix.Sees(formula.VariableNamed(forest.Outputs[output]), formula.VariableNamed(input.Item)))
                .Select(input => random.Next(2) == 0 ? forest.Manager.Variable(input.Index) : ~forest.Manager.Variable(input.Index))
                .Aggregate(forest.Manager.True, (cube, literal) => cube & literal);
            var wasOpen = !point.Intersects(forest.Positive[output] | forest.Negative[output]);
            (forest.Positive[output], forest.Negative[output]) = (forest.Positive[output] & ~point, forest.Negative[output] & ~point);
            Assert.AreEqual(wasOpen, BruteForce.Wins(formula, forest));
            Assert.AreEqual(wasOpen, Checker.Check(formula, forest).Validity == Validity.Valid);
        });
        Assert.IsGreaterThan(150, partial);
    }

    [TestMethod]
    public void Every_completion_of_the_gaps_that_gates_find_wins()
    {
        var (partial, layered) = (0, 0);
        Seeds.ForEach(400, 5000, random =>
        {
            var (formula, circuit) = Plays.Solved(random);
            var rails = new Justification(formula, circuit, random.Next(3) == 0 ? Tunings.Budget(random) : Budget.Unlimited).Open();
            var forest = ForestBuilder.Build(rails, Plays.Shape(random, circuit), Tunings.Budget(random));
            Plays.Wins(formula, forest);
            Assert.IsTrue(Plays.Follows(forest, circuit));
            AnswersAsItsTable(forest, random);
            (partial, layered) = (partial + (forest.IsTotal ? 0 : 1), layered + (forest is { IsTotal: false, IsLayered: true } ? 1 : 0));
        });
        Assert.IsGreaterThan(150, partial);
        Assert.IsGreaterThan(20, layered);
    }

    [TestMethod]
    public void Under_any_tuning_a_shrunk_forest_wins_and_is_no_larger_and_an_opened_one_wins()
    {
        var smaller = 0;
        Seeds.ForEach(500, 5000, random =>
        {
            var (formula, circuit) = Plays.Solved(random);
            var shape = Plays.Shape(random, circuit);
            var maker = new ForestMaker(formula, shape, Tunings.Budget(random));
            var (kept, shrunk, open) =
                (maker.Make(circuit, Slack.Keep), maker.Make(circuit, Slack.Shrink), maker.Make(circuit, Slack.Open));
            Plays.Wins(formula, shrunk);
            Plays.Wins(formula, open);
            Assert.IsTrue(Plays.Follows(kept, circuit) && Plays.Follows(open, circuit) && shrunk.IsTotal);
            Assert.IsLessThanOrEqualTo(kept.NodeCount, shrunk.NodeCount);
            Assert.IsTrue(
                shape.Order is null || (shape.Order.SequenceEqual(shrunk.InputOrder) && shape.Order.SequenceEqual(open.InputOrder)));
            smaller += shrunk.NodeCount < kept.NodeCount ? 1 : 0;
        });
        Assert.IsGreaterThan(20, smaller);
    }

    [TestMethod]
    public void A_choice_that_feeds_a_gate_is_shrunk_and_the_gate_follows()
    {
        // 5 is "3 or 4" and must hold where 1 does. A constant 3 is enough for that, if 5 may change with it.
        var formula = Formula.Parse("p cnf 5 4\na 1 2 0\ne 3 4 5 0\n-5 3 4 0\n5 -3 0\n5 -4 0\n-1 5 0\n");
        var manager = new BddManager();
        var choice = manager.Variable(0) | manager.Variable(1);
        var forest = new Forest(
            Answer.True, ["1", "2"], ["3", "4", "5"], manager, [choice, manager.False, choice], [~choice, manager.True, ~choice]);
        Assert.AreEqual(3, Freedom.Shrink(formula, forest, sifts: true, Budget.Unlimited).NodeCount);
        var shrunk = new ForestMaker(formula, ForestShape.Default, Budget.Unlimited).Make(forest, Slack.Shrink);
        Assert.AreEqual(1, shrunk.NodeCount);
        Plays.Wins(formula, shrunk);
    }

    /// <summary>A query decides a value, or calls it free, exactly if all plays that extend it agree on that.</summary>
    private static void AnswersAsItsTable(Forest forest, Random random)
    {
        var (mask, bits) = (random.Next() | random.Next(), random.Next());
        var reply = forest.Query(forest.Inputs.Index().Where(input => (mask >> input.Index & 1) == 1)
            .ToDictionary(input => input.Item, input => (bits >> input.Index & 1) == 1));
        var rows = Plays.Table(forest, forest.Inputs).Where((_, play) => ((play ^ bits) & mask & ((1 << forest.Inputs.Count) - 1)) == 0)
            .ToList();
        foreach (var (output, name) in forest.Outputs.Index())
        {
            var values = rows.Select(row => row[output]).Distinct().ToList();
            Assert.AreEqual(values is [null], reply.Free.Contains(name));
            Assert.AreEqual(values is [{ } only] ? only : null, reply.Values.TryGetValue(name, out var value) ? value : (bool?)null);
        }
    }
}
