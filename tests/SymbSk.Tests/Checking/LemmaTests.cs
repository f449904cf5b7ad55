using System.Text;
using SymbSk.Recovery.Proving;

namespace SymbSk.Tests.Checking;

[TestClass]
public class LemmaTests
{
    [TestMethod]
    [DataRow(Engine.Auto)]
    [DataRow(Engine.Symbolic)]
    [DataRow(Engine.Expansion)]
    [DataRow(Engine.Abstraction)]
    [DataRow(Engine.Bdd)]
    public void The_solvers_lemmas_come_back_from_a_file_and_are_all_proved(Engine engine)
    {
        var carried = 0;
        Seeds.ForEach(200, 5000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random, 13);
            var options = OneThread with { Engine = engine, Simplify = random.Next(2) == 0, Tuning = Tunings.Draw(random) };
            var written = Solver.Solve(formula, options).Certificate.ToCircuit();
            var read = (CircuitCertificate)Expect.Reread(written.Writer(random.Next(2) == 0 ? "out.aig" : "out.aag"));
            var drawn = Tunings.Draw(random);
            var byLemmas = new Tuning(tunable => tunable == Tunables.MostTriedWork ? 0 : drawn[tunable]);
            var result = Checker.Check(new HasAnswer(formula), read, new Budget(byLemmas, default) { Threads = random.Next(1, 4) });
            var count = read.Explained?.Lemmas.Describe();
            Assert.AreEqual((answer, written.Explained?.Lemmas.Describe()), (result.Answer, count));

            // SAT alone gets a turn before a walk.
            var isOptional = count is null || read.Explained.Lemmas.Script.Has(ScriptRule.Walk);
            Assert.MatchesRegex(isOptional ? "gates($|,)|too hard|too many" : $" {count}$|too hard", result.Message);
            carried += count is null ? 0 : 1;
        });
        Assert.IsGreaterThan(10, carried);
    }

    [TestMethod]
    public void A_lemma_is_called_wrong_just_if_it_is_and_changes_no_verdict()
    {
        var (wrong, losing) = (0, 0);
        Seeds.ForEach(600, 20_000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random, 8);
            var honest = Solver.Solve(formula, OneThread).Certificate.ToCircuit();
            Signal Any() => new(random.Next(2 * honest.Aig.Count));
            Signal[] lemma = [Any(), Any()];
            Signal[] functions = [.. honest.Functions.Select(function => function ^ (random.Next(8) == 0))];
            var forged = new CircuitCertificate(answer, honest.Inputs, [.. honest.Outputs], honest.Aig, functions);
            forged.Lemmas.Clauses.Add(lemma);
            var (result, wins) = (Checker.Check(formula, forged.Bare()), BruteForce.Wins(formula, forged));
            Assert.AreEqual(wins ? Validity.Valid : Validity.Invalid, result.Validity);
            var isCalledWrong = result.Message.Contains("lemma 1 is wrong", StringComparison.Ordinal);
            Assert.IsTrue(!isCalledWrong || Fails(honest, lemma));
            Assert.IsTrue(isCalledWrong || !wins || answer == Answer.False || formula.Cnf.Clauses.Count == 1 || !Fails(honest, lemma));
            (wrong, losing) = (wrong + (isCalledWrong ? 1 : 0), losing + (wins ? 0 : 1));
        });
        Assert.IsGreaterThan(50, Math.Min(wrong, losing));
    }

    [TestMethod]
    public void A_lemma_that_is_no_small_query_is_given_up()
    {
        var formula = Formula.Parse($"p cnf 17 2\na {string.Join(' ', Enumerable.Range(1, 16))} 0\ne 17 0\n-17 0\n1 -17 0\n");
        var (strategy, random) = (new Strategy(Answer.True), new Random(1));
        Signal Parity() => formula.Prefix.Universals.OrderBy(_ => random.Next()).Select(strategy.Aig.Input).Aggregate(strategy.Aig.Xor);
        strategy.AddEquality(Parity(), Parity());
        string Check(string tuning) =>
            Checker.Check(
                new HasAnswer(formula), CircuitCertificate.Of(formula, strategy), new Budget(Tuning.Parse(tuning), default)).Message;
        Assert.AreEqual("Skolem functions, 0 gates, 2 lemmas", Check(""));
        Assert.AreEqual("Skolem functions, 0 gates; lemma 1 is too hard, so no lemma was used", Check("HardestLemma=1,MergingDelay=0"));
    }

    [TestMethod]
    public void A_lemma_that_denies_the_one_lost_play_does_not_hide_it()
    {
        var universals = string.Join(' ', Enumerable.Range(1, 30));
        var formula = Formula.Parse($"p cnf 31 2\na {universals} 0\ne 31 0\n-31 0\n1 -31 0\n");
        var strategy = new Strategy(Answer.True);
        strategy.AddLemma(~(strategy[new Variable(30)] = strategy.Aig.All([.. formula.Prefix.Universals.Select(strategy.Aig.Input)])));
        var result = Checker.Check(formula, CircuitCertificate.Of(formula, strategy));
        Assert.AreEqual((Validity.Invalid, "clause 1 (-31) is not satisfied"), (result.Validity, result.Message));
    }

    [TestMethod]
    [DataRow("symbsk-lemmas 3 2 0 1\n2 0\n", "evidence:8: the lemmas are ignored: this SymbSk reads lemmas of versions up to 2")]
    [DataRow("symbsk-lemmas 2 2 0 0 1\na 1 3 0 0\n", "evidence:9: the lemmas are ignored: operand 3 lies before the first step")]
    [DataRow("symbsk-lemmas 2 2 0 0 1\nx 0 0\n", "evidence:9: the lemmas are ignored: 'x' starts no step")]
    [DataRow("symbsk-lemmas 1 2 0 1\n9 0\n", "evidence:9: the lemmas are ignored: literal 9 is not defined")]
    [DataRow("symbsk-lemmas 1 2 1 1\n2 0\n", "evidence:9: the lemmas are ignored: a gate has two operands")]
    [DataRow("symbsk-lemmas 1 2 0 2\n2 3 0\n", "evidence:10: the lemmas are ignored: the file ends where a number should be")]
    public void Damaged_lemmas_cost_a_warning_and_not_the_certificate(string section, string warning)
    {
        var (warnings, text) = (new List<string>(), $"aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\nc\nsymbsk-certificate 1 answer true\n{section}");
        using var source = new Source("evidence", new MemoryStream(Encoding.ASCII.GetBytes(text)), new() { OnWarning = warnings.Add });
        Expect.Valid(Formula.Parse("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"), Evidence.Read(source), Answer.True);
        Assert.AreEqual(warning, string.Join('\n', warnings));
    }

    [TestMethod]
    public void Gates_that_fixed_moves_make_equal_are_merged_by_steps_that_replay() => Seeds.ForEach(300, 10_000, random =>
    {
        var aig = new Aig();
        List<Signal> signals = [.. Enumerable.Range(0, 6).Select(index => aig.Input(new Variable(index)))];
        Signal Any() => signals[random.Next(signals.Count)] ^ (random.Next(2) == 0);
        Enumerable.Range(0, 20).ToList().ForEach(_ => signals.Add(random.Next(3) == 0 ? aig.Xor(Any(), Any()) : aig.And(Any(), Any())));
        var (move, excuse) = (signals[0] ^ (random.Next(2) == 0), aig.Input(new Variable(6)));
        new AigCopier(aig, aig, input => input.Index == 0 ? Signal.Of(!move.IsNegated) : aig.Input(input)).Copy(signals[^1]);
        var (replay, merged) = (new Replay(aig, Budget.Unlimited), new HashSet<int> { 0, move.Node });
        new Congruence(aig, replay, Budget.Unlimited).Merge(excuse, [(move, replay.Grant([excuse, move]))], (premise, conclusion, step) =>
        {
            replay.Confirm([excuse, ~premise, conclusion], [step]);
            merged.Add(premise.Node);
        });
        var readers = aig.Cone(signals).Where(gate => aig.IsGate(gate) && (aig.Left(gate).Node == move.Node));
        Assert.IsTrue(readers.All(gate => merged.Contains(gate.Node)));
    });

    private static bool Fails(CircuitCertificate certificate, Signal[] lemma) => Enumerable.Range(0, 1 << certificate.Inputs.Count).Any(
        play => !lemma.Select(new AigCopier(certificate.Aig, new Aig(), input => Signal.Of((play >> input.Index & 1) == 1)).Copy)
            .Contains(Signal.True));
}
