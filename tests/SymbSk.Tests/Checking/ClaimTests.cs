namespace SymbSk.Tests.Checking;

[TestClass]
public class ClaimTests
{
    [TestMethod]
    public void Evidence_for_one_answer_is_invalid_for_the_other() => Seeds.ForEach(100, 2000, random =>
    {
        var (formula, answer) = RandomFormulas.Qbf(random);
        var certificate = Solver.Solve(formula, OneThread).Certificate;
        Assert.AreEqual(Validity.Valid, Checker.Check(new HasAnswer(formula, answer), certificate, Budget.Unlimited).Validity);
        Assert.AreEqual(Validity.Invalid, Checker.Check(new HasAnswer(formula, answer.Opposite()), certificate, Budget.Unlimited).Validity);
    });

    [TestMethod]
    public void A_move_is_proved_to_win_only_if_brute_force_says_that_it_does()
    {
        var (accepted, rejected) = (0, 0);
        Seeds.ForEach(300, 5000, random =>
        {
            var (formula, _) = RandomFormulas.Qbf(random, 7);
            Dictionary<string, bool> RandomMove() => formula.OutermostBlock.ToDictionary(name => name, _ => random.Next(2) == 0);
            var (move, other) = (RandomMove(), RandomMove());
            var wins = BruteForce.MoveWins(formula, move);
            bool IsProvedBy(Dictionary<string, bool> solved) =>
                Checker.Check(new MoveWins(formula, move), Solver.Solve(formula.After(solved), OneThread).Certificate, Budget.Unlimited)
                    .Validity == Validity.Valid;

            Assert.AreEqual(wins, IsProvedBy(move));
            Assert.IsTrue(wins || !IsProvedBy(other));
            (accepted, rejected) = wins ? (accepted + 1, rejected) : (accepted, rejected + 1);
        });
        Assert.IsGreaterThan(30, Math.Min(accepted, rejected));
    }
}
