using SymbSk.Tests.Checking.Forgery;

namespace SymbSk.Tests.Checking;

[TestClass]
public class ForgeryTests
{
    public TestContext TestContext { get; set; }

    [TestMethod]
    [DataRow("log", 1500, 60_000)]
    [DataRow("QRAT", 1500, 60_000)]
    [DataRow("DQRAT", 1500, 60_000)]
    [DataRow("QRP", 6000, 400_000)]
    [DataRow("QIR", 6000, 400_000)]
    [DataRow("certificate", 1500, 100_000)]
    [DataRow("merge", 60, 3000)]
    public void No_step_that_changes_the_answer_is_accepted(string checker, int quick, int thorough)
    {
        var tally = new Tally();
        Seeds.ForEach(quick, thorough, checker switch
        {
            "log" => random => new LogForger(random).Run(tally),
            "QRAT" or "DQRAT" => random => new RatForger(random, isDqrat: checker == "DQRAT").Run(tally),
            "QRP" or "QIR" => random =>
                new ResolutionForger(random, Scenarios.Tiny(random, isDqbf: false), isCondensed: checker == "QIR").Run(tally),
            "certificate" => random => StrategyForger.Run(random, tally),
            _ => random => StrategyForger.Merge(random, tally),
        });
        TestContext.WriteLine($"{checker}: {tally.Unjustified} unjustified steps rejected, {tally.Accepted} others accepted");

        // A generator whose steps were all malformed, or all harmless, would show nothing.
        Assert.IsGreaterThan(quick / 10, tally.Unjustified);
        Assert.IsGreaterThan(quick / 20, tally.Accepted);
    }

    [TestMethod]
    [DataRow("And")]
    [DataRow("Ite")]
    [DataRow("Reduce")]
    [DataRow("Compose")]
    [DataRow("Substitute")]
    [DataRow("Reduce by equations")]
    [DataRow("Conclude")]
    [DataRow("Hold")]
    [DataRow("Lemma")]
    [DataRow("Instance")]
    [DataRow("Play")]
    [DataRow("Walk")]
    [DataRow("Resolve")]
    public void No_step_of_a_script_that_claims_something_false_is_accepted(string kind)
    {
        var (tally, wanted) = (new Tally(), Seeds.IsThorough ? 1_000_000 : 1500);
        for (var seed = 0; tally.Unjustified < wanted; seed++)
        {
            Seeds.Run(seed, random => new ScriptForger(random).Run(kind, tally));
        }

        TestContext.WriteLine($"{kind}: {tally.Unjustified} unjustified steps rejected, {tally.Accepted} others accepted");
        Assert.IsGreaterThan(wanted / 50, tally.Accepted);
    }

    [TestMethod]
    public void A_valid_log_that_no_engine_would_write_gives_a_winning_strategy()
    {
        var decided = 0;
        Seeds.ForEach(300, 5000, random => decided += new LogForger(random).Certify() ? 1 : 0);
        Assert.IsGreaterThan(100, decided);
    }
}
