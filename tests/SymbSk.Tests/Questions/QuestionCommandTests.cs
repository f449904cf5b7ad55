using System.Text.Json;
using System.Text.RegularExpressions;

namespace SymbSk.Tests.Questions;

[TestClass]
public sealed class QuestionCommandTests : IDisposable
{
    private const string Lock = "data/questions/locked-adder.v";

    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("count @many-moves.qdimacs", "s mc 824633720832\n")]
    [DataRow("count @projected.cnf", "s mc 3\n")]
    [DataRow("count @projected.cnf --project *", "s mc 7\n")]
    [DataRow("count @unused-variables.cnf --project 1", "over 1\n")]
    [DataRow("@projected.cnf --all-moves --project 3", "no other does\n")]
    [DataRow("@free-key.v --exists key --all-moves --cubes", "s cnf 1 41 1\nV key[0] 0\n")]
    [DataRow("@largest-limit.aag --exists lim --maximize lim", "V -lim[0] 0\nV lim[1] 0\nV -lim[2] 0\nV lim[3] 0\n")]
    [DataRow("data/questions/multiplier.aig --exists a,b --maximize error", "word(error[0]..error[15]) is 49\nc optimum proved\n")]
    [DataRow("data/questions/adder.aig --forall a,b --minimize error", "is 4095\nc optimum proved\n")]
    [DataRow("data/questions/adder.aig --exists a --minimize error --given a[0]=1,a[5]=1", "is 33\nc optimum proved\n")]
    [DataRow("core data/lock.v --exists a,b", "v correct\n")]
    public void A_question_gets_its_known_answer_under_a_check(string words, string expected)
    {
        var (_, output, error) = scratch.Run($"{words} --check --threads 1");
        Assert.Contains(expected, output, error);
        Assert.Contains("c verified", output);
    }

    [TestMethod]
    public void The_condition_for_a_division_is_that_the_lowest_bits_fit()
    {
        var report = Json("eliminate @divides-8.aig @c.aig --exists x --check");
        Assert.IsLessThanOrEqualTo(60, report.GetProperty("gates").GetInt32());
        var condition = Certificate.Read(scratch["c.aig"]);
        for (var both = 0; both < 1 << 16; both += 7)
        {
            var (s, t) = (both & 255, both >> 8);
            bool[] inputs = [.. condition.Inputs.Select(name => ((name[0] == 's' ? s : t) >> (name[2] - '0') & 1) == 1)];
            Assert.AreEqual(((-s | s) & t) == t, condition.Evaluate(0, inputs));
        }
    }

    [TestMethod]
    public void Synthesis_writes_the_same_small_condition()
    {
        Assert.AreEqual(0, scratch.Run("synthesize @divides-8.aig @x.aig --outputs x --condition ok --threads 1").Exit);
        Assert.IsLessThanOrEqualTo(60, Certificate.Read(scratch["x.aig"]).Only(["ok"]).ToCircuit().Gates.Count);
    }

    [TestMethod]
    [DataRow("c.cnf", "")]
    [DataRow("c.qcir", "")]
    [DataRow("c.aag", " --exists *")]
    [DataRow("c.blif", " --exists *")]
    [DataRow("c.v", " --exists *")]
    public void A_written_condition_has_as_many_models_as_there_are_moves(string file, string question)
    {
        var piece = Json($"eliminate {Lock} @{file} --forall a,b --check").GetProperty("pieces")[0];
        Assert.AreEqual("verified", $"{piece.GetProperty("state")}");
        Assert.AreEqual("s mc 12\n", scratch.Run($"count @{file}{question}").Out);
    }

    [TestMethod]
    public void A_condition_with_too_many_clauses_gets_variables_for_its_gates()
    {
        var parity = Formula.Parse("free(a, b, c, d, e)\noutput(s)\np = xor(a, b)\nq = xor(p, c)\nr = xor(q, d)\ns = xor(r, e)\n");
        var options = new EliminateOptions { ConditionFile = scratch["c.cnf"], Tuning = Tuning.Parse("MostConditionClauses=15") };
        Assert.IsTrue(Solver.Eliminate(parity, options).IsComplete);
        Assert.IsGreaterThan(5, Formula.Read(scratch["c.cnf"]).Variables.Count);
        Assert.AreEqual("s mc 16\n", scratch.Run("count @c.cnf").Out);
    }

    [TestMethod]
    public void Names_stay_text_in_SmtLib()
    {
        scratch.Write("odd.aag", "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 a|)(assert\ni1 not\no0 ok\n");
        Assert.AreEqual(0, scratch.Run("eliminate @odd.aag @c.smt2").Exit);
        var lines = File.ReadLines(scratch["c.smt2"]).Where(line => !line.StartsWith(';')).ToList();
        Assert.HasCount(2, lines.FindAll(line => Regex.IsMatch(line, @"^\(declare-const (\|[^|\\]+\||[%\w]+) Bool\)$")));
        Assert.IsFalse(lines.Exists(line => line.Contains("|not|") || line.Contains("-const not")));
    }

    [TestMethod]
    public void The_free_variables_are_the_move_also_after_converting()
    {
        scratch.Write("f.qcir", "free(a)\nexists(b, c)\noutput(g)\ng = or(a, b, c)\n");
        scratch.Run("convert @f.qcir @g.qcir");
        scratch.Run("convert @projected.cnf @p.cnf");
        Assert.AreEqual("s mc 2\n", scratch.Run("count @g.qcir").Out);
        Assert.AreEqual("s mc 3\n", scratch.Run("count @p.cnf").Out);
        Assert.AreEqual(2, Json("@f.qcir --all-moves").GetProperty("moves").GetArrayLength());
    }

    [TestMethod]
    [DataRow("--minimize w", "2")]
    [DataRow("--maximize w", "5")]
    [DataRow("--maximize w*", "2")]
    [DataRow("--minimize w_0:-4,*:3", "-1")]
    [DataRow("--maximize w*,w_1:2 --weights @weights.txt", "20")]
    [DataRow("--minimize w:100000000000000000000", "200000000000000000000")]
    public void An_objective_adds_up_words_lists_and_weights(string objective, string expected)
    {
        scratch.Write("f.qcir", "exists(w_0, w_1, w_2)\noutput(g)\np = xor(w_0, w_1)\nq = xor(w_1, w_2)\ng = and(p, q)\n");
        scratch.Write("weights.txt", "\uFEFF# prices\r\nw_1\t20\r\n\r\nw_2 7");
        Assert.AreEqual(expected, $"{Json($"@f.qcir {objective} --check").GetProperty("value")}");
    }

    [TestMethod]
    public void Plays_that_break_a_constraint_do_not_count_as_the_worst_reply()
    {
        // The outputs are the inputs, and the constraint rules out x1.
        scratch.Write("c.aag", "aag 2 2 0 2 0 0 1\n2\n4\n2\n4\n5\ni0 x0\ni1 x1\no0 y[0]\no1 y[1]\n");
        Assert.AreEqual("1", $"{Json("@c.aag --forall * --minimize y --check").GetProperty("value")}");
        Assert.Contains("evade the objective", scratch.Run("@c.aag --exists * --maximize y").Error);
    }

    [TestMethod]
    public void A_limit_keeps_what_is_known()
    {
        var count = scratch.Run($"count {Lock} --exists key --inject solving");
        Assert.AreEqual((4, "c missing: the count (time limit)\nc at least 0, at most 256\ns UNKNOWN\n"), (count.Exit, count.Out));
        Assert.EndsWith("c unverified count: 12\ns UNKNOWN\n", scratch.Run($"count {Lock} --exists key --check --inject checking").Out);

        var core = scratch.Run("core data/questions/arbiter.qcir @c.qcir --inject core");
        Assert.AreEqual((4, false), (core.Exit, File.Exists(scratch["c.qcir"])));
        Assert.Contains("7 of 7 conjuncts were found to be enough", core.Out);

        using var stop = new CancellationTokenSource();
        var adder = Formula.Read(Repository.Data("questions/adder.aig"), new() { Question = new() { Blocks = [new(true, "*")] } });
        var best = Solver.Optimize(adder, new() { Minimize = ["error"], OnBetter = _ => stop.Cancel(), Threads = 1 }, stop.Token);
        Assert.IsTrue(best is { IsComplete: false, Answer: Answer.True } && best.Value > 4095);
    }

    [TestMethod]
    [DataRow("count @tiny.qdimacs --project 2", "--project: the outermost block has no variable '2'")]
    [DataRow("count @inner.qdimacs", "the file shows a variable that is not in the outermost block: '2'")]
    [DataRow("count data/henkin/both.dqdimacs", "the count needs a linear prefix")]
    [DataRow("@tiny.qdimacs --cubes", "--cubes is for --all-moves")]
    [DataRow("@tiny.qdimacs --project 1", "--project is for --all-moves")]
    [DataRow("@tiny.qdimacs --evidence @e", "--evidence is for an optimum")]
    [DataRow("@tiny.qdimacs --weights @inner.qdimacs", "--weights is for --minimize")]
    [DataRow("@tiny.qdimacs --minimize 1 --maximize 1", "give either --minimize or --maximize")]
    [DataRow("@tiny.qdimacs --minimize 1 --proof @p.qrat", "--proof is for a plain answer")]
    [DataRow("@tiny.qdimacs --minimize cost", "no variable, word or output 'cost'")]
    [DataRow("@tiny.qdimacs --minimize 1:0.5", "the weight in '1:0.5' should be a whole number")]
    [DataRow("@tiny.qdimacs --minimize 1 --weights @inner.qdimacs", "inner.qdimacs:1: a line should have a name and a whole number")]
    [DataRow("eliminate @tiny.qdimacs @c.txt", "a condition is written as one of")]
    [DataRow("eliminate @tiny.qdimacs @tiny.qdimacs", "it is an input")]
    [DataRow("eliminate @tiny.qdimacs @c.aig --keep 9", "--keep: the formula has no variable '9'")]
    [DataRow("core @tiny.qdimacs @c.aig", "a formula is written as")]
    public void A_request_that_cannot_work_is_refused_with_its_cause(string words, string cause)
    {
        scratch.Write("inner.qdimacs", "c p show 2 0\np cnf 2 1\na 1 0\ne 2 0\n1 2 0\n");
        var (exit, _, error) = scratch.Run(words);
        Assert.AreEqual(1, exit);
        Assert.Contains(cause, error);
    }

    [TestMethod]
    public void Evidence_that_is_cut_anywhere_is_refused()
    {
        scratch.Run($"{Lock} --exists key --minimize key --evidence @whole --threads 1");
        var lines = File.ReadAllLines(scratch["whole"]);
        Assert.AreEqual(0, scratch.Run($"check {Lock} @whole --exists key").Exit);
        for (var length = 1; length < lines.Length; length++)
        {
            Assert.Contains("cut short", Assert.Throws<InputException>(() => Expect.Read(string.Join('\n', lines[..length]))).Message);
        }
    }

    private JsonElement Json(string words) => JsonDocument.Parse(scratch.Run($"{words} --json --threads 1").Out).RootElement;
}
