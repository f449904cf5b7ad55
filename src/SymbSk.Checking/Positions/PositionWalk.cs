using System.Numerics;
using SymbSk.Recovery.Positions;

namespace SymbSk.Checking;

/// <summary>
/// Proves that every play is won, by listing the positions that can be reached, move by move. Plays that meet in a position
/// go on as one. Each move's gates must read nothing but its inputs and the position before it, so a wrong proposal of
/// positions proves nothing false.
/// </summary>
internal sealed class PositionWalk(Aig aig, WalkedMove[] moves, Budget budget)
{
    private const int MostInputs = 12;

    /// <summary>For each move and each position after it, the position before it and the inputs' values.</summary>
    private readonly List<List<(int Position, int Code)>> origins = [];

    /// <summary>What the walk proves: the first move that ends the play wins it, and one does.</summary>
    public Signal Claim => moves.Reverse().Aggregate(Signal.False, (later, move) => aig.Or(move.Won, aig.And(~move.Lost, later)));

    public long Positions { get; private set; }

    /// <summary>If the walk has failed for a play, the inputs that are true in it, and the negations of the others.</summary>
    public List<Signal>? LostPlay { get; private set; }

    /// <summary>Whether the claim is proved, within so many positions.</summary>
    public bool Proves(long mostPositions)
    {
        var (positions, before) = (new PositionSet(0), Array.Empty<Signal>());
        positions.Add([]);
        foreach (var move in moves)
        {
            if (move.Inputs.Length > MostInputs
                || Step.Of(aig, [.. before, .. move.Inputs], [move.Won, move.Lost, .. move.Position]) is not { } step)
            {
                return false;
            }

            var reached = new PositionSet(move.Position.Length);
            origins.Add([]);
            for (var first = 0; first < positions.Count; first += 64)
            {
                if (!Advance(step, move, Load(step, positions, first, before.Length), reached) || Positions + reached.Count > mostPositions)
                {
                    return false;
                }
            }

            (positions, before, Positions) = (reached, move.Position, Positions + reached.Count);
        }

        return positions.Count == 0;
    }

    private static Batch Load(Step step, PositionSet positions, int first, int signals)
    {
        Span<ulong> square = stackalloc ulong[64];
        var count = Math.Min(64, positions.Count - first);
        for (var word = 0; word < positions.Words; word++)
        {
            for (var lane = 0; lane < count; lane++)
            {
                square[lane] = positions[first + lane][word];
            }

            PositionSet.Transpose(square);
            for (var bit = 0; bit < Math.Min(64, signals - (64 * word)); bit++)
            {
                step.SetLeaf((64 * word) + bit, square[bit]);
            }
        }

        return new Batch(first, ulong.MaxValue >> (64 - count), signals);
    }

    /// <summary>Plays all values of the inputs from these positions, and says whether none is lost.</summary>
    private bool Advance(Step step, WalkedMove move, Batch batch, PositionSet reached)
    {
        var (columns, row) = (new ulong[64 * reached.Words], new ulong[reached.Words]);
        for (var code = 0; code < 1 << move.Inputs.Length; code++)
        {
            var work = step.Work;
            for (var bit = 0; bit < move.Inputs.Length; bit++)
            {
                step.SetLeaf(batch.Signals + bit, 0 - (ulong)(code >> bit & 1));
            }

            step.Begin();
            var going = batch.Lanes & ~step.Where(0, batch.Lanes);
            if (step.Where(1, going) is var lost and not 0)
            {
                LostPlay = Trace(batch.First + BitOperations.TrailingZeroCount(lost), code);
                return false;
            }

            for (var signal = 0; going != 0 && signal < columns.Length; signal++)
            {
                columns[signal] = signal < move.Position.Length ? step.Where(2 + signal, going) : 0;
            }

            for (var word = 0; going != 0 && word < row.Length; word++)
            {
                PositionSet.Transpose(columns.AsSpan(64 * word, 64));
            }

            budget.Spend(1 + step.Work - work + (2 * BitOperations.PopCount(going)));
            for (; going != 0; going &= going - 1)
            {
                var lane = BitOperations.TrailingZeroCount(going);
                for (var word = 0; word < row.Length; word++)
                {
                    row[word] = columns[(64 * word) + lane];
                }

                if (reached.Add(row) == origins[^1].Count)
                {
                    origins[^1].Add((batch.First + lane, code));
                }
            }
        }

        return true;
    }

    private List<Signal> Trace(int position, int code)
    {
        var play = new List<Signal>();
        for (var index = origins.Count - 1; index >= 0; index--)
        {
            play.AddRange(moves[index].Inputs.Select((input, bit) => input ^ ((code >> bit & 1) == 0)));
            (position, code) = index > 0 ? origins[index - 1][position] : default;
        }

        return play;
    }

    /// <summary>Up to 64 positions that lie in a step's first leaves.</summary>
    private readonly record struct Batch(int First, ulong Lanes, int Signals);
}
