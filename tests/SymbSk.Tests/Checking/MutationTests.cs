using SymbSk.Bdd;

namespace SymbSk.Tests.Checking;

[TestClass]
public class MutationTests
{
    [TestMethod]
    public void A_mutated_forest_is_accepted_exactly_when_it_still_wins()
    {
        var verdicts = new List<bool>();
        Seeds.ForEach(800, 20_000, random =>
        {
            var (formula, _) = random.Next(4) == 0 ? RandomFormulas.Dqbf(random) : RandomFormulas.Qbf(random, 8);
            var certificate = Solver.Solve(formula, OneThread with { Engine = Engine.Symbolic }).Certificate;
            if (certificate?.ToForest(Budget.Unlimited) is not { Outputs.Count: > 0 } forest)
            {
                return;
            }

            var (manager, output) = (forest.Manager, random.Next(forest.Outputs.Count));
            var region = Enumerable.Range(0, forest.Inputs.Count).Where(_ => random.Next(3) == 0)
                .Aggregate(manager.True, (cube, input) =>
                    cube & (random.Next(2) == 0 ? manager.Variable(input) : ~manager.Variable(input)));
            var leavesGap = random.Next(2) == 0;
            forest.Positive[output] = leavesGap ? forest.Positive[output] & ~region : forest.Positive[output] ^ region;
            forest.Negative[output] = leavesGap ? forest.Negative[output] & ~region : ~forest.Positive[output];
            var wins = BruteForce.Wins(formula, forest);
            var text = new StringWriter();
            ForestFile.Write(forest, text);
            Assert.AreEqual(wins ? Validity.Valid : Validity.Invalid, Checker.Check(formula, Expect.Read(text.ToString())).Validity);
            if (!leavesGap)
            {
                Assert.AreEqual(wins ? Validity.Valid : Validity.Invalid, Checker.Check(formula, forest.ToCircuit()).Validity);
            }

            verdicts.Add(wins);
        });
        Assert.IsInRange(verdicts.Count / 10, verdicts.Count * 9 / 10, verdicts.Count(wins => wins));
    }

    [TestMethod]
    public void A_single_losing_play_is_found_and_reported()
    {
        // Simulation cannot hit one play in 2^40, so this is the SAT call's find.
        var all = string.Join(' ', Enumerable.Range(1, 40));
        var formula = Formula.Parse($"p cnf 41 1\na {all} 0\ne 41 0\n{all} 41 0\n");
        var result = Checker.Check(formula, Expect.Read("aag 0 0 0 1 0\n0\no0 41\n"));
        Assert.AreEqual(Validity.Invalid, result.Validity);
        Assert.StartsWith("clause 1 ", result.Message);
        Assert.AreEqual(40, result.LosingPlay.Count(pair => !pair.Value));
    }

    [TestMethod]
    public void An_inconsistent_forest_is_rejected()
    {
        var manager = new BddManager();
        var forest = new Forest(Answer.True, [], ["1"], manager, [manager.True], [manager.True]);
        Assert.Contains("both true and false", Checker.Check(Formula.Parse("p cnf 1 2\n1 0\n-1 0\n"), forest).Message);
    }

    [TestMethod]
    public void A_damaged_log_never_proves_the_wrong_answer()
    {
        var rejected = 0;
        Seeds.ForEach(400, 5000, random =>
        {
            var (formula, answer) = RandomFormulas.Qbf(random);
            var stream = new MemoryStream();
            LogFile.Write((InferenceLog)Solver.Solve(formula, OneThread with { Engine = Engine.Symbolic, Log = true }).Log, stream);
            var (bytes, body) = (stream.ToArray(), Array.IndexOf(stream.ToArray(), (byte)'\n') + 1);
            for (var attempt = 0; attempt < 10; attempt++)
            {
                var claim = attempt % 2 == 0 ? answer : answer.Opposite();
                var damaged = bytes[body..];
                damaged[random.Next(damaged.Length)] ^= (byte)(1 << random.Next(3));
                try
                {
                    var result = Checker.Check(
                        formula,
                        Expect.Read([.. System.Text.Encoding.ASCII.GetBytes($"symbsk-log 1 {claim.Word()} 0\n"), .. damaged]));
                    Assert.AreNotEqual(answer.Opposite(), result.Answer);
                    rejected += result.Validity == Validity.Invalid && claim == answer ? 1 : 0;
                }
                catch (InputException fault)
                {
                    Assert.StartsWith("evidence: ", fault.Message);
                }
            }
        });
        Assert.IsGreaterThan(400, rejected);
    }
}
