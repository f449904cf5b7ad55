namespace SymbSk.Tests.Faults;

/// <summary>Ordinary text, names and values are understood, and nothing that a user gives is an internal fault.</summary>
[TestClass]
public sealed class TextTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("@utf8-comment.qdimacs", 20, "s cnf 0 2 2")]
    [DataRow("info @long-preamble.qdimacs.gz", 0, "kind:         QBF")]
    [DataRow("synthesize @no-end.blif @o.v --outputs y --lenient", 0, "c verified")]
    [DataRow("synthesize @delay.blif @o.v --outputs y", 0, "c verified")]
    [DataRow("synthesize @xor.v @o.v --outputs y", 0, "c verified")]
    [DataRow("info @no-symbols.aag", 0, "decides:      o0 o1")]
    [DataRow("@name-overflow.qcir --proof @p.qrat --check", 10, "c verified: QRAT")]
    [DataRow("@name-overflow.qcir --proof @p.bqrp --check", 10, "c verified: Q-resolution")]
    [DataRow("@tiny.qdimacs --timeout 10s --memory 2G", 10, "s cnf 1")]
    [DataRow("@tiny.qdimacs --timeout 1.5min --memory 4096MiB", 10, "s cnf 1")]
    [DataRow("@tiny.qdimacs --timeout soon", 1, "such as 500ms")]
    [DataRow("@tiny.qdimacs --memory 2X", 1, "such as 512M")]
    [DataRow("@tiny.qdimacs --threads many", 1, "'--threads': it should be a whole number\n")]
    [DataRow("generate kbkf 3 --seed ten", 1, "it should be a whole number\n")]
    public void A_command_gives_its_result(string command, int exit, string printed)
    {
        var result = scratch.Run(command);
        Assert.Contains(printed, result.Out + result.Error);
        Assert.AreEqual(exit, result.Exit);
    }

    [TestMethod]
    [DataRow("# Ångström (x)\n.model m\n.inputs Å\n.outputs à\n.names Å à\n1 1\n.end\n", "circuit")]
    [DataRow("#QCIR-G14 Å.b\nforall(Å)\nexists(à)\noutput(g)\ng = xor(Å, à)\n", "QBF circuit")]
    [DataRow("c Å (x)\np qrp 1 1\ne 1 0\n1 0 0\nr UNSAT\n", "resolution proof")]
    public void Any_format_may_start_with_long_comments_in_Utf8(string text, string kind)
    {
        var line = text[..(text.IndexOf('\n') + 1)];
        foreach (var preamble in new[] { "", string.Concat(Enumerable.Repeat(line, 20_000)), $"{line[..^1]}{new string('x', 300_000)}\n" })
        {
            scratch.Write("f", preamble + text);
            Assert.StartsWith($"kind:         {kind}", scratch.Run("info @f").Out);
        }
    }

    [TestMethod]
    public void Times_and_sizes_have_their_usual_values()
    {
        string[] times = ["2", "500ms", "10s", "5m", "2h", "1e1"];
        CollectionAssert.AreEqual(
            new[] { 2, 0.5, 10, 300, 7200, 10 }, Array.ConvertAll(times, text => SymbSk.Cli.Quantities.Duration(text).TotalSeconds));
        string[] sizes = ["64", "512M", "2G", "1.5gb"];
        CollectionAssert.AreEqual(
            new long[] { 64, 512, 2048, 1536 }, Array.ConvertAll(sizes, text => SymbSk.Cli.Quantities.Bytes(text) >> 20));
    }

    [TestMethod]
    public void Zstd_is_read_and_another_packer_is_named()
    {
        // One frame with one stored block.
        var text = File.ReadAllBytes(scratch["tiny.qdimacs"]);
        var block = (text.Length << 3) | 1;
        File.WriteAllBytes(scratch["z"], [0x28, 0xB5, 0x2F, 0xFD, 0x20, (byte)text.Length, (byte)block, (byte)(block >> 8), 0, .. text]);
        Assert.AreEqual(10, scratch.Run("@z").Exit);
        File.WriteAllBytes(scratch["z"], [0x04, 0x22, 0x4D, 0x18, 0, 0, 0]);
        Assert.Contains("packed with lz4", scratch.Run("@z").Error);
    }

    [TestMethod]
    public void A_forest_states_its_answer_also_with_the_stored_spaced_stamp()
    {
        scratch.Run("@tiny.qdimacs --certificate @f.dddmp");
        Assert.StartsWith("# symbsk-certificate 1 answer true\n", File.ReadAllText(scratch["f.dddmp"]));
        var stored = Path.Combine(Repository.Root, "tests", "SymbSk.Tests", "Stored", "1", "true.qdimacs-forest.dddmp");
        Assert.StartsWith("# s y m b s k", File.ReadAllText(stored));
        Assert.Contains("answer:       true", scratch.Run("info @f.dddmp").Out);
        Assert.Contains("answer:       true", scratch.Run($"info {stored}").Out);
    }

    [TestMethod]
    public void A_name_with_a_space_goes_into_a_forest()
    {
        Assert.AreEqual(0, scratch.Run("convert @space.aag @o.dddmp").Exit);
        Assert.AreEqual("x 0,y 0", string.Join(',', Certificate.Read(scratch["o.dddmp"]).Inputs));
    }

    [TestMethod]
    [DataRow("aag 1 1 0 1 0\n2\n2\ni0 2\no0 2\n", "part-0.aig: it reads '2', which is not the opponent's")]
    [DataRow("aag 1 1 0 1 0\n2\n2\ni0 9\no0 2\n", "part-0.aig: it reads '9'")]
    [DataRow("aag 0 0 0 1 0\n1\no0 1\n", "part-0.aig: it decides '1', which is not the winner's")]
    public void Merge_names_a_part_with_wrong_ports(string circuit, string cause)
    {
        scratch.Run("split @tiny.qdimacs @job --parts 1");
        scratch.Write("job/part-0.aig", $"{circuit}c\nsymbsk-certificate 1 answer true\n");
        var (exit, _, error) = scratch.Run("merge @tiny.qdimacs @job");
        Assert.AreEqual(1, exit);
        Assert.Contains(cause, error);
    }

    [TestMethod]
    [DataRow("3")]
    [DataRow("1 1")]
    [DataRow("1 3")]
    public void Merge_refuses_a_split_that_is_not_on_this_formulas_outermost_variables(string names)
    {
        scratch.Run("split data/benedetti.qdimacs @job --parts 1");
        Assert.Contains("split from another formula", scratch.Run("merge @tiny.qdimacs @job").Error);
        scratch.Write("job/split.txt", $"{File.ReadAllText(scratch["job/split.txt"]).Trim()} {names}\n");
        Assert.Contains("split.txt:1: these are not the outermost", scratch.Run("merge data/benedetti.qdimacs @job --no-check").Error);
    }

    [TestMethod]
    [DataRow("1=1 2=0", "2=0 agrees with the strategy")]
    [DataRow("1=1 2=1", "2=1 conflicts with the strategy")]
    [DataRow("2=1", "2=1 is the strategy's own move")]
    public void Query_holds_a_value_of_the_strategys_own_against_its_reply(string values, string note)
    {
        scratch.Run("@tiny.qdimacs --certificate @c.aag");
        Assert.StartsWith(note, scratch.Run($"query @c.aag {values}").Error);
    }

    [TestMethod]
    public void Query_refuses_steps_that_do_not_hold_for_the_formula()
    {
        var (exit, _, error) = scratch.Run("query @eliminate-unprojected.sklog --formula @eliminate-unprojected.qdimacs");
        Assert.AreEqual(1, exit);
        Assert.Contains("step 2 (Eliminate)", error);
    }

    [TestMethod]
    public void Nothing_is_built_for_inputs_that_only_a_header_declares()
    {
        scratch.Write("far.dddmp", ".ver DDDMP-2.0\n.mode A\n.nnodes 2\n.nsuppvars 1\n.ids 16000000\n.permids 0\n.nroots 1\n"
            + ".rootnames +2\n.rootids 2\n.nodes\n1 T 1 0 0\n2 16000000 0 1 -1\n.end\n");
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(("inputs", (object)16_777_216), Summary.Of(Evidence.Read(scratch["many-inputs.aig"])));
        Assert.Contains(("reads", (object)"16000000"), Summary.Of(Evidence.Read(scratch["far.dddmp"])));
        Assert.IsLessThan(8 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void The_work_of_checking_a_chain_of_gates_grows_with_its_length()
    {
        static long Work(int gates)
        {
            var builder = new FormulaBuilder().ForAll([.. Enumerable.Range(1, 32)]).Exists([.. Enumerable.Range(33, gates)]);
            var aig = new Aig();
            List<Signal> chain = [aig.Input(new Variable(31))];
            for (var gate = 33; gate < 33 + gates; gate++)
            {
                var universal = 1 + (gate % 32);
                builder.Clause(-gate, gate - 1).Clause(-gate, universal).Clause(gate, 1 - gate, -universal);
                chain.Add(aig.And(chain[^1], aig.Input(new Variable(universal - 1))));
            }

            string[] Numbers(int first, int count) => [.. Enumerable.Range(first, count).Select(number => $"{number}")];
            var certificate = new CircuitCertificate(Answer.True, Numbers(1, 32), Numbers(33, gates), aig, [.. chain.Skip(1)]);
            var budget = Budget.Unlimited;
            Assert.AreEqual(Validity.Valid, CertificateChecker.Check(builder.Build(), certificate, budget).Validity);
            return budget.Spent;
        }

        Assert.IsLessThan(11 * Work(1000), Work(10_000));
    }
}
