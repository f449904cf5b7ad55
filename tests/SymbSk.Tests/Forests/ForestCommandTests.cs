using System.Text.Json;

namespace SymbSk.Tests.Forests;

[TestClass]
public sealed class ForestCommandTests : IDisposable
{
    private const string Multiplier = "data/generated/multiplier-14.qdimacs";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void A_multiplier_gets_a_layered_forest_that_every_command_reads()
    {
        Assert.AreEqual(10, scratch.Run($"{Multiplier} --check --certificate @m.aig --certificate @m.dddmp").Exit);
        Assert.StartsWith("# symbsk-certificate 2 answer true", File.ReadAllText(scratch["m.dddmp"]));
        Assert.Contains("total layered forest", scratch.Run("info @m.dddmp").Out);
        Assert.IsLessThan(2 * Certificate.Read(scratch["m.aig"]).ToCircuit().Gates.Count, Read("m.dddmp").NodeCount);
        var play = string.Join(' ', Read("m.dddmp").Inputs.Select((name, index) => $"{name}={index % 3 % 2}"));
        Assert.AreEqual(scratch.Run($"query @m.aig {play}"), scratch.Run($"query @m.dddmp {play}"));
        Assert.Contains("won 50 of 50", scratch.Run($"play {Multiplier} @m.dddmp --random 50").Out);
        Assert.AreEqual(0, scratch.Run("convert @m.dddmp @back.aag").Exit);
        Assert.AreEqual(0, scratch.Run($"check {Multiplier} @back.aag").Exit);
    }

    [TestMethod]
    public void A_small_forest_stays_flat_and_version_1_unless_layers_are_asked_for()
    {
        scratch.Run("data/generated/tic-tac-toe.qcir --certificate @flat.dddmp");
        Assert.StartsWith("# symbsk-certificate 1 answer false", File.ReadAllText(scratch["flat.dddmp"]));
        scratch.Run("convert @flat.dddmp @layers.dddmp --layered");
        scratch.Run("convert @layers.dddmp @again.dddmp --flat");
        Assert.IsTrue(Read("layers.dddmp").IsLayered);
        Assert.AreEqual(Read("flat.dddmp").NodeCount, Read("again.dddmp").NodeCount);
        Assert.AreEqual(0, scratch.Run("check data/generated/tic-tac-toe.qcir @again.dddmp").Exit);
    }

    [TestMethod]
    [DataRow("prefix", "a b d")]
    [DataRow("d,a", "d a b")]
    [DataRow("b,*", "b a d")]
    public void The_order_is_the_users_and_a_conversion_keeps_it(string order, string expected)
    {
        scratch.Run($"data/benedetti.qcir --certificate @f.dddmp --order {order}");
        scratch.Run("convert @f.dddmp @g.dddmp");
        Assert.Contains($".orderedvarnames {expected}\n", File.ReadAllText(scratch["g.dddmp"]));
    }

    [TestMethod]
    public void Sifting_is_the_default_and_finds_the_small_order()
    {
        var pairs = Enumerable.Range(1, 6).ToArray();
        var inputs = string.Join(", ", pairs.Select(i => $"a{i}").Concat(pairs.Select(i => $"b{i}")));
        var gates = string.Concat(pairs.Select(i => $"p{i} = and(a{i}, b{i})\n"));
        scratch.Write("f", $"#QCIR-G14\nforall({inputs})\nexists(y)\noutput(o)\n{gates}s = or(p1, p2, p3, p4, p5, p6)\no = xor(-y, s)\n");
        scratch.Run("@f --certificate @sifted.dddmp");
        scratch.Run("@f --certificate @prefix.dddmp --order prefix");
        scratch.Run("convert @prefix.dddmp @again.dddmp --order sifted");
        Assert.AreEqual((13, 127, 13), (Read("sifted.dddmp").NodeCount, Read("prefix.dddmp").NodeCount, Read("again.dddmp").NodeCount));
    }

    [TestMethod]
    public void Query_says_which_values_are_free()
    {
        scratch.Run("data/benedetti.qcir --certificate @s.aag");
        Assert.AreEqual(0, scratch.Run("convert @s.aag @f.dddmp --dont-cares --formula data/benedetti.qcir").Exit);
        Assert.AreEqual("c=0\ne=free\nf=free\n", scratch.Run("query @f.dddmp a=1 b=0 d=1").Out);
        var json = JsonDocument.Parse(scratch.Run("query @f.dddmp a=1 b=0 f=1 --json").Out).RootElement;
        Assert.AreEqual("""["f"] ["d"] ["f"]""", $"{json.GetProperty("free")} {json.GetProperty("needs")} {json.GetProperty("agrees")}");
    }

    [TestMethod]
    public void Some_functions_of_a_partial_forest_are_verified_with_the_others()
    {
        var (exit, text, error) = scratch.Run("data/benedetti.qcir --check --dont-cares --variables f --certificate @f.dddmp");
        Assert.AreEqual((10, "f", false), (exit, Read("f.dddmp").Outputs.Single(), Read("f.dddmp").IsTotal));
        Assert.Contains("verified: Skolem partial", text);
        Assert.Contains("verified together with the others", error);
    }

    [TestMethod]
    public void A_forest_alone_is_back_chained_and_beside_a_circuit_it_is_that_circuit()
    {
        scratch.Write("f", scratch.Run("generate kbkf-qu 6").Out);
        var alone = scratch.Run("@f --engine symbolic --stats --certificate @alone.dddmp").Out;
        Assert.Contains("backChainedForests=1", alone);
        Assert.DoesNotContain("building the certificate", alone);
        Assert.AreEqual(0, scratch.Run("check @f @alone.dddmp").Exit);
        scratch.Run("data/generated/tic-tac-toe.qcir --certificate @s.aag --certificate @s.dddmp");
        var (circuit, forest) = (Certificate.Read(scratch["s.aag"]), Read("s.dddmp"));
        Seeds.ForEach(50, 1000, random =>
        {
            var play = circuit.Inputs.ToDictionary(name => name, _ => random.Next(2) == 0);
            CollectionAssert.AreEquivalent(circuit.Query(play).Values.ToList(), forest.Query(play).Values.ToList());
        });
    }

    [TestMethod]
    [DataRow("convert @s.aag @o.dddmp --dont-cares", "--dont-cares needs the formula")]
    [DataRow("convert @s.aag @o.dddmp --dont-cares --formula @harder.qcir", "this is no certificate for")]
    [DataRow("convert @s.aag @o.dddmp --flat --layered", "either --flat or --layered")]
    [DataRow("convert @s.aag @o.dddmp --order a,c", "--order: the opponent has no variable 'c'")]
    [DataRow("convert @s.aag @o.svg --given c=1", "--given: the opponent has no variable 'c'")]
    [DataRow("convert @s.aag @o.svg --given a", "should be NAME=0 or NAME=1")]
    [DataRow("convert @s.aag @o.svg --variables z*", "no function for 'z*'")]
    [DataRow("data/benedetti.qcir --certificate @o.svg --order z", "the formula has no variable 'z'")]
    public void What_cannot_work_is_refused_and_writes_nothing(string command, string cause)
    {
        scratch.Run("data/benedetti.qcir --certificate @s.aag");
        scratch.Write("harder.qcir", File.ReadAllText(Repository.Data("benedetti.qcir")).Replace("c9 = or", "c9 = and"));
        var (exit, _, error) = scratch.Run(command);
        Assert.AreEqual(1, exit);
        Assert.Contains(cause, error);
        Assert.IsEmpty(Directory.GetFiles(scratch.Folder, "o.*"));
    }

    private Forest Read(string name) => (Forest)Certificate.Read(scratch[name]);
}
