using System.Text;
using System.Text.RegularExpressions;

namespace SymbSk.Tests.Words;

/// <summary>Z3 and Yosys, as judges of our answers and functions, and Yosys as a client of our dialogue.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public class PeerTests
{
    [TestMethod]
    public void Terms_over_every_operator_have_the_values_that_Z3_gives_them()
    {
        using var scratch = new Scratch();
        var script = new StringBuilder();
        Seeds.ForEach(600, 20_000, random =>
        {
            var width = OperatorTests.Widths[random.Next(OperatorTests.Widths.Length)];
            var scripts = new RandomScripts(random, width) { IsOfVersion26 = true };
            scripts.Declare(3);
            var term = scripts.Word(width, width == 64 ? 2 : 3);
            var values = scripts.Declared.Select(constant =>
                $"(= {constant.Text} {RandomScripts.Number(scripts.Value(width), width).Text})");
            script.Append($"(push) {scripts.Declarations} (declare-const r {term.Sort}) ");
            script.Append($"(assert (and {string.Join(' ', values)} (= r {term.Text})))");
            script.Append("(check-sat) (get-value (r)) (pop)\n");
        });
        scratch.Write("f.smt2", $"{script}");
        var theirs = scratch.Tool("z3", "f.smt2");
        Assert.AreEqual(theirs, scratch.Run("@f.smt2").Out);
        Assert.AreEqual(theirs, scratch.Run("@f.smt2 --check").Out);
    }

    [TestMethod]
    public void Quantified_terms_get_the_answers_of_Z3_with_checked_evidence()
    {
        using var scratch = new Scratch();
        var script = new StringBuilder();
        var widths = new List<int>();
        Seeds.ForEach(200, 4000, random =>
        {
            widths.Add(OperatorTests.Widths[widths.Count % OperatorTests.Widths.Length]);
            var scripts = new RandomScripts(random, widths[^1])
            {
                IsOfVersion26 = true,
                BoundBits = 3 * widths[^1],
                IsLinear = widths[^1] == 64 && !Seeds.IsThorough,
            };
            scripts.Declare(random.Next(2));
            var assertion = random.Next(2) == 0 ? scripts.Truth(3) : scripts.Prenex(2, 1);
            script.Append($"(reset) (set-option :timeout {(Seeds.IsThorough ? 2000 : 500)}) ");
            script.Append($"{scripts.Declarations} (assert {assertion.Text}) (check-sat)\n");
        });
        scratch.Write("f.smt2", $"{script}");
        var theirs = scratch.Tool("z3", "f.smt2").Trim().Split('\n');
        var ours = scratch.Run("@f.smt2 --check --threads 1").Out.Trim().Split('\n');
        Assert.HasCount(widths.Count, ours);
        Assert.HasCount(widths.Count, theirs);
        var decided = Enumerable.Range(0, widths.Count).Where(seed => ours[seed] != "unknown" && theirs[seed] != "unknown").ToList();
        Assert.AreEqual("", string.Join(' ', decided.Where(seed => ours[seed] != theirs[seed])), "These seeds differ.");
        Assert.AreEqual(OperatorTests.Widths.Length, decided.DistinctBy(seed => widths[seed]).Count());
        Console.WriteLine($"{decided.Count} of {widths.Count} agree; open for us {ours.Count(reply => reply == "unknown")}");
    }

    [TestMethod]
    public void Z3_confirms_the_exported_functions()
    {
        using var scratch = new Scratch();
        var script = new StringBuilder();
        var count = 0;
        Seeds.ForEach(150, 3000, random =>
        {
            // For all c0 and c1 there are c2 and c3. The same text, under the functions, is Z3's to refute.
            var scripts = new RandomScripts(random, random.Next(1, 7)) { IsOfVersion26 = true };
            scripts.Declare(4);
            var (matrix, sort) = (scripts.Truth(2).Text, scripts.Declared[0].Sort);
            var body = $"(and (= c0 c0) (= c1 c1) {matrix})";
            var formula = Formula.Parse($"(assert (forall ((c0 {sort}) (c1 {sort})) (exists ((c2 {sort}) (c3 {sort})) {body})))");
            var result = Solver.Solve(formula, OneThread with { Engine = random.Next(2) == 0 ? Engine.Terms : Engine.Bdd });
            if (result.Answer == Answer.True)
            {
                script.Append($"(reset) {OutputFile.ToText(result.Certificate.Writer("s.smt2"))} ");
                script.Append($"(declare-const c0 {sort}) (declare-const c1 {sort})");
                script.Append($"(assert (let ((c2 (c2 c0 c1)) (c3 (c3 c0 c1))) (not {body}))) (check-sat)\n");
                count++;
            }
        });
        scratch.Write("f.smt2", $"{script}");
        Assert.IsGreaterThan(50, count);
        Assert.AreEqual(string.Concat(Enumerable.Repeat("unsat\n", count)), scratch.Tool("z3", "f.smt2"));
    }

    [TestMethod]
    public void Yosys_makes_winning_gates_of_the_exported_Verilog()
    {
        using var scratch = new Scratch();
        var formulas = new List<Formula>();
        var commands = new StringBuilder();
        Seeds.ForEach(120, 2000, random =>
        {
            // Only one function wins, and it is a random term.
            var scripts = new RandomScripts(random, random.Next(1, 6));
            scripts.Declare(2);
            var term = random.Next(4) == 0 ? scripts.Truth(2) : scripts.Word(scripts.Declared[0].Width, 3);
            var sort = scripts.Declared[0].Sort;
            var formula = Formula.Parse($"(assert (forall ((c0 {sort}) (c1 {sort})) (exists ((r {term.Sort})) (= r {term.Text}))))");
            Solver.Solve(formula, OneThread).Certificate.Save(scratch[$"{formulas.Count}.v"]);
            commands.Append($"design -reset; read_verilog {formulas.Count}.v; ");
            commands.Append($"proc; techmap; opt_clean; write_blif {formulas.Count}.blif\n");
            formulas.Add(formula);
        });
        Assert.AreEqual("", scratch.Tool("yosys", "-q", "-s", scratch.Write("all.ys", $"{commands}")));
        foreach (var (seed, formula) in formulas.Index())
        {
            // Yosys calls the one bit of a vector as it calls the vector.
            var gates = File.ReadAllText(scratch[$"{seed}.blif"]);
            foreach (var word in formula.Words.Words.Where(word => word is { Width: 1, IsBoolean: false }))
            {
                gates = Regex.Replace(gates, $@"(?<=[ =]){word.Name}(?=\s)", word.Bits[0]);
            }

            var certificate = Certificate.Read(scratch.Write($"{seed}.blif", gates), new ReadOptions { Lenient = true });
            Assert.AreEqual(Validity.Valid, Checker.Check(formula, certificate).Validity, File.ReadAllText(scratch[$"{seed}.v"]));
        }
    }

    [TestMethod]
    [DataRow("", "(x ^ h) == ~x", "", "1111")]
    [DataRow("(* minimize *)", "(x | h) >= 5", "", "0101")]
    [DataRow("(* maximize *)", "(x & h) <= 11", "-nobisection", "1011")]
    public void Yosys_fills_holes_with_our_link_in_the_place_of_Z3(string attribute, string goal, string flag, string hole)
    {
        using var scratch = new Scratch();
        scratch.Write("m.v", $"module m(input [3:0] x, output ok); {attribute} wire [3:0] h = $anyconst; assign ok = {goal}; endmodule\n");
        var printed = scratch.Shell($"""
            ln -s symbsk bin/z3
            yosys -p 'read_verilog -formal m.v; prep; qbfsat -solver z3 -assume-outputs {flag} -write-solution solution' < /dev/null > log
            tac solution | sed 's/.* = //' | tr -d '\n'
            """);
        Assert.AreEqual(hole, printed);
    }

    [TestMethod]
    [DataRow(9, "Status: PASSED")]
    [DataRow(5, "Status: FAILED")]
    public void Bounded_model_checking_works_through_the_link(int limit, string status)
    {
        using var scratch = new Scratch();
        scratch.Write("c.v", $"""
            module step(input [3:0] n, output [3:0] m); assign m = n == 8 ? 0 : n + 1; endmodule
            module top(input clk, go); reg [3:0] n = 0; wire [3:0] m; step s(n, m);
              always @(posedge clk) if (go) n <= m;
              always @* assert(n < {limit});
            endmodule
            """);
        var printed = scratch.Shell("""
            ln -s symbsk bin/z3
            yosys -q -p 'read_verilog -formal c.v; prep -top top; write_smt2 -wires c.smt2'
            yosys-smtbmc -s z3 -t 12 --dump-vcd trace.vcd c.smt2 < /dev/null; grep -c '^b0101 ' trace.vcd
            """);
        Assert.Contains(status, printed);
        Assert.AreEqual(limit == 5, Regex.IsMatch(printed, "\n[1-9][0-9]*$"), printed);
    }

    [TestMethod]
    [DataRow("symbsk")]
    [DataRow("symbsk --as z3 -smt2 -in")]
    public void Each_reply_comes_before_the_next_command_is_sent(string solver)
    {
        using var scratch = new Scratch();
        Assert.AreEqual("success|sat|((p true))", scratch.Shell($$"""
            coproc {{solver}} 2> /dev/null
            for command in '(set-option :print-success true)' '(check-sat)' '(get-value ((let ((p true)) p)))'; do
              printf '%s' "$command" >&"${COPROC[1]}"; read -t 60 reply <&"${COPROC[0]}"; echo "${reply/(let ((p true)) p)/p}"
            done
            """).Replace('\n', '|'));
    }

    [TestMethod]
    [DataRow("z3 -smt2 f.smt2", "sat|0")]
    [DataRow("z3 -in -T:60 -t:60000 -v:0 smt.relevancy=0 < f.smt2", "sat|0")]
    [DataRow("z3 -model f.smt2", "sat|(|  (define-fun p () Bool|    true)|)|0")]
    [DataRow("z3 -in < /dev/null", "0")]
    [DataRow("z3 --version | head -1", "Z3 version 5.1.0 - 64 bit|0")]
    [DataRow("SYMBSK_OPTIONS='--check' z3 f.smt2 2>&1 | cut -c 1-10", "sat|c verified|0")]
    [DataRow("z3 -dimacs f.smt2 2> /dev/null", "1")]
    public void A_link_takes_the_flags_of_Z3_and_exits_as_that_does(string command, string linesAndExitCode)
    {
        using var scratch = new Scratch { ShowsNotVerified = true };
        scratch.Write("f.smt2", "(set-option :smt.mbqi true) (declare-const p Bool) (assert p) (check-sat)");
        Assert.AreEqual(linesAndExitCode, scratch.Shell($"ln -s symbsk bin/z3; {command}; echo $?").Replace('\n', '|'));
    }
}
