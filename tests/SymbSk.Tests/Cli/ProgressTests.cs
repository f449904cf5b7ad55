using System.Text.Json;
using SymbSk.Commands;
using SymbSk.Solving.Reporting;

namespace SymbSk.Tests.Cli;

[TestClass]
public sealed class ProgressTests : IDisposable
{
    private const string Game = "data/generated/tic-tac-toe.qcir";

    private readonly Scratch scratch = new();

    [TestMethod]
    [DataRow($"solve {Game} --check", 20, "solving")]
    [DataRow("check data/benedetti.qdimacs @c.aig", 0, "checking")]
    [DataRow("certify data/benedetti.qdimacs @run.sklog --certificate @d.aig", 0, "building")]
    [DataRow("query @run.sklog --formula data/benedetti.qdimacs", 0, "playing")]
    [DataRow("convert @c.aig @d.aig --sweep", 0, "rewriting")]
    [DataRow("info data/benedetti.qdimacs --classify", 0, "solving")]
    [DataRow("play marbles 5 --computer first", 0, "solving")]
    [DataRow("synthesize data/synthesis/adder-relation.blif @s.v --outputs b*", 0, "solving")]
    [DataRow("merge data/benedetti.qdimacs @job", 10, "checking")]
    public void Every_command_that_solves_or_checks_takes_threads_and_gives_statistics(string command, int exit, string phase)
    {
        scratch.Run("data/benedetti.qdimacs --certificate @c.aig --log @run.sklog");
        scratch.Run("split data/benedetti.qdimacs @job --parts 1");
        scratch.Run("@job/part-0.qdimacs --certificate @job/part-0.aig");
        var run = scratch.Run($"{command} --threads 2 --stats --json -v");
        Assert.AreEqual(exit, run.Exit, run.Error);
        var phases = JsonDocument.Parse(run.Out).RootElement.GetProperty("statistics").GetProperty("phases").EnumerateArray();
        Assert.Contains(phase, phases.Select(entry => entry.GetProperty("name").GetString()));
        Assert.Contains(" s  reading\n", run.Error);
        Assert.AreEqual((1, "", "error: --threads must be at least 1\n"), scratch.Run($"{command} --threads 0"));
    }

    [TestMethod]
    public void Progress_and_statistics_add_only_comment_lines_and_change_no_file()
    {
        var quiet = scratch.Run($"{Game} --threads 1 --qdo --check --certificate @a.aig");
        var loud = scratch.Run($"{Game} --threads 1 --qdo --check --certificate @b.aig -v --stats");
        Assert.AreEqual((quiet.Exit, quiet.Error), (loud.Exit, loud.Error));
        Assert.EndsWith(quiet.Out, loud.Out);
        Assert.IsTrue(loud.Out[..^quiet.Out.Length].TrimEnd().Split('\n').All(line => line.StartsWith("c ", StringComparison.Ordinal)));
        Assert.MatchesRegex(@"(?s)reading.*symbolic starts.*answers false.*checking .*b\.aig.*accounted for.*satConflicts=\d", loud.Out);
        CollectionAssert.AreEqual(File.ReadAllBytes(scratch["a.aig"]), File.ReadAllBytes(scratch["b.aig"]));
        Assert.DoesNotContain("statistics", scratch.Run($"{Game} --json").Out);
    }

    [TestMethod]
    public void A_run_that_ends_at_its_limit_still_says_where_the_time_went()
    {
        scratch.Write("hard.qcir", scratch.Run("generate connect4 6 6").Out);
        var run = scratch.Run("@hard.qcir --inject TurnEnded --threads 1 --stats --json -v");
        var engines = JsonDocument.Parse(run.Out).RootElement.GetProperty("statistics").GetProperty("engines").EnumerateArray();
        Assert.AreEqual("symbolic", engines.First().GetProperty("name").GetString());
        Assert.Contains("\"reason\":\"time limit\"", run.Out);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void Progress_keeps_out_of_evidence_on_standard_output() => Assert.StartsWith("valid: the formula is true", scratch.Shell(
        "symbsk data/benedetti.qdimacs -v --stats --certificate aig:- 2> report | symbsk check data/benedetti.qdimacs -"));

    [TestMethod]
    public void Summaries_come_at_doubling_intervals_and_name_the_engines_that_still_run()
    {
        var (narrator, statistics) = (new Narrator(), new Statistics());
        foreach (var happening in new SolveEvent[] { new PhaseBegan(Phase.Solving, null), new TurnBegan("search") })
        {
            statistics.Add(happening);
            narrator.Hear(happening);
        }

        var lines = Enumerable.Range(0, 200).Select(second => TimeSpan.FromSeconds(second))
            .Select(now => narrator.Summary(now, () => statistics.Read(() => now))).OfType<string>().ToList();
        CollectionAssert.AreEqual(new[] { 1, 2, 4, 8, 16, 32, 64, 124, 184 }, lines.ConvertAll(line => int.Parse(line[1..].Split('.')[0])));
        Assert.MatchesRegex(@"^c +4\.00 s  still solving: \d+ MB, search 4\.0 s$", lines[2]);
        Assert.AreEqual("search", narrator.Activity);
    }

    public void Dispose() => scratch.Dispose();
}
