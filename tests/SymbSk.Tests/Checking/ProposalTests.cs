using SymbSk.Recovery;

namespace SymbSk.Tests.Checking;

/// <summary>What the checkers ask of gate recovery, leaf completion and other threads is only proposed, and may be wrong.</summary>
[TestClass]
public class ProposalTests
{
    [TestMethod]
    public void No_recovered_circuit_that_passes_is_true_where_the_clauses_are_false()
    {
        var rejections = new List<string>();
        Seeds.ForEach(3000, 30_000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random, 7);
            var honest = GateRecovery.Recover(formula.Cnf, Budget.Unlimited);
            Assert.AreEqual(answer.Opposite(), BruteForce.Solve(CheckedNegation.Of(formula, honest, Budget.Unlimited)));
            try
            {
                var negation = CheckedNegation.Of(formula, Forged(formula, honest, random), Budget.Unlimited);
                Assert.IsTrue(answer == Answer.True || BruteForce.Solve(negation) == Answer.True);
            }
            catch (RejectionException rejection)
            {
                rejections.Add(rejection.Message);
            }
        });
        Assert.HasCount(3, rejections.Distinct());
    }

    [TestMethod]
    [DataRow(false, "1", "1 2", true)]
    [DataRow(false, "1 2", "", true)]
    [DataRow(false, "2", "1 2", false, DisplayName = "drops an existential")]
    [DataRow(false, "3", "-2 3", false, DisplayName = "drops a universal that is not last")]
    [DataRow(false, "-1", "-1 2", false, DisplayName = "is no clause of the formula")]
    [DataRow(false, "1 -2", "1 2", false, DisplayName = "has a literal that the full leaf lacks")]
    [DataRow(true, "-1", "-1 -3", true)]
    [DataRow(true, "-1", "-1 3", false, DisplayName = "leaves a clause open")]
    [DataRow(true, "-1", "-1 2", false, DisplayName = "drops a universal")]
    [DataRow(true, "2", "-1 2", false, DisplayName = "drops an existential that is not last")]
    [DataRow(true, "-1", "-1 -3 3", false, DisplayName = "contradicts itself")]
    public void A_proposed_full_leaf_must_be_initial_and_reduce_to_the_written_one(bool isOnCubes, string leaf, string full, bool follows)
    {
        var cnf = Formula.Parse("p cnf 3 2\ne 1 0\na 2 0\ne 3 0\n1 2 0\n-2 3 0\n").Cnf;
        static Literal[] Parse(string text) => [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)
            .Select(number => new Variable(Math.Abs(number) - 1).Is(number > 0))];
        Assert.AreEqual(follows, new LeafChecker(cnf, isOnCubes, _ => Parse(full), Budget.Unlimited).Follows(Parse(leaf)));
    }

    [TestMethod]
    public void Several_threads_find_an_obligation_that_fails_in_one_play_wherever_it_stands() => Seeds.ForEach(150, 3000, random =>
    {
        // Each obligation says that two orders give one parity, which takes SAT. One may exclude a single play as well.
        var aig = new Aig();
        Signal[] inputs = [.. Enumerable.Range(0, 7).Select(index => aig.Input(new Variable(index)))];
        Signal Parity() => inputs.OrderBy(_ => random.Next()).Aggregate(aig.Xor);
        var claims = Enumerable.Range(0, 12).Select(_ => ~aig.Xor(Parity(), Parity())).ToArray();
        var (wrong, play) = (random.Next(2 * claims.Length), inputs.Select(input => input ^ (random.Next(2) == 0)).ToArray());
        if (wrong < claims.Length)
        {
            claims[wrong] = aig.And(claims[wrong], ~aig.All(play));
        }

        var budget = new Budget(Tuning.Parse("SoloCheckWork=0"), default) { Threads = random.Next(1, 5) };
        var failure = new Prover(aig, Disjunctions.Each(claims), budget).Prove() as LostPlay;
        Assert.AreEqual(wrong < claims.Length ? wrong : null, failure?.Obligation);
        Assert.IsTrue(failure is null || play.All(signal => failure.Play(aig.VariableOf(signal)) != signal.IsNegated));
    });

    /// <summary>One variable gets another signal, and the matrix is built anew to fit. Or one clause's conjunct changes.</summary>
    private static RecoveredCircuit Forged(Formula formula, RecoveredCircuit honest, Random random)
    {
        var (aig, clauses) = (honest.Circuit.Aig, formula.Cnf.Clauses);
        Signal[] signals = [.. honest.Signals], conjuncts = [.. honest.Conjuncts];
        var changed = conjuncts.Length > 0 && random.Next(4) == 0 ? conjuncts : signals;
        changed[random.Next(changed.Length)] = new Signal(random.Next(2 * aig.Count));
        for (var index = 0; changed == signals && index < conjuncts.Length; index++)
        {
            conjuncts[index] = aig.Any([.. clauses[index].ToArray().Select(literal => signals[literal.Index] ^ literal.IsNegative)]);
        }

        return honest with { Signals = signals, Conjuncts = conjuncts };
    }
}
