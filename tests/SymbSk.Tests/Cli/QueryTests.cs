namespace SymbSk.Tests.Cli;

/// <summary>What <c>query</c> says beside the replies, and what it refuses.</summary>
[TestClass]
public sealed class QueryTests : IDisposable
{
    private readonly Scratch scratch = Scratch.WithInputs();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("1=1 2=0", "2=0 agrees with the strategy")]
    [DataRow("1=1 2=1", "2=1 conflicts with the strategy")]
    [DataRow("2=1", "2=1 is the strategy's own move")]
    public void Query_holds_a_value_of_the_strategys_own_against_its_reply(string values, string note)
    {
        scratch.Run("@tiny.qdimacs --certificate @c.aag");
        Assert.StartsWith(note, scratch.Run($"query @c.aag {values}").Error);
    }

    [TestMethod]
    public void Query_refuses_steps_that_do_not_hold_for_the_formula()
    {
        var (exit, _, error) = scratch.Run("query @eliminate-unprojected.sklog --formula @eliminate-unprojected.qdimacs");
        Assert.AreEqual(1, exit);
        Assert.Contains("step 2 (Eliminate)", error);
    }
}
