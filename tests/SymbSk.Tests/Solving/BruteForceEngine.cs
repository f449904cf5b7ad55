using SymbSk.Solving.Engines;
using SymbSk.Solving.Views;

namespace SymbSk.Tests.Solving;

/// <summary>A whole engine, and the manual's example of one: it tries every play.</summary>
internal sealed class BruteForceEngine : IEngine
{
    private static readonly Counter Plays = new("plays");

    public string Name => "brute force";

    public Yields Gives { get; init; } = Yields.Answer | Yields.Strategy;

    public bool Accepts(View view, Tuning tuning) => view.Prefix is { HasDependencySets: false, VariableCount: <= 16 };

    public Verdict Solve(View view, Turn turn)
    {
        var (order, values) = (view.Prefix.Variables.ToArray(), new bool[view.Prefix.VariableCount]);

        // Who wins once the variables before this depth have their values.
        Answer Winner(int depth, Budget budget)
        {
            if (depth == order.Length)
            {
                budget.Spend(1);
                budget.Count(Plays);
                return Answers.Of(BruteForce.Matrix(view.Formula, values));
            }

            values[order[depth].Index] = false;
            if (Winner(depth + 1, budget) == view.Prefix.Owner(order[depth]))
            {
                return view.Prefix.Owner(order[depth]);
            }

            values[order[depth].Index] = true;
            return Winner(depth + 1, budget);
        }

        // Follows every move of the opponent, and makes each of the winner's variables true where that wins.
        Strategy Record(Strategy strategy, int depth, Signal reached, Budget budget)
        {
            foreach (var value in depth < order.Length ? new[] { false, true } : [])
            {
                var move = order[depth].Is(value);
                values[move.Index] = value;
                if (view.Prefix.Owner(move.Variable) != strategy.Answer)
                {
                    Record(strategy, depth + 1, strategy.Aig.And(reached, strategy.Aig.Input(move)), budget);
                }
                else if (Winner(depth + 1, budget) == strategy.Answer)
                {
                    strategy[move.Variable] = strategy.Aig.Or(strategy[move.Variable], value ? reached : Signal.False);
                    return Record(strategy, depth + 1, reached, budget);
                }
            }

            return strategy;
        }

        var answer = Winner(0, turn.Budget);
        return new Verdict(answer) { Strategy = later => Record(new Strategy(answer), 0, Signal.True, later) };
    }
}
