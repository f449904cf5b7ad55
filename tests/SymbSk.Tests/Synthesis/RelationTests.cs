using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Synthesis;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Synthesis;

/// <summary>The synthesis engine and each of its methods, against brute force.</summary>
[TestClass]
public class RelationTests
{
    public static IEnumerable<object[]> MethodNames => Methods.Chosen(Tuning.Default).Select(method => new object[] { method.Name });

    [TestMethod]
    public void The_functions_and_the_condition_are_right_on_total_and_partial_relations()
    {
        var totals = new List<bool>();
        Seeds.ForEach(300, 20_000, random =>
        {
            var (formula, tuning) = (RandomRelations.Any(random), Tunings.Draw(random));
            var synthesizer = new Synthesizer(Of(formula), new Channel());
            var found = synthesizer.Determinize(new RaceOptions { Tuning = tuning, Threads = random.Next(1, 4) }, default);
            var (condition, steps) = (random.Next(2) == 0 ? "ok" : null, random.Next(2) == 0 ? random.Next(60) : int.MaxValue);
            var eliminated = condition is null ? null : synthesizer.Eliminate(new RaceOptions(), Budget.Unlimited);
            var circuit = synthesizer.Finish(found, condition, eliminated, () => steps-- > 0, new Budget(tuning, default));
            Assert.IsTrue(RandomRelations.AreRight(formula, circuit, condition));
            Assert.IsEmpty(synthesizer.Left());
            var claim = new FillsRelation(formula, condition, found.Unsolvable);
            Assert.AreEqual(Validity.Valid, Checker.Check(claim, circuit, Budget.Unlimited).Validity);
            if (found.IsTotal || found.Unsolvable is not null || tuning == Tuning.Default)
            {
                Assert.AreEqual(BruteForce.Solve(formula) == Answer.True, found.IsTotal);
                totals.Add(found.IsTotal);
            }
        });
        Assert.IsGreaterThan(50, totals.Count(isTotal => isTotal));
        Assert.IsGreaterThan(50, totals.Count(isTotal => !isTotal));
    }

    [TestMethod]
    [DynamicData(nameof(MethodNames))]
    public void Each_method_alone_is_right_wherever_there_is_a_solution(string name)
    {
        var (method, solved) = (Methods.Chosen(Tuning.Default).Single(method => method.Name == name), new List<Answer>());
        Seeds.ForEach(600, 20_000, random =>
        {
            var formula = name == "alternatives" ? RandomRelations.Gates(random) : RandomRelations.Any(random);
            var part = new Part(formula.Circuit, [])
            {
                OnUnsolvable = values => Assert.IsFalse(RandomRelations.IsSolvable(formula, values)),
            };
            if (method.Solve(part, Tunings.Turn(Tunings.Budget(random))) is var (functions, isTotal))
            {
                solved.Add(BruteForce.Solve(formula));
                Assert.IsTrue(RandomRelations.AreRight(formula, CircuitCertificate.Of(formula, functions)));
                Assert.IsTrue(!isTotal || solved[^1] == Answer.True);
            }
        });
        Assert.IsGreaterThan(5, solved.Count(answer => answer == Answer.True));
        Assert.IsGreaterThan(5, solved.Count(answer => answer == Answer.False));
    }

    [TestMethod]
    public void Alone_it_decides_a_2QBF_with_a_certificate_and_a_proof()
    {
        var answers = new List<Answer>();
        Seeds.ForEach(300, 20_000, random =>
        {
            var formula = RandomRelations.Any(random);
            var otherwise = formula.Prefix.Blocks.Length == 3 ? [] : Lineup.Default;
            var result = Solver.Solve(formula, OneThread with
            {
                Lineup = [new Entrant(new SynthesisEngine(), ViewKind.AsRead, 1), .. otherwise],
                Tuning = Tunings.Draw(random),
                Threads = random.Next(1, 4),
                Proof = ProofKind.Qrat,
            });
            answers.Add(BruteForce.Solve(formula));
            Assert.AreEqual(answers[^1], result.Answer);
            Expect.Winning(formula, result.Certificate, answers[^1]);
            Expect.Valid(formula, result.Proof, answers[^1]);
        });
        Assert.IsGreaterThan(50, answers.Count(answer => answer == Answer.True));
        Assert.IsGreaterThan(50, answers.Count(answer => answer == Answer.False));
    }

    [TestMethod]
    public void Outside_a_race_it_solves_the_parts_one_after_another() => Seeds.ForEach(300, 20_000, random =>
    {
        var (formula, budget) = (RandomRelations.Any(random), Tunings.Budget(random));
        var verdict = new SynthesisEngine().Solve(View.AsRead(formula), Tunings.Turn(budget));
        Expect.Winning(formula, CircuitCertificate.Of(formula, verdict.Strategy(budget)), BruteForce.Solve(formula));
    });

    [TestMethod]
    public void A_partial_relation_is_not_called_total_once_every_value_of_its_outputs_was_tried()
    {
        // The output must equal both inputs.
        var formula = Formula.Parse("p cnf 3 4\na 1 2 0\ne 3 0\n1 -3 0\n-1 3 0\n2 -3 0\n-2 3 0\n");
        Assert.IsFalse(Cases.Solve(new Part(formula.Circuit, []), copies: false, Budget.Unlimited).IsTotal);
    }

    [TestMethod]
    public void Gates_of_any_table_are_settled_without_sat()
    {
        // 5 is the majority of 1, 2 and 4, 6 is true where just one of 3, 4 and 5 is, and only 4 is a real choice.
        var formula = Dimacs.Parse("a 1 2 3 0\ne 4 5 6 0\n"
            + "-1 -2 5 0 -1 -4 5 0 -2 -4 5 0 1 2 -5 0 1 4 -5 0 2 4 -5 0\n"
            + "-3 4 5 6 0 3 -4 5 6 0 3 4 -5 6 0 3 4 5 -6 0 -3 -4 -6 0 -3 -5 -6 0 -4 -5 -6 0 6 0\n");
        var settled = new Settlement(formula, Budget.Unlimited).Settled();
        CollectionAssert.AreEqual(new[] { "5", "6" }, Array.ConvertAll(settled, output => formula.Names[output]));
    }

    [TestMethod]
    public void An_output_is_found_unate_although_it_has_both_signs()
    {
        // Together p and q say just y. The best value of z depends on b.
        var formula = Formula.Parse("#QCIR-G14\nforall(a, b)\nexists(y, z)\noutput(g)\nd = xor(a, b)\ne = xor(d, z)\n"
            + "f = xor(y, a)\np = and(f, -a)\nq = and(-f, a)\nh = or(p, q, b)\nk = or(-e, a)\ng = and(h, k)\n");
        var simplifier = new SymbSk.Solving.Rewriting.Circuits.CircuitSimplifier(formula.Circuit, Budget.Unlimited);
        Assert.IsTrue(simplifier.FixUnates());
        var strategy = new Strategy(Answer.True);
        simplifier.Rounds.Single().Undo(strategy);
        Assert.AreEqual((1, Signal.True), (simplifier.Rounds[0].Count, strategy[formula.VariableNamed("y")]));
    }

    [TestMethod]
    public void The_smaller_of_two_wide_numbers_takes_a_few_gates_for_each_bit()
    {
        const int Bits = 64;
        var aig = new Aig();
        Signal[] Word(int at) => [.. Enumerable.Range(at * Bits, Bits).Select(index => aig.Input(new Variable(index)))];
        Signal AtMost(Signal[] a, Signal[] b) =>
            a.Zip(b).Aggregate(Signal.True, (below, bits) => aig.Ite(aig.Xor(bits.First, bits.Second), bits.Second, below));

        // Equality is stated without an exclusive or, as it is after mapping to tables.
        Signal Covered(Signal[] a, Signal[] b) => aig.All([.. a.Zip(b, (first, second) => aig.Or(~first, second))]);
        Signal Same(Signal[] a, Signal[] b) => aig.And(Covered(a, b), Covered(b, a));
        var matrix = aig.All([AtMost(Word(2), Word(0)), AtMost(Word(2), Word(1)), aig.Or(Same(Word(2), Word(0)), Same(Word(2), Word(1)))]);
        var prefix = new Prefix([.. Enumerable.Range(0, 3 * Bits).Select(index => index < 2 * Bits ? 1 : 2)]);
        var formula = new Formula(new Circuit(prefix, aig, matrix), Names.Counting(3 * Bits));
        var solution = Cases.Solve(new Part(formula.Circuit, []), copies: true, new CappedBudget(50_000_000, default));
        var circuit = CircuitCertificate.Of(formula, solution.Functions);
        Expect.Valid(formula, circuit, Answer.True);
        Assert.IsLessThan(20 * Bits, circuit.Gates.Count);
    }

    [TestMethod]
    public void Guesses_that_are_learned_from_samples_need_no_repair()
    {
        // Each output must be the disjunction of two inputs.
        const int Count = 12;
        var aig = new Aig();
        Signal At(int index) => aig.Input(new Variable(index));
        var matrix = aig.All([.. Enumerable.Range(0, Count)
            .Select(index => ~aig.Xor(At(Count + index), aig.Or(At(index), At((index + 1) % Count))))]);
        var relation = new Circuit(new Prefix([.. Enumerable.Repeat(1, Count), .. Enumerable.Repeat(2, Count)]), aig, matrix);
        long Lemmas(string tuning)
        {
            var budget = new Budget(Tuning.Parse(tuning), default);
            Repair.Solve(new Part(relation, []), budget);
            return budget.TakeCounts().GetValueOrDefault("lemmas");
        }

        Assert.AreEqual((0, Count), (Lemmas(""), Lemmas("GuessingWork=0")));
    }

    [TestMethod]
    public void Independent_outputs_are_solved_apart_and_counted_as_they_are_settled()
    {
        // Eight times: just two of four outputs are true, and two inputs rule out some.
        var text = string.Concat(Enumerable.Range(0, 8).Select(part =>
        {
            var (a, b, first) = ((2 * part) + 1, (2 * part) + 2, (4 * part) + 17);
            var triples = Enumerable.Range(first, 4).Select(left => Enumerable.Range(first, 4).Where(output => output != left));
            return string.Concat(triples.Select(triple => $"{string.Join(' ', triple)} 0 -{string.Join(" -", triple)} 0\n"))
                + string.Concat(Enumerable.Range(0, 4).Select(at => $"{(at < 2 ? a : -a)} {(at % 2 == 0 ? b : -b)} -{first + at} 0\n"));
        }));
        var formula = Dimacs.Parse($"a {string.Join(' ', Enumerable.Range(1, 16))} 0\n"
            + $"e {string.Join(' ', Enumerable.Range(17, 32))} 0\n{text}");
        var (channel, events) = (new Channel(), new List<SolveEvent>());
        channel.Listen(events.Add);
        var tuning = Tuning.Parse("SubstitutionRounds=0,SettledGates=0,SmallPartWork=0");
        var settled = new System.Collections.Concurrent.ConcurrentQueue<int>();
        var engine = new SynthesisEngine { Relation = new RelationSearch(outputs => settled.Enqueue(outputs.Length)) };
        var options = new RaceOptions { Threads = 2, Tuning = tuning, Lineup = [new Entrant(engine, ViewKind.AsRead, 24)] };
        var verdict = Race.Run(formula, options, new Goal(Yields.Answer | Yields.Strategy), channel, default).Verdict;
        Expect.Valid(formula, CircuitCertificate.Of(formula, verdict.Strategy(Budget.Unlimited)), Answer.True);
        CollectionAssert.AreEqual(Enumerable.Repeat(4, 8).ToArray(), settled.Where(count => count > 0).ToArray());
        var parts = events.OfType<TurnBegan>().Select(turn => turn.Engine.Split(" on part ")).Where(words => words.Length == 2);
        Assert.HasCount(8, parts.DistinctBy(words => words[1]));
    }

    private static Relation Of(Formula formula) => new(formula, [.. formula.Prefix.Existentials.Select(output => formula.Names[output])]);
}
