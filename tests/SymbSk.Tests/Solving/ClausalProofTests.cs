using SymbSk.Solving.Reporting;

namespace SymbSk.Tests.Solving;

[TestClass]
public class ClausalProofTests
{
    [TestMethod]
    public void Every_engine_gives_a_QRAT_refutation_from_its_one_race()
    {
        var (blocked, engines) = (0, Enum.GetValues<Engine>().Except([Engine.Terms]).ToArray());
        Seeds.ForEach(700, 20_000, random =>
        {
            var (formula, answer) = random.Next(4) == 0 && RandomFormulas.Qcir(random, prenex: true) is var (text, value)
                ? (Formula.Parse(text), value)
                : RandomFormulas.Qbf(random, 13);
            var races = 0;
            var result = Solver.Solve(formula, OneThread with
            {
                Proof = ProofKind.Qrat,
                Engine = engines[random.Next(engines.Length)],
                Simplify = random.Next(2) == 0,
                Tuning = Tunings.Draw(random),
                OnEvent = happening => races += happening is PhaseBegan { Phase: Phase.Solving } ? 1 : 0,
            });
            var proof = (RatProof)Expect.Reread(result.Proof.Writer("out.qrat"));
            Expect.Valid(formula, proof, answer);
            Assert.AreEqual(1, races);
            foreach (var step in proof)
            {
                blocked += step.Kind == RatStep.Reduce ? 1 : 0;
            }
        });
        Assert.IsGreaterThan(300, blocked);
    }

    [TestMethod]
    [DataRow(ProofKind.Dqrat)]
    [DataRow(ProofKind.Refutation)]
    public void Every_engine_refutes_a_DQBF_from_its_one_race(ProofKind kind)
    {
        var winners = new HashSet<string>();
        Seeds.ForEach(700, 20_000, random =>
        {
            var (formula, answer) = random.Next(4) == 0 ? RandomFormulas.Qbf(random) : RandomFormulas.Dqbf(random);
            var races = 0;
            Engine[] engines = [Engine.Auto, Engine.Symbolic, Engine.Expansion, Engine.Bdd];
            var result = Solver.Solve(formula, OneThread with
            {
                Proof = kind,
                Engine = engines[random.Next(engines.Length)],
                Simplify = random.Next(2) == 0,
                Tuning = Tunings.Draw(random),
                OnEvent = happening => races += happening is PhaseBegan { Phase: Phase.Solving } ? 1 : 0,
            });
            Assert.AreEqual((answer, 1), (result.Answer, races));
            if (answer == Answer.False)
            {
                Expect.Valid(formula, Expect.Reread(result.Proof.Writer("out")), answer);
                winners.Add(result.Engine);
            }
        });
        Assert.IsGreaterThan(8, winners.Count);
    }

    [TestMethod]
    public void A_stepwise_QRAT_refutation_is_valid() => Seeds.ForEach(150, 5000, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random);
        Expect.Valid(formula, Solver.Solve(formula, OneThread with { Proof = ProofKind.Qrat, Stepwise = true }).Proof, answer);
    });

    [TestMethod]
    [DataRow(0)]
    [DataRow(100_000)]
    [DataRow(int.MaxValue)]
    public void A_spool_gives_back_its_records_from_memory_and_from_its_file(int numbersInMemory)
    {
        var (spool, random) = (new Spool(numbersInMemory), new Random(1));
        var records = Enumerable.Range(0, 300)
            .Select(index => Enumerable.Range(index, random.Next(1, index == 7 ? 90_000 : 3000)).ToArray()).ToList();
        records.ForEach(record => spool.Add(record.AsSpan(0, 1), record.AsSpan(1)));
        foreach (var reader in new[] { spool.Read(), spool.Read() })
        {
            Assert.IsTrue(records.TrueForAll(record => reader.Next().SequenceEqual(record)));
            Assert.IsTrue(reader.Next().IsEmpty);
        }
    }

    [TestMethod]
    public void A_proof_far_larger_than_the_memory_limit_is_checked()
    {
        using var scratch = new Scratch();
        var literals = string.Join(' ', Enumerable.Range(2, 300));
        scratch.Write("f.qdimacs", $"p cnf 301 4\ne 1 {literals} 0\n1 2 0\n1 -2 0\n-1 3 0\n-1 -3 0\n");
        var lines = Enumerable.Range(0, 100_000).Select(line => $"{(line % 2 == 0 ? "" : "d ")}1 {literals} 0");
        File.WriteAllLines(scratch["p.qrat"], lines.Append("1 0"));
        Assert.AreEqual(
            "valid: the formula is false (QRAT refutation, 100001 steps)", scratch.Shell("symbsk check f.qdimacs p.qrat --memory 110"));
    }
}
