using SymbSk.Solving.Engines.Diagrams;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

[TestClass]
public class BoundsTests
{
    private const int Latches = 3;

    [TestMethod]
    public void Whatever_the_bounds_decide_agrees_with_brute_force()
    {
        var answers = new List<Answer?>();
        Seeds.ForEach(1500, 30_000, random =>
        {
            var (formula, answer) = RandomFormulas.Dqbf(random);
            View view = random.Next(2) == 0 ? View.AsRead(formula) : new GatesView(View.AsRead(formula), Budget.Unlimited);
            answers.Add(view.Prefix.HasDependencySets ? Solve(view, answer, Tunings.Budget(random), random) : null);
        });
        Assert.IsGreaterThan(100, answers.Count(answer => answer == Answer.True));
        Assert.IsGreaterThan(100, answers.Count(answer => answer == Answer.False));
    }

    [TestMethod]
    public void Every_safety_game_is_decided_as_its_fixed_point_says()
    {
        var answers = new HashSet<Answer?>();
        Seeds.ForEach(200, 5000, random =>
        {
            // A move is a state, the opponent's bit and the controller's bit, from the lowest bit up.
            var next = Enumerable.Range(0, 4 << Latches).Select(_ => random.Next(1 << Latches)).ToArray();
            var isSafe = Array.ConvertAll(next, _ => random.Next(4) > 0);
            var winning = Enumerable.Range(0, 1 << Latches).ToHashSet();
            bool Survives(int move) => isSafe[move] && winning.Contains(next[move]);
            bool HasReply(int position) => Survives(position) || Survives(position + (2 << Latches));
            while (winning.Where(state => !HasReply(state) || !HasReply(state + (1 << Latches))).ToList() is { Count: > 0 } lost)
            {
                winning.ExceptWith(lost);
            }

            answers.Add(Solve(View.AsRead(Game(next, isSafe)), Answers.Of(winning.Contains(0)), Tunings.Budget(random), random));
        });
        CollectionAssert.AreEquivalent(new Answer?[] { Answer.True, Answer.False }, answers.ToArray());
    }

    private static Answer? Solve(View view, Answer expected, Budget budget, Random random)
    {
        if (new BoundsEngine().Solve(view, Tunings.Turn(budget)) is not { } own)
        {
            return null;
        }

        var (formula, verdict) = (view.Input.Formula, view.LiftToInput(own));
        Assert.AreEqual(expected, verdict.Answer);
        Expect.Evident(formula, verdict, random);
        return expected;
    }

    /// <summary>Two existentials are one winning region, which one reads at the state and the other at its successor.</summary>
    private static Formula Game(int[] next, bool[] isSafe)
    {
        var aig = new Aig();
        Variable[] variables = [.. Enumerable.Range(0, (2 * Latches) + 4).Select(index => new Variable(index))];
        var inputs = Array.ConvertAll(variables, aig.Input);
        var (move, successor, wins, winsNext) = (inputs[..(Latches + 2)], inputs[(Latches + 2)..^2], inputs[^2], inputs[^1]);
        Signal Table(Func<int, bool> value) => aig.Any([.. Enumerable.Range(0, next.Length).Where(value)
            .Select(point => aig.All([.. move.Select((bit, at) => bit ^ ((point >> at & 1) == 0))]))]);
        Signal SuccessorIs(Func<int, Signal> bit) => aig.All([.. successor.Select((own, at) => ~aig.Xor(own, bit(at)))]);
        var matrix = aig.All(
        [
            aig.Or(aig.Any(move.AsSpan(0, Latches)), wins),
            aig.Or(~SuccessorIs(at => move[at]), ~aig.Xor(wins, winsNext)),
            aig.Or(~wins, Table(point => isSafe[point])),
            aig.Any([~wins, ~SuccessorIs(at => Table(point => (next[point] >> at & 1) == 1)), winsNext]),
        ]);
        var sets = new Variable[variables.Length][];
        (sets[Latches + 1], sets[^2], sets[^1]) = (variables[..(Latches + 1)], variables[..Latches], variables[(Latches + 2)..^2]);
        return new Formula(new Circuit(Prefix.FromDependencies(sets), aig, matrix), Names.Counting(variables.Length));
    }
}
