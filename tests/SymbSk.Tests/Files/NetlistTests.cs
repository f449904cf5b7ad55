using static SymbSk.Tests.Support.Circuits;

namespace SymbSk.Tests.Files;

[TestClass]
public sealed class NetlistTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void Any_names_survive_any_chain_of_conversions() => Seeds.ForEach(150, 5000, random =>
    {
        string[] pieces =
        [
            "a", "n", "1", " ", "#", "\\", "%", "%41", "%20", "(", ")", "/", "*", "=", ",", ";", "\"", "Å", "\u00A0", "[0]", ".", "$true",
            string.Concat(Enumerable.Repeat("a long name", 20)),
        ];
        string Name() => string.Concat(Enumerable.Range(0, random.Next(1, 4)).Select(_ => pieces[random.Next(pieces.Length)])).Trim(' ');
        string[] names = [.. Enumerable.Range(0, 99).Select(_ => Name()).Where(name => name != "").Distinct().Take(5)];
        var aig = new Aig();
        Signal[] inputs = [.. Enumerable.Range(0, 3).Select(index => aig.Input(new Variable(index)))];
        Certificate original = new CircuitCertificate(
            Answer.True, names[..3], names[3..], aig, [aig.Ite(inputs[0], inputs[1], ~inputs[2]), aig.And(inputs[2], ~inputs[0])]);
        var current = original;
        foreach (var format in random.GetItems(["aag", "aig", "blif", "v", "dddmp"], 4))
        {
            current = (Certificate)Expect.Reread(current.Writer($"f.{format}"));
            Assert.AreEqual(Table(original), Table(current), format);
        }
    });

    [TestMethod]
    [DataRow("blif")]
    [DataRow("v")]
    public void Abc_and_Yosys_see_the_users_names(string format)
    {
        Assert.AreEqual(0, scratch.Run($"synthesize @names.blif @o.{format} --outputs u/y").Exit);
        Assert.DoesNotContain("x%28", File.ReadAllText(scratch[$"o.{format}"]));
        scratch.Tool("berkeley-abc", "-c", $"read o.{format}; strash; write_blif abc.blif");
        scratch.Tool("yosys", "-p", $"read_{(format == "v" ? "verilog" : format)} o.{format}; write_blif yosys.blif");
        foreach (var file in new[] { $"o.{format}", "abc.blif", "yosys.blif" })
        {
            Assert.AreEqual("k%1 n%41 x(0) > u/y:11110000", Table(Certificate.Read(scratch[file])), file);
        }
    }

    [TestMethod]
    [DataRow("blif")]
    [DataRow("v")]
    public void Abc_and_Yosys_read_an_output_that_is_an_input(string format)
    {
        Assert.AreEqual(0, scratch.Run($"synthesize @feed-spec.blif @o.aag --partial @feed-partial.blif --completed @w.{format}").Exit);
        Assert.Contains("Networks are equivalent", scratch.Tool("berkeley-abc", "-c", $"cec w.{format} feed-spec.blif"));
        var script = $"read_{(format == "v" ? "verilog" : format)} w.{format}; check -assert";
        Assert.Contains("Found and reported 0 problems", scratch.Tool("yosys", "-p", script));
    }

    [TestMethod]
    [DataRow("berkeley-abc", "read xor.blif; strash; &get -n; &w made.aig", "made.aig")]
    [DataRow("berkeley-abc", "read xor.blif; write_verilog made.v", "made.v")]
    [DataRow("yosys", "read_verilog xor.v; write_blif -iname made.blif", "made.blif")]
    [DataRow("yosys", "read_verilog xor.v; synth; write_blif -iname -iattr -conn -impltf made.blif", "made.blif")]
    [DataRow("yosys", "read_verilog xor.v; synth; write_blif -gates made.blif", "made.blif")]
    [DataRow("yosys", "read_verilog xor.v; synth; aigmap; write_aiger -symbols made.aig", "made.aig")]
    [DataRow("yosys", "read_blif xor.blif; write_verilog made.v", "made.v")]
    [DataRow("berkeley-abc", "read xor.blif; write_bench made.bench", "made.bench")]
    [DataRow("berkeley-abc", "read xor.blif; strash; write_bench -l made.bench", "made.bench")]
    public void What_Abc_and_Yosys_write_is_read(string tool, string script, string file)
    {
        scratch.Tool(tool, tool == "yosys" ? "-p" : "-c", script);
        Assert.AreEqual("x y > ok:0110", Table(Certificate.Read(scratch[file])));
    }

    [TestMethod]
    public void The_top_model_need_not_come_first()
    {
        scratch.Tool("yosys", "-p", "read_verilog box-first.v; write_blif -blackbox partial.blif");
        Assert.AreEqual(0, scratch.Run("synthesize @and.blif @o.aag --partial @partial.blif").Exit);
        Assert.AreEqual("a b > y:0001", Table(Certificate.Read(scratch["o.aag"])));
    }

    [TestMethod]
    [DataRow(".model t|.inputs a b|.outputs y|.subckt n i=a j=b o=m|.subckt n i=m j=m o=y|.end|.model n|.inputs i j|.outputs o|.names i j m|11 1|.names m o|0 1|.end")]
    [DataRow(".model t|.inputs a b|.outputs y|.names a b $true y|111 1|.end")]
    [DataRow("# c17|INPUT(a)|input( b )|OUTPUT(y)|y = nor(n, gnd1)|gnd1 = gnd|n = LUT 0x7 ( a, b )")]
    [DataRow("/* a|b */ module t(a, b, y); input a, b; output y; (* keep *) wire n; nand g(n, a, b); not (y, n); endmodule")]
    public void Subcircuits_and_primitives_are_read(string text) =>
        Assert.AreEqual("a b > y:0001", Table((Certificate)Expect.Read(text.Replace('|', '\n'))));

    [TestMethod]
    [DataRow(".model t|.outputs y|.names x y|1 1|.end", "evidence:3: nothing drives net 'x'")]
    [DataRow(".model t|.outputs y|.names y y|1 1|.end", "evidence:3: net 'y' depends on itself")]
    [DataRow(".model t|.inputs y|.names y|.end", "evidence:3: net 'y' has two drivers")]
    [DataRow(".model t|.subckt t|.end", "evidence:2: a model contains itself")]
    [DataRow(".model t|.latch a b|.end", "evidence:2: '.latch' is incomplete, or not part of combinational")]
    [DataRow("# symbsk-certificate 1 answer true|.model t|.outputs y|.names y", "cut short")]
    [DataRow("module t(output y);|assign y = 1'bx;|endmodule", "evidence:2: an output depends on an undefined value")]
    [DataRow("module t(output y);|assign y = ^{2{1'bx}};|endmodule", "evidence:2: an output depends on an undefined value")]
    [DataRow("module t(a, y, z);|input a;|output y;|assign y = a;|endmodule", "evidence:1: the port 'z' is declared neither")]
    [DataRow("`define A `A|module t(output y);|assign y = `A;|endmodule", "evidence:3: the macros expand to more than the limit")]
    [DataRow("module t(output y);|asign y = 1;|endmodule", "evidence:2: expected a port, a wire")]
    [DataRow("INPUT(a)|OUTPUT(y)|y = DFF(a)", "evidence:3: only combinational")]
    [DataRow("INPUT(a)|OUTPUT(y)|y = MUX(a, a, a)", "evidence:3: tools disagree")]
    [DataRow("module t(output y);|always y = 1;|endmodule", "evidence:2: 'always' is beyond flat")]
    [DataRow("module t(input a, output y);|assign y = a[1];|endmodule", "evidence:2: 'a' has no such bit")]
    [DataRow("module t(input [999999999:0] a);|endmodule", "evidence:1: the limit is")]
    [DataRow("module t(output y);|assign y = 1'b0;", "cut short")]
    public void A_bad_netlist_is_refused_with_line_and_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Expect.Read(text.Replace('|', '\n'))).Message);

    [TestMethod]
    [DataRow("NMUX", "ABS")]
    [DataRow("MUX4", "ABCDST")]
    [DataRow("AOI3", "ABC")]
    [DataRow("OAI3", "ABC")]
    [DataRow("AOI4", "ABCD")]
    [DataRow("OAI4", "ABCD")]
    public void A_cell_of_Yosys_is_what_its_own_library_says(string cell, string pins)
    {
        var wiring = string.Concat(pins.Select(pin => $"{pin}={pin} "));
        scratch.Write(
            "cell.blif", $".model t\n.inputs {string.Join(' ', pins.ToCharArray())}\n.outputs Y\n.subckt $_{cell}_ {wiring}Y=Y\n.end\n");
        scratch.Tool("yosys", "-p", "read_blif cell.blif; techmap -map +/simcells.v; techmap; write_blif gates.blif");
        Assert.DoesNotContain(".subckt", File.ReadAllText(scratch["gates.blif"]));
        Assert.AreEqual(Table(Certificate.Read(scratch["gates.blif"])), Table(Certificate.Read(scratch["cell.blif"])));
    }

    [TestMethod]
    public void A_certificate_that_went_through_Yosys_is_valid_and_a_foreign_one_is_called_that()
    {
        Assert.AreEqual(0, scratch.Run("check @tiny.qdimacs @through-yosys.blif").Exit);
        Assert.StartsWith("invalid: no port of the certificate", scratch.Run("check @tiny.qdimacs @leftover.v").Out);
    }

    [TestMethod]
    public void A_circuit_that_doubles_is_counted_before_it_is_built()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("pass the limit", Assert.ThrowsExactly<InputException>(() => Certificate.Read(scratch["doubling.blif"])).Message);
        Assert.IsLessThan(1 << 20, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void A_loop_through_boxes_is_refused()
    {
        scratch.Write("loop.blif", File.ReadAllText(scratch["feed-partial.blif"]).Replace("j=b", "j=y"));
        Assert.Contains("reads its own output", scratch.Run("synthesize @and.blif @o.aag --partial @loop.blif").Error);
    }
}
