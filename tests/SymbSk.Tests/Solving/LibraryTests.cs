using SymbSk.Games;

namespace SymbSk.Tests.Solving;

[TestClass]
public class LibraryTests
{
    [TestMethod]
    public void Winning_moves_are_exactly_those_of_brute_force() => Seeds.ForEach(100, 2000, random =>
    {
        var (formula, _) = RandomFormulas.Qbf(random, 7);
        var block = formula.OutermostBlock;
        var expected = Enumerable.Range(0, 1 << block.Count).Where(move =>
            BruteForce.MoveWins(formula, block.Index().ToDictionary(pair => pair.Item, pair => (move >> pair.Index & 1) == 1)));
        CollectionAssert.AreEquivalent(
            expected.ToArray(),
            formula.WinningMoves().Select(move => block.Select((name, bit) => move[name] ? 1 << bit : 0).Sum()).ToArray());
    });

    [TestMethod]
    public void The_winning_moves_of_a_DQBF_are_listed_and_each_is_verified()
    {
        // 4 must equal 2, and with 1 false it must also equal 3, which it cannot see.
        var formula = Formula.Parse("p cnf 5 5\ne 1 0\na 2 3 0\nd 4 2 0\nd 5 3 0\n2 -4 0\n-2 4 0\n1 3 -4 0\n1 -3 4 0\n3 5 0\n");
        var result = Solver.Solve(formula, OneThread with { AllMoves = true, Check = true });
        Assert.IsTrue(result.Moves.Single()["1"]);
        Assert.AreEqual(PieceState.Verified, result.Outcomes.Single(piece => piece.Kind == PieceKind.Move).State);
    }

    [TestMethod]
    public void A_game_checks_a_strategy_against_its_own_rules()
    {
        var three = Game.Create("connect4", 4, 4, 3);
        var strategy = Solver.Solve(three.Wins("first"), OneThread).Certificate;
        Assert.AreEqual(Validity.Valid, three.Check(strategy).Validity);
        Assert.AreEqual(Validity.Invalid, Game.Create("connect4", 4, 4, 4).Check(strategy).Validity);
    }

    [TestMethod]
    public void One_thread_and_one_seed_repeat_exactly_also_beside_other_solvers()
    {
        var formula = Game.Create("connect4", 4, 4, 3).Wins("first");
        var texts = Enumerable.Range(0, 3).AsParallel().Select(_ =>
        {
            var certificate = Solver.Solve(formula, OneThread with { Seed = 7 }).Certificate.ToCircuit();
            return OutputFile.ToText(stream => AigerWriter.WriteAscii(certificate, stream));
        });
        Assert.HasCount(1, texts.Distinct());
    }

    [TestMethod]
    public void Limits_and_cancellation_end_in_unknown()
    {
        var hard = Game.Create("connect4", 7, 6).Wins("first");
        Assert.AreEqual(
            "time limit",
            Solver.Solve(hard, OneThread with { Timeout = TimeSpan.FromMilliseconds(100), Threads = 2 }).Reason);
        Assert.AreEqual("memory limit", Solver.Solve(hard, OneThread with { MemoryLimit = 1 }).Reason);
        Assert.AreEqual(
            (Answer.Unknown, "interrupted"),
            Solver.Solve(hard, null, new CancellationToken(true)) is var result ? (result.Answer, result.Reason) : default);
        var easy = Families.Kbkf(300);
        Assert.AreEqual(
            Validity.Undecided,
            Checker.Check(easy, Solver.Solve(easy, OneThread with { Log = true }).Log, new CancellationToken(true)).Validity);
    }

    [TestMethod]
    public void A_forest_is_evaluated_without_allocating_and_batches_agree_with_it()
    {
        var formula = Families.Parity(9);
        var circuit = Solver.Solve(formula, OneThread).Certificate;
        var (forest, inputs) = (circuit.ToForest(Budget.Unlimited), new bool[circuit.Inputs.Count]);
        var rows = inputs.Select((_, seed) => new Random(seed))
            .Select(random => Enumerable.Range(0, 70).Select(_ => (ulong)random.NextInt64()).ToArray()).ToArray();
        var (batch, differences) = (circuit.EvaluateBatch(rows)[0], 0);
        forest.Evaluate(0, inputs);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var play = 0; play < 70 * 64; play++)
        {
            for (var input = 0; input < inputs.Length; input++)
            {
                inputs[input] = (rows[input][play / 64] >> play & 1) == 1;
            }

            differences += forest.Evaluate(0, inputs) == ((batch[play / 64] >> play & 1) == 1) ? 0 : 1;
        }

        Assert.AreEqual((0, before), (differences, GC.GetAllocatedBytesForCurrentThread()));
    }

    [TestMethod]
    public void Many_blocks_and_deep_circuits_overflow_no_stack()
    {
        var copies = new FormulaBuilder();
        for (var round = 1; round <= 5000; round++)
        {
            copies.ForAll((2 * round) - 1).Exists(2 * round).Clause((2 * round) - 1, -2 * round).Clause(1 - (2 * round), 2 * round);
        }

        var chain = Enumerable.Range(1, 100_000).Select(gate => $"g{gate} = and(-g{gate - 1}, {"abcde"[gate % 5]})\n");
        var deep = Formula.Parse($"forall(a, g0)\nexists(b, c, d, e)\noutput(-g100000)\n{string.Concat(chain)}");
        foreach (var formula in new[] { copies.Build(), deep })
        {
            Expect.Valid(formula, Solver.Solve(formula, OneThread).Certificate, Answer.True);
        }
    }

    [TestMethod]
    public void Z3_agrees_on_answers_and_certificates_and_refutes_a_wrong_one()
    {
        if (!SymbSk.Z3.CrossCheck.IsAvailable)
        {
            throw Scratch.Missing("libz3");
        }

        Seeds.ForEach(60, 600, random =>
        {
            var (formula, answer) = random.Next(3) switch
            {
                0 => RandomFormulas.Dqbf(random),
                1 => RandomFormulas.Qbf(random),
                _ => RandomFormulas.Qcir(random, false) is var (text, value) ? (Formula.Parse(text), value) : default,
            };
            Assert.AreEqual(answer, AddOns.Z3.Solve(formula, default));
            if (Solver.Solve(formula, OneThread).Certificate is { } certificate)
            {
                Assert.AreEqual(Answer.True, AddOns.Z3.Wins(formula, certificate, default));
            }
        });
        Assert.AreEqual(Answer.False, AddOns.Z3.Wins(
            Formula.Parse("p cnf 1 1\n1 0\n"), new CircuitCertificate(Answer.True, [], ["1"], new Aig(), [Signal.False]), default));
    }
}
