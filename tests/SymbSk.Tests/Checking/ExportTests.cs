using System.Text;
using SymbSk.Solving.Export;

namespace SymbSk.Tests.Checking;

[TestClass]
public class ExportTests
{
    [TestMethod]
    public void An_export_is_refuted_by_its_proof_and_only_because_the_play_is_lost() => Seeds.ForEach(400, 10_000, random =>
    {
        var (formula, answer) = random.Next(4) switch
        {
            0 => RandomFormulas.Dqbf(random),
            1 when RandomFormulas.Qcir(random, prenex: true) is var (text, value) => (Formula.Parse(text), value),
            _ => RandomFormulas.Qbf(random),
        };
        var options = OneThread with { Engine = random.Next(2) == 0 ? Engine.Auto : Engine.Expansion, Simplify = random.Next(2) == 0 };
        if (Solver.Solve(formula, options).Certificate is not { } certificate)
        {
            return;
        }

        var files = Export(formula, random.Next(4) == 0 ? certificate.ToForest(Budget.Unlimited) : certificate, Tunings.Budget(random));
        Assert.IsTrue(Lrat.Refutes(files["check.cnf"], files["check.lrat"]));
        Assert.Contains($"Why the formula is {answer.Word()}", files["account.txt"]);

        // The account's last step: every play of the opponent's extends to the gates and the ties.
        var loss = files["account.txt"].Split('\n').Select(line => line.Trim().Split(':')).First(parts =>
            parts is [_, " one of those gates is true" or " the formula's clauses, in their order"] or [_, [' ', 'i', 't', 's', ..]]
            || (formula.Cnf.Clauses.Count == 0 && parts[0].Length == 0));
        int[] range = [.. loss[0].Split(' ').Where(word => word.Length > 0 && char.IsDigit(word[0])).Select(int.Parse)];
        var rest = Lrat.Clauses(files["check.cnf"]).Where((_, index) => range.Length == 0 || index + 1 < range[0] || index >= range[^1]);
        var play = formula.Prefix.Owned(answer.Opposite()).Select(variable => formula.Numbers.Number(variable.Is(random.Next(2) == 0)));
        Assert.IsTrue(range.Length == 0 || BruteForce.IsSatisfiable([.. play.Chunk(1), .. rest]));
    });

    [TestMethod]
    public void A_losing_strategy_has_no_export()
    {
        var formula = Formula.Parse("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n");
        var losing = ((Certificate)Expect.Read("aag 1 1 0 1 0\n2\n3\ni0 1\no0 2\n")).For(Answer.True);
        Assert.ThrowsExactly<InvalidOperationException>(() => Export(formula, losing, Budget.Unlimited));
    }

    [TestMethod]
    [DataRow("--certificate", "out.aig", "check")]
    [DataRow("--dont-cares --certificate", "out.dddmp", "check consistency")]
    [DataRow("--log", "out.sklog", "check")]
    [DataRow("--proof", "out.qrp", "check")]
    public void Any_evidence_with_a_strategy_is_exported(string flag, string name, string questions)
    {
        using var scratch = new Scratch();
        scratch.Run($"solve data/benedetti.qdimacs {flag} @{name}");
        Assert.AreEqual(0, scratch.Run($"check data/benedetti.qdimacs @{name} --export @to").Exit);
        Assert.HasCount((2 * questions.Split(' ').Length) + 1, Directory.GetFiles(scratch["to"]));
        foreach (var question in questions.Split(' '))
        {
            var (cnf, proof) = (File.ReadAllText(scratch[$"to/{question}.cnf"]), File.ReadAllText(scratch[$"to/{question}.lrat"]));
            Assert.IsTrue(Lrat.Refutes(cnf, proof));
            Assert.IsFalse(Lrat.Refutes(cnf, $"{proof.TrimEnd()[..proof.TrimEnd()[..^2].LastIndexOf(' ')]} 0"), "A hint is missing.");
        }

        Assert.Contains("new or empty", scratch.Run($"check data/benedetti.qdimacs @{name} --export @to").Error);
    }

    [TestMethod]
    public void Nothing_is_exported_for_invalid_evidence_or_a_clausal_proof()
    {
        using var scratch = new Scratch();
        scratch.Write("losing.aag", "aag 0 0 0 1 0\n0\no0 3\n");
        scratch.Run("solve data/benedetti.qdimacs --proof @out.qrat");
        Assert.AreEqual(2, scratch.Run("check data/benedetti.qdimacs @losing.aag --export @to").Exit);
        Assert.Contains("ready for other checkers", scratch.Run("check data/benedetti.qdimacs @out.qrat --export @to").Error);
        Assert.IsFalse(Directory.Exists(scratch["to"]));
    }

    private static Dictionary<string, string> Export(Formula formula, Certificate certificate, Budget budget) =>
        new ExportedCheck(formula, certificate, certificate.Answer, budget).Files().ToDictionary(file => file.Name, file =>
        {
            var stream = new MemoryStream();
            file.Write(stream);
            return Encoding.UTF8.GetString(stream.ToArray());
        });
}
