using System.Text.Json;
using SymbSk.Cli;

namespace SymbSk.Tests.Faults;

/// <summary>"Valid" and "verified" are said only of what holds, and a known answer outlives a limit.</summary>
[TestClass]
public sealed class ClaimTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void A_log_that_eliminates_on_unseen_scenarios_is_invalid()
    {
        var (exit, text, _) = scratch.Run("check @eliminate-unprojected.qdimacs @eliminate-unprojected.sklog");
        Assert.AreEqual(
            (2, "invalid: step 2 (Eliminate): a defining clause reads a universal that the variable does not see\n"), (exit, text));
        Assert.AreEqual(20, scratch.Run("@eliminate-unprojected.qdimacs").Exit);
    }

    [TestMethod]
    public void A_name_bound_twice_is_one_variable()
    {
        var (exit, text, error) = scratch.Run("@repeated-name.qcir --qdo --check --certificate @c.aig");
        Assert.AreEqual(10, exit);
        Assert.EndsWith("\nV 1 0\nV 2 0\n", text);
        Assert.Contains("repeated-name.qcir:2: variable '1' is listed twice in its block", error);
        Assert.AreEqual("1 2", string.Join(' ', Certificate.Read(scratch["c.aig"]).Outputs));
    }

    [TestMethod]
    [DataRow("repeated-name.qcir", 2)]
    [DataRow("quantified-twice.qcir", 3)]
    [DataRow("quantified-twice.dqdimacs", 4)]
    public void Under_strict_a_name_bound_twice_is_refused_with_its_line(string file, int line)
    {
        var (exit, text, error) = scratch.Run($"@{file} --qdo --strict --check --certificate @c.aig");
        Assert.AreEqual((1, "", false), (exit, text, File.Exists(scratch["c.aig"])));
        Assert.MatchesRegex($"{file}:{line}: variable .* is (listed twice|quantified twice|on both)", error);
    }

    [TestMethod]
    public void An_output_named_result_is_an_output()
    {
        Assert.AreEqual(20, scratch.Run("synthesize @result-spec.aag @o.aag --partial @result-partial.blif").Exit);
        scratch.Run("convert @result-spec.aag @spec.blif");
        Assert.AreEqual("y result", string.Join(' ', Certificate.Read(scratch["spec.blif"]).Outputs));
    }

    [TestMethod]
    public void Each_file_written_is_verified_and_a_picture_is_said_not_to_be()
    {
        string[] files = ["l.sklog", "c.aag", "c.aig", "c.blif", "c.v", "p.qrat", "f.dddmp"];
        var options = string.Concat(files.Append("f.svg").Select(file =>
            $" --{file[0] switch { 'l' => "log", 'p' => "proof", _ => "certificate" }} @{file}"));
        var (exit, text, error) = scratch.Run($"@tiny.qdimacs --check --json{options}");
        var report = JsonDocument.Parse(text).RootElement;
        Assert.AreEqual(10, exit);
        CollectionAssert.AreEqual(
            files, report.GetProperty("verifiedFiles").EnumerateArray().Select(file => Path.GetFileName(file.GetString())).ToArray());
        Assert.Contains("forest", report.GetProperty("verified")[files.Length - 1].GetString());
        Assert.Contains("f.svg pictures the verified strategy, but cannot be checked", error);
        Array.ForEach(files, file => Assert.AreEqual(0, scratch.Run($"check @tiny.qdimacs @{file}").Exit, file));
        Assert.Contains("c verified: total Skolem forest", scratch.Run("@tiny.qdimacs --certificate @f.dddmp --check").Out);
    }

    [TestMethod]
    [DataRow("aig")]
    [DataRow("dddmp")]
    public void Some_of_the_functions_are_verified_with_the_rest_and_said_to_be(string format)
    {
        var (exit, _, error) = scratch.Run($"data/benedetti.qcir --check --qdo --variables e --certificate @e.{format}");
        Assert.AreEqual((10, "e"), (exit, Certificate.Read(scratch[$"e.{format}"]).Outputs.Single()));
        Assert.Contains("holds only some functions", error);
    }

    [TestMethod]
    [DataRow("aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\nc\nsymbsk-certificate 1 answer true\n", "the check failed")]
    [DataRow("aag 1 1 0 1 0\n2\n3\ni0 1\no0 x\nc\nsymbsk-certificate 1 answer true\n", "other ports")]
    [DataRow("aag 1 1 0 1 0\n2\n", "does not read back")]
    public void A_faulty_writer_is_caught_and_its_file_never_appears(string written, string cause)
    {
        var formula = Formula.Read(scratch["tiny.qdimacs"]);
        var (right, before) = (Solver.Solve(formula).Certificate, Directory.GetFiles(scratch.Folder).Length);
        using var session = new Session(new Terminal(TextWriter.Null, TextWriter.Null, () => TextReader.Null), new SessionOptions());
        var fault = Assert.ThrowsExactly<InvalidOperationException>(() => new Verifier(session, formula, Answer.True)
            .Write(scratch["c.aag"], right, right, () => OutputFile.AsText(writer => writer.Write(written))));
        Assert.Contains(cause, fault.Message);
        Assert.HasCount(before, Directory.GetFiles(scratch.Folder));
    }

    [TestMethod]
    [DataRow("--no-simplify --check")]
    [DataRow("--no-simplify")]
    [DataRow("--engine symbolic --check")]
    [DataRow("--threads 1")]
    public void A_log_is_checkable_or_comes_with_a_message(string options)
    {
        var (exit, text, error) = scratch.Run($"data/henkin/neither.dqdimacs --log @L {options}");
        var isDecided = scratch.Run("check data/henkin/neither.dqdimacs @L").Exit == 0;
        Assert.AreEqual((20, !isDecided), (exit, error.Contains("'check' cannot decide it")));
        Assert.AreEqual(isDecided && options.Contains("--check"), text.Contains("verified: inference log"));
    }

    [TestMethod]
    public void A_slow_forest_costs_only_the_forest()
    {
        var (exit, text, _) =
            scratch.Run("data/generated/multiplier-14.qdimacs --timeout 6 --certificate @a.dddmp --flat --certificate @a.aig");
        Assert.AreEqual((0, $"c missing: {scratch["a.dddmp"]} (time limit)\ns cnf 1 1092 3710\n"), (exit, text));
        Assert.AreEqual((true, false), (File.Exists(scratch["a.aig"]), File.Exists(scratch["a.dddmp"])));
    }

    [TestMethod]
    public void A_slow_Z3_costs_nothing()
    {
        // Z3 needs seconds for the kbkf formula of size 100, and minutes for this one.
        scratch.Write("kbkf", scratch.Run("generate kbkf 400").Out);
        var (exit, text, _) = SymbSk.Z3.CrossCheck.IsAvailable
            ? scratch.Run("@kbkf --cross-check --timeout 6 --certificate @k.aag")
            : throw Scratch.Missing("libz3");
        Assert.AreEqual(20, exit);
        Assert.MatchesRegex("^c Z3 undecided.*\ns cnf 0 1600 1601\n$", text);
        Assert.AreEqual(0, scratch.Run("check @kbkf @k.aag").Exit);
    }

    [TestMethod]
    public void An_unfinished_check_leaves_the_answer_unverified()
    {
        // Any engine finds this answer at once, but its log waits for a reader of the pipe who never comes.
        var printed = scratch.Shell("mkfifo L; symbsk data/henkin/neither.dqdimacs --no-simplify --log L --check --timeout 6; echo $?");
        Assert.AreEqual(
            "c missing: L (time limit)\nc missing: the check (time limit)\n"
                + "c unverified answer: false\nc unknown: time limit\ns cnf -1 4 3\n0",
            printed);
    }

    [TestMethod]
    public void The_library_keeps_an_answer_whose_evidence_was_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var options = new SolveOptions { Progress = new Canceller(stop), Engine = Engine.Symbolic };
        var result = Solver.Solve(Formula.Read(Repository.Data("generated/kbkf-100.qdimacs")), options, stop.Token);
        Assert.AreEqual((Answer.Unknown, Answer.False, "interrupted"), (result.Answer, result.KnownAnswer, result.Reason));
    }

    [TestMethod]
    public void Random_plays_are_not_won_by_peeking()
    {
        scratch.Write("peek.aag", "aag 1 1 0 1 0\n2\n3\ni0 2\no0 1\nc\nsymbsk-certificate 1 answer true\n");
        var (exit, text, _) = scratch.Run("play @eliminate-unprojected.qdimacs @peek.aag --random 10");
        Assert.AreEqual((2, "invalid: the function of 1 reads 2, which it may not depend on\n"), (exit, text));
    }

    [TestMethod]
    public void The_proof_of_a_negation_certifies_the_negation_too()
    {
        scratch.Run("data/benedetti.qcir --proof @p.qrp");
        scratch.Run("convert data/benedetti.qcir @n.qdimacs --negate");
        Assert.StartsWith("c the formula is false", scratch.Run("certify @n.qdimacs @p.qrp --certificate @c.aig --check").Out);
    }

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<string>
    {
        public void Report(string value)
        {
            if (value == "building the evidence")
            {
                stop.Cancel();
            }
        }
    }
}
