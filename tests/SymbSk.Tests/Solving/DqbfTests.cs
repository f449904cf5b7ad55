using SymbSk.Solving.Engines.Arbiters;

namespace SymbSk.Tests.Solving;

[TestClass]
public class DqbfTests
{
    [TestMethod]
    public void All_engines_agree_with_full_expansion_and_all_evidence_is_valid() => Seeds.ForEach(400, 10_000, random =>
    {
        var (formula, answer) = RandomFormulas.Dqbf(random);
        var options = OneThread with { Tuning = Tunings.Draw(random) };
        var symbolic = Solver.Solve(formula, options with { Engine = Engine.Symbolic, Log = true });
        Expect.SoundLog(formula, symbolic.Log, answer);
        var expansion = Solver.Solve(
            formula, options with { Engine = Engine.Expansion, Simplify = random.Next(2) == 0, Proof = ProofKind.Dqrat });
        Assert.AreEqual((answer, answer), (symbolic.Answer, expansion.Answer));
        Expect.Valid(formula, answer == Answer.True ? expansion.Certificate : Reread(expansion.Proof), answer);

        var diagrams = Solver.Solve(formula, options with { Engine = Engine.Bdd, Simplify = random.Next(2) == 0, Proof = ProofKind.Dqrat });
        Expect.Valid(formula, answer == Answer.True ? diagrams.Certificate : diagrams.Proof, answer);

        var arbiters = new HenkinExpansion(formula, Tunings.Budget(random)).Solve();
        Assert.AreEqual(answer, arbiters.Answer);
        if (answer == Answer.True)
        {
            Expect.Winning(formula, CircuitCertificate.Of(formula, arbiters.Strategy(Budget.Unlimited)), answer);
        }
    });

    [TestMethod]
    public void An_idle_variable_never_changes_the_answer() => Seeds.ForEach(200, 10_000, random =>
    {
        var (formula, answer) = RandomFormulas.Dqbf(random);
        var lines = RandomFormulas.Text(formula).Split('\n')
            .Select(line => line.StartsWith('d') && random.Next(2) == 0 ? line[..^1] + "98 0" : line).ToList();
        lines.Insert(1, "a 98 0\nd 99 98 0");
        Assert.AreEqual(answer, Solver.Solve(
            Formula.Parse(string.Join('\n', lines)),
            OneThread with { Engine = random.Next(2) == 0 ? Engine.Symbolic : Engine.Auto }).Answer);
    });

    [TestMethod]
    public void Qrat_proofs_are_valid_for_both_answers() => Seeds.ForEach(500, 10_000, random =>
    {
        var (formula, answer) = random.Next(4) == 0 && RandomFormulas.Qcir(random, true) is var (text, value)
            ? (Formula.Parse(text), value)
            : RandomFormulas.Qbf(random);
        var options = OneThread with { Proof = ProofKind.Qrat, Tuning = Tunings.Draw(random) };
        Expect.Valid(formula, Reread(Solver.Solve(formula, options).Proof), answer);
    });

    [TestMethod]
    public void No_clausal_proof_of_the_wrong_answer_is_accepted()
    {
        var rejected = 0;
        Seeds.ForEach(400, 10_000, random =>
        {
            var isDqbf = random.Next(2) == 0;
            var (formula, answer) = isDqbf ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random, 7);
            var proof = (RatProof)Solver.Solve(formula, OneThread with { Proof = isDqbf ? ProofKind.Dqrat : ProofKind.Qrat }).Proof
                ?? new RatProof(Answer.Unknown);
            var lines = RandomFormulas.Text(formula).TrimEnd().Split('\n');
            for (var attempt = 0; attempt < 6; attempt++)
            {
                // A neighbouring formula, which often has the other answer, and the proof with a few lines changed.
                var other = Dimacs.ParseEdited(string.Join(
                    '\n', attempt % 2 == 0 ? lines[..^1] : [.. lines, $"{formula.Variables[^1]} -{formula.Variables[0]} 0"]));
                var changed = new RatProof(Answer.Unknown);
                foreach (var step in proof)
                {
                    var numbers = step.Numbers;
                    changed.Add(step.Kind, random.NextInt64(proof.Count) < attempt / 2 && numbers.Length > 1 ? numbers[..^1] : numbers);
                }

                var result = Checker.Check(other, changed);
                Assert.AreNotEqual(BruteForce.Solve(other).Opposite(), result.Answer);
                rejected += result.Validity == Validity.Invalid ? 1 : 0;
            }
        });
        Assert.IsGreaterThan(400, rejected);
    }

    [TestMethod]
    public void Every_step_that_the_checker_allows_keeps_a_true_formula_true() => Seeds.ForEach(150, 4000, random =>
    {
        var isDqbf = random.Next(2) == 0;
        var (formula, answer) = isDqbf ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random, 7);
        var (names, accepted) = (formula.Variables, isDqbf ? "a 50 0\n" : "");
        var clauses = RandomFormulas.Text(formula).Split('\n')
            .Where(line => line is [not ('p' or 'a' or 'e' or 'd'), ..]).Select(line => line.Split(' ')[..^1]).ToList();
        string Literal() => (random.Next(2) == 0 ? "-" : "") + names[random.Next(names.Count)];
        for (var attempt = 0; attempt < 60 && answer == Answer.True && clauses.Count > 0; attempt++)
        {
            var clause = clauses[random.Next(clauses.Count)].OrderBy(_ => random.Next()).ToArray();
            var line = random.Next(isDqbf ? 3 : 2) switch
            {
                0 => $"{Literal()} {Literal()} 0\n",
                1 => $"u {string.Join(' ', clause)} 0\n",
                _ => $"e {names[random.Next(names.Count)]} -{names[random.Next(names.Count)]} 0\n",
            };
            var result = Checker.Check(formula, Expect.Read(accepted + line));
            Assert.AreNotEqual(Answer.False, result.Answer, accepted + line);
            accepted += result.Message.StartsWith("the proof ends", StringComparison.Ordinal) ? line : "";
        }
    });

    [TestMethod]
    public void The_formula_that_resolution_cannot_refute_has_a_Dqrat_refutation()
    {
        var formula = Formula.Read(Repository.Data("henkin/resolution-cannot-refute.dqdimacs"));
        Assert.AreEqual(Answer.False, BruteForce.Solve(formula));
        Expect.Valid(formula, Reread(Solver.Solve(formula, OneThread with { Proof = ProofKind.Dqrat }).Proof), Answer.False);
    }

    private static Evidence Reread(Evidence proof) => Expect.Reread(proof.Writer("proof.qrat"));
}
