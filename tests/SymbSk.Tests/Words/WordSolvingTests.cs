using SymbSk.Solving.Reporting;
using SymbSk.Words;

namespace SymbSk.Tests.Words;

[TestClass]
public class WordSolvingTests
{
    private const string Word32 = "(define-sort W () (_ BitVec 32))";

    [TestMethod]
    [DataRow(Engine.Auto)]
    [DataRow(Engine.Terms)]
    [DataRow(Engine.Bdd)]
    [DataRow(Engine.Expansion)]
    public void Quantifiers_in_any_polarity_agree_with_brute_force_and_every_step_is_justified(Engine engine)
    {
        var withSteps = 0;
        Seeds.ForEach(engine == Engine.Terms ? 1500 : 400, 30_000, random =>
        {
            var (formula, answer) = RandomScripts.Small(random);
            var options = OneThread with { Engine = engine, Simplify = random.Next(4) > 0, Tuning = Tunings.Draw(random) };
            var certificate = (CircuitCertificate)Expect.Reread(Solver.Solve(formula, options).Certificate.Writer("out.aig"));
            Expect.Winning(formula, certificate, answer);
            Assert.IsTrue(new WordStepChecker(formula, certificate, answer, Budget.Unlimited).Follow(certificate.WordSteps));

            // The steps must have served the check, and the gates must win without them too.
            Assert.AreEqual(certificate.WordSteps.Count > 0, Checker.Check(formula, certificate).Message.Contains(" on words"));
            Expect.Valid(formula, WithSteps(certificate, null), answer);
            withSteps += certificate.WordSteps.Count > 0 ? 1 : 0;
        });
        Assert.IsGreaterThan(40, withSteps);
    }

    [TestMethod]
    public void A_strategy_in_SMT_LIB_reads_back_as_the_same_functions() => Seeds.ForEach(600, 10_000, random =>
    {
        var (formula, answer) = RandomScripts.Small(random);
        var certificate = Solver.Solve(formula, OneThread with { Engine = random.Next(2) == 0 ? Engine.Terms : Engine.Bdd }).Certificate;
        var read = (Certificate)Expect.Reread(certificate.Writer("out.smt2"));
        var play = certificate.Inputs.ToDictionary(name => name, _ => random.Next(2) == 0);
        var reply = read.Query(read.Inputs.ToDictionary(name => name, name => play[name]));
        CollectionAssert.AreEquivalent(certificate.Query(play).Values.ToList(), reply.Values.ToList());
        Expect.Valid(formula, read, answer);
    });

    [TestMethod]
    public void No_steps_make_losing_functions_valid()
    {
        var (losing, followed) = (0, 0);
        Seeds.ForEach(2500, 200_000, random =>
        {
            // Any player's steps, with values from the formula's own terms. The claimed winner's functions follow them.
            var formula = RandomScripts.Small(random).Formula;
            var claim = Answers.Of(random.Next(2) == 0);
            var terms = new Terms(Budget.Unlimited);
            var cone = Term.Cone(terms.Table.Adopt(formula.Words.Matrix));
            Term Pick(int width, int level) => cone
                .Where(term => term.Width == width && term.Variables().TrueForAll(read => formula.Words.LevelOf(read) < level))
                .Append(terms.Constant(random.Next(8), width)).MinBy(_ => random.Next());
            var rounds = new List<WordStep[]>();
            foreach (var variable in cone.Where(term => term.IsVariable && random.Next(3) > 0).OrderByDescending(formula.Words.LevelOf))
            {
                var level = formula.Words.OwnerOf(variable) == claim ? formula.Words.LevelOf(variable) : int.MaxValue;
                WordCase[] cases =
                    [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => new WordCase(Pick(1, level), [Pick(variable.Width, level)]))];
                rounds.Add([new WordStep([variable], cases)]);
            }

            var played = random.Next(4) == 0 ? rounds.FindAll(_ => random.Next(2) == 0) : rounds;
            var strategy = SymbSk.Solving.Rewriting.Words.WordStrategies.Before(
                new Strategy(claim), played, formula.Words, Budget.Unlimited);
            var certificate = WithSteps(CircuitCertificate.Of(formula, strategy), rounds);
            var wins = formula.Prefix.VariableCount <= 14
                ? BruteForce.Wins(formula, certificate)
                : Checker.Check(new Formula(formula.Circuit, formula.Names), certificate).Validity == Validity.Valid;
            Assert.AreEqual(wins ? Validity.Valid : Validity.Invalid, Checker.Check(formula, certificate).Validity);
            losing += wins ? 0 : 1;
            var checker = new WordStepChecker(formula, certificate, claim, Budget.Unlimited);
            followed += !wins && rounds.Count > 0 && checker.Follow(rounds) ? 1 : 0;
        });
        Assert.IsGreaterThan(1000, losing);
        Assert.IsGreaterThan(100, followed);
    }

    [TestMethod]
    [DataRow("(forall ((x W)) (distinct x #x00000005))", DisplayName = "a move that nothing forces")]
    [DataRow("(forall ((x W)) (=> (or (= x #x00000007) (= x #x00000005)) (distinct x #x00000005)))", DisplayName = "a disjunct")]
    [DataRow("(forall ((x W)) (= (= x #x00000007) (bvugt x #x00000006)))", DisplayName = "an equation in both polarities")]
    public void A_step_that_makes_the_opponent_play_badly_is_not_followed(string assertion)
    {
        var formula = Formula.Parse($"{Word32}(assert {assertion})");
        var terms = new Terms(Budget.Unlimited);
        WordStep[][] rounds = [[WordStep.Of(terms, [(terms.Variable("x", 32), terms.Constant(7, 32))])]];
        var certificate = WithSteps(CircuitCertificate.Of(formula, new Strategy(Answer.True)), rounds);
        Assert.IsFalse(new WordStepChecker(formula, certificate, Answer.True, Budget.Unlimited).Follow(rounds));
        Assert.AreEqual(Validity.Invalid, Checker.Check(formula, certificate).Validity);
    }

    [TestMethod]
    [DataRow("(forall ((s W) (t W)) (exists ((x W)) (and (= (bvadd x s) t) (= (bvmul t t) (bvmul (bvadd x s) t)))))",
        "x = t - s", "replacedWords")]
    [DataRow("(forall ((s W) (t W)) (exists ((x W)) (bvule (bvadd x (bvmul s t)) t)))", "x = -(s * t)", "replacedWords")]
    [DataRow("(forall ((t W)) (exists ((x W)) (= (bvmul x #x00000003) t)))", "x = -(32'h55555555 * t)", "replacedWords")]
    [DataRow("(forall ((a W) (b W)) (exists ((x W)) (and (= (bvand x a) a) (= (bvand x b) b) (bvule x (bvor a b)))))",
        "x = a | b", "instances")]
    [DataRow("(forall ((s W) (t W)) (=> (bvult t s) (exists ((x W)) (= (bvurem x s) t))))", "x = t", "abstractProofs")]
    public void A_rule_finds_the_term_that_a_person_would(string assertion, string function, string counter)
    {
        var (certificate, counts) = Solve(assertion);
        Assert.Contains($"assign {function};", OutputFile.ToText(certificate.Writer("out.v")));
        Assert.IsGreaterThan(0, counts.GetValueOrDefault(counter));
    }

    [TestMethod]
    public void Independent_variables_get_their_terms_apart()
    {
        // Each x needs two terms. Tuples for all twelve at once would be 4096.
        var indices = Enumerable.Range(0, 12).ToList();
        string Bind(string letters) => string.Concat(indices.SelectMany(index => letters.Select(letter => $"({letter}{index} W)")));
        var maxima = indices.Select(i => $"(bvuge x{i} a{i}) (bvuge x{i} b{i}) (or (= x{i} a{i}) (= x{i} b{i}))");
        var (_, counts) = Solve($"(forall ({Bind("ab")}) (exists ({Bind("x")}) (and {string.Join(' ', maxima)})))");
        Assert.IsInRange(24, 100, counts["instances"]);
    }

    [TestMethod]
    public void Small_factors_are_found_at_a_narrow_width()
    {
        const string Wide = "(define-sort L () (_ BitVec 128))(define-fun wide ((x L)) (_ BitVec 256) ((_ sign_extend 128) x))";
        var (_, counts) = Solve(
            "(exists ((x L) (y L)) (and (bvsgt x (_ bv1 128)) (bvsgt y x) (= (bvmul (wide x) (wide y)) (_ bv8633 256))))",
            Wide, "EasyWordConflicts=60");
        Assert.AreEqual(1, counts["narrowModels"]);
    }

    [TestMethod]
    public void The_bits_that_meet_are_neighbours_in_the_order()
    {
        var formula = Formula.Parse("""
            (declare-const a (_ BitVec 2)) (declare-const v (_ BitVec 4)) (declare-const p Bool)
            (assert (or p (bvult (bvadd a ((_ extract 1 0) v)) ((_ extract 3 2) v))))
            """);
        var places = SymbSk.Solving.Structure.WordOrder.Of(formula.Words, Budget.Unlimited);
        Assert.AreEqual("p a[0] v[0] v[2] a[1] v[1] v[3]",
            string.Join(' ', formula.Variables.OrderBy(name => places[formula.VariableNamed(name).Index])));
    }

    private static CircuitCertificate WithSteps(CircuitCertificate certificate, IReadOnlyList<WordStep[]> rounds) =>
        new(certificate.Answer, certificate.Inputs, [.. certificate.Outputs], certificate.Aig, certificate.Functions)
        {
            WordSteps = rounds,
        };

    private static (Certificate, Dictionary<string, long>) Solve(
        string assertion, string definitions = Word32, string tuning = "FirstTurn=1000")
    {
        var counts = new Dictionary<string, long>();
        void Hear(SolveEvent happening) => (happening as Counted)?.Counters.ToList().ForEach(count =>
            counts[count.Key] = counts.GetValueOrDefault(count.Key) + count.Value);
        var options = OneThread with { Engine = Engine.Terms, Check = true, OnEvent = Hear, Tuning = Tuning.Parse(tuning) };
        var result = Solver.Solve(Formula.Parse($"{definitions}(assert {assertion})"), options);
        Assert.AreEqual(Answer.True, result.Answer);
        return (result.Certificate, counts);
    }
}
