using System.Text.Json;
using System.Xml.Linq;

namespace SymbSk.Tests.Cli;

/// <summary>Several formulas in one command.</summary>
[TestClass]
public sealed class BatchTests : IDisposable
{
    private readonly Scratch scratch = new();

    public BatchTests()
    {
        scratch.Write("true.qdimacs", "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n");
        scratch.Write("false&.qdimacs", "p cnf 2 2\ne 2 0\na 1 0\n1 2 0\n-1 -2 0\n");
        scratch.Write("bad.qdimacs", "p cnf 2 1\ne 1 0\n1 x 0\n");
    }

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void Each_formula_gets_a_row_and_a_bad_file_costs_only_its_own()
    {
        var (exit, printed, error) = scratch.Run("solve @true.qdimacs @bad.qdimacs @false&.qdimacs --check");
        var rows = printed.Split('\n');
        Assert.AreEqual(1, exit);
        CollectionAssert.AreEqual(new[] { "answer", "true", "error", "false", "c", "" }, Array.ConvertAll(rows, row => row.Split(' ')[0]));
        Assert.Contains("verified", rows[1]);
        Assert.EndsWith("false&.qdimacs", rows[3]);
        Assert.StartsWith("c 2 of 3 answered", rows[4]);
        Assert.Contains("bad.qdimacs:3", error);
    }

    [TestMethod]
    public void Json_has_one_line_for_each_formula_with_its_file_and_processor_time()
    {
        var (exit, printed, _) = scratch.Run("@true.qdimacs @false&.qdimacs --json --stats");
        var rows = Array.ConvertAll(printed.TrimEnd().Split('\n'), line => JsonDocument.Parse(line).RootElement);
        Assert.AreEqual(0, exit);
        CollectionAssert.AreEqual(
            new[] { (scratch["true.qdimacs"], "true"), (scratch["false&.qdimacs"], "false") },
            Array.ConvertAll(rows, row => (row.GetProperty("file").GetString(), row.GetProperty("answer").GetString())));
        Assert.IsTrue(rows.All(row => row.GetProperty("cpuSeconds").GetDouble() >= 0 && row.TryGetProperty("statistics", out _)));
    }

    [TestMethod]
    public void The_time_limit_is_each_formulas_own()
    {
        var (_, kbkf, _) = scratch.Run("generate kbkf 200");
        scratch.Write("hard.qdimacs", kbkf);
        var (exit, printed, _) = scratch.Run("solve @hard.qdimacs @true.qdimacs --engine expansion --no-simplify --timeout 2");
        Assert.AreEqual(0, exit);
        Assert.MatchesRegex("\nunknown .*time limit.*\ntrue ", printed);
    }

    [TestMethod]
    public void The_plot_has_a_point_for_each_answer_and_keeps_names_as_text()
    {
        scratch.Run("solve @true.qdimacs @bad.qdimacs @false&.qdimacs --plot @cactus.svg");
        var titles = XDocument.Load(scratch["cactus.svg"]).Descendants().Where(element => element.Name.LocalName == "title").ToList();
        Assert.HasCount(2, titles);
        Assert.ContainsSingle(titles.Where(title => title.Value.Contains("false&.qdimacs", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow("@true.qdimacs @absent.qdimacs", "absent.qdimacs: no such file")]
    [DataRow("@true.qdimacs @true.qdimacs --certificate @s.aag", "--certificate is for one formula")]
    [DataRow("@true.qdimacs --plot @cactus.png", "a plot is written as .svg")]
    [DataRow("--plot @cactus.svg", "none is named")]
    public void A_request_that_cannot_work_is_refused_before_any_solving(string words, string cause)
    {
        var (exit, printed, error) = scratch.Run($"solve {words}");
        Assert.AreEqual((1, ""), (exit, printed));
        Assert.Contains(cause, error);
    }
}
