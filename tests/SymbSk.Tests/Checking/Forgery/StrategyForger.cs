using SymbSk.Bdd;
using static SymbSk.Tests.Checking.Forgery.Scenarios;

namespace SymbSk.Tests.Checking.Forgery;

/// <summary>
/// Strategies for the side that loses. Each replies as well as it can to the opponent's whole play, and then either
/// keeps peeking, or is cut down to what it may see, or leaves a gap or a contradiction where it would have to peek.
/// </summary>
internal static class StrategyForger
{
    public static Forest Forge(Random random, Formula formula, Answer claim)
    {
        var (own, opposing) = (formula.Prefix.Owned(claim).ToArray(), formula.Prefix.Owned(claim.Opposite()).ToArray());
        var manager = new BddManager(16);
        Diagram[] inputs = [.. opposing.Select((_, index) => manager.Variable(index))];
        var positive = Array.ConvertAll(own, _ => manager.False);
        for (var play = 0; play < 1 << opposing.Length; play++)
        {
            var cube = inputs.Select((input, bit) => Has(play, bit) ? input : ~input).Aggregate(manager.True, (all, one) => all & one);
            var reply = Enumerable.Range(0, 1 << own.Length).FirstOrDefault(reply => Wins(play, reply));
            positive = [.. positive.Select((function, bit) => Has(reply, bit) ? function | cube : function)];
        }

        var (negative, manner) = (Array.ConvertAll(positive, function => ~function), random.Next(4));
        foreach (var (index, variable) in own.Index().Where(_ => manner > 0))
        {
            foreach (var hidden in Enumerable.Range(0, inputs.Length).Where(input => !formula.Prefix.Sees(variable, opposing[input])))
            {
                Diagram Blind(Diagram function, bool isGenerous)
                {
                    var low = function.Compose(new Dictionary<int, Diagram> { [hidden] = manager.False });
                    var high = function.Compose(new Dictionary<int, Diagram> { [hidden] = manager.True });
                    return isGenerous ? low | high : low & high;
                }

                (positive[index], negative[index]) = (Blind(positive[index], manner > 1), Blind(negative[index], manner > 2));
            }
        }

        string[] Names(Variable[] variables) => Array.ConvertAll(variables, variable => formula.Names[variable]);
        return new Forest(claim, Names(opposing), Names(own), manager, positive, negative);

        bool Wins(int play, int reply) => (claim == Answer.True) == BruteForce.Matrix(formula, [.. Enumerable
            .Range(0, formula.Prefix.VariableCount).Select(index => new Variable(index))
            .Select(variable => own.Contains(variable) ? Has(reply, own.IndexOf(variable)) : Has(play, opposing.IndexOf(variable)))]);
    }

    public static void Run(Random random, Tally tally)
    {
        var formula = Tiny(random, isDqbf: random.OneIn(3));
        var (answer, claim) = (BruteForce.Solve(formula), Answers.Of(random.OneIn(2)));
        var subject = random.OneIn(3) ? new Formula(formula.Circuit, formula.Names) : formula;
        var forest = Forge(random, formula, claim);
        foreach (var certificate in new Certificate[] { forest, forest.ToCircuit() })
        {
            var isValid = Checker.Check(subject, certificate).Validity == Validity.Valid;
            Assert.IsTrue(!isValid || (claim == answer && BruteForce.Wins(formula, certificate)));
            tally.Unjustified += claim != answer ? 1 : 0;
            tally.Accepted += isValid ? 1 : 0;
        }
    }

    /// <summary>Gives every part of a split the wrong side's strategy. The merged answer must not be the wrong one.</summary>
    public static void Merge(Random random, Tally tally)
    {
        using var job = new Scratch();
        var formula = Tiny(random, isDqbf: false);
        var (answer, isHonest) = (BruteForce.Solve(formula), random.OneIn(4));
        formula.Save(job["f.qdimacs"]);
        foreach (var path in job.Run("split @f.qdimacs @parts --parts 2").Out.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var part = Formula.Read(path);
            (isHonest ? Solver.Solve(part, OneThread).Certificate : Forge(random, part, answer.Opposite())).Save(
                Path.ChangeExtension(path, ".aig"));
        }

        var exit = job.Run("merge @f.qdimacs @parts").Exit;
        Assert.AreEqual(!isHonest ? 2 : answer == Answer.True ? 10 : 20, exit);
        tally.Unjustified += isHonest ? 0 : 1;
        tally.Accepted += isHonest ? 1 : 0;
    }
}
