using System.Numerics;
using SymbSk.Bdd;
using SymbSk.Recovery.Positions;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// Depth-first search over the stages, which decides each position once, however it is reached. A result also names the
/// signals that it rests on. So when Black's answer to one move of White's uses four squares, it answers all moves elsewhere
/// too, and only those four are searched.
/// </summary>
internal sealed class PositionSearch
{
    private const int Unfinished = -1;

    private static readonly Counter Searched = new("positions");
    private static readonly Counter Reused = new("reusedPositions");

    private readonly Budget budget;

    /// <summary>For each stage. Those of one player and width share theirs.</summary>
    private readonly MoveOrder[] orders;
    private long metAgain;
    private long searched;
    private long restartAt;

    public PositionSearch(Unrolling game, Signal[][] cuts, Budget budget)
    {
        this.budget = budget;
        Plies = [.. game.Stages.Select((stage, index) => new Ply(game.Aig, stage, index == 0 ? [] : cuts[index - 1], cuts[index]))];
        Results = [.. cuts.Select(cut => cut.Length).Prepend(0)
            .Select(signals => new TranspositionTable(signals, budget[Tunables.RecentResults]))];
        var shared = new Dictionary<(Answer, ulong), MoveOrder>();
        orders = Array.ConvertAll(Plies, ply => shared.GetOrAdd((ply.Mover, ply.Lanes), () => new MoveOrder()));
    }

    /// <summary>Told once, when it is clear that plays meet in positions.</summary>
    public Action? OnPositionsMeet { get; init; }

    public Ply[] Plies { get; }

    /// <summary>For each stage, and none after the last.</summary>
    public TranspositionTable[] Results { get; }

    /// <summary>The winner. Its proof starts at result 0 of stage 0.</summary>
    public Answer Solve()
    {
        // The first moves are chosen before anything is learned, and a bad one takes long to refute. A restart keeps all results.
        restartAt = budget[Tunables.FirstPositions];
        while (Search(0, [], 0) == Unfinished)
        {
            restartAt = budget[Tunables.RestartGrowth] * searched;
        }

        return Results[0].Winner(0);
    }

    /// <summary>The result of the position, to which this move has led.</summary>
    private int Search(int stage, ReadOnlySpan<ulong> position, int previous)
    {
        DeepStack.Guard();
        var (ply, next, order) = (Plies[stage], Results[stage + 1], orders[stage]);
        searched++;
        budget.Spend(64 + (ply.Size / 3));
        budget.Count(Searched);
        ply.Evaluate(position);
        if (ply.Ends(ply.Mover) is var wins and not 0)
        {
            return Win(stage, position, order.Best(wins, previous), -1);
        }

        // A move that loses at once stays uncovered, since a result may explain its loss with fewer signals.
        var replies = new Replies { Uncovered = ply.Lanes };
        var going = ply.Lanes & ~ply.Ends(ply.Mover.Opposite());
        if (going != 0)
        {
            ply.Spread();
        }

        for (var lanes = going; lanes != 0; lanes &= lanes - 1)
        {
            next.Prefetch(ply.Successor(BitOperations.TrailingZeroCount(lanes)));
        }

        for (var lanes = going; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            if ((replies.Uncovered >> lane & 1) != 0 && next.Find(ply.Successor(lane)) is >= 0 and var result)
            {
                budget.Count(Reused);
                if (++metAgain == budget[Tunables.MeetingPositions])
                {
                    OnPositionsMeet?.Invoke();
                }

                if (next.Winner(result) == ply.Mover)
                {
                    return Win(stage, position, lane, result);
                }

                replies.Cover(ply, next, result);
            }
        }

        for (var place = 0; place < next.Recent.Length && (going & replies.Uncovered) != 0; place++)
        {
            var result = next.Recent[place];
            if (ply.Matching(going & replies.Uncovered, next.Position(result), next.Mask(result)) is var lanes and not 0)
            {
                budget.Count(Reused);
                next.Promote(place);
                if (next.Winner(result) == ply.Mover)
                {
                    return Win(stage, position, order.Best(lanes, previous), result);
                }

                replies.Cover(ply, next, result);
            }
        }

        var candidates = going & replies.Uncovered;
        while ((going & replies.Uncovered) != 0)
        {
            var (lane, before) = (order.Best(going & replies.Uncovered, previous), searched);
            var result = searched > restartAt ? Unfinished : Search(stage + 1, ply.Successor(lane), lane);
            if (result == Unfinished)
            {
                return Unfinished;
            }

            if (next.Winner(result) == ply.Mover)
            {
                order.Learn(candidates, previous, lane, searched - before);
                return Win(stage, position, lane, result);
            }

            replies.Cover(ply, next, result);
        }

        return Lose(stage, position, ref replies);
    }

    /// <summary>The move wins by a result of the next stage, or at once if that is -1.</summary>
    private int Win(int stage, ReadOnlySpan<ulong> position, int lane, int follower)
    {
        var (ply, move) = (Plies[stage], 1UL << lane);
        var result = Results[stage].Add(position, ply.Mover, lane, follower < 0 ? [] : [follower]);
        ply.Need(move, follower < 0 ? [] : Results[stage + 1].Mask(follower));
        ply.Explain(ply.Mover, ended: follower < 0 ? move : 0, going: follower < 0 ? 0 : move, Results[stage].Mask(result));
        return result;
    }

    private int Lose(int stage, ReadOnlySpan<ulong> position, ref Replies replies)
    {
        var (ply, winner) = (Plies[stage], Plies[stage].Mover.Opposite());
        var result = Results[stage].Add(position, winner, 0, replies.Results[..replies.Count]);
        for (var index = 0; index < replies.Count; index++)
        {
            ply.Need(replies.Lanes[index], Results[stage + 1].Mask(replies.Results[index]));
        }

        ply.Explain(winner, ended: replies.Uncovered, going: ply.Lanes & ~replies.Uncovered, Results[stage].Mask(result));
        return result;
    }

    [System.Runtime.CompilerServices.InlineArray(64)]
    private struct PerMove<T>
    {
        private T first;
    }

    /// <summary>The results that have refuted some of the mover's moves so far, and which moves.</summary>
    private struct Replies
    {
        public PerMove<int> Results;
        public PerMove<ulong> Lanes;
        public int Count;
        public ulong Uncovered;

        public void Cover(Ply ply, TranspositionTable next, int result)
        {
            (Results[Count], Lanes[Count]) = (result, ply.Matching(Uncovered, next.Position(result), next.Mask(result)));
            Uncovered &= ~Lanes[Count++];
        }
    }
}
