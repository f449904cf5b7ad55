using System.Text.Json;

namespace SymbSk.Tests.Words;

[TestClass]
public class ScriptTests
{
    private const string Bytes = "(define-sort B () (_ BitVec 8)) (declare-const x B) (declare-const y B)\n";

    [TestMethod]
    [DataRow("(assert (= (bvmul x #x03) #x0f)) (check-sat) (get-value (x (bvadd x x)))", "sat|((x #x05)| ((bvadd x x) #x0a))|10")]
    [DataRow("(assert (= x #x01)) (assert (= y x)) (check-sat) (get-model)",
        "sat|(|  (define-fun x () (_ BitVec 8)|    #x01)|  (define-fun y () (_ BitVec 8)|    #x01)|)|10")]
    [DataRow("(declare-const r Bool) (assert (= r (forall ((p Bool)) (exists ((q Bool)) (xor p q))))) (check-sat) (get-value (r))",
        "sat|((r true))|10")]
    [DataRow("(assert (bvult x x)) (check-sat) (get-model)", "unsat|(error \"F:2: model is not available\")|20")]
    [DataRow("(push 2) (assert false) (check-sat) (pop 1) (check-sat) (pop) (get-info :assertion-stack-levels)",
        "unsat|sat|(:assertion-stack-levels 0)|0")]
    [DataRow("(push) (declare-const z B) (pop) (declare-const z Bool) (assert z) (check-sat) (get-value (z))", "sat|((z true))|10")]
    [DataRow("(assert false) (reset-assertions) (assert (= x y)) (check-sat) (reset) (declare-const x Bool) (check-sat)", "sat|sat|0")]
    [DataRow("(assert (! (bvult x y) :named a)) (assert (! (= x x) :named b)) (assert (! (bvult y x) :named c)) "
        + "(check-sat) (get-unsat-core)",
        "unsat|(a c)|20")]
    [DataRow("(declare-const p Bool) (declare-const q Bool) (assert (=> p (forall ((z B)) (bvult z x)))) (check-sat-assuming (q p))"
        + "(get-unsat-assumptions) (check-sat-assuming ((not p)))", "unsat|(p)|sat|0")]
    [DataRow("(assert (! (= x #x07) :named seven)) (check-sat) (get-assignment) (eval (bvneg x))", "sat|((seven true))|#xf9|10")]
    [DataRow("(assert (forall ((z B)) (bvule (bvand z #x35) x))) (assert (bvult y x)) "
        + "(minimize x) (maximize y) (check-sat) (get-objectives)",
        "sat|(objectives| (x 53)| (y 52)|)|10")]
    [DataRow("(assert (bvult x #x64)) (maximize (bvmul x #x03)) (check-sat) (get-value (x))", "sat|((x #x55))|10")]
    [DataRow("(define-sort Same (T) T) (define-fun twice ((v (Same B))) B (bvadd v v)) (assert (= (twice (twice x)) #x03)) (check-sat)",
        "unsat|20")]
    [DataRow("(define-fun top ((v B)) Bool (forall ((z B)) (bvule z v))) (assert (top x)) (assert (not (top y))) "
        + "(check-sat) (get-value (x))",
        "sat|((x #xff))|10")]
    [DataRow("(set-option :print-success true) (set-option :unheard-of 1) (echo \"a\"\"b\") (exit) (check-sat)",
        "success|unsupported|\"a\"\"b\"|success|0")]
    [DataRow("(declare-const |a b| (_ BitVec 3)) (assert (= |a b| (bvudiv #b001 #b000))) (check-sat) (get-value (|a b| |x|))",
        "sat|((|a b| #b111)| (|x| #x00))|10")]
    [DataRow("(declare-sort S 0) (declare-fun s () S) (declare-fun t () S) (declare-fun v (S) B) (assert (= (v s) #x01))"
        + "(assert (= (v t) (bvadd (v s) (v s)))) (check-sat) (get-value ((v t)))", "sat|(((v t) #x02))|10")]
    public void A_script_gets_its_replies_with_and_without_a_check(string script, string repliesAndExitCode)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("f.smt2", Bytes + script);
        foreach (var command in new[] { "@f.smt2", "@f.smt2 --check" })
        {
            var (exit, output, error) = scratch.Run(command);
            Assert.AreEqual(repliesAndExitCode, $"{output.Replace(path, "F").Replace('\n', '|')}{exit}");
            Assert.AreEqual(
                command.EndsWith("--check", StringComparison.Ordinal) && output.Contains("sat"), error.Contains("c verified: "));
        }
    }

    [TestMethod]
    [DataRow("(assert (forall ((a B) (b B)) (= (bvxor (f a) (g b)) (bvadd a b))))", "unsat")]
    [DataRow("(assert (forall ((a B) (b B)) (= (bvadd (f a) (g b)) (bvsub a b))))", "sat")]
    [DataRow("(assert (forall ((a B)) (bvuge (f a) a))) (assert (forall ((b B)) (bvule (f b) b)))", "sat")]
    [DataRow("(assert (forall ((a B)) (bvugt (f a) a))) (assert (forall ((b B)) (bvule (f b) b)))", "unsat")]
    [DataRow("(assert (forall ((a B) (b B)) (exists ((c B)) (and (= c b) (= (f a) c)))))", "unsat")]
    public void A_function_of_the_same_universals_sees_only_those(string assertions, string reply)
    {
        using var scratch = new Scratch();
        scratch.Write(
            "f.smt2", $"(define-sort B () (_ BitVec 3)) (declare-fun f (B) B) (declare-fun g (B) B) {assertions} (check-sat) (get-model)");
        var (_, output, error) = scratch.Run("@f.smt2 --check");
        Assert.StartsWith($"{reply}\n", output);
        Assert.Contains("c verified: ", error);
        if (reply == "sat")
        {
            // With the model's definitions in place of the declarations, no values break the assertions.
            var broken = $"(assert (not (and {assertions.Replace("(assert ", "(and ")})))";
            scratch.Write("g.smt2", $"(define-sort B () (_ BitVec 3)) {output[5..^2]} {broken} (check-sat)");
            Assert.AreEqual("unsat\n", scratch.Run("@g.smt2").Out);
        }
    }

    [TestMethod]
    [DataRow("(declare-const n Int)", "the sort 'Int' is not supported")]
    [DataRow("(declare-const m (Array B B))", "the sort 'Array' is not supported")]
    [DataRow("(declare-const m (_ FloatingPoint 8 24))", "the sort 'FloatingPoint' is not supported")]
    [DataRow("(assert (= (bv2nat x) (bv2nat y)))", "'bv2nat' is not declared, and is no operator")]
    [DataRow("(assert (= x 5))", "such as '5' are not supported")]
    [DataRow("(define-fun-rec f ((a B)) B a)", "the command 'define-fun-rec' is not supported")]
    [DataRow("(declare-datatypes () ())", "the command 'declare-datatypes' is not supported")]
    [DataRow("(assert-soft (= x y))", "the command 'assert-soft' is not supported")]
    [DataRow("(declare-fun f (B) B) (assert (= (f x) (f y))) (check-sat)", "the function 'f' is supported only if")]
    [DataRow("(declare-fun f (B) B) (assert (forall ((a B) (b B)) (= (f a) (f b)))) (check-sat)", "the function 'f' is supported only if")]
    [DataRow("(declare-fun f (B) B) (assert (or (forall ((a B)) (= (f a) x)) (forall ((a B)) (= (f a) y)))) (check-sat)",
        "the function 'f'")]
    [DataRow("(declare-sort S) (declare-const s S) (assert (= s s))", "'=' on the declared sort S is not supported")]
    [DataRow("(declare-sort S) (assert (forall ((s S)) true))", "a quantifier over the declared sort S")]
    [DataRow("(declare-const w (_ BitVec 1000000))", "wider than the limit of 65536")]
    [DataRow("(declare-const w (_ BitVec 60000)) (assert (bvult (bvmul w w) w)) (check-sat)", "gates, and the limit is")]
    [DataRow("(assert (= x z))", "'z' is not declared")]
    [DataRow("(assert (= x #b1))", "'#b1' is of sort (_ BitVec 1), where (_ BitVec 8) is needed")]
    [DataRow("(assert x)", "where Bool is needed")]
    [DataRow("(assert (bvult x))", "'bvult' takes 2 arguments, and has 1")]
    [DataRow("(assert (= ((_ extract 8 1) x) y))", "has no bits from 8 down to 1")]
    [DataRow("(declare-const x Bool)", "'x' is declared already")]
    [DataRow("(pop)", "only 0 are open")]
    [DataRow("(assert (= x y)", "the file ends before this command is closed")]
    [DataRow("(assert (= x |y))", "the | here is never closed")]
    [DataRow(")", "this ')' closes nothing")]
    public void A_file_stops_at_what_is_wrong_or_not_supported_and_names_it(string command, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write("f.smt2", $"{Bytes}{command}\n(check-sat)\n");
        var (exit, output, error) = scratch.Run("@f.smt2");
        Assert.AreEqual(1, exit);
        Assert.MatchesRegex("^\\(error \".*\"\\)\n$", output);
        Assert.StartsWith($"error: {scratch["f.smt2"]}:2: ", error);
        Assert.Contains(cause, error);
    }

    [TestMethod]
    [DataRow("(push) (assert (= (select m x) y)) (check-sat) (pop) (check-sat)", "error|unknown|sat")]
    [DataRow("(declare-const n Int) (check-sat) (assert (= n n)) (check-sat) (assert false) (check-sat)", "error|sat|error|unknown|unsat")]
    [DataRow("(assert (= x typo)) (check-sat)", "error|sat")]
    public void A_dialogue_goes_on_after_an_error_but_never_says_sat_without_a_refused_assertion(string script, string replies)
    {
        using var scratch = new Scratch();
        scratch.Write("f.smt2", Bytes + script);
        var (exit, output, _) = scratch.Run("--as z3 @f.smt2");
        Assert.AreEqual(replies, string.Join('|', output.Trim().Split('\n').Select(line => line.Split(' ')[0].TrimStart('('))));
        Assert.AreEqual(1, exit);
    }

    [TestMethod]
    public void Random_dialogues_get_the_same_replies_from_the_kept_solver_as_from_a_checked_run() => Seeds.ForEach(10, 500, random =>
    {
        using var scratch = new Scratch();
        var scripts = new RandomScripts(random, random.Next(1, 6));
        scripts.Declare(3);
        var (script, depth) = (scripts.Declarations, 0);
        for (var count = 0; count < 40; count++)
        {
            var pops = depth > 0 && random.Next(2) == 0 ? random.Next(1, depth + 1) : 0;
            depth += 1 - pops;
            var assertion = scripts.Truth(2).Text;
            script += $"(pop {pops}) (push 1) (assert {assertion}) (check-sat) (eval {assertion})\n";
        }

        scratch.Write("f.smt2", script);
        var kept = scratch.Run("@f.smt2").Out;
        Assert.AreEqual(scratch.Run("@f.smt2 --check").Out, kept);
        Assert.DoesNotContain("false", kept);
    });

    [TestMethod]
    [DataRow("(not ", "(= x y)", ")")]
    [DataRow("(and (bvule x y) (or (= x y) ", "true", "))")]
    [DataRow("(let ((x (bvadd x y))) ", "(= x y)", ")")]
    [DataRow("(exists ((p Bool)) (and p ", "p", "))")]
    public void A_script_nested_a_hundred_thousand_deep_is_answered(string opening, string core, string closing)
    {
        using var scratch = new Scratch();
        string Repeated(string text) => string.Concat(Enumerable.Repeat(text, 100_000));
        scratch.Write("f.smt2", $"{Bytes}(assert {Repeated(opening)}{core}{Repeated(closing)}) (check-sat)");
        Assert.AreEqual("sat\n", scratch.Run("@f.smt2 --check --threads 1").Out);
    }

    [TestMethod]
    public void A_limit_is_unknown_and_a_wrong_strategy_is_never_an_answer()
    {
        using var scratch = new Scratch();
        scratch.Write("f.smt2", $"{Bytes}(assert (forall ((a B)) (exists ((b B)) (= a b)))) (check-sat) (check-sat)");
        var (exit, output, error) = scratch.Run("@f.smt2 --check --inject checking");
        Assert.AreEqual((0, "unknown\nunknown\n"), (exit, output));
        Assert.Contains("c unknown: time limit", error);
        (exit, output, error) = scratch.Run("@f.smt2 --check --inject wrong-strategy");
        Assert.AreEqual((3, "unknown\n"), (exit, output));
        Assert.Contains("internal fault", error);
    }

    [TestMethod]
    public void Words_show_in_moves_queries_losing_plays_and_JSON()
    {
        using var scratch = new Scratch();
        scratch.Write("f.smt2", $"""
            {Bytes}(assert (and (= x #x0c) (bvult y #x02)))
            (assert (forall ((a B)) (exists ((b B)) (and (= b (bvadd a x)) (forall ((c B)) (exists ((d B)) (= d (bvxor b c))))))))
            (check-sat)
            """);
        Assert.MatchesRegex("^sat\nV x=12 0\nV y=[01] 0\n$", scratch.Run("@f.smt2 --qdo --certificate @s.aag").Out);
        var report = JsonDocument.Parse(scratch.Run("@f.smt2 --json").Out).RootElement;
        Assert.AreEqual("12", report.GetProperty("words").GetProperty("x").GetString());
        Assert.EndsWith("V x=12 0\nV y=1 0\n", scratch.Run("@f.smt2 --maximize y").Out);
        Assert.EndsWith("s mc 2\n", scratch.Run("count @f.smt2 --check").Out);
        Assert.EndsWith("b=11\nd=14\n", scratch.Run("query @s.aag a=-1 c=0x05").Out);
        Assert.AreEqual("b=12\n", scratch.Run("query @s.aag a*=0 --next").Out);
        Assert.AreEqual("d=13\n", scratch.Run("query @s.aag a=0 c=1 --next").Out);
        Assert.Contains("still needed: c\n", scratch.Run("query @s.aag a=1").Error);
        Assert.Contains("b=3 conflicts", scratch.Run("query @s.aag a=1 b=3").Error);
        Assert.Contains("256 does not fit into the 8 bits of 'a'", scratch.Run("query @s.aag a=256").Error);
        scratch.Write("g.smt2", $"{Bytes}(assert (forall ((a B)) (distinct a (bvadd x #x01))))");
        Assert.EndsWith("losing play: a=13\n", scratch.Run("check @g.smt2 @s.aag").Out);
    }

    [TestMethod]
    public void Bits_of_a_circuit_or_a_game_are_words_on_request()
    {
        using var scratch = new Scratch();
        var moves = scratch.Run("data/questions/locked-adder.v --exists key --words --certificate @key.v").Out;
        var key = System.Text.RegularExpressions.Regex.Match(moves, @"V key=(\d+) 0\n$").Groups[1].Value;
        Assert.Contains($"assign key = 8'd{key};", File.ReadAllText(scratch["key.v"]));
        scratch.Run("data/generated/tic-tac-toe.qcir --certificate @game.aag");
        Assert.MatchesRegex(@"^o2=[0268]\n$", scratch.Run("query @game.aag x1=4 --next").Out);
    }

    [TestMethod]
    public void Names_stay_text_in_every_format()
    {
        using var scratch = new Scratch();
        string[] names = ["|a b|", "|x[0]|", "x", "wire", "|bvadd|", "|<b>&\"|", "n1", "%41", "|1|", "||"];
        var copies = names.Select(name => $"(forall ((u B)) (exists (({name} B)) (= {name} (bvnot u))))");
        scratch.Write("f.smt2", $"(define-sort B () (_ BitVec 2)) (assert (and {string.Join(' ', copies)})) (check-sat)");
        var (exit, _, error) =
            scratch.Run("@f.smt2 --check --certificate @s.aag --certificate @s.smt2 --certificate @s.v --certificate @s.svg");
        Assert.AreEqual(10, exit, error);
        Assert.AreEqual(0, scratch.Run("check @f.smt2 @s.smt2").Exit);
        Assert.Contains("<b>&\" =", System.Xml.Linq.XDocument.Load(scratch["s.svg"]).Root.Value);
        Assert.AreEqual("", scratch.Tool("yosys", "-q", "-p", "read_verilog s.v; synth"));
        Assert.AreEqual("sat", scratch.Shell("(cat s.smt2; echo '(check-sat)') | z3 -in"));
        Assert.Contains("(define-fun |a b| ", scratch.Shell("symbsk convert s.aag smt2:-"));
    }

    [TestMethod]
    public void The_page_takes_and_shows_numbers()
    {
        using var scratch = new Scratch();
        scratch.Write("f.smt2", $"{Bytes}(assert (forall ((a B) (b B)) (exists ((c B)) (= (bvadd c b) a)))) (check-sat)");
        scratch.Run("@f.smt2 --certificate @words.html");
        var seen = scratch.Browse("words.mjs");
        Assert.AreEqual("c = 195, which is a - b", seen.GetProperty("reply").GetString());
        Assert.AreEqual("201", seen.GetProperty("afterFlip").GetString());
        Assert.AreEqual("b takes a number of 8 bits.", seen.GetProperty("problem").GetString());
        Assert.AreEqual(0, seen.GetProperty("faults").GetArrayLength());
    }
}
