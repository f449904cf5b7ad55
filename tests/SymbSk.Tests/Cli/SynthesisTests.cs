namespace SymbSk.Tests.Cli;

[TestClass]
public sealed class SynthesisTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("adder-relation", "b*", "")]
    [DataRow("adder-relation", "b*", " --negation")]
    [DataRow("sorting", "y*", "")]
    [DataRow("factors", "p*,q*", "")]
    [DataRow("factors", "p*,q*", " --negation")]
    public void Abc_proves_that_the_functions_satisfy_the_relation(string name, string outputs, string option)
    {
        Assert.AreEqual(0, scratch.Run($"synthesize data/synthesis/{name}.blif @f.blif --outputs {outputs}{option}").Exit);

        // The functions and the relation in one model, with an output that is true where they go wrong.
        var functions = Certificate.Read(scratch["f.blif"]);
        IEnumerable<string> Gates(string path) =>
            File.ReadLines(path).SkipWhile(line => !line.StartsWith(".names", StringComparison.Ordinal)).SkipLast(1);
        var wrong = functions.Outputs.Contains("solvable") ? ".names related solvable wrong\n01 1\n10 1" : ".names related wrong\n0 1";
        File.WriteAllLines(scratch["miter.blif"], [$".model miter\n.inputs {string.Join(' ', functions.Inputs)}\n.outputs wrong",
            .. Gates(scratch["f.blif"]), .. Gates(Repository.Data($"synthesis/{name}.blif")), wrong, ".end"]);
        Assert.Contains("UNSATISFIABLE", scratch.Tool("berkeley-abc", "-c", "read miter.blif; strash; sat"));
    }

    [TestMethod]
    public void A_partial_relation_is_solved_wherever_it_has_a_solution()
    {
        scratch.Run("synthesize data/synthesis/factors.blif @f.aig --outputs p*,q*");
        var functions = Certificate.Read(scratch["f.aig"]);
        for (var n = 0; n < 256; n++)
        {
            var reply = functions.Query(Enumerable.Range(0, 8).ToDictionary(bit => $"n{bit}", bit => (n >> bit & 1) == 1)).Values;
            int Word(char name) => Enumerable.Range(0, 4).Sum(bit => reply[$"{name}{bit}"] ? 1 << bit : 0);
            Assert.AreEqual(Enumerable.Range(2, 14).Any(p => n % p == 0 && n / p is > 1 and < 16), reply["solvable"]);
            Assert.IsTrue(!reply["solvable"] || Word('p') * Word('q') == n);
        }
    }

    [TestMethod]
    public void Boxes_are_filled_or_proved_impossible()
    {
        const string Fill = "synthesize data/synthesis/adder.blif @boxes.aag --partial data/synthesis/adder-with-boxes.blif";
        Assert.AreEqual(0, scratch.Run($"{Fill} --completed @whole.v").Exit);
        Assert.Contains(
            "Networks are equivalent",
            scratch.Tool("berkeley-abc", "-c", $"cec whole.v {Repository.Data("synthesis/adder.blif")}"));
        Assert.AreEqual("c3=1\n", scratch.Run("query @boxes.aag a2=1 b2=1").Out);
        const string Fail = "synthesize data/synthesis/adder.blif @none.aag --partial data/synthesis/adder-with-blind-box.blif";
        Assert.AreEqual(20, scratch.Run($"{Fail} --proof @why.dqrat").Exit);
        Assert.StartsWith("valid: the formula is false", scratch.Run("check @why.dqdimacs @why.dqrat").Out);
    }
}
