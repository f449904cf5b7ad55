using System.Text.Json;

namespace SymbSk.Tests.Synthesis;

[TestClass]
public sealed class SynthesisTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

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
    [DataRow("factors.blif --outputs p*,q*", "solvable", "partial")]
    [DataRow("factors.blif --outputs p*,q* --no-condition", null, "partial")]
    [DataRow("factors.blif --outputs p*,q* --condition result", "result", "partial")]
    [DataRow("adder-relation.blif --outputs b*", null, "total")]
    [DataRow("adder-relation.blif --outputs b* --condition ok --shrink 0", "ok", "total")]
    public void The_condition_is_written_as_asked_in_every_format(string arguments, string condition, string relation)
    {
        foreach (var file in new[] { "f.aag", "f.aig", "f.blif", "f.v", "f.dddmp" })
        {
            var words = arguments.Split(' ', 2);
            var run = scratch.Run($"synthesize data/synthesis/{words[0]} @{file} {words[1]} --json");
            Assert.AreEqual(0, run.Exit, run.Error);
            var report = JsonDocument.Parse(run.Out).RootElement;
            Assert.AreEqual(relation, report.GetProperty("relation").GetString());
            Assert.AreEqual(condition, report.TryGetProperty("condition", out var name) ? name.GetString() : null);
            var ports = Certificate.Read(scratch[file]).Outputs;
            Assert.AreEqual(condition, ports.SingleOrDefault(port => !char.IsAsciiDigit(port[^1])));
        }
    }

    [TestMethod]
    public void The_reported_gates_and_depth_are_those_that_abc_counts()
    {
        JsonElement Report(string options) => JsonDocument.Parse(
            scratch.Run($"synthesize data/synthesis/factors.blif @f.aig --outputs p*,q* --json {options}").Out).RootElement;
        var (plain, small) = (Report("--shrink 0"), Report("--shrink 1m"));
        Assert.IsLessThan(plain.GetProperty("gates").GetInt32(), small.GetProperty("gates").GetInt32());
        Assert.MatchesRegex(
            $"and = *{small.GetProperty("gates")} .*lev = *{small.GetProperty("depth")}\\b",
            scratch.Tool("berkeley-abc", "-c", "read f.aig; print_stats"));
    }

    [TestMethod]
    public void A_relation_whose_totality_stays_open_gets_its_condition()
    {
        // The two parities are the same, which only SAT can tell.
        scratch.Write("parity.qcir", "#QCIR-G14\nforall(a, b, c)\nexists(y)\noutput(g)\n"
            + "p = xor(a, b)\nq = xor(p, c)\nr = xor(b, c)\ns = xor(r, a)\nt = xor(q, s)\ne = xor(y, q)\ng = and(-t, -e)\n");
        var printed = scratch.Shell("SYMBSK_TUNING=TotalityWork=0,WorkBetweenChecks=1 symbsk synthesize parity.qcir f.aag --threads 1");
        Assert.EndsWith("c some inputs may have no solution: output 'solvable' is true where there is one", printed);
        Assert.IsTrue(RandomRelations.AreRight(Formula.Read(scratch["parity.qcir"]), Certificate.Read(scratch["f.aag"]), "solvable"));
    }

    [TestMethod]
    [DataRow("v[1]\nv[0]\n")]
    [DataRow("\uFEFF# the outputs\r\n\r\n v[0], v[1];\r\n")]
    [DataRow("v*")]
    public void Verilog_that_declares_single_bits_is_read_with_a_file_of_outputs(string list)
    {
        scratch.Write("swap.v", "module 2-swap.sat ( v[1], v[0], a[0], a[1], o );\ninput v[1];\ninput v[0];\ninput a[0];\n"
            + "input a[1];\noutput o;\nassign o = (v[0] == a[1]) & (v[1] == ~a[0]);\nendmodule\n");
        scratch.Write("list.txt", list);
        Assert.StartsWith("c verified: 2 outputs, 0 gates", scratch.Run("synthesize @swap.v @f.v --outputs-file @list.txt").Out);
        Assert.AreEqual("v[1]=0\nv[0]=0\n", scratch.Run("query @f.v a[0]=1 a[1]=0").Out);
    }

    [TestMethod]
    [DataRow("--outputs-file @wrong.txt", "wrong.txt:2: no output of the relation matches 'grant7'")]
    [DataRow("--outputs-file @empty.txt", "the file names no output")]
    [DataRow("--outputs-file @absent.txt", "absent.txt")]
    [DataRow("--outputs grant* --condition urgent", "has a variable 'urgent' already")]
    [DataRow("--outputs grant* --condition ok --no-condition", "either --condition or --no-condition")]
    [DataRow("--outputs grant* --condition a\nb", "a name without white space")]
    [DataRow("--outputs grant* --shrink soon", "--shrink must be")]
    [DataRow("--partial data/synthesis/adder-with-boxes.blif --condition ok", "not for --partial")]
    public void A_bad_request_is_refused_with_its_cause(string options, string cause)
    {
        scratch.Write("wrong.txt", "grant0\ngrant7\n");
        scratch.Write("empty.txt", "# nothing\n");
        var run = scratch.Run($"synthesize data/synthesis/arbiter.v @f.aig {options}");
        Assert.AreEqual(1, run.Exit);
        Assert.Contains(cause, run.Error);
        Assert.IsFalse(File.Exists(scratch["f.aig"]));
    }

    [TestMethod]
    public void A_limit_names_the_outputs_that_are_left()
    {
        // The outputs p and q are to factor a 40-bit number, which nothing does, and the output "copy" is the input n0.
        const int Bits = 20;
        var aig = new Aig();
        Signal At(int index) => aig.Input(new Variable(index));
        var sum = new Signal[2 * Bits];
        for (var row = 0; row < Bits; row++)
        {
            var carry = Signal.False;
            for (var at = row; at < sum.Length; at++)
            {
                var term = at - row < Bits ? aig.And(At((2 * Bits) + row), At((3 * Bits) + at - row)) : Signal.False;
                (sum[at], carry) = (aig.Xor(aig.Xor(sum[at], term), carry), aig.Ite(aig.Xor(sum[at], term), carry, term));
            }
        }

        static IEnumerable<string> Word(string name, int bits) => Enumerable.Range(0, bits).Select(bit => $"{name}{bit}");
        var matrix = aig.All([~aig.Xor(At(4 * Bits), At(0)), .. sum.Select((bit, index) => ~aig.Xor(bit, At(index)))]);
        string[] ports = [.. Word("n", 2 * Bits), .. Word("p", Bits), .. Word("q", Bits), "copy"];
        new CircuitCertificate(Answer.Unknown, ports, ["fits"], aig, [matrix]).Save(scratch["factors.aig"]);

        var run = scratch.Run("synthesize @factors.aig @f.aig --outputs p*,q*,copy --inject settled --threads 1 --json");
        var report = JsonDocument.Parse(run.Out).RootElement;
        string[] left = [.. report.GetProperty("left").EnumerateArray().Select(name => name.GetString())];
        Assert.AreEqual(4, run.Exit);
        Assert.AreEqual((41, 41 - left.Length), (report.GetProperty("outputs").GetInt32(), report.GetProperty("settled").GetInt32()));
        Assert.DoesNotContain("copy", left);
        Assert.Contains("p0", left);
        Assert.IsFalse(File.Exists(scratch["f.aig"]));
    }

    [TestMethod]
    public void Dont_cares_count_for_a_specification_a_relation_and_a_question()
    {
        Assert.AreEqual(0, scratch.Run("synthesize @dont-cares.blif @o.aag --partial @dont-cares-boxes.blif --completed @w.blif").Exit);
        Assert.AreEqual(("y=0\n", "y=1\n"), (scratch.Run("query @o.aag a=0").Out, scratch.Run("query @o.aag a=1").Out));
        Assert.EndsWith("V a 0\n", scratch.Run("@dont-cares.blif --exists a").Out);
        Assert.Contains("\"relation\":\"total\"", scratch.Run("synthesize @dont-cares.blif @r.aag --outputs a --json").Out);
        Assert.Contains("don't-cares", scratch.Run("convert @dont-cares.blif @lost.aag").Error);
    }

    /// <summary>Two boxes of one model with two pins, on random nets, beside a search through that model's 16 functions.</summary>
    [TestMethod]
    public void Boxes_of_one_model_hold_one_function() => Seeds.ForEach(60, 2000, random =>
    {
        int[] wiring = [random.Next(2), random.Next(2), random.Next(3), random.Next(3)];
        string[] nets = ["a", "b", "y"];
        int Outputs(int first, int second, int play)
        {
            int[] values = [play & 1, play >> 1, 0];
            values[2] = first >> (values[wiring[0]] + (2 * values[wiring[1]])) & 1;
            return values[2] + (2 * (second >> (values[wiring[2]] + (2 * values[wiring[3]])) & 1));
        }

        var (one, other) = (random.Next(16), random.Next(16));
        int[] wanted = [.. Enumerable.Range(0, 4).Select(play => Outputs(one, other, play))];
        string Rows(int bit) =>
            string.Concat(Enumerable.Range(0, 4).Where(play => (wanted[play] >> bit & 1) == 1).Select(play => $"{play & 1}{play >> 1} 1\n"));
        const string Ports = ".model top\n.inputs a b\n.outputs y z\n";
        scratch.Write("s.blif", $"{Ports}.names a b y\n{Rows(0)}.names a b z\n{Rows(1)}.end\n");
        scratch.Write("p.blif", $"{Ports}.subckt f i={nets[wiring[0]]} j={nets[wiring[1]]} o=y\n.subckt f j={nets[wiring[3]]} i={nets[wiring[2]]} o=z\n"
            + ".end\n.model f\n.inputs i j\n.outputs o\n.blackbox\n.end\n");
        var isPossible = Enumerable.Range(0, 16).Any(shared =>
            Enumerable.Range(0, 4).All(play => Outputs(shared, shared, play) == wanted[play]));
        Assert.AreEqual(isPossible ? 0 : 20, scratch.Run("synthesize @s.blif @o.aag --partial @p.blif --completed @w.aag").Exit);
        Assert.AreEqual(0, scratch.Run("synthesize @s.blif @o.aag --partial @p.blif --separate-boxes").Exit);
    });

    [TestMethod]
    public void A_run_on_boxes_names_what_it_writes_and_replaces_no_formula_that_differs()
    {
        const string Impossible = "synthesize @shared-box-spec.blif @o.v --partial @shared-box.blif";
        Assert.EndsWith($"c wrote {scratch["o.v"]}\n", scratch.Run($"{Impossible} --separate-boxes").Out);
        for (var run = 0; run < 2; run++)
        {
            var (exit, printed, error) = scratch.Run($"{Impossible} --proof @blind.dqrat");
            Assert.AreEqual(20, exit);
            Assert.EndsWith($"c wrote {scratch["blind.dqdimacs"]}\nc wrote {scratch["blind.dqrat"]}\n", printed);
            Assert.Contains("o.v is from an earlier run", error);
        }

        var refused = scratch.Run($"{Impossible} --proof @e-and-d.dqrat");
        Assert.AreEqual((1, false), (refused.Exit, File.Exists(scratch["e-and-d.dqrat"])));
        Assert.StartsWith("p cnf 2 2\ne 2 0\n", File.ReadAllText(scratch["e-and-d.dqdimacs"]));
    }

    [TestMethod]
    public void Free_variables_are_inputs_and_an_outer_existential_is_refused()
    {
        Assert.AreEqual(0, scratch.Run("synthesize @free-inputs.qcir @o.aag --outputs y --condition f").Exit);
        string[] plays = ["a=0 b=0", "a=0 b=1", "a=1 b=0", "a=1 b=1"];
        Assert.AreEqual("0111", string.Concat(plays.Select(play => scratch.Run($"query @o.aag {play}").Out[^2])));
        Assert.Contains("universal inputs and then existential outputs", scratch.Run("synthesize @outer-e.qdimacs @o.v").Error);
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
