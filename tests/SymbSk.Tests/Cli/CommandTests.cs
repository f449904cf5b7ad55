using System.Text.Json;

namespace SymbSk.Tests.Cli;

[TestClass]
public sealed class CommandTests : IDisposable
{
    public const string OddNames =
        "#QCIR-G14\nforall(</script>, a\"b, x&amp)\nexists(wire, y\\N)\noutput(o)\no = and(p, q)\np = xor(wire, r)\nr = and(</script>, a\"b)\nq = xor(y\\N, x&amp)\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void Answers_follow_the_Qdimacs_convention()
    {
        Assert.AreEqual((10, "s cnf 1 6 9\n", ""), scratch.Run("data/benedetti.qdimacs"));
        scratch.Write("f", "p cnf 3 2\na 1 2 0\ne 3 0\n1 -2 3 0\n-3 0\n");
        Assert.AreEqual((20, "s cnf 0 3 2\nV -1 0\nV 2 0\n", ""), scratch.Run("solve @f --qdo"));
        Assert.AreEqual(
            1,
            JsonDocument.Parse(scratch.Run("@f --qdo --json").Out).RootElement.GetProperty("assignment").GetProperty("2").GetInt32());
        scratch.Write("hard", scratch.Run("generate connect4 7 6").Out);
        var (exit, text, _) = scratch.Run("@hard --timeout 0.2 --certificate @none.aig");
        Assert.AreEqual(
            (0, true, false),
            (exit, text.StartsWith("c unknown: time limit\ns cnf -1 ", StringComparison.Ordinal), File.Exists(scratch["none.aig"])));
    }

    [TestMethod]
    [DataRow("@absent", "absent: no such file")]
    [DataRow("data/benedetti.qdimacs --bogus", "--bogus")]
    [DataRow("data/benedetti.qdimacs --timeout -1", "must be positive")]
    [DataRow("data/benedetti.qdimacs --certificate @x.png", "is written as one of")]
    [DataRow("data/benedetti.qdimacs --certificate @no/x.aig", "its folder does not exist")]
    [DataRow("data/benedetti.qdimacs --log data/benedetti.qdimacs", "cannot be an output")]
    [DataRow("data/benedetti.qdimacs --engine symbolic --proof @p.qrp", "only the search engine")]
    [DataRow("data/henkin/both.dqdimacs --engine search", "linear prefix")]
    [DataRow("check data/benedetti.qdimacs data/benedetti.qcir", "is a formula")]
    [DataRow("generate nothing", "the families are")]
    public void Bad_usage_exits_1_with_the_reason_before_solving(string command, string reason)
    {
        var (exit, text, error) = scratch.Run(command);
        Assert.AreEqual((1, ""), (exit, text));
        Assert.Contains(reason, error);
    }

    [TestMethod]
    [DataRow("data/benedetti.qdimacs", "true")]
    [DataRow("data/generated/kbkf-100.qdimacs", "false")]
    public void A_log_alone_gives_certificates_that_survive_every_conversion(string formula, string answer)
    {
        scratch.Run($"{formula} --engine symbolic --log @run.sklog");
        Assert.AreEqual(0, scratch.Run($"certify {formula} @run.sklog --certificate @c.dddmp").Exit);
        string[] chain = ["c.dddmp", "c.aig", "c.blif", "c.aag", "d.dddmp"];
        foreach (var (from, to) in chain.Zip(chain.Skip(1)))
        {
            scratch.Run($"convert @{from} @{to}");
            Assert.StartsWith($"valid: the formula is {answer}", scratch.Run($"check {formula} @{to}").Out);
        }

        Assert.AreEqual(2, scratch.Run("check data/generated/random-180.qdimacs @run.sklog").Exit);
    }

    [TestMethod]
    [DataRow("s.dddmp")]
    [DataRow("s.aag")]
    public void Query_prints_what_is_decided_and_names_what_is_needed(string file)
    {
        scratch.Write("f", OddNames);
        scratch.Run($"@f --certificate @{file}");
        Assert.AreEqual(
            (0, "wire=1\n", "1 of 2 functions are not decided yet; still needed: x&amp\n"),
            scratch.Run($"query @{file} a\"b=0"));
        Assert.AreEqual(1, scratch.Run($"query @{file} z=0").Exit);
    }

    [TestMethod]
    [DataRow("data/generated/tic-tac-toe.qcir")]
    [DataRow("data/benedetti.qdimacs")]
    public void Abc_finds_the_three_netlist_formats_equivalent(string formula)
    {
        scratch.Run($"{formula} --certificate @s.aig --certificate @s.blif --certificate @s.v");
        Assert.HasCount(3, scratch.Tool("berkeley-abc", "-c", "cec s.aig s.blif; cec s.blif s.v").Split("Networks are equivalent"));
    }

    [TestMethod]
    public void Times_and_sizes_have_their_usual_values()
    {
        string[] times = ["2", "500ms", "10s", "5m", "2h", "1e1"];
        CollectionAssert.AreEqual(
            new[] { 2, 0.5, 10, 300, 7200, 10 }, Array.ConvertAll(times, text => SymbSk.Commands.Quantities.Duration(text).TotalSeconds));
        string[] sizes = ["64", "512M", "2G", "1.5gb"];
        CollectionAssert.AreEqual(
            new long[] { 64, 512, 2048, 1536 }, Array.ConvertAll(sizes, text => SymbSk.Commands.Quantities.Bytes(text) >> 20));
    }

    [TestMethod]
    public void Merged_certificates_win_also_after_a_lost_part() => Seeds.ForEach(40, 1000, random =>
    {
        using var job = new Scratch();
        var (formula, answer) = random.Next(3) == 0 && RandomFormulas.Qcir(random, true) is var (text, value)
            ? (Formula.Parse(text), value)
            : RandomFormulas.Qbf(random, 8);
        job.Write("f", RandomFormulas.Text(formula));
        job.Run($"split @f @parts --parts {random.Next(1, 9)}");
        for (var merged = job.Run("merge @f @parts"); merged.Exit == 0; merged = job.Run("merge @f @parts --certificate @whole.aig"))
        {
            var missing = merged.Out.Split('\n').Where(line => line.StartsWith("c missing ", StringComparison.Ordinal))
                .Select(line => line[10..]).ToArray();
            var part = missing[random.Next(missing.Length)];
            job.Run($"{part} --certificate {Path.ChangeExtension(part, ".aig")}");
        }

        Expect.Winning(Formula.Read(job["f"]), Certificate.Read(job["whole.aig"]), answer);
    });
}
