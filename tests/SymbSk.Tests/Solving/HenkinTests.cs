namespace SymbSk.Tests.Solving;

[TestClass]
public class HenkinTests
{
    [TestMethod]
    [DataRow("both", HenkinClass.Both)]
    [DataRow("neither", HenkinClass.Neither)]
    [DataRow("skolem", HenkinClass.Skolem)]
    [DataRow("herbrand", HenkinClass.Herbrand)]
    public void The_papers_examples_fall_into_its_four_classes(string name, HenkinClass expected)
    {
        var formula = Formula.Read(Repository.Data($"henkin/{name}.dqdimacs"));
        var pairs = Enumerable.Range(0, 16).Select(tables =>
            (Func<int, bool, bool>)((function, input) => (tables >> ((2 * function) + (input ? 1 : 0)) & 1) == 1)).ToList();
        (bool, bool)[] plays = [(false, false), (false, true), (true, false), (true, true)];
        var hasModel = pairs.Exists(f => plays.All(x => BruteForce.Matrix(formula, [x.Item1, x.Item2, f(0, x.Item1), f(1, x.Item2)])));
        var hasCountermodel =
            pairs.Exists(g => plays.All(y => !BruteForce.Matrix(formula, [g(0, y.Item2), g(1, y.Item1), y.Item1, y.Item2])));
        var found = new HenkinFormula(formula).Classify();
        Assert.AreEqual((expected, hasModel, hasCountermodel), (found.Class, found.Model is not null, found.Countermodel is not null));
        Assert.IsTrue(!hasCountermodel || plays.All(y =>
            !BruteForce.Matrix(formula, [found.Countermodel.Evaluate(0, [y.Item1, y.Item2]).Value,
                found.Countermodel.Evaluate(1, [y.Item1, y.Item2]).Value, y.Item1, y.Item2])));
        Assert.AreEqual(Answers.Of(!hasModel), new HenkinFormula(formula).Negation().Solve());
    }

    [TestMethod]
    public void HerbrandConstruct_finds_the_functions_of_the_papers_Example_7()
    {
        var formula = Formula.Parse("p cnf 4 3\na 1 2 0\nd 3 1 0\nd 4 2 0\n3 2 0\n4 1 0\n-3 -4 -1 -2 0\n");
        var functions = new HenkinFormula(formula).ConstructHerbrand();
        foreach (var (y1, y2) in new[] { (false, false), (false, true), (true, false), (true, true) })
        {
            Assert.AreEqual(y2, functions.Evaluate(0, [y1, y2]));
            Assert.AreEqual(y1, functions.Evaluate(1, [y1, y2]));
        }
    }

    [TestMethod]
    public void HerbrandConstruct_succeeds_on_every_false_QBF_and_is_right_wherever_it_does()
    {
        var (found, missed) = (0, 0);
        Seeds.ForEach(600, 20_000, random =>
        {
            var (formula, answer) = random.Next(3) == 0 ? RandomFormulas.Qbf(random, 8) : RandomFormulas.Dqbf(random);
            var functions = HerbrandConstruct.Run(formula, Tunings.Budget(random));
            var isDqbf = formula.Prefix.HasDependencySets;
            Assert.IsTrue((isDqbf && answer == Answer.False) || functions is null == (answer == Answer.True));
            if (functions is not null)
            {
                Expect.Winning(new HenkinFormula(formula).Complement().SForm, functions, Answer.True);
            }

            found += isDqbf && functions is not null ? 1 : 0;
            missed += answer == Answer.False && functions is null ? 1 : 0;
        });
        Assert.IsGreaterThan(20, found);
        Assert.IsGreaterThan(0, missed);
    }

    [TestMethod]
    public void Expansion_localisation_and_the_double_complement_keep_the_answer() => Seeds.ForEach(300, 10_000, random =>
    {
        var (formula, answer) = RandomFormulas.Dqbf(random);
        var henkin = new HenkinFormula(formula);
        Assert.IsFalse(henkin.Expand().SForm.Prefix.HasDependencySets);
        Assert.AreEqual(
            (answer, answer, answer),
            (henkin.Expand().Solve(), BruteForce.Solve(henkin.Localize().SForm), henkin.Complement().Complement().Solve()));
        if (henkin.RefuteByResolution() is { } proof)
        {
            Assert.AreEqual(Answer.False, answer);
            Expect.Valid(formula, proof, answer);
        }
        else
        {
            Assert.IsTrue(answer == Answer.True || formula.Prefix.HasDependencySets, "Resolution is complete for QBF.");
        }
    });

    [TestMethod]
    public void Localisation_drops_an_unconnected_dependency_and_resolution_is_incomplete()
    {
        var localized = new HenkinFormula(new FormulaBuilder().ForAll(1, 2).Exists(3, 4).Clause(1, 3).Clause(2, 4).Build())
            .Localize().SForm;
        Assert.Contains("d 3 1 0\nd 4 2 0", RandomFormulas.Text(localized));
        Assert.IsNull(new HenkinFormula(Formula.Read(Repository.Data("henkin/resolution-cannot-refute.dqdimacs"))).RefuteByResolution());
        Assert.IsNotNull(new HenkinFormula(Formula.Read(Repository.Data("henkin/neither.dqdimacs"))).RefuteByResolution());
    }

    [TestMethod]
    public void The_expansion_example_of_the_Qrat_thesis_is_refuted()
    {
        var formula = new FormulaBuilder().ForAll(1).Exists(2, 3).ForAll(4).Clause(-1, 3, 4).Clause(-1, 2).Clause(-2, -3, 4).Build();
        Assert.AreEqual(Answer.False, BruteForce.Solve(formula));
        Expect.Valid(formula, Solver.Solve(formula, OneThread with { Proof = ProofKind.Qrat }).Proof, Answer.False);
    }
}
