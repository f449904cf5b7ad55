namespace SymbSk.Tests.Files;

[TestClass]
public class DqcirTests
{
    /// <summary>The test writes both texts itself, so the expected answer owes nothing to the reader or writer of DQCIR.</summary>
    [TestMethod]
    public void DQCIR_and_its_DQDIMACS_translation_have_the_same_answer()
    {
        var proper = new List<Answer>();
        Seeds.ForEach(200, 5000, random =>
        {
            using var scratch = new Scratch();
            var (circuit, clauses) = Draw(random);
            var (formula, answer) = (Formula.Read(scratch.Write("f.dqcir", circuit)), BruteForce.Solve(Formula.Parse(clauses)));
            var result = Solver.Solve(formula, OneThread with { Tuning = Tunings.Draw(random), Proof = ProofKind.Dqrat });
            Assert.AreEqual(answer, result.Answer);
            Expect.Valid(formula, answer == Answer.True ? result.Certificate : result.Proof, answer);
            foreach (var copy in new[] { "g.dqcir", "g.dqdimacs" })
            {
                Assert.AreEqual(0, scratch.Run($"convert @f.dqcir @{copy}").Exit);
                Assert.AreEqual(answer, Solver.Solve(Formula.Read(scratch[copy], new ReadOptions { Strict = true }), OneThread).Answer);
            }

            Formula.Parse(clauses).Save(scratch["h.dqcir"]);
            Assert.AreEqual(answer, Solver.Solve(Formula.Read(scratch["h.dqcir"]), OneThread).Answer);
            proper.AddRange(formula.Prefix.HasDependencySets ? [answer] : []);
        });
        Assert.IsGreaterThan(14, Math.Min(proper.Count(answer => answer == Answer.True), proper.Count(answer => answer == Answer.False)));
    }

    [TestMethod]
    [DataRow("exists(z; g)", Answer.True)]
    [DataRow("forall(z; g)", Answer.False)]
    public void A_quantifier_gate_sees_the_whole_prefix(string gate, Answer answer) => Assert.AreEqual(answer, Solver.Solve(Formula.Parse(
        $"forall(u, v)\ndepend(x, u)\ndepend(y, v)\noutput(q)\nq = {gate}\nh = xor(u, v)\ng = xor(h, z)\n"), OneThread).Answer);

    [TestMethod]
    [DataRow("depend()", "depend takes a variable")]
    [DataRow("depend(y, w)", "'w' is not a universal declared above")]
    [DataRow("depend(y, e)", "'e' is not a universal declared above")]
    [DataRow("depend(y, y)", "'y' is not a universal declared above")]
    [DataRow("depend(y, -u)", "not negated literals")]
    [DataRow("y = depend(u)", "is not a QCIR gate type")]
    public void A_bad_dependency_is_refused_with_its_line(string line, string cause)
    {
        var fault = Assert.ThrowsExactly<InputException>(() => Formula.Parse($"exists(e)\nforall(u)\n{line}\nforall(w)\noutput(y)\n"));
        Assert.AreEqual(3, fault.Line);
        Assert.Contains(cause, fault.Message);
    }

    private static (string Circuit, string Clauses) Draw(Random random)
    {
        var (circuit, clauses, universals, count) = ("#QCIR-G14\nforall(1, 2)\n", "a 1 2 0\n", new List<int> { 1, 2 }, 2);
        while (++count < 8)
        {
            int[] listed = [count, .. universals.Where(_ => random.Next(2) == 0)];
            var (keyword, variables) = random.Next(8) switch
            {
                0 when universals.Count < 3 => ("forall", [count]),
                1 => ("exists", [count]),
                _ => ("depend", listed),
            };
            universals.AddRange(keyword == "forall" ? [count] : []);
            circuit += $"{keyword}({string.Join(", ", variables)})\n";
            clauses += $"{(keyword == "forall" ? 'a' : keyword[0])} {string.Join(' ', variables)} 0\n";
        }

        circuit += "output(16)\n";
        clauses += $"e {string.Join(' ', Enumerable.Range(8, 9))} 0\n16 0\n";
        for (var g = 8; g <= 16; g++)
        {
            int Pick(int from, int to) => random.Next(from, to) * (random.Next(2) == 0 ? 1 : -1);
            var (a, b) = g < 12 ? (Pick(1, 3), Pick(3, 8)) : g < 14 ? (Pick(8, 12), Pick(1, 12)) : (g == 15 ? -14 : g - 1, Pick(8, 14));
            var isXor = g < 14 && random.Next(3) > 0;
            circuit += $"{g} = {(isXor ? "xor" : "and")}({a}, {b})\n";
            clauses += isXor
                ? $"{-g} {a} {b} 0\n{-g} {-a} {-b} 0\n{g} {-a} {b} 0\n{g} {a} {-b} 0\n"
                : $"{-g} {a} 0\n{-g} {b} 0\n{g} {-a} {-b} 0\n";
        }

        return (circuit, Dimacs.WithHeader(clauses));
    }
}
