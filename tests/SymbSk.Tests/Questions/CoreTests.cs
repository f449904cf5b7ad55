using static SymbSk.Tests.Questions.RandomQuestions;

namespace SymbSk.Tests.Questions;

[TestClass]
public class CoreTests
{
    [TestMethod]
    public void A_core_of_clauses_is_false_and_has_none_to_spare() => Seeds.ForEach(150, 5000, random =>
    {
        var (formula, _) = RandomFormulas.Qbf(random);
        var lines = RandomFormulas.Text(formula).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .ToLookup(line => char.IsLetter(line[0]));
        List<string> clauses = [.. lines[false], .. lines[false].Take(2), $"{random.Next(1, 4)} -{random.Next(1, 4)} 0"];
        Formula With(IEnumerable<string> names) =>
            Dimacs.Parse(string.Join('\n', lines[true].Concat(names.Select(name => clauses[int.Parse(name) - 1]))));
        HasRightCore(With, [.. Enumerable.Range(1, clauses.Count).Select(number => $"{number}")], random);
    });

    [TestMethod]
    public void A_core_of_named_conjuncts_is_false_and_has_none_to_spare() => Seeds.ForEach(150, 5000, random =>
    {
        var text = RandomFormulas.Qcir(random, prenex: random.Next(3) > 0).Text;
        var gates = text.Split('\n').Where(line => line.StartsWith('g'))
            .Select(line => (random.Next(2) == 0 ? "-" : "") + line.Split(' ')[0]);
        Formula With(IEnumerable<string> names) =>
            Formula.Parse($"{text.Replace("output(g1)", "output(all)")}all = and({string.Join(", ", names)})\n");
        HasRightCore(With, [.. gates], random);
    });

    private static void HasRightCore(Func<IEnumerable<string>, Formula> with, string[] all, Random random)
    {
        var formula = with(all);
        if (formula.Prefix.VariableCount > 14)
        {
            return;
        }

        var result = Solver.Core(formula, new() { Check = true, Evidence = true, Threads = 1, Tuning = Tunings.Draw(random) });
        Assert.AreEqual(BruteForce.Solve(formula), result.Answer, result.Reason);
        if (result.Answer == Answer.True)
        {
            Assert.IsNull(result.Members);
            return;
        }

        Assert.AreEqual(Answer.False, BruteForce.Solve(with(result.Members)));
        Assert.IsTrue(result.Members.All(spare => BruteForce.Solve(with(result.Members.Except([spare]))) == Answer.True));

        // The core's own file has the same conjuncts, so that it is its own core.
        var written = Formula.Parse(RandomFormulas.Text(result.Core));
        Assert.HasCount(result.Members.Count, Solver.Core(written, new() { Threads = 1 }).Members);
        var evidence = Stored<CoreEvidence>(result.Evidence);
        Expect.Valid(formula, evidence, Answer.False);
        RejectsOtherSets(formula, evidence, all.Length);
    }

    private static void RejectsOtherSets(Formula formula, CoreEvidence right, int count)
    {
        Rejects(formula, new CoreEvidence(right.Members[1..], right.Refutation, right.Witnesses.Skip(1)));
        Rejects(formula, new CoreEvidence(right.Members, right.Refutation, right.Witnesses.Skip(1)));
        foreach (var spare in Enumerable.Range(0, count + 1).Except(right.Members.Skip(1)).TakeLast(3))
        {
            Rejects(formula,
                new CoreEvidence([.. right.Members, spare], right.Refutation, right.Witnesses.Append(right.Witnesses.First())));
        }
    }
}
