using SymbSk.Games;

namespace SymbSk.Tests.Games;

[TestClass]
public sealed class DescriptionTests : IDisposable
{
    private const string Positional = "#positions\na b c d\n#times\nt1 t2 t3\n#blackturns\nt1 t3\n#blackwins\na b\na c\n";
    private const string Problem = "#boardsize\n3 2\n#init\nwhite(3,2)\n#depth\n3\n#blackgoal\nblack(?x,?y) black(?x+1,?y)\n#whitegoal\n";
    private const string Domain = "#blackactions\n:action put\n:parameters (?x,?y)\n:precondition (open(?x,?y))\n:effect (black(?x,?y))\n"
        + "#whiteactions\n:action put\n:precondition (open(?x,?y))\n:effect (white(?x,?y))\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow("a c\n", "a e\n", 9, "'e' is not among the #positions")]
    [DataRow("a b c d", "a b c a", 2, "twice")]
    [DataRow("a b c d", "a b c <d>", 2, "is no name")]
    [DataRow("t1 t3\n", "t1 t4\n", 6, "'t4' is not among the #times")]
    [DataRow("#blackwins", "#blackwin", 7, "has no section '#blackwin'")]
    [DataRow("#blackwins", "#times", 7, "the first is on line 3")]
    [DataRow("#positions", "hello\n#positions", 1, "starts with a section")]
    [DataRow("a c\n", "a c\n#blackinitials\nd\n#whiteinitials\nd\n", 13, "#blackinitials too")]
    [DataRow("a c\n", "a c\n#version\n2.0\n", 11, "only 1.0")]
    [DataRow("a c\n", "a c\n#source\ns\n#target\nt\n#edges\ns a b\n", 15, "two names")]
    [DataRow("#blackwins\na b\na c\n", "", 1, "nobody can win")]
    public void A_mistake_in_a_positional_game_has_its_line_and_cause(string right, string wrong, int line, string cause) =>
        AssertFault("g.pg", Positional.Replace(right, wrong), line, cause);

    [TestMethod]
    [DataRow("3 2\n", "3\n", 2, "two numbers")]
    [DataRow("white(3,2)", "white(4,2)", 4, "x = 4 is off the board")]
    [DataRow("white(3,2)", "white(3,2) black(3,2)", 4, "two different contents")]
    [DataRow("white(3,2)", "white(?x,2)", 4, "fixed squares")]
    [DataRow("\n3\n", "\n0\n", 6, "one number from 1")]
    [DataRow("black(?x+1,?y)", "red(?x+1,?y)", 8, "not 'red'")]
    [DataRow("black(?x+1,?y)", "black(?y+1,?x)", 8, "no x coordinate")]
    [DataRow("black(?x+1,?y)", "black(?x+1,?y", 8, "brackets")]
    [DataRow("black(?x+1,?y)", "black ?x", 8, "expected a condition")]
    [DataRow(":parameters (?x,?y)", ":parameters (?x,?z)", 12, "?x and ?y")]
    [DataRow(":effect (black(?x,?y))", ":effect (NOT(open(?x,?y)))", 14, "no NOT")]
    [DataRow(":effect (black(?x,?y))", ":effects (black(?x,?y))", 14, "an action has the lines")]
    [DataRow(":effect (white(?x,?y))\n", "", 16, "has no :effect")]
    public void A_mistake_in_BDDL_has_its_line_and_cause(string right, string wrong, int line, string cause) =>
        AssertFault("g.ig", (Problem + Domain).Replace(right, wrong), line, cause);

    [TestMethod]
    public void A_domain_is_in_the_problem_or_named_or_beside_it()
    {
        scratch.Write("whole.ig", Problem + Domain);
        scratch.Write("problem.ig", Problem);
        scratch.Write("rules.ig", Domain);
        Assert.Contains("put domain.ig beside it", scratch.Run("generate @problem.ig").Error);
        scratch.Write("domain.ig", Domain);
        foreach (var files in new[] { "@whole.ig", "@problem.ig @rules.ig", "@rules.ig @problem.ig", "@problem.ig" })
        {
            Assert.AreEqual("Black wins with b1.\n", scratch.Run($"ask winning {files}").Out);
        }

        scratch.Write("rules.ig", Domain.Replace("white(", "wite("));
        Assert.Contains("rules.ig:9:", scratch.Run("generate @problem.ig @rules.ig").Error);
    }

    [TestMethod]
    public void A_damaged_description_is_a_game_or_an_input_error() => Seeds.ForEach(1500, 30_000, random =>
    {
        var text = Referee.Draw(new[] { "sets", "neighbours", "edges", "bddl" }[random.Next(4)], random).Text;
        var (at, from) = (random.Next(text.Length), random.Next(text.Length - 12));
        text = text[..at] + text[from..(from + random.Next(12))] + text[Math.Min(text.Length, at + random.Next(12))..];
        try
        {
            var game = Game.Read(scratch.Write("g", text));
            var shallow = game.WithDepth(Math.Min(4, game.Depth));
            Assert.AreEqual(shallow.Start.ToString(), Game.FromRecipe(game.Recipe).Start.ToString());
            Assert.IsGreaterThan(0, shallow.Wins("black").Prefix.VariableCount);
        }
        catch (InputException fault)
        {
            Assert.StartsWith(scratch["g"], fault.Message);
        }
    });

    private void AssertFault(string file, string text, int line, string cause)
    {
        scratch.Write(file, text);
        var (exit, output, error) = scratch.Run($"generate @{file}");
        Assert.AreEqual((1, ""), (exit, output));
        Assert.Contains($"{file}:{line}: ", error);
        Assert.Contains(cause, error);
    }
}
