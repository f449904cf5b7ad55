using System.Numerics;
using static SymbSk.Tests.Questions.RandomQuestions;

namespace SymbSk.Tests.Questions;

[TestClass]
public class OptimumTests
{
    [TestMethod]
    [DataRow("")]
    [DataRow("PortfolioShare")]
    [DataRow("MoveExpansionShare")]
    [DataRow("CoreGuidedShare")]
    [DataRow("ProjectionShare")]
    public void The_optimum_is_that_of_brute_force(string method) => Seeds.ForEach(100, 4000, random =>
    {
        var formula = Draw(random);
        var objective = DrawObjective(formula, ofMove: method == "CoreGuidedShare" || random.Next(2) == 0, random);
        var values = new List<BigInteger>();
        var options = For(objective) with
        {
            Check = true,
            Certificate = true,
            OnBetter = values.Add,
            Threads = method == "" ? random.Next(1, 4) : 1,
            Tuning = Alone(method, random),
        };

        var result = Solver.Optimize(formula, options);

        var expected = BestValue(formula, objective, []);
        Assert.AreEqual(expected, result.Value, result.Reason);
        Assert.AreEqual(BruteForce.Solve(formula), result.Answer, result.Reason);
        Expect.Winning(formula, result.Certificate, result.Answer);
        if (expected is not null)
        {
            Expect.Valid(formula, Stored<OptimumEvidence>(result.Evidence), result.Answer);
            Assert.AreEqual(expected, values[^1]);
            Assert.IsTrue(values.Zip(values.Skip(1)).All(pair =>
                objective.Maximizes ? pair.First < pair.Second : pair.First > pair.Second));
            Literal[] move = [.. result.Move?.Select(value => formula.VariableNamed(value.Key).Is(value.Value)) ?? []];
            Assert.AreEqual(expected, BestValue(formula, objective, move));
        }
    });

    [TestMethod]
    public void An_optimum_that_is_not_the_best_or_not_reached_is_rejected() => Seeds.ForEach(200, 4000, random =>
    {
        var formula = Draw(random);
        var objective = DrawObjective(formula, ofMove: random.Next(2) == 0, random);
        if (Solver.Optimize(formula, For(objective)).Evidence is not OptimumEvidence right)
        {
            return;
        }

        foreach (var error in new[] { -1, 1 })
        {
            Rejects(formula, new OptimumEvidence(objective, right.Value + error, right.Strategy, right.Refutation));
        }

        // The strategy of the other end really wins with its value, which is then said to be the best.
        var worst = (OptimumEvidence)Solver.Optimize(formula, For(objective with { Maximizes = !objective.Maximizes })).Evidence;
        if (worst.Value != right.Value)
        {
            Rejects(formula, new OptimumEvidence(objective, worst.Value, worst.Strategy, right.Refutation));
            Rejects(formula, new OptimumEvidence(objective, worst.Value, worst.Strategy, worst.Refutation));
        }
    });

    [TestMethod]
    public void A_weighted_sum_is_compared_as_numbers_are() => Seeds.ForEach(200, 5000, random =>
    {
        var (count, heaviest) = (random.Next(0, 12), 1 << random.Next(0, 7));
        var weights = Enumerable.Range(0, count).Select(_ => random.Next(1, heaviest + 1)).ToArray();
        var isTrue = Array.ConvertAll(weights, _ => random.Next(2) == 0);
        var expected = weights.Where((_, index) => isTrue[index]).Sum();
        var sum = new WeightedSum(new Aig(), [.. weights.Select((weight, index) => (Signal.Of(isTrue[index]), (BigInteger)weight))]);
        for (var bound = 0; bound <= sum.Total; bound++)
        {
            Signal[] word = [.. Enumerable.Range(0, (int)sum.Total.GetBitLength()).Select(place => Signal.Of((bound >> place & 1) == 1))];
            Assert.AreEqual(Signal.Of(expected <= bound), sum.AtMost(bound));
            Assert.AreEqual(Signal.Of(expected <= bound), sum.AtMost(word));
        }
    });

    private static OptimizeOptions For(Objective objective)
    {
        string[] list = [.. objective.Terms.Select(term => $"{term.Name}:{term.Weight}")];
        var options = new OptimizeOptions { Evidence = true, Threads = 1 };
        return objective.Maximizes ? options with { Maximize = list } : options with { Minimize = list };
    }

    private static Objective DrawObjective(Formula formula, bool ofMove, Random random)
    {
        var names = ofMove ? formula.OutermostBlock : formula.Variables.Where(name => !formula.IsGateBound(formula.VariableNamed(name)));
        var isPlain = random.Next(3) == 0;
        var terms = Some(names, random).DefaultIfEmpty(names.First())
            .Select(name => (name, (BigInteger)(isPlain ? 1 : random.Next(-6, 12))));
        return new Objective(Maximizes: random.Next(2) == 0, [.. terms]);
    }

    /// <summary>The best bound with which the player wins after these values, by trying every bound.</summary>
    private static BigInteger? BestValue(Formula formula, Objective objective, Literal[] played)
    {
        var terms = objective.Terms.Select(term => (formula.VariableNamed(term.Name).Index, Weight: (int)term.Weight)).ToList();
        var isUniversal = terms.TrueForAll(term =>
            formula.Prefix.OutermostLevel == 1 && formula.Prefix.Level(new Variable(term.Index)) == 1);
        var sign = objective.Maximizes ? -1 : 1;
        var range = terms.Sum(term => Math.Abs(term.Weight));
        for (var bound = -range; bound <= range; bound++)
        {
            bool IsWithin(bool[] values) => sign * terms.Sum(term => values[term.Index] ? term.Weight : 0) <= bound;
            bool Wins(bool[] values) => IsWithin(values) && BruteForce.Matrix(formula, values) != isUniversal;
            if (BruteForce.IsTrueAfter(formula, played, values => Wins(values) != isUniversal) != isUniversal)
            {
                return sign * bound;
            }
        }

        return null;
    }
}
