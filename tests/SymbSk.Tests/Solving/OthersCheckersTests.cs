namespace SymbSk.Tests.Solving;

/// <summary>qrat-trim, dqrat-check and QRPcheck are in no package, so these test what each of them needs.</summary>
[TestClass]
public class OthersCheckersTests
{
    [TestMethod]
    public void A_formula_that_dqrat_check_misreads_gets_a_note_and_a_way()
    {
        using var scratch = Scratch.WithInputs();
        Assert.Contains("--normalize", scratch.Run("@order.dqdimacs --proof @o.dqrat").Error);
        scratch.Run("convert @order.dqdimacs @n.dqdimacs --normalize");
        Assert.Contains("c 1 2\nc 2 1\nc 3 3\nc 4 4\np cnf 4 2\na 1 2 0\nd 3 2 0\nd 4 1 0\n", File.ReadAllText(scratch["n.dqdimacs"]));
        var (exit, _, error) = scratch.Run("@n.dqdimacs --proof @n.dqrat --check");
        Assert.AreEqual((20, ""), (exit, error));
    }

    [TestMethod]
    public void A_stepwise_refutation_is_valid_and_spells_out_its_chains()
    {
        var options = OneThread with { Proof = ProofKind.Dqrat, Tuning = Tuning.Parse("StepwiseLinks=0") };
        using var scratch = new Scratch();
        var formula = Formula.Parse(scratch.Run("generate parity 8").Out);
        RatProof Prove(bool isStepwise) =>
            (RatProof)Solver.Solve(formula, options with { Engine = Engine.Expansion, Simplify = false, Stepwise = isStepwise }).Proof;
        Expect.Valid(formula, Prove(isStepwise: true), Answer.False);
        Assert.IsGreaterThan(Prove(isStepwise: false).Count, Prove(isStepwise: true).Count);
    }

    /// <summary>dqrat-check takes a unit in without looking at its value, and finds the paths again only after a new clause.</summary>
    [TestMethod]
    public void No_reduction_leaves_a_false_unit_and_no_dependency_goes_from_a_variable_without_clauses()
    {
        var (reductions, removals) = (0, 0);
        Seeds.ForEach(1000, 30_000, random =>
        {
            var (formula, _) = RandomFormulas.Dqbf(random);
            Engine[] engines = [Engine.Bdd, Engine.Symbolic, Engine.Expansion];
            var options = OneThread with { Proof = ProofKind.Dqrat, Engine = engines[random.Next(3)] };
            if (Solver.Solve(formula, options).Proof is not RatProof proof)
            {
                return;
            }

            var (units, used) = (new HashSet<int>(), new HashSet<int>());
            foreach (var step in proof)
            {
                switch (step.Kind, step.Numbers.ToArray())
                {
                    case (RatStep.Reduce, [_, var left]):
                        Assert.DoesNotContain(-left, units);
                        reductions++;
                        break;
                    case (RatStep.Existential, [var variable, < 0, ..]):
                        Assert.Contains(variable, used);
                        removals++;
                        break;
                    case (RatStep.Add, var clause):
                        units.UnionWith(clause.Length == 1 ? clause : []);
                        used.UnionWith(clause.Select(Math.Abs));
                        break;
                }
            }
        });
        Assert.IsGreaterThan(20, Math.Min(reductions, removals));
    }

    [TestMethod]
    public void Normalizing_keeps_the_answer_and_puts_the_universals_first() => Seeds.ForEach(200, 5000, random =>
    {
        var (formula, answer) = random.Next(2) == 0 ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random, 8);
        var written = OutputFile.ToText(FormulaWriter.Writer(Normalizer.Normalize(formula), "normal.dqdimacs"));
        var normal = Formula.Parse(written, new ReadOptions { Strict = true });
        Assert.AreEqual((answer, true), (BruteForce.Solve(normal), Normalizer.HasUniversalsFirst(normal)));
    });

    [TestMethod]
    public void A_satisfaction_proof_never_adds_a_clause_that_is_there()
    {
        using var scratch = Scratch.WithInputs();
        Examine(Formula.Read(scratch["units.qdimacs"]));
        Seeds.ForEach(200, 5000, random => Examine(RandomFormulas.Qbf(random).Formula));

        static void Examine(Formula formula)
        {
            if (Solver.Solve(formula, OneThread with { Proof = ProofKind.Qrat }) is not { Answer: Answer.True, Proof: RatProof proof })
            {
                return;
            }

            static string Key(IEnumerable<int> clause) => string.Join(' ', clause.Distinct().Order());
            var present = Checking.Forgery.Scenarios.Clauses(formula)
                .Select(clause => Key(clause.Select(formula.Numbers.Number))).ToHashSet();
            foreach (var step in proof)
            {
                Assert.IsTrue(step.Kind != RatStep.Add || present.Add(Key(step.Numbers.ToArray())));
            }

            Expect.Valid(formula, proof, Answer.True);
        }
    }
}
