using SymbSk.Solving.Copying;

namespace SymbSk.Tests.Solving;

[TestClass]
public class CopyingTests
{
    private static readonly Tuning Generous = Tuning.Parse("CopyingWork=100000000,CopyingWorkPerGate=100000");

    [TestMethod]
    public void A_strategy_that_copies_is_found_just_where_there_is_one()
    {
        var (withCopies, without) = (0, 0);
        Seeds.ForEach(1500, 30_000, random =>
        {
            var formula = Small(random);
            var answer = BruteForce.Solve(formula);
            var found = Padded(Solver.Solve(formula, OneThread with { Engine = Engine.Expansion }).Certificate.ToCircuit(), formula);
            if (found is not null)
            {
                var certificate = CircuitCertificate.Of(formula, CopySearch.Simplest(formula, found, new Budget(Generous, default)));
                Expect.Winning(formula, certificate, answer);
                var exists = Copies(formula, answer).Any(copying => BruteForce.Wins(formula, CircuitCertificate.Of(formula, copying)));
                Assert.AreEqual(exists, certificate.Gates.Count == 0);
                (withCopies, without) = (withCopies + (exists ? 1 : 0), without + (exists ? 0 : 1));
            }
        });
        Assert.IsGreaterThan(500, withCopies);
        Assert.IsGreaterThan(50, without);
    }

    [TestMethod]
    public void What_takes_an_engines_place_wins_for_clauses_and_dependency_sets_too() => Seeds.ForEach(500, 20_000, random =>
    {
        var (formula, answer) = random.Next(2) == 0 ? RandomFormulas.Dqbf(random) : StructuredFormulas.Layered(random);
        if (formula.Prefix.HasFunctions(answer))
        {
            var found = Solver.Solve(formula, OneThread with { Engine = Engine.Bdd }).Certificate.ToCircuit().ToStrategy(formula);
            Expect.Winning(formula, CircuitCertificate.Of(formula, CopySearch.Simplest(formula, found, Tunings.Budget(random))), answer);
        }
    });

    [TestMethod]
    public void Equal_sums_are_won_by_copying_whatever_strategy_came_first()
    {
        const int Width = 12;
        var aig = new Aig();
        Signal[] Sum(int first)
        {
            var (bits, carry) = (new Signal[Width], Signal.False);
            for (var index = 0; index < Width; index++)
            {
                var (left, right) = (aig.Input(new Variable(first + index)), aig.Input(new Variable(first + Width + index)));
                bits[index] = aig.Xor(aig.Xor(left, right), carry);
                carry = aig.Ite(aig.Xor(left, right), carry, left);
            }

            return bits;
        }

        var agree = aig.All([.. Sum(0).Zip(Sum(2 * Width), (left, right) => ~aig.Xor(left, right))]);
        var prefix = new Prefix([.. Enumerable.Range(0, 4 * Width).Select(index => index < 2 * Width ? 1 : 2)]);
        var formula = new Formula(new Circuit(prefix, aig, agree), Names.Counting(4 * Width));
        var found = Solver.Solve(formula, OneThread with { Engine = Engine.Bdd }).Certificate.ToCircuit();
        Assert.IsNotEmpty(found.Gates);
        var simplest = CircuitCertificate.Of(formula, CopySearch.Simplest(formula, found.ToStrategy(formula), Budget.Unlimited));
        Expect.Valid(formula, simplest, Answer.True);
        Assert.IsEmpty(simplest.Gates);
    }

    /// <summary>Each player has three variables, and the matrix is a random function of them.</summary>
    private static Formula Small(Random random)
    {
        var aig = new Aig();
        Signal Gate(int depth) => (depth == 0 ? aig.Input(new Variable(random.Next(6)))
            : random.Next(2) == 0 ? aig.Xor(Gate(depth - 1), Gate(depth - 1))
            : aig.And(Gate(depth - 1), Gate(depth - 1))) ^ (random.Next(2) == 0);
        int[][] prefixes = [[1, 1, 1, 2, 2, 2], [0, 0, 0, 1, 1, 1], [1, 1, 2, 3, 4, 4], [0, 0, 1, 2, 3, 3]];
        return new Formula(new Circuit(new Prefix(prefixes[random.Next(4)]), aig, Gate(random.Next(2, 4))), Names.Counting(6));
    }

    /// <summary>The same functions with gates that do nothing, or null if no variable sees two others.</summary>
    private static Strategy Padded(CircuitCertificate certificate, Formula formula)
    {
        var strategy = certificate.ToStrategy(formula);
        var (aig, prefix) = (strategy.Aig, formula.Prefix);
        foreach (var own in prefix.Owned(strategy.Answer))
        {
            if (prefix.Owned(strategy.Answer.Opposite()).Where(other => prefix.Sees(own, other)).Select(aig.Input)
                .ToArray() is [var a, var b, ..])
            {
                var never = aig.Xor(aig.Xor(aig.And(a, b), aig.And(a, ~b)), a);
                strategy[own] = aig.Xor(strategy[own], never);
                Assert.IsTrue(aig.IsGate(strategy[own]));
                return strategy;
            }
        }

        return null;
    }

    /// <summary>Every strategy of constants, copies and negated copies.</summary>
    private static IEnumerable<Strategy> Copies(Formula formula, Answer winner)
    {
        var (aig, prefix) = (new Aig(), formula.Prefix);
        IEnumerable<Signal[]> choices = [[]];
        foreach (var own in prefix.Owned(winner))
        {
            Signal[] plain = [Signal.False, .. prefix.Owned(winner.Opposite()).Where(other => prefix.Sees(own, other)).Select(aig.Input)];
            choices =
                choices.SelectMany(earlier => plain.SelectMany(signal => new Signal[][] { [.. earlier, signal], [.. earlier, ~signal] }));
        }

        foreach (var choice in choices)
        {
            var strategy = new Strategy(winner, aig);
            prefix.Owned(winner).Zip(choice).ToList().ForEach(pair => strategy[pair.First] = pair.Second);
            yield return strategy;
        }
    }
}
