namespace SymbSk.Tests.Files;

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
    public void Nothing_is_built_for_inputs_that_only_a_header_declares()
    {
        scratch.Write("far.dddmp", ".ver DDDMP-2.0\n.mode A\n.nnodes 2\n.nsuppvars 1\n.ids 16000000\n.permids 0\n.nroots 1\n"
            + ".rootnames +2\n.rootids 2\n.nodes\n1 T 1 0 0\n2 16000000 0 1 -1\n.end\n");
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(("inputs", (object)16_777_216), Summary.Of(Evidence.Read(scratch["many-inputs.aig"])));
        Assert.Contains(("reads", (object)"16000000"), Summary.Of(Evidence.Read(scratch["far.dddmp"])));
        Assert.IsLessThan(8 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
