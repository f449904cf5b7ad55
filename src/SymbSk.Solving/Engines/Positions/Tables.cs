using System.Numerics;
using SymbSk.Bdd;
using SymbSk.Recovery.Positions;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// The strategy of a finished search. It follows the results from the start, which gives the positions that the winner can be
/// brought to, and its move in each. No other position matters, so a small decision tree over the signals holds each stage's.
/// </summary>
/// <remarks>
/// A result that rests on few signals stands for very many positions. Once those outnumber the gates that the results themselves
/// would take, the remaining stages get a decision list instead: play as the first result says that the position agrees with.
/// </remarks>
internal sealed class Tables(Unrolling game, Signal[][] cuts, PositionSearch search, Answer winner, Budget budget)
{
    /// <summary>The positions that a tree's next test is chosen by.</summary>
    private const int Sample = 256;

    private static readonly Counter Reached = new("strategyPositions");

    /// <summary>Completes a strategy that has only its lemmas so far.</summary>
    public Strategy Build(Strategy strategy)
    {
        var (moves, positions, results) = (new Dictionary<Variable, Signal>(), new PositionSet(0), new List<int> { 0 });
        positions.Add([]);
        var mostPositions = budget[Tunables.ListedPositions]
            + search.Results.Skip(1).Zip(cuts).Sum(pair => (long)pair.First.Count * pair.Second.Length);
        for (var stage = 0; stage < cuts.Length && positions.Count > 0; stage++)
        {
            if (IsWinners(stage))
            {
                budget.Count(Reached, positions.Count);
                var variables = game.Stages[stage].Variables;
                var tree = new Tree(game.Aig, cuts[stage - 1], positions, results.ConvertAll(search.Results[stage].Move), budget);
                var functions = tree.Grow([.. Enumerable.Range(0, positions.Count)], game.Stages[stage]);
                Array.ForEach([.. variables.Zip(functions)], pair => moves[pair.First] = pair.Second);
            }

            if (Advance(stage, positions, results, mostPositions) is not { } next)
            {
                AddDecisionLists(stage, results, moves);
                break;
            }

            (positions, results) = next;
        }

        return game.Complete(strategy, moves);
    }

    private static bool IsSet(ReadOnlySpan<ulong> words, int index) => (words[index / 64] >> index & 1) == 1;

    private bool IsWinners(int stage) => game.Stages[stage] is { Variables: [_, ..] } own && own.Mover == winner;

    /// <summary>For the stages after this one, from the results that follow those in force here.</summary>
    private void AddDecisionLists(int stage, List<int> results, Dictionary<Variable, Signal> moves)
    {
        var inForce = results.ToHashSet();
        while (++stage < cuts.Length)
        {
            var followers = new HashSet<int>();
            foreach (var result in inForce)
            {
                followers.UnionWith(search.Results[stage - 1].Followers(result).ToArray());
            }

            inForce = followers;
            if (IsWinners(stage))
            {
                AddDecisionList(stage, inForce, moves);
            }
        }
    }

    private void AddDecisionList(int stage, HashSet<int> results, Dictionary<Variable, Signal> moves)
    {
        var (aig, signals, own) = (game.Aig, cuts[stage - 1], search.Results[stage]);
        foreach (var result in results)
        {
            budget.Spend(4 * signals.Length);
            var agrees = Signal.True;
            for (var index = 0; index < signals.Length; index++)
            {
                if (IsSet(own.Mask(result), index))
                {
                    agrees = aig.And(agrees, signals[index] ^ !IsSet(own.Position(result), index));
                }
            }

            foreach (var (bit, variable) in game.Stages[stage].Variables.Index())
            {
                var value = Signal.Of(game.Stages[stage].ValueIn(own.Move(result), bit));
                moves[variable] = moves.TryGetValue(variable, out var otherwise) ? aig.Ite(agrees, value, otherwise) : value;
            }
        }
    }

    /// <summary>The next stage's positions, each with its result, or null if there are too many.</summary>
    private (PositionSet Positions, List<int> Results)? Advance(int stage, PositionSet positions, List<int> results, long mostPositions)
    {
        var (ply, own, next) = (search.Plies[stage], search.Results[stage], search.Results[stage + 1]);
        var (reached, followed) = (new PositionSet(ply.Signals), new List<int>());
        for (var index = 0; index < positions.Count; index++)
        {
            if (own.Followers(results[index]) is not [_, ..] followers)
            {
                continue;
            }

            if (reached.Count > mostPositions)
            {
                return null;
            }

            budget.Spend(16 + (ply.Size / 8));
            ply.Evaluate(positions[index]);
            ply.Spread();
            var open = (ply.Mover == winner ? 1UL << own.Move(results[index]) : ply.Lanes) & ~ply.Ends(winner);
            foreach (var follower in followers)
            {
                var lanes = ply.Matching(open, next.Position(follower), next.Mask(follower));
                for (open &= ~lanes; lanes != 0; lanes &= lanes - 1)
                {
                    if (reached.Add(ply.Successor(BitOperations.TrailingZeroCount(lanes))) == followed.Count)
                    {
                        followed.Add(follower);
                    }
                }
            }
        }

        return (reached, followed);
    }

    private sealed class Tree(Aig aig, Signal[] signals, PositionSet positions, List<int> moves, Budget budget)
    {
        private static readonly double[] Weights =
            [.. Enumerable.Range(0, Sample + 1).Select(count => count * Math.Log(Math.Max(1, count)))];

        /// <summary>A function for each variable of the move that is right on these positions.</summary>
        public Signal[] Grow(Span<int> members, Stage stage)
        {
            DeepStack.Guard();
            var (move, other) = (moves[members[0]], 1);
            while (other < members.Length && moves[members[other]] == move)
            {
                other++;
            }

            if (other == members.Length)
            {
                return [.. stage.Variables.Select((_, place) => Signal.Of(stage.ValueIn(move, place)))];
            }

            // With two different moves in the sample, some signal tells its positions apart.
            (members[1], members[other]) = (members[other], members[1]);
            var (test, count) = (BestTest(members), 0);
            for (var index = 0; index < members.Length; index++)
            {
                if (IsSet(positions[members[index]], test))
                {
                    (members[count], members[index]) = (members[index], members[count]);
                    count++;
                }
            }

            budget.Spend(members.Length + signals.Length);
            var (then, otherwise) = (Grow(members[..count], stage), Grow(members[count..], stage));
            return [.. then.Zip(otherwise, (a, b) => aig.Ite(signals[test], a, b))];
        }

        /// <summary>The signal that leaves the least entropy in the moves of a sample.</summary>
        private int BestTest(Span<int> members)
        {
            var (size, kinds) = (Math.Min(Sample, members.Length), new List<int>());
            var (totals, ones) = (new List<int>(), new List<int[]>());
            for (var index = 0; index < size; index++)
            {
                var member = members[index < 2 ? index : (int)((long)index * members.Length / size)];
                if (!kinds.Contains(moves[member]))
                {
                    kinds.Add(moves[member]);
                    totals.Add(0);
                    ones.Add(new int[signals.Length]);
                }

                var kind = kinds.IndexOf(moves[member]);
                totals[kind]++;
                for (var word = 0; word < positions.Words; word++)
                {
                    for (var bits = positions[member][word]; bits != 0; bits &= bits - 1)
                    {
                        ones[kind][(64 * word) + BitOperations.TrailingZeroCount(bits)]++;
                    }
                }
            }

            var (best, least) = (-1, double.MaxValue);
            for (var signal = 0; signal < signals.Length; signal++)
            {
                var (set, entropy) = (0, 0.0);
                for (var kind = 0; kind < kinds.Count; kind++)
                {
                    set += ones[kind][signal];
                    entropy -= Weights[ones[kind][signal]] + Weights[totals[kind] - ones[kind][signal]];
                }

                entropy += Weights[set] + Weights[size - set];
                (best, least) = set > 0 && set < size && entropy < least ? (signal, entropy) : (best, least);
            }

            return best;
        }
    }
}
