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
        Lessons = [.. cuts.Select(cut => cut.Length).Prepend(0).Select(signals => new Lessons(signals, budget[Tunables.RecentLessons]))];
        var shared = new Dictionary<(Answer, ulong), MoveOrder>();
        orders = Array.ConvertAll(Plies, ply => shared.GetOrAdd((ply.Mover, ply.Lanes), () => new MoveOrder()));
    }

    /// <summary>Told once, when it is clear that plays meet in positions.</summary>
    public Action? OnPositionsMeet { get; init; }

    public Ply[] Plies { get; }

    /// <summary>For each stage, and none after the last.</summary>
    public Lessons[] Lessons { get; }

    /// <summary>The winner. Its proof starts at lesson 0 of stage 0.</summary>
    public Answer Solve()
    {
        // The first moves are chosen before anything is learned, and a bad one takes long to refute. A restart keeps all lessons.
        restartAt = budget[Tunables.FirstPositions];
        while (Search(0, [], 0) == Unfinished)
        {
            restartAt = budget[Tunables.RestartGrowth] * searched;
        }

        return Lessons[0].Winner(0);
    }

    /// <summary>The lesson of the position, to which this move has led.</summary>
    private int Search(int stage, ReadOnlySpan<ulong> position, int previous)
    {
        DeepStack.Guard();
        var (ply, next, order) = (Plies[stage], Lessons[stage + 1], orders[stage]);
        searched++;
        budget.Spend(64 + (ply.Size / 3));
        budget.Count(Searched);
        ply.Evaluate(position);
        if (ply.Ends(ply.Mover) is var wins and not 0)
        {
            return Win(stage, position, order.Best(wins, previous), -1);
        }

        // A move that loses at once stays uncovered, since a lesson may explain its loss with fewer signals.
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
            if ((replies.Uncovered >> lane & 1) != 0 && next.Find(ply.Successor(lane)) is >= 0 and var lesson)
            {
                budget.Count(Reused);
                if (++metAgain == budget[Tunables.MeetingPositions])
                {
                    OnPositionsMeet?.Invoke();
                }

                if (next.Winner(lesson) == ply.Mover)
                {
                    return Win(stage, position, lane, lesson);
                }

                replies.Cover(ply, next, lesson);
            }
        }

        for (var place = 0; place < next.Recent.Length && (going & replies.Uncovered) != 0; place++)
        {
            var lesson = next.Recent[place];
            if (ply.Matching(going & replies.Uncovered, next.Position(lesson), next.Mask(lesson)) is var lanes and not 0)
            {
                budget.Count(Reused);
                next.Promote(place);
                if (next.Winner(lesson) == ply.Mover)
                {
                    return Win(stage, position, order.Best(lanes, previous), lesson);
                }

                replies.Cover(ply, next, lesson);
            }
        }

        var candidates = going & replies.Uncovered;
        while ((going & replies.Uncovered) != 0)
        {
            var (lane, before) = (order.Best(going & replies.Uncovered, previous), searched);
            var lesson = searched > restartAt ? Unfinished : Search(stage + 1, ply.Successor(lane), lane);
            if (lesson == Unfinished)
            {
                return Unfinished;
            }

            if (next.Winner(lesson) == ply.Mover)
            {
                order.Learn(candidates, previous, lane, searched - before);
                return Win(stage, position, lane, lesson);
            }

            replies.Cover(ply, next, lesson);
        }

        return Lose(stage, position, ref replies);
    }

    /// <summary>The move wins by a lesson of the next stage, or at once if that is -1.</summary>
    private int Win(int stage, ReadOnlySpan<ulong> position, int lane, int follower)
    {
        var (ply, move) = (Plies[stage], 1UL << lane);
        var lesson = Lessons[stage].Add(position, ply.Mover, lane, follower < 0 ? [] : [follower]);
        ply.Need(move, follower < 0 ? [] : Lessons[stage + 1].Mask(follower));
        ply.Explain(ply.Mover, ended: follower < 0 ? move : 0, going: follower < 0 ? 0 : move, Lessons[stage].Mask(lesson));
        return lesson;
    }

    private int Lose(int stage, ReadOnlySpan<ulong> position, ref Replies replies)
    {
        var (ply, winner) = (Plies[stage], Plies[stage].Mover.Opposite());
        var lesson = Lessons[stage].Add(position, winner, 0, replies.Lessons[..replies.Count]);
        for (var index = 0; index < replies.Count; index++)
        {
            ply.Need(replies.Lanes[index], Lessons[stage + 1].Mask(replies.Lessons[index]));
        }

        ply.Explain(winner, ended: replies.Uncovered, going: ply.Lanes & ~replies.Uncovered, Lessons[stage].Mask(lesson));
        return lesson;
    }

    [System.Runtime.CompilerServices.InlineArray(64)]
    private struct PerMove<T>
    {
        private T first;
    }

    /// <summary>The lessons that have refuted some of the mover's moves so far, and which moves.</summary>
    private struct Replies
    {
        public PerMove<int> Lessons;
        public PerMove<ulong> Lanes;
        public int Count;
        public ulong Uncovered;

        public void Cover(Ply ply, Lessons next, int lesson)
        {
            (Lessons[Count], Lanes[Count]) = (lesson, ply.Matching(Uncovered, next.Position(lesson), next.Mask(lesson)));
            Uncovered &= ~Lanes[Count++];
        }
    }
}
