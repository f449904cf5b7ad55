using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SymbSk.Bdd;
using SymbSk.Games;

namespace SymbSk.Tests.Cli;

/// <summary>Logs and proofs as people read them, and the names that a formula's comments give.</summary>
[TestClass]
public sealed class PresentingTests : IDisposable
{
    /// <summary>Whoever knows the two bits of the code opens the door, and does not sound the alarm.</summary>
    private const string Door = """
        c 1 code[0]
        c 2 code[1]
        c 3 key
        c 4 alarm
        p cnf 4 4
        a 1 2 0
        e 3 4 0
        -1 -2 3 0
        1 -3 0
        2 -3 0
        -4 0

        """;

    /// <summary>Figure 2 of Benedetti's paper, in the order of the formula's clauses.</summary>
    private static readonly string[] Figure2 =
    [
        "(1) [e, f] where b", "(2) [c, f] where ¬a", "(3) [e] where ¬a ∧ ¬d", "(4) [e] where a ∧ b ∧ d", "(5) [¬c] where a ∧ ¬b",
        "(6) [¬c, ¬f] where a", "(7) [¬e] where ¬a ∧ d", "(8) [¬e] where a ∧ ¬d", "(9) [¬e, ¬f] where ¬a",
    ];

    private readonly Scratch scratch = new() { ShowsNotVerified = true };

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void The_text_of_a_log_starts_from_the_papers_clauses_and_has_every_step()
    {
        scratch.Run("data/benedetti.qcir --log @run.sklog");
        Assert.AreEqual(0, scratch.Run("convert @run.sklog @run.txt --formula data/benedetti.qcir").Exit);
        var lines = File.ReadAllLines(scratch["run.txt"]).Select(line => line.Trim()).ToList();
        CollectionAssert.AreEqual(Figure2, lines.Where(line => line.StartsWith('(')).Take(9).ToArray());
        Assert.AreEqual(((InferenceLog)Evidence.Read(scratch["run.sklog"])).Count, lines.Count(line => Regex.IsMatch(line, @"^\d+\. ")));

        scratch.Run("convert @run.sklog @bare.txt");
        Assert.Contains("(1) [v5, v6] where v2", File.ReadAllText(scratch["bare.txt"]));
    }

    [TestMethod]
    public void No_other_engine_starts_where_the_rules_of_a_log_decide()
    {
        var printed = scratch.Run("data/benedetti.qcir --log @run.sklog --threads 2 --stats").Out;
        Assert.Contains("symbolic (answered", Assert.ContainsSingle(printed.Split('\n').Where(line => line.Contains(" turn"))));
    }

    [TestMethod]
    public void A_set_reads_as_the_scenarios_that_it_holds() => Seeds.ForEach(200, 5000, random =>
    {
        const int Levels = 6;
        var (words, definitions) = (new SetWords(level => $"u{level}"), new Dictionary<string, string>());
        List<LogNode> nodes = [new(Levels, Edge.True, Edge.True)];
        bool Holds(Edge set, int play) => set.IsConstant
            ? set.IsTrue
            : Holds(((play >> nodes[set.Node].Level & 1) == 1 ? nodes[set.Node].High : nodes[set.Node].Low).Below(set), play);
        bool Reads(string text, int play) => Regex.Match(text, @"\(([^()]*)\)") is { Success: true } inner
            ? Reads(text.Replace(inner.Value, $"{Reads(inner.Groups[1].Value, play)}"), play)
            : text.Split(" ∨ ").Any(term => term.Split(" ∧ ").All(literal => literal.StartsWith('¬') ^ (literal.TrimStart('¬') switch
            {
                ['u', var level] => (play >> (level - '0') & 1) == 1,
                ['S', ..] and var name => Reads(definitions[name], play),
                var constant => bool.Parse(constant),
            })));
        for (var count = 0; count < 4 * Levels; count++)
        {
            var (level, below) = (Levels - 1 - (count / 4), 1 + (4 * (count / 4)));
            var node = new LogNode(level, new Edge(random.Next(2 * below)), new Edge(2 * random.Next(below)));
            nodes.Add(node.Low == node.High ? node with { Low = ~node.Low } : node);
            if (words.Add(nodes[^1])?.Split(" = ") is [var name, var definition])
            {
                definitions[name] = definition;
            }

            var (set, scenario) = (new Edge((2 * count) + 2 + random.Next(2)), random.Next(1 << Levels));
            Assert.AreEqual(Holds(set, scenario), Reads(words.Describe(set), scenario));
        }
    });

    [TestMethod]
    public void The_way_back_on_a_page_ends_with_a_winning_strategy()
    {
        var rules = new HashSet<Rule>();
        Seeds.ForEach(600, 10_000, random =>
        {
            var (formula, answer) =
                random.Next(20) == 0 ? (Families.Parity(random.Next(2, 9)), Answer.False) : RandomFormulas.Qbf(random, 14);
            var options = OneThread with { Engine = Engine.Symbolic, Log = true, Tuning = Tunings.Draw(random) };
            var log = (InferenceLog)Solver.Solve(formula, options).Log;
            var story = LogStories.Of(formula, log, Budget.Unlimited);
            var strategy = new Strategy(answer);
            var table = story.Manager.Kernel.Table;
            Signal Gates(Edge edge) => edge.IsConstant ? Signal.Of(edge.IsTrue) : strategy.Aig.Ite(
                strategy.Aig.Input(new Variable(story.Manager.VariableAt(table.Level(edge)))),
                Gates(table[edge.Node].High.Below(edge)),
                Gates(table[edge.Node].Low.Below(edge)));
            story.Changes.ForEach(change => strategy[change.Variable] = Gates(change.Function.Edge));
            Expect.Winning(formula, CircuitCertificate.Of(formula, strategy), answer);

            // Every step has words, in both forms.
            using var source = new Source("log", new MemoryStream(Bytes(log)), null);
            var text = new StringWriter();
            new LogText(new LogReader(source), formula, text).Write(Budget.Unlimited);
            Assert.HasCount(log.Count, Regex.Matches(text.ToString(), @"(?m)^\d+\. "));
            Assert.HasCount(log.Count, new SymbSk.Pictures.LogPage(story).Describe()["steps"].AsArray());
            rules.UnionWith(Enumerable.Range(0, log.Count).Select(index => log[index].Rule));
        });
        CollectionAssert.AreEquivalent(Enum.GetValues<Rule>(), rules.ToArray());
    }

    [TestMethod]
    public void The_page_goes_forward_and_then_back_in_a_browser()
    {
        scratch.Write("odd", CommandTests.OddNames);
        scratch.Write("kbkf", scratch.Run("generate kbkf 2").Out);
        foreach (var (name, formula) in new[] { ("paper", "data/benedetti.qcir"), ("odd", "@odd"), ("kbkf", "@kbkf") })
        {
            scratch.Run($"{formula} --log @{name}.sklog --engine symbolic --threads 1");
            Assert.AreEqual(0, scratch.Run($"convert @{name}.sklog @{name}.html --formula {formula}").Exit);
        }

        var seen = scratch.Browse("steps.mjs");
        static string[] Texts(JsonElement owner, string name) => [.. owner.GetProperty(name).EnumerateArray().Select(text => $"{text}")];
        List<JsonElement> Moments(string name) => [.. seen.GetProperty($"{name}.html").GetProperty("moments").EnumerateArray()];
        Assert.IsEmpty(Texts(seen, "faults"));

        var paper = Moments("paper");
        CollectionAssert.AreEqual(Figure2, Texts(paper[0], "clauses"));
        Assert.AreEqual(9, paper[0].GetProperty("diagrams").GetInt32());
        Assert.MatchesRegex("^(Step )+The (Back )+The $",
            string.Concat(paper.Select(moment => $"{moment.GetProperty("rule")}".Split(' ')[0] + " ")));
        Assert.IsEmpty(Texts(paper.Single(moment => $"{moment.GetProperty("rule")}" == "The formula is true."), "clauses"));
        Assert.Contains("c = ¬a", Texts(paper[^1], "cards"));
        var ends = seen.GetProperty("paper.html");
        Assert.AreEqual(("1 in this play", "0 in this play"), (Texts(ends, "before")[0], Texts(ends, "after")[0]));

        Assert.Contains("y\\N = ¬x&amp", Texts(Moments("odd")[^1], "cards"));
        Assert.Contains("</script>", Texts(Moments("odd")[^1], "cards")[0]);
        Assert.IsTrue(Moments("kbkf")
            .Exists(moment => Texts(moment, "clauses").Any(clause => clause.EndsWith("[] always", StringComparison.Ordinal))));
    }

    [TestMethod]
    public void A_proofs_picture_has_its_clauses_and_what_each_step_removes()
    {
        scratch.Write("f.qdimacs", "c 1 <a>\nc 2 u\nc 3 b\np cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 2 3 0\n-3 0\n-1 0\n");
        scratch.Write("p.qrp", "p qrp 3 3\ne 1 0\na 2 0\ne 3 0\n1 1 2 3 0 0\n2 -3 0 0\n3 -1 0 0\n4 1 0 1 2 0\n5 0 4 3 0\nr UNSAT\n");
        string[] Texts(string request)
        {
            Assert.AreEqual(0, scratch.Run($"convert @p.qrp @p.svg{request}").Exit);
            return [.. XDocument.Load(scratch["p.svg"]).Descendants().Where(part => part.Name.LocalName == "text")
                .Select(text => text.Value)];
        }

        var named = Texts(" --formula @f.qdimacs");
        Assert.AreEqual("The formula is false", named[0]);
        string[] shapes = ["<a> ∨ u ∨ b", "¬b", "¬<a>", "on b; drop u", "<a>", "on <a>", "the empty clause"];
        CollectionAssert.AreEquivalent(shapes, named[3..]);
        Assert.Contains("claims", Texts("")[0]);
    }

    [TestMethod]
    public void A_long_proof_is_folded_unless_all_is_asked_for()
    {
        scratch.Run("data/generated/kbkf-100.qdimacs --proof @p.qrp --long-distance");
        scratch.Run("convert @p.qrp @some.dot");
        scratch.Run("convert @p.qrp @all.dot --all");
        int Clauses(string name) => Regex.Count(File.ReadAllText(scratch[name]), "shape=(box|folder)");
        Assert.IsLessThan(61, Clauses("some.dot"));
        Assert.AreEqual(((QProof)Evidence.Read(scratch["p.qrp"])).Steps.Count, Clauses("all.dot"));
    }

    [TestMethod]
    [DataRow("convert @run.sklog @out.html", "needs its formula")]
    [DataRow("convert @run.sklog @out.txt --formula data/benedetti.qcir", "made for another formula")]
    [DataRow("convert @run.sklog @out.html --formula data/benedetti.qcir", "this is no evidence for")]
    [DataRow("convert @run.sklog @out.html --formula @door.qdimacs --dont-cares", "--dont-cares")]
    [DataRow("convert @run.sklog @out.svg", "a log is written as .txt or .html")]
    [DataRow("convert @cut.sklog @out.txt", "cut.sklog")]
    [DataRow("convert @door.qdimacs @out.txt", "only an inference log")]
    public void What_cannot_be_shown_is_refused_and_leaves_no_file(string command, string complaint)
    {
        scratch.Write("door.qdimacs", Door);
        scratch.Run("@door.qdimacs --log @run.sklog");
        File.WriteAllBytes(scratch["cut.sklog"], File.ReadAllBytes(scratch["run.sklog"])[..^4]);
        var (exit, _, error) = scratch.Run(command);
        Assert.AreEqual(1, exit);
        Assert.Contains(complaint, error);
        Assert.IsEmpty(Directory.GetFiles(scratch.Folder, "*out*"));
    }

    [TestMethod]
    public void The_names_in_comments_are_shown_and_may_be_typed_while_evidence_keeps_the_numbers()
    {
        scratch.Write("door.qdimacs", Door);
        scratch.Run("@door.qdimacs --log @run.sklog --certificate @s.aag --certificate @s.dddmp --order code[1]");
        scratch.Run("convert @run.sklog @run.txt --formula @door.qdimacs");
        Assert.Contains("(1) [key] where code[0] ∧ code[1]", File.ReadAllText(scratch["run.txt"]));
        Assert.Contains("order:        2 1\n", scratch.Run("info @s.dddmp").Out);

        Assert.AreEqual("key=1\nalarm=0\n", scratch.Run("query @s.aag code[0]=1 2=1 --formula @door.qdimacs").Out);
        Assert.AreEqual("3=1\n4=0\n", scratch.Run("query @s.aag 1=1 2=1 --formula @door.qdimacs").Out);

        scratch.Run("@door.qdimacs --certificate @s.dot --variables k* --given code[0]=1");
        Assert.Contains("code[0]=1", File.ReadAllText(scratch["s.dot"]));
        Assert.Contains("key = code[1]", File.ReadAllText(scratch["s.dot"]));

        scratch.Run("convert @door.qdimacs @again.qdimacs");
        Assert.StartsWith(Door[..Door.IndexOf("p cnf", StringComparison.Ordinal)], File.ReadAllText(scratch["again.qdimacs"]));
    }

    [TestMethod]
    public void A_question_about_a_converted_circuit_takes_the_circuits_names()
    {
        const string Circuit = "data/questions/locked-adder.v --exists key";
        scratch.Run($"convert {Circuit} @lock.qdimacs");
        string Last(string command, string start) =>
            scratch.Run(command).Out.Split('\n').Last(line => line.StartsWith(start, StringComparison.Ordinal));
        Assert.AreEqual(Last($"count {Circuit} --project key[0],key[5]", "s mc"),
            Last("count @lock.qdimacs --project key[0],key[5]", "s mc"));
        Assert.AreEqual(Last($"{Circuit} --maximize key", "o "), Last("@lock.qdimacs --maximize key", "o "));
        Assert.Contains("of 8 kept variables", scratch.Run("eliminate @lock.qdimacs @keys.aag --keep key").Out);
    }

    [TestMethod]
    [DataRow("c 1 a\nc 2 b\nc 1 a", "a b 3")]
    [DataRow("c 3 variables\nc 9 clauses", "1 2 3")]
    [DataRow("c 1 a\nc 2 1\nc 3 c", "a 2 c")]
    [DataRow("c 1 a\nc 2 a\nc 3 c", "1 2 3")]
    [DataRow("c 1 a\nc 2 b\nc 3 c\nc 3 d\nc 2 more words", "a b 3")]
    public void A_comment_labels_a_variable_only_if_that_is_unambiguous(string comments, string labels)
    {
        var formula = Formula.Parse($"{comments}\np cnf 3 1\ne 1 2 3 0\n1 2 3 0\n");
        Assert.AreEqual(labels, string.Join(' ', formula.Variables.Select(formula.Labels.LabelOf)));
    }

    [TestMethod]
    [DataRow("data/benedetti.qcir")]
    [DataRow("data/henkin/neither.dqdimacs")]
    [DataRow("data/questions/locked-adder.v --exists key --all-moves")]
    [DataRow("data/questions/locked-adder.v --exists key --minimize key")]
    [DataRow("count data/questions/locked-adder.v --exists key")]
    [DataRow("eliminate data/questions/locked-adder.v @out.aag --keep key")]
    [DataRow("core data/questions/arbiter.qcir")]
    public void A_run_says_whether_its_answer_is_verified(string command)
    {
        string[] Said(string request) =>
            [.. Regex.Matches(scratch.Run(request).Out, "(?m)^c (not )?verified").Select(line => line.Value).Distinct()];
        Assert.AreEqual("c not verified", Said(command).Single());
        Assert.AreEqual("c verified", Said($"{command} --check").Single());
    }

    private static byte[] Bytes(InferenceLog log)
    {
        var stream = new MemoryStream();
        LogFile.Write(log, stream);
        return stream.ToArray();
    }
}
