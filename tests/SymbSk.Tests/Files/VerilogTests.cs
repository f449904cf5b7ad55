using static SymbSk.Tests.Support.Circuits;

namespace SymbSk.Tests.Files;

[TestClass]
public sealed class VerilogTests : IDisposable
{
    private const int ModulesInBatch = 50;

    private readonly Scratch scratch = Scratch.WithInputs();

    public TestContext TestContext { get; set; }

    public void Dispose() => scratch.Dispose();

    /// <summary>Yosys reads a batch of modules at once. In its BLIF an x is taken for 0, since ours must not depend on any.</summary>
    [TestMethod]
    public void A_module_is_read_as_Yosys_reads_it_or_refused()
    {
        var (drawn, read) = (0, 0);
        Seeds.ForEach(2000 / ModulesInBatch, 20_000 / ModulesInBatch, random =>
        {
            var tables = new Dictionary<string, string>();
            for (var index = 0; index < ModulesInBatch; index++, drawn++)
            {
                var file = scratch.Write($"m{index}.v", new RandomVerilog(random, $"m{index}").Draw());
                try
                {
                    tables[$"m{index}"] = Table(Certificate.Read(file));
                }
                catch (InputException refusal)
                {
                    Assert.IsGreaterThan(0, refusal.Line);
                }
            }

            var files = string.Join(' ', tables.Keys.Select(name => $"{name}.v"));
            Assert.DoesNotContain("ERROR", scratch.Tool("yosys", "-q", "-p", $"read_verilog -sv {files}; techmap; write_blif all.blif"));
            foreach (var model in File.ReadAllText(scratch["all.blif"]).Split(".model ").Skip(1))
            {
                var name = model[..model.IndexOf('\n')];
                var theirs = Certificate.Read(scratch.Write("one.blif", $".model {model}"), new ReadOptions { Lenient = true });
                Assert.IsTrue(Table(theirs) == tables[name], File.ReadAllText(scratch[$"{name}.v"]));
                read++;
            }
        });
        TestContext.WriteLine($"{read} of {drawn} modules were read.");
        Assert.IsGreaterThan(drawn / 2, read);
    }

    [TestMethod]
    [DataRow("module m(input [3:0] k, x, output ok); assign ok = x + k == x - 4'd3; endmodule")]
    [DataRow("module m(input [3:0] k, x, output reg ok); always @(*) if (x[0]) ok = k > 12; else ok = k < 14; endmodule")]
    [DataRow("module m(input [3:0] k, x, output ok); same #(13) s(k, ok); endmodule\n"
        + "module same #(parameter N = 0) (input [3:0] a, output y); assign y = a == N; endmodule")]
    [DataRow("module m(input signed [3:0] k, x, output ok); assign ok = k == -3; endmodule")]
    [DataRow("module m(input [3:0] k, x, output ok); wire [15:0] t = 16'h2000; assign ok = t[k]; endmodule")]
    [DataRow("module m(input [3:0] k, x, output ok); assign ok = k == 13;\n// synopsys translate_off\nassign ok = 0;\n// synopsys translate_on\nendmodule")]
    public void The_command_in_the_refusal_of_word_level_Verilog_gives_a_file_that_is_read(string text)
    {
        scratch.Write("it's mine.v", text);
        var refusal = scratch.Shell("symbsk \"it's mine.v\" --exists k");
        Assert.Contains("is beyond flat, gate-level Verilog", refusal);
        scratch.Shell(refusal.Split('\n')[^1]);
        Assert.EndsWith("V k[0] 0\nV -k[1] 0\nV k[2] 0\nV k[3] 0", scratch.Shell("symbsk \"it's mine.gates.blif\" --exists k"));
    }

    /// <summary>The answers are those of Yosys 0.23's qbfsat with Z3, but that an assertion must hold for all inputs.</summary>
    [TestMethod]
    [DataRow("assume((h | x) == 3);", "V h[0] 0\nV h[1] 0")]
    [DataRow("assert((h & x) == 0);", "V -h[0] 0\nV -h[1] 0")]
    [DataRow("assume(x[0]); assert(h == 1);", "s cnf 0")]
    [DataRow("if (x == 2) assert(h == x);", "V -h[0] 0\nV h[1] 0")]
    [DataRow("assume(h != c);", "s cnf 0")]
    public void Holes_are_chosen_so_that_every_assertion_and_assumption_holds(string statements, string printed)
    {
        scratch.Write("q.v", $"module m(input [1:0] x); wire [1:0] h = $anyconst, c = $allconst; always @* begin {statements} end endmodule");
        scratch.Shell(scratch.Shell("symbsk q.v").Split('\n')[^1]);
        Assert.Contains(printed, scratch.Run("@q.gates.blif --check").Out);
    }
}
