using SymbSk.Solving.Rewriting.Shrinking;

namespace SymbSk.Tests.Synthesis;

/// <summary>Each pass against the truth tables of random circuits over six inputs.</summary>
[TestClass]
public class ShrinkingTests
{
    [TestMethod]
    public void A_small_circuit_has_the_table_that_it_was_built_for()
    {
        var circuits = new SmallCircuits(Budget.Unlimited);
        Seeds.ForEach(400, 20_000, random =>
        {
            var table = new TruthTable((ulong)random.NextInt64() ^ ((ulong)random.Next(2) << 63));
            for (var dropped = random.Next(6); dropped > 0; dropped--)
            {
                table = table.Cofactor(random.Next(6), random.Next(2) == 0);
            }

            var aig = new Aig();
            Assert.AreEqual(table.Bits, Tables(aig, [circuits.Build(aig, table, Inputs(aig))])[0]);
        });
    }

    [TestMethod]
    public void A_dense_table_of_six_operands_takes_little_work()
    {
        var budget = Budget.Unlimited;
        new SmallCircuits(budget).RecipeOf(new TruthTable(0x9E3779B97F4A7C15));
        Assert.IsLessThan(50_000, budget.Spent);
    }

    [TestMethod]
    [DataRow(0xE8E8E8E8E8E8E8E8, 4, DisplayName = "majority")]
    [DataRow(0xCACACACACACACACA, 3, DisplayName = "multiplexer")]
    [DataRow(0x9009900990099009, 7, DisplayName = "two equalities")]
    [DataRow(0xF888F888F888F888, 3, DisplayName = "ab + cd")]
    public void Known_functions_get_their_known_sizes(ulong table, int gates) =>
        Assert.HasCount(gates, new SmallCircuits(Budget.Unlimited).RecipeOf(new TruthTable(table)).Gates);

    [TestMethod]
    public void Rewriting_keeps_every_function_and_saves_gates()
    {
        var (before, after) = (0, 0);
        Seeds.ForEach(400, 20_000, random =>
        {
            var (circuit, budget) = (RandomCircuit(random), Tunings.Budget(random));
            var rewriter = new Rewriter(new SmallCircuits(budget), budget);
            var roots = rewriter.Run(circuit.Aig, circuit.Roots, () => true);
            CollectionAssert.AreEqual(Tables(circuit.Aig, circuit.Roots), Tables(rewriter.Aig, roots));
            (before, after) = (before + Gates(circuit), after + Gates(new Conditional(rewriter.Aig, roots)));
        });
        Assert.IsLessThan(before * 4 / 5, after);
    }

    [TestMethod]
    public void Dont_cares_change_functions_only_where_the_condition_fails()
    {
        var changed = 0;
        Seeds.ForEach(1000, 50_000, random =>
        {
            var circuit = RandomCircuit(random);
            var result = random.Next(2) == 0
                ? DontCares.Use(circuit, Budget.Unlimited)
                : new Shrinker(6, signals => signals.Roots, () => true, Tunings.Budget(random)).Shrink(circuit);
            var (old, made) = (Tables(circuit.Aig, circuit.Roots), Tables(result.Aig, result.Roots));
            Assert.AreEqual(old[^1], made[^1]);
            Assert.IsTrue(old.Zip(made).All(pair => ((pair.First ^ pair.Second) & old[^1]) == 0));
            changed += old[^1] != 0 && !old.SequenceEqual(made) ? 1 : 0;
        });
        Assert.IsGreaterThan(100, changed);
    }

    private static Signal[] Inputs(Aig aig) => [.. Enumerable.Range(0, 6).Select(index => aig.Input(new Variable(index)))];

    private static int Gates(Conditional circuit) => circuit.Aig.Cone(circuit.Roots).Count(circuit.Aig.IsGate);

    private static ulong[] Tables(Aig aig, Signal[] roots)
    {
        var simulator = new Simulator(aig, 1);
        simulator.Run((input, row) =>
            row[0] = Enumerable.Range(0, 64).Aggregate(0UL, (all, play) => all | ((ulong)(play >> input.Index & 1) << play)));
        return Array.ConvertAll(roots, root => simulator.Word(root, 0));
    }

    private static Conditional RandomCircuit(Random random)
    {
        var aig = new Aig();
        var signals = Inputs(aig).ToList();
        Signal Pick() => signals[Math.Max(random.Next(signals.Count), random.Next(signals.Count))] ^ (random.Next(2) == 0);
        for (var count = random.Next(40); count > 0; count--)
        {
            var (a, b) = (Pick(), Pick());
            signals.Add(random.Next(4) switch { 0 => aig.Xor(a, b), 1 => aig.Ite(a, b, Pick()), _ => aig.And(a, b) });
        }

        return new Conditional(aig, [Pick(), Pick(), Pick(), Pick()], aig.All([Pick(), aig.Xor(Pick(), Pick())]));
    }
}
