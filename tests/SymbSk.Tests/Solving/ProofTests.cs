using SymbSk.Games;

namespace SymbSk.Tests.Solving;

[TestClass]
public class ProofTests
{
    [TestMethod]
    public void Search_proofs_are_valid_in_every_format_and_give_winning_strategies() => Seeds.ForEach(900, 20_000, random =>
    {
        var (formula, answer) = random.Next(3) == 0 && RandomFormulas.Qcir(random, true) is var (text, value)
            ? (Formula.Parse(text), value)
            : RandomFormulas.Qbf(random);
        var options = OneThread with
        {
            Tuning = Tunings.Draw(random),
            Proof = ProofKind.Resolution,
            LongDistance = random.Next(2) == 0,
            Dual = random.Next(2) == 0,
            Seed = random.Next(3),
        };
        var result = Solver.Solve(formula, options);
        Assert.AreEqual(answer, result.Answer);
        Expect.Valid(formula, result.Proof, answer);
        Expect.Winning(formula, result.Certificate, answer);

        var proof = (QProof)result.Proof;
        var stored = random.Next(4) is < 3 and var format
            ? Store(proof, new[] { ".qrp", ".bqrp", ".qir" }[format])
            : (QProof)Expect.Reread(stream => QrpWriter.Write(proof, null, ".qir", stream));
        Assert.AreEqual(answer, CheckWithin(options.LongDistance ? Calculus.Lq : Calculus.Q, formula, stored).Answer);
        Assert.AreEqual(answer, CheckWithin(Calculus.Q, formula, Store(stored, ".qrp", rewrite: true)).Answer);
        Expect.Winning(formula, ProofStrategies.Extract(formula, stored, (Optimizations)random.Next(32), Tunings.Budget(random)), answer);
        var player = ProofStrategies.Play(formula, stored, Budget.Unlimited);
        Assert.IsTrue(formula.Prefix.VariableCount > 8 || BruteForce.Wins(formula, player));
    });

    [TestMethod]
    public void Where_no_reduction_applies_a_function_takes_the_simplest_value()
    {
        // "If a and b then true; else false", and the proof needs x only where "a and b" or "not a and c" holds.
        var (strategy, x) = (new Strategy(Answer.False), new Variable(3));
        var aig = strategy.Aig;
        var (a, b, c) = (aig.Input(new Variable(0)), aig.Input(new Variable(1)), aig.Input(new Variable(2)));
        strategy[x] = aig.And(a, b);
        var closed = CareMinimizer.Close(strategy, [x], _ => aig.Or(aig.And(a, b), aig.And(~a, c)), Budget.Unlimited);
        Assert.AreEqual(closed.Aig.Input(new Variable(0)), closed[x]);
    }

    [TestMethod]
    public void Strategies_that_use_the_dont_cares_win_and_often_have_fewer_gates()
    {
        var saved = 0;
        Seeds.ForEach(300, 5000, random =>
        {
            var formula = Forests.Plays.Solved(random).Formula;
            if (!formula.Prefix.HasDependencySets)
            {
                var result = Solver.Solve(formula, OneThread with { Proof = ProofKind.Resolution, LongDistance = random.Next(2) == 0 });
                CircuitCertificate With(Optimizations some) =>
                    ProofStrategies.Extract(formula, (QProof)result.Proof, some, Budget.Unlimited);
                var (with, without) = (With(Optimizations.All), With(Optimizations.All & ~Optimizations.DontCares));
                Assert.IsTrue(BruteForce.Wins(formula, with));
                saved += with.Gates.Count < without.Gates.Count ? 1 : 0;
            }
        });
        Assert.IsGreaterThan(100, saved);
    }

    [TestMethod]
    public void A_changed_proof_never_proves_the_wrong_answer_and_names_the_step()
    {
        var rejected = 0;
        Seeds.ForEach(400, 5000, random =>
        {
            var (formula, _) = RandomFormulas.Qbf(random);
            var proof = (QProof)Solver.Solve(formula, OneThread with { Proof = ProofKind.Resolution, LongDistance = true }).Proof;
            var (changed, victim) = (new ProofSteps(), random.Next(proof.Steps.Count));
            for (var step = 0; step < proof.Steps.Count; step++)
            {
                var clause = proof.Steps.Clauses[step].ToArray();
                changed.Add(
                    step == victim && clause.Length > 0 ? [~clause[0], .. clause[1..]] : clause,
                    proof.Steps.Antecedents(step),
                    100 + step);
            }

            var result = Checker.Check(formula, new QProof(proof.Prefix, proof.Numbers, changed, proof.IsOnCubes, false));
            Assert.IsTrue(result.Validity == Validity.Valid || result.Message.StartsWith("step 1", StringComparison.Ordinal));
            rejected += result.Validity == Validity.Invalid ? 1 : 0;

            // The same proof against a neighbouring formula.
            var lines = RandomFormulas.Text(formula).Split('\n').ToList();
            lines.RemoveAt(lines.Count - 2);
            var other = Dimacs.ParseEdited(
                string.Join('\n', proof.IsOnCubes ? [RandomFormulas.Text(formula), $"{formula.Variables[random.Next(3)]} 0"] : lines));
            Assert.AreNotEqual(BruteForce.Solve(other).Opposite(), Checker.Check(other, proof).Answer);
        });
        Assert.IsGreaterThan(150, rejected);
    }

    [TestMethod]
    [DataRow("3.4", "a 1 2 0;e 3 0", "1 2 3;-1 -2 3;1 -2 -3;-1 2 -3", "2 -2 3:1 2;1 -1 -3:3 4;1 -1 2 -2:5 6;:7", "step 6")]
    [DataRow("3.5", "e 1 0;a 2 3 0;e 4 0", "1 2 4;-1 -2 4;2 3 -4;-2 -3 -4", "2 -2 4:1 2;3 -3 -4:3 4;2 -2 3 -3:5 6;:7", "LQU+-resolution")]
    [DataRow("3.2", "e 1 2 0;a 3 0;e 4 0", "1 3 4;-1 2 -3 4;-2 3 4;-4", "2 3 -3 4:1 2;3 -3 4:3 5;:4 6", "LQ-resolution")]
    [DataRow("QU", "a 1 0;e 2 0", "1 2;-1 2;-2", "2:1 2;:3 4", "QU-resolution")]
    [DataRow("4.1", Prefix41, Matrix41, Steps41, "Q-resolution")]
    [DataRow("4.9", "e 1 0;a 2 0;e 3 0;a 4 0;e 5 0", "1 2 4;-1 -2 3;-3 -4", "1 4:1;-2 3 4:2 4;-2 3:5;-2 -4:6 3;:7", "Q-resolution")]
    [DataRow("4.14", Prefix414, Matrix414, Steps414, "LQ-resolution")]
    public void The_thesis_examples_get_their_verdicts(string example, string prefix, string matrix, string steps, string verdict)
    {
        var (formula, proof) = Example(prefix, matrix, steps);
        var result = Checker.Check(formula, proof);
        Assert.StartsWith(verdict, result.Message, example);
        Assert.AreEqual(BruteForce.Solve(formula) == Answer.False, result.Validity == Validity.Valid);
        for (var optimizations = 0; optimizations < 32 && result.Validity == Validity.Valid; optimizations++)
        {
            Expect.Winning(formula, ProofStrategies.Extract(formula, proof, (Optimizations)optimizations, Budget.Unlimited), Answer.False);
        }

        Assert.AreEqual(verdict == "Q-resolution", CheckWithin(Calculus.Q, formula, proof).Validity == Validity.Valid);
    }

    [TestMethod]
    public void The_extracted_functions_are_those_of_the_thesis()
    {
        var (first, firstProof) = Example(Prefix41, Matrix41, Steps41);
        var (second, secondProof) = Example(Prefix414, Matrix414, Steps414);
        foreach (var (a, b) in new[] { (false, false), (false, true), (true, false), (true, true) })
        {
            Assert.AreEqual(
                a, Strategies.From(first, firstProof, Budget.Unlimited).Query(new Dictionary<string, bool> { ["1"] = a }).Values["2"]);
            Assert.AreEqual(
                a && !b,
                Strategies.From(second, secondProof, Budget.Unlimited).Query(
                    new Dictionary<string, bool> { ["1"] = a, ["2"] = b }).Values["3"]);
        }
    }

    [TestMethod]
    public void Example_4_2_gives_a_model_from_cubes()
    {
        // The thesis gives the matrix as cubes, x a y b + x a y' + x' a. These clauses are the same function.
        var (formula, proof) = Example("a 1 0;e 2 0;a 3 0;e 4 0", "2;-1 -3 4", "1 2 3 4:;1 2 -3:;-1 2:;1 2 3:3;1:6 4;-1:5;:7 8", "SAT");
        Expect.Valid(formula, proof, Answer.True);
        var certificate = Strategies.From(formula, proof, Budget.Unlimited);
        Expect.Winning(formula, certificate, Answer.True);
        Assert.IsTrue(certificate.Query(new Dictionary<string, bool>()).Values["4"]);
    }

    [TestMethod]
    public void Restriction_follows_Table_1_of_the_circuit_paper()
    {
        var (formula, proof) = Example("e 1 2 3 0", "1 2;-1 2 3;-2;-3", "2 3:1 2;3:5 3;:6 4");
        var derivation = Derivation.Of(formula.Prefix, proof.Steps, false, leaf => leaf, Budget.Unlimited);
        var q = new Variable(0).Positive;
        Inference Leaf(params int[] codes) => new([.. codes.Select(code => new Literal(code))], codes.Length, null, null, Literal.None);
        var (with, against, narrow, wide) = (Leaf(0, 2), Leaf(1, 4), Leaf(2), Leaf(2, 4));
        Assert.IsNull(derivation.Resolve(with, null, q));
        Assert.IsNull(derivation.Resolve(null, against, q));
        Assert.AreSame(wide, derivation.Resolve(wide, against, q));
        Assert.AreSame(wide, derivation.Resolve(with, wide, q));
        Assert.AreSame(wide, derivation.Resolve(null, wide, q));
        Assert.AreSame(narrow, derivation.Resolve(wide, narrow, q));
        Assert.AreSame(narrow, derivation.Resolve(narrow, wide, q));
        Assert.HasCount(3, derivation.Restrict(variable => variable.Index == 0 ? false : null).Nodes);
    }

    [TestMethod]
    public void Kbkf_has_a_countermodel_of_linear_size()
    {
        var formula = Families.Kbkf(100);
        var result = Solver.Solve(formula, OneThread with { Engine = Engine.Search, Simplify = false });
        Expect.Valid(formula, result.Certificate, Answer.False);
        Assert.IsLessThan(1000, result.Certificate.ToCircuit().Gates.Count);
    }

    [TestMethod]
    public void Long_distance_proofs_of_crafted_families_can_be_rewritten()
    {
        Formula[] formulas =
        [
            Families.Kbkf(4), Families.Kbkf(3, hardForQu: true), Families.Kbkf(3, hardForLq: true), Families.KbkfLqu(2),
            Families.Equality(4), Families.Parity(5),
        ];
        foreach (var formula in formulas)
        {
            Assert.AreEqual(Answer.False, BruteForce.Solve(formula));
            var proof = (QProof)Solver.Solve(formula, OneThread with { Proof = ProofKind.Resolution, LongDistance = true }).Proof;
            Assert.AreEqual(Answer.False, CheckWithin(Calculus.Q, formula, Store(proof, ".qrp", rewrite: true)).Answer);
        }
    }

    [TestMethod]
    public void Traces_of_DepQBF_are_checked_and_give_strategies() => Seeds.ForEach(60, 1000, random =>
    {
        using var scratch = new Scratch();
        var (formula, answer) = RandomFormulas.Qbf(random);
        var clauses = formula.Cnf.Clauses;

        // Given only tautologies, DepQBF cites a step that it never wrote.
        if (Enumerable.Range(0, clauses.Count).All(index => Literal.Normalize(clauses[index].ToArray()) < 0))
        {
            return;
        }

        var trace = scratch.Tool(
            "depqbf", "--trace", "--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic",
            scratch.Write("f.qdimacs", RandomFormulas.Text(formula)));
        Expect.Valid(formula, Expect.Read(trace), answer);
        Expect.Winning(formula, Strategies.From(formula, Expect.Read(trace), Budget.Unlimited), answer);
    });

    private const string Prefix41 = "e 1 0;a 2 0;e 3 0;a 4 0;e 5 0";
    private const string Matrix41 = "1 3 4 5;1 2 3 4 -5;2 -3;-4 5;-1 -2 3 -5;-2 -3;1 -3 -4";
    private const string Steps41 = "1 2 3:1 2;1:3 8;-1 -2 3:4 5;-1:10 6;:11 9";
    private const string Prefix414 = "e 1 2 0;a 3 0;e 4 5 0;a 6 0;e 7 0";
    private const string Matrix414 = "1 3 5;-1 2 -3 5;-2 3 4 6 7;-4 5 -6 7;5 -7;-5";
    private const string Steps414 = "2 3 -3 5:1 2;-2 3 5 6 -6 7:3 4;3 -3 5 6 -6 7:7 8;3 -3 5 6 -6:5 9;3 -3 5:10;3 -3:11 6;:12";

    private static CheckResult CheckWithin(Calculus allowed, Formula formula, Evidence proof) =>
        Checker.Check(new HasAnswer(formula) { Allowed = allowed }, proof, Budget.Unlimited);

    /// <summary>Clauses and steps are separated by semicolons; a step is its literals, a colon, and its antecedents.</summary>
    private static (Formula, QProof) Example(string prefix, string matrix, string steps, string result = "UNSAT")
    {
        var (lines, clauses) = (prefix.Replace(';', '\n'), matrix.Split(';'));
        var all = clauses.Select(clause => clause + ":").Concat(steps.Split(';'))
            .Select((step, index) => $"{index + 1} {step.Replace(":", " 0 ")} 0\n");
        return (Formula.Parse($"p cnf 9 {clauses.Length}\n{lines}\n{string.Join(" 0\n", clauses)} 0\n"),
            (QProof)Expect.Read($"p qrp 9 9\n{lines}\n{string.Concat(all)}r {result}\n"));
    }

    private static QProof Store(QProof proof, string extension, bool rewrite = false)
    {
        var derivation = Derivation.Of(proof.Prefix, proof.Steps, proof.IsOnCubes, leaf => leaf, Budget.Unlimited);
        derivation = rewrite ? new LongDistanceRewriter(derivation, Budget.Unlimited).Rewrite() : derivation;
        return (QProof)Expect.Reread(stream => QrpWriter.Write(proof, derivation, extension, stream));
    }
}
