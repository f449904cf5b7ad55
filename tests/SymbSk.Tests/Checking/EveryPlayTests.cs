namespace SymbSk.Tests.Checking;

[TestClass]
public class EveryPlayTests
{
    [TestMethod]
    public void Trying_every_play_finds_the_only_one_that_is_lost() => Seeds.ForEach(100, 1000, random =>
    {
        var aig = new Aig();
        Literal[] needle = [.. Variable.Range(random.Next(0, 12)).Select(variable => variable.Is(random.Next(2) == 0))];
        var inputs = Array.ConvertAll(needle, aig.Input);
        var isNeedle = aig.All(inputs);
        var obligations = new Disjunctions();
        obligations.Add([isNeedle, .. inputs.Select(input => ~input)]);
        Assert.IsInstanceOfType<Proved>(new EveryPlay(aig, obligations, Budget.Unlimited).Try());

        obligations.Add(~isNeedle);
        var lost = (LostPlay)new EveryPlay(aig, obligations, Budget.Unlimited).Try();
        Assert.AreEqual(1, lost.Obligation);
        Assert.IsTrue(needle.All(literal => lost.Play(literal.Variable) != literal.IsNegative));
    });
}
