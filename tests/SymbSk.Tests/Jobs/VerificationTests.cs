using System.Text.Json;

namespace SymbSk.Tests.Jobs;

/// <summary>"Valid" and "verified" are said only of what holds.</summary>
[TestClass]
public sealed class VerificationTests : IDisposable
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
        var (right, before) = (Solver.Solve(formula, OneThread).Certificate, Directory.GetFiles(scratch.Folder).Length);
        using var run = new Run(new JobOptions(), default);
        run.Outputs.Reserve(PieceKind.Certificate, scratch["c.aag"]);
        var fault = Assert.ThrowsExactly<OwnEvidenceException>(() => new Verifier(run, new HasAnswer(formula, Answer.True))
            .Write(scratch["c.aag"], OutputFile.AsText(writer => writer.Write(written)), right, right));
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
}
