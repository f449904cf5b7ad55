using SymbSk.Tests.Checking.Forgery;

namespace SymbSk.Tests.Checking;

/// <summary>
/// One row for each condition of docs/rules.md, broken alone. A step is <c>RULE LITERAL | premises | extras | clauses | set</c>.
/// Clauses count from 0, and <c>2 -3 @ 1</c> is a clause for the scenarios in which universal 1 is true.
/// </summary>
[TestClass]
public class LogConditionTests
{
    private const string Copy = "a 1 0 e 2 0 1 2 0 -1 -2 0";
    private const string Guess = "e 1 0 a 2 0 1 2 0 -1 -2 0";
    private const string Clash = "a 1 0 e 2 0 1 2 0 1 -2 0";
    private const string Deep = "e 1 0 a 2 0 e 3 0 1 3 0 -1 -3 0";
    private const string Plain = "e 1 2 3 4 0 1 2 0 -1 3 0 1 4 0";
    private const string Henkin = "a 1 2 0 d 3 1 0 d 4 2 0 3 4 0 -3 -4 0";

    [TestMethod]
    [DataRow(Copy, "Derive | 0 1 | | 2", "do not imply the clause")]
    [DataRow(Plain, "Derive | 0 1 | | 2", "do not imply the clause")]
    [DataRow(Plain, "Derive | 0 | | 2 1", "not a sorted set")]
    [DataRow(Copy, "Derive | 0 | | 1 2 @ -1", "literal that is not existential")]
    [DataRow(Clash, "Fix -1 | 0 1 | | 2, -2; Derive | 2 | | 2 @ 1", "universal that is gone")]
    [DataRow(Copy, "Delete | 0 | 1", "do not imply the deleted one")]
    [DataRow(Copy, "Delete | 0 | 0", "clause that is gone")]
    [DataRow(Plain, "Block 2 | 0 | | never; Derive | 0 | | 1 2", "clause that is gone")]
    [DataRow(Copy, "Project | 0 | | 2", "the scenarios differ")]
    [DataRow(Guess, "Project | 0 | | -1", "the literals differ")]
    [DataRow(Copy, "Fix 1 | 1 | | -2", "reads the universal is left out")]
    [DataRow(Copy, "Fix 1 | 0 1 | | never, -2", "other value is harder")]
    [DataRow(Clash, "Fix -1 | 0 1 | | 2, never", "the scenarios differ")]
    [DataRow(Copy, "Fix 2", "not a live universal")]
    [DataRow(Copy, "Assign 1", "its literal is not existential")]
    [DataRow(Guess, "Assign 1 | 0 | | never | -2", "cannot see its scenarios")]
    [DataRow(Clash, "Assign 2 | 0 | | never", "complement is needed")]
    [DataRow(Clash, "Block 2 | 0 | | never", "complement is needed")]
    [DataRow(Copy, "Assign 2 | 0 | 2 | never", "assignment has no clashing")]
    [DataRow(Plain, "Assign 2 | 1 | | never", "literal is not in the clause")]
    [DataRow(Copy, "Assign 2 | 0 | | 2 | -1", "the scenarios differ")]
    [DataRow(Clash, "Block 2 | 0 | 2 | never", "its own clashing literals")]
    [DataRow(Plain, "Block 1 | 0 | -3 | never", "clashing literal is not in the clause")]
    [DataRow(Deep, "Block 1 | 0 | 3 | never", "clashing literal is deeper")]
    [DataRow(Henkin, "Block 3 | 0 | 4 | never", "clashing literal is deeper")]
    [DataRow(Plain, "Eliminate 1 | 0 1", "does not hold the literal")]
    [DataRow(Plain, "Eliminate 1 | 0 | 2", "does not hold the complement")]
    [DataRow(Plain, "Eliminate 2 | 0 | | 3", "makes no clause")]
    [DataRow(Deep, "Eliminate 1 | 0", "deeper variable")]
    [DataRow(Guess, "Eliminate 1 | 0", "universal that the variable does not see")]
    [DataRow(Plain, "Derive | 0 1 | | 2 3; Eliminate 1 | 0", "does not define")]
    [DataRow(Clash, "Eliminate 2 | 0", "resolvent is missing")]
    [DataRow("e 1 2 3 0 1 2 0 -1 -2 0 1 3 0", "Eliminate 1 | 0 | 1", "resolvent is missing")]
    [DataRow("e 1 2 0 1 0 -1 2 0", "Derive | 0 1 | | 2; Block 2 | 2 | | never; Eliminate 1 | 0", "resolvent is missing")]
    [DataRow("a 1 0 e 2 3 0 2 3 0 -2 0", "Derive | 0 1 | | 3 @ 1; Eliminate 2 | 0", "lacks some of its scenarios")]
    [DataRow("e 1 2 0 1 0 -1 0 2 0", "Derive | 0 1 | | 2; Eliminate 1 | 0", "in neither parent")]
    [DataRow(Copy, "Split -1 | 0 1 | 2 | 2, never, never, -3", "by the positive literal")]
    [DataRow(Guess, "Split 2 | 0 | | 1, never", "reads the universal is left out")]
    [DataRow(Copy, "Split 1 | 0 1 | 1 | 2, never, never, -3", "copied variable is not existential")]
    [DataRow(Guess, "Split 2 | 0 1 | 1 | 1, never, never, -3", "does not see the universal")]
    [DataRow("a 1 0 e 2 0 -1 2 0 -2 0", "Split 1 | 0 | 2 | never, 3", "copied variable is left out")]
    [DataRow(Copy, "Split 1 | 0 1 | 2 2 | 2, never, never, -3", "copied twice")]
    [DataRow(Copy, "Split 1 | 0 1 | | 2, never, never, -2", "has no copy")]
    [DataRow(Copy, "Split 1 | 0 1 | 2 | -2, never, never, -3", "the literals differ")]
    [DataRow(Copy, "Split 1 | 0 1 | 2 | 2, never, never, -2", "the literals differ")]
    public void A_step_is_rejected_for_the_condition_that_it_breaks(string body, string script, string cause)
    {
        var formula = Parse(body);
        var draft = new LogDraft(formula);
        Array.ForEach(script.Split(';'), step => Append(draft, step));
        var result = Checker.Check(formula, draft.Log);
        Assert.StartsWith($"step {draft.Log.Count} ", result.Message);
        Assert.Contains(cause, result.Message);
    }

    [TestMethod]
    [DataRow(Copy, "a 1 0 e 2 0 1 2 0 -1 -2 0 2 0", "another number of clauses")]
    [DataRow(Copy, Clash, "the scenarios differ")]
    [DataRow(Copy, "a 1 0 e 2 0 1 2 0 -1 2 0", "the literals differ")]
    [DataRow(Copy, Guess, "not those of the prefix")]
    [DataRow("a 1 0 e 2 0 a 3 0 2 0", "a 3 0 e 2 0 a 1 0 2 0", "the strategy at the end of the log loses")]
    public void A_log_must_start_from_the_formula_and_end_in_a_win(string written, string checkedAgainst, string cause) =>
        Assert.Contains(cause, Checker.Check(Parse(checkedAgainst), new LogDraft(Parse(written)).Log).Message);

    [TestMethod]
    public void A_log_needs_an_answer_a_start_and_the_order_of_the_prefix()
    {
        var formula = Parse("a 1 0 e 2 0 a 3 0 2 0");
        string Verdict(Answer answer, Rule first, params int[] order)
        {
            var log = new InferenceLog(0, Array.ConvertAll(order, index => new Variable(index))) { Ending = new Strategy(answer) };
            log.AddStep(first, Literal.None, default, [], []);
            return Checker.Check(formula, log).Message;
        }

        Assert.Contains("without an answer", Verdict(Answer.Unknown, Rule.Skolemize, 0, 2));
        Assert.Contains("does not start from the formula", Verdict(Answer.True, Rule.Derive, 0, 2));
        Assert.Contains("not in the prefix's order", Verdict(Answer.True, Rule.Skolemize, 2, 0));
    }

    [TestMethod]
    public void Only_an_empty_clause_that_is_live_refutes_and_it_proves_nothing_true()
    {
        var (formula, refuted) = (Parse(Copy), Parse("e 1 0 0"));
        var draft = new LogDraft(formula);
        Append(draft, "Derive | | | never");
        draft.Log.Ending = new Strategy(Answer.False);
        Assert.AreEqual(Validity.Invalid, Checker.Check(formula, draft.Log).Validity);
        Assert.AreEqual(Validity.Invalid, Checker.Check(refuted, new LogDraft(refuted).Log).Validity);
    }

    [TestMethod]
    public void Constants_for_the_universals_refute_no_Dqbf()
    {
        var formula = Parse(Henkin);
        var log = new InferenceLog(0, []) { Ending = new Strategy(Answer.False) };
        Assert.AreEqual(Validity.Undecided, Checker.Check(formula, log).Validity);
    }

    internal static Formula Parse(string body) => Dimacs.Parse(body);

    private static void Append(LogDraft draft, string step)
    {
        static int[] Numbers(string text) => [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
        static Literal[] Literals(string text) => [.. Numbers(text).Select(number => new Variable(Math.Abs(number) - 1).Is(number > 0))];
        int Set(string text) => Scenarios.Falsifying([.. Literals(text).Select(literal => ~literal)], draft.Universals);
        (Literal[], int) Clause(string text) =>
            text.Trim() == "never" ? ([], 0) : (Literals(text.Split('@')[0]), Set($"{text}@".Split('@')[1]));

        var fields = $"{step}||||".Split('|', StringSplitOptions.TrimEntries);
        var head = fields[0].Split(' ');
        var rule = Enum.Parse<Rule>(head[0]);
        int[] extras = rule switch
        {
            Rule.Block or Rule.Assign => [.. Literals(fields[2]).Select(literal => literal.Code)],
            Rule.Split => [.. Literals(fields[2]).Select(literal => literal.Index)],
            _ => Numbers(fields[2]),
        };
        var made = fields[3].Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Clause);
        draft.Step(rule, head.Length > 1 ? Literals(head[1])[0] : Literal.None, Numbers(fields[1]), extras, [.. made], Set(fields[4]));
    }
}
