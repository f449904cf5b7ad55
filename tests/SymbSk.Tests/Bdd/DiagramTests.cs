using System.Numerics;
using SymbSk.Bdd;

namespace SymbSk.Tests.Bdd;

[TestClass]
public class DiagramTests
{
    [TestMethod]
    public void Operations_agree_with_truth_tables_on_all_functions_of_three_variables()
    {
        var manager = new BddManager(4) { AutomaticSifting = true };
        var tables = Enumerable.Range(0, 256).Select(bits => Table(3, play => (bits >> play & 1) == 1)).ToArray();
        var diagrams = Array.ConvertAll(tables, table => Build(manager, table));
        Assert.HasCount(256, diagrams.Distinct());
        for (var f = 0; f < 256; f++)
        {
            for (var g = 0; g < 256; g++)
            {
                var h = ((f * 31) + (g * 17) + 5) % 256;
                Compare(3, (diagrams[f], tables[f]), (diagrams[g], tables[g]), (diagrams[h], tables[h]), h % 3, h % 8);
            }
        }
    }

    [TestMethod]
    public void Operations_survive_collection_and_sifting_in_mid_operation()
    {
        var (restarts, reordered) = (0, 0);
        Seeds.ForEach(150, 3000, random =>
        {
            var count = random.Next(4, 9);
            var manager = new BddManager(4) { AutomaticSifting = true };
            (Diagram, bool[]) Function()
            {
                var (density, mask) = (random.NextDouble(), random.Next(1 << count) | random.Next(1 << count));
                var noise = Table(count, _ => random.NextDouble() < density);
                var table = Table(count, play => noise[play & mask]);
                return (Build(manager, table), table);
            }

            var (f, g, h) = (Function(), Function(), Function());
            Compare(count, f, g, h, random.Next(count), random.Next(1 << count));
            manager.Sift();
            Assert.AreEqual(f.Item1, Build(manager, f.Item2));
            restarts += manager.Restarts;
            reordered += manager.Order.SequenceEqual(manager.Order.Order()) ? 0 : 1;
        });
        Assert.IsGreaterThan(100, restarts);
        Assert.IsGreaterThan(50, reordered);
    }

    [TestMethod]
    public void Reordering_gives_the_order_and_keeps_every_function() => Seeds.ForEach(100, 5000, random =>
    {
        var manager = new BddManager(4);
        bool[] table = [.. Enumerable.Range(0, 64).Select(_ => random.Next(2) == 0)];
        bool[] Play(int row) => [.. Enumerable.Range(0, 6).Select(bit => (row >> bit & 1) == 1)];
        Diagram Cube(int row) => Play(row).Select((value, bit) => manager.Variable(bit).Iff(value ? manager.True : manager.False))
            .Aggregate((a, b) => a & b);
        Diagram Build() => Enumerable.Range(0, 64).Where(row => table[row]).Select(Cube).Aggregate(manager.False, (a, b) => a | b);
        var function = Build();
        int[] first = [.. Enumerable.Range(0, 6).OrderBy(_ => random.Next()).Take(random.Next(7))];
        manager.Reorder(first);
        CollectionAssert.AreEqual(first.Union(Enumerable.Range(0, 6)).ToArray(), manager.Order.ToArray());
        CollectionAssert.AreEqual(table, Enumerable.Range(0, 64).Select(row => function.Evaluate(Play(row))).ToArray());
        Assert.AreEqual(function, Build());
    });

    [TestMethod]
    public void An_order_beyond_the_node_limit_is_refused_and_harms_nothing()
    {
        var manager = new BddManager { NodeLimit = 1000 };
        Diagram Equal() => Enumerable.Range(0, 16).Select(bit => manager.Variable(2 * bit).Iff(manager.Variable((2 * bit) + 1)))
            .Aggregate((a, b) => a & b);
        var equal = Equal();
        Assert.ThrowsExactly<BddLimitException>(() => manager.Reorder([.. Enumerable.Range(0, 16).Select(bit => 2 * bit)]));
        Assert.ThrowsExactly<ArgumentException>(() => manager.Reorder(1, 1));
        manager.NodeLimit = 100_000;
        Assert.AreEqual(equal, Equal());
    }

    [TestMethod]
    public void Sifting_interleaves_a_comparator()
    {
        var manager = new BddManager();
        var equal = Comparator(manager, 10);
        Assert.IsGreaterThan(2000, equal.NodeCount);
        manager.Collect();
        manager.Sift();
        Assert.AreEqual(30, equal.NodeCount);
        Assert.AreEqual(1024, equal.CountModels(20));
    }

    [TestMethod]
    public void Limits_leave_the_manager_usable()
    {
        var manager = new BddManager(16) { NodeLimit = 300 };
        var kept = Comparator(manager, 3);
        Assert.ThrowsExactly<BddLimitException>(() => Comparator(manager, 12));
        manager.Cancellation = new CancellationToken(true);
        Assert.ThrowsExactly<OperationCanceledException>(() => kept & kept);
        manager.Cancellation = CancellationToken.None;
        Assert.AreEqual(kept, Comparator(manager, 3));
        manager.NodeLimit = 1 << 20;
        Assert.AreEqual(4096, Comparator(manager, 12).CountModels(24));
    }

    [TestMethod]
    public void Handles_cannot_be_misused()
    {
        var variable = new BddManager().Variable(0);
        Assert.ThrowsExactly<ArgumentException>(() => variable & new BddManager().Variable(0));
        variable.Dispose();
        Assert.ThrowsExactly<ObjectDisposedException>(() => ~variable);
    }

    [TestMethod]
    public void Deep_diagrams_do_not_overflow_the_stack()
    {
        const int Depth = 100_000;
        var manager = new BddManager();
        var (all, parity) = (manager.True, manager.False);
        for (var index = Depth - 1; index >= 0; index--)
        {
            (all, parity) = (manager.Variable(index) & all, manager.Variable(index) ^ parity);
        }

        Assert.AreEqual(all, all & ~parity);
        Assert.IsTrue(parity.Exists(Depth - 1).IsTrue);
        Assert.HasCount(Depth, all.Witness());
    }

    [TestMethod]
    public void Dddmp_files_keep_functions_names_and_order() => Seeds.ForEach(50, 500, random =>
    {
        var (manager, table) = (new BddManager(), Table(6, _ => random.Next(2) == 0));
        Diagram[] roots = [Build(manager, table), manager.False];
        manager.Sift();
        var text = new StringWriter();
        var names = manager.Order.ToDictionary(index => index, index => $"x{index}");
        new Dddmp(roots) { RootNames = ["f", "zero"], VariableNames = names }.Write(text);
        var other = new BddManager();
        var read = Dddmp.Read(new StringReader(text.ToString()), other);
        CollectionAssert.AreEqual(manager.Order.ToArray(), other.Order.ToArray());
        Assert.AreEqual(
            (Build(other, table), other.False, "zero", "x3"),
            (read.Roots[0], read.Roots[1], read.RootNames[1], read.VariableNames[3]));
        var fault = Assert.ThrowsExactly<DddmpException>(
            () => Dddmp.Read(new StringReader(text.ToString().Replace("1 T 1 0 0", "1 T 0 9 9")), other));
        Assert.AreEqual(15, fault.Line);
    });

    private static Diagram Comparator(BddManager manager, int width) =>
        Enumerable.Range(0, width).Aggregate(manager.True, (all, bit) => all & manager.Variable(bit).Iff(manager.Variable(bit + width)));

    private static bool[] Table(int count, Func<int, bool> value) => [.. Enumerable.Range(0, 1 << count).Select(value)];

    private static Diagram Build(BddManager manager, bool[] table) => table.Length == 1
        ? (table[0] ? manager.True : manager.False)
        : manager.Variable(int.Log2(table.Length) - 1)
            .Ite(Build(manager, table[(table.Length / 2)..]), Build(manager, table[..(table.Length / 2)]));

    private static void Compare(
        int count, (Diagram D, bool[] T) f, (Diagram D, bool[] T) g, (Diagram D, bool[] T) h, int variable, int mask)
    {
        var plays = Enumerable.Range(0, 1 << count).ToArray();
        int[] Bits(int set) => [.. Enumerable.Range(0, count).Where(bit => (set >> bit & 1) == 1)];
        bool[] Values(int play) => [.. Enumerable.Range(0, count).Select(bit => (play >> bit & 1) == 1)];
        IEnumerable<int> Varying(int play) => plays.Where(other => ((other ^ play) & ~mask) == 0);
        int With(int play, int bit, bool value) => value ? play | (1 << bit) : play & ~(1 << bit);
        void Same(Diagram diagram, Func<int, bool> expected) =>
            Assert.IsTrue(plays.All(play => diagram.Evaluate(Values(play)) == expected(play)));

        Same(f.D & g.D, play => f.T[play] && g.T[play]);
        Same(f.D | ~g.D, play => f.T[play] || !g.T[play]);
        Same(f.D ^ g.D, play => f.T[play] != g.T[play]);
        Same(f.D.Iff(g.D), play => f.T[play] == g.T[play]);
        Same(f.D.Implies(g.D), play => !f.T[play] || g.T[play]);
        Same(f.D.Ite(g.D, h.D), play => f.T[play] ? g.T[play] : h.T[play]);
        Same(f.D.Exists(Bits(mask)), play => Varying(play).Any(other => f.T[other]));
        Same(f.D.ForAll(Bits(mask)), play => Varying(play).All(other => f.T[other]));
        Same(f.D.AndExists(g.D, Bits(mask)), play => Varying(play).Any(other => f.T[other] && g.T[other]));
        Same(f.D.Cofactor(variable, mask % 2 == 0), play => f.T[With(play, variable, mask % 2 == 0)]);
        Same(f.D.Restrict(g.D) & g.D, play => f.T[play] && g.T[play]);
        Same(f.D.Compose(variable, g.D), play => f.T[With(play, variable, g.T[play])]);
        Same(f.D.Compose(new Dictionary<int, Diagram> { [0] = g.D, [2] = h.D }), play => f.T[With(With(play, 0, g.T[play]), 2, h.T[play])]);
        Assert.AreEqual(plays.Any(play => f.T[play] && g.T[play]), f.D.Intersects(g.D));
        Assert.AreEqual(new BigInteger(f.T.Count(value => value)), f.D.CountModels(count));
        CollectionAssert.AreEqual(
            Bits(~0).Where(bit => plays.Any(play => f.T[play] != f.T[play ^ (1 << bit)])).ToArray(), f.D.Support().ToArray());
        var cubes = f.D.Cubes().ToList();
        Assert.IsTrue(
            plays.All(play => cubes.Count(cube => cube.All(pair => (play >> pair.Key & 1) == 1 == pair.Value)) == (f.T[play] ? 1 : 0)));
    }
}
