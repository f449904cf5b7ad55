using SymbSk.Solving.Engines.Symbolic;

namespace SymbSk.Tests.Solving;

[TestClass]
public class PartialEquivalenceTests
{
    [TestMethod]
    public void An_equivalence_of_one_scenario_is_substituted_there_and_undone_as_a_choice()
    {
        // Where 1 holds, 2 and 3 are equivalent.
        var formula = Formula.Parse("p cnf 5 4\na 1 0\ne 2 3 4 5 0\n-1 -2 3 0\n-1 2 -3 0\n3 4 5 0\n-1 -3 -4 -5 0\n");
        var rules = Substituted(formula, Budget.Unlimited);
        var where = rules.Formula.Kernel.Literal(0, true);
        var clauses = rules.Formula.Clauses.Select(clause =>
            $"{string.Join(' ', clause.Literals.Select(formula.Names.Text))} on {(clause.Set == where ? "1" : "-1")}");
        CollectionAssert.AreEquivalent(new[] { "2 4 5 on 1", "3 4 5 on -1", "-2 -4 -5 on 1" }, clauses.ToArray());
        Expect.SoundLog(formula, Finish(rules), Answer.True);
    }

    [TestMethod]
    public void Substituting_along_cycles_keeps_the_answer_and_the_strategy()
    {
        var (direct, longer) = (0L, 0L);
        Seeds.ForEach(1500, 50_000, random =>
        {
            var formula = WithCycles(random);
            var budget = random.Next(2) == 0 ? Tunings.Budget(random) : Budget.Unlimited;
            var rules = Substituted(formula, budget);
            var count = budget.TakeCounts().GetValueOrDefault("partialEquivalences");
            var log = rules.Formula.Log;
            (direct, longer) = (direct + count, longer + Enumerable.Range(0, log.Count).Count(step => log[step].Premises.Length == 3));
            Expect.SoundLog(formula, Finish(rules), BruteForce.Solve(formula));
        });
        Assert.IsGreaterThan(500, direct);
        Assert.IsGreaterThan(20, longer);
    }

    private static Rules Substituted(Formula formula, Budget budget)
    {
        var rules = new Rules(formula.Cnf, keepLog: true, budget);
        rules.Formula.Effort = Effort.Complete(0, budget.Tuning);
        var rule = new PartialEquivalences(rules.Formula);
        while (!rules.Formula.IsRefuted && rule.Step())
        {
        }

        return rules;
    }

    private static InferenceLog Finish(Rules rules)
    {
        while (rules.Answer == Answer.Unknown)
        {
            rules.Deepen();
        }

        rules.Formula.Log.Ending = new Strategy(rules.Answer);
        return rules.Formula.Log;
    }

    /// <summary>Three universals and five existentials, with cycles of implications that each hold under a universal literal.</summary>
    private static Formula WithCycles(Random random)
    {
        int Signed(int variable) => random.Next(2) == 0 ? variable : -variable;
        int[] own = [4, 5, 6, 7, 8];
        var prefix = random.Next(3) == 0
            ? "a 1 2 3 0\n" + string.Concat(
                own.Select(variable => $"d {variable} {string.Join(' ', own[..3].Select(u => u - 3).Where(_ => random.Next(4) > 0))} 0\n"))
            : "a 1 0\ne 4 0\na 2 0\ne 5 6 0\na 3 0\ne 7 8 0\n";
        var text = prefix;
        for (var cycles = random.Next(1, 3); cycles > 0; cycles--)
        {
            int[] cycle = [.. own.OrderBy(_ => random.Next()).Take(random.Next(2, 5)).Select(Signed)];
            text += string.Concat(cycle.Select((from, at) => $"{Signed(random.Next(1, 4))} {-from} {cycle[(at + 1) % cycle.Length]} 0\n"));
        }

        for (var clauses = random.Next(2, 9); clauses > 0; clauses--)
        {
            text += $"{Signed(random.Next(4, 9))} {Signed(random.Next(1, 9))} {Signed(random.Next(1, 9))} 0\n";
        }

        return Dimacs.Parse(text);
    }
}
