using System.Numerics;
using SymbSk.Recovery.Positions;

namespace SymbSk.Checking;

/// <summary>Proves that a strategy wins every play, by listing the positions that can be reached, move by move.</summary>
/// <remarks>
/// This is explicit-state model checking. A position is the values of some signals after a move. Plays that meet in a position go
/// on as one, which is where SAT loses its time. A move's gates must read nothing but the opponent's inputs for that move and the
/// position before it, so a wrong proposal of positions proves nothing false.
///
/// Positions are evaluated 64 at a time: each is one bit, a lane, of every word that holds a signal's value.
/// </remarks>
internal sealed class PositionWalk(Aig aig, WalkedMove[] moves, Budget budget)
{
    private const int MostInputs = 12;
    private const int Lanes = 64;

    /// <summary>The roots of a move's step: whether it wins, whether it loses, and then the position after it.</summary>
    private const int WonRoot = 0, LostRoot = 1, FirstPositionRoot = 2;

    /// <summary>For each move and each position after it, the position before it and the inputs' values as the bits of a code.</summary>
    private readonly List<List<(int Position, int Code)>> origins = [];

    /// <summary>What the walk proves: the first move that ends the play wins it, and one does.</summary>
    public Signal Claim => moves.Reverse().Aggregate(Signal.False, (later, move) => aig.Or(move.Won, aig.And(~move.Lost, later)));

    public long Positions { get; private set; }

    /// <summary>If the walk has failed for a play, the inputs that are true in it, and the negations of the others.</summary>
    public List<Signal>? LostPlay { get; private set; }

    /// <summary>Whether the claim is proved. It is given up if the positions far outnumber the gates.</summary>
    public bool Proves()
    {
        var mostPositions = (long)budget[Tunables.WalkedPositions] * (4096 + aig.GateCount);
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
            for (var first = 0; first < positions.Count; first += Lanes)
            {
                var batch = Load(step, positions, first, before.Length);
                if (!Advance(step, move, batch, reached) || Positions + reached.Count > mostPositions)
                {
                    return false;
                }
            }

            Positions += reached.Count;
            (positions, before) = (reached, move.Position);
        }

        return positions.Count == 0;
    }

    /// <summary>Gives the step's first leaves their values in a batch of positions.</summary>
    private static Batch Load(Step step, PositionSet positions, int first, int signals)
    {
        Span<ulong> square = stackalloc ulong[Lanes];
        var count = Math.Min(Lanes, positions.Count - first);
        for (var word = 0; word < positions.Words; word++)
        {
            for (var lane = 0; lane < count; lane++)
            {
                square[lane] = positions[first + lane][word];
            }

            // From a word for each position to a word for each signal.
            PositionSet.Transpose(square);
            for (var bit = 0; bit < Math.Min(64, signals - (64 * word)); bit++)
            {
                step.SetLeaf((64 * word) + bit, square[bit]);
            }
        }

        return new Batch(first, ulong.MaxValue >> (Lanes - count), signals);
    }

    private static bool Bit(int code, int index) => (code >> index & 1) == 1;

    /// <summary>Plays all values of the inputs from these positions, and says whether none is lost.</summary>
    private bool Advance(Step step, WalkedMove move, Batch batch, PositionSet reached)
    {
        var (columns, row) = (new ulong[Lanes * reached.Words], new ulong[reached.Words]);
        for (var code = 0; code < 1 << move.Inputs.Length; code++)
        {
            var workBefore = step.Work;
            for (var input = 0; input < move.Inputs.Length; input++)
            {
                step.SetLeaf(batch.Signals + input, Bit(code, input) ? ulong.MaxValue : 0);
            }

            step.Begin();
            var going = batch.Lanes & ~step.Where(WonRoot, batch.Lanes);
            var lost = step.Where(LostRoot, going);
            if (lost != 0)
            {
                LostPlay = Trace(batch.First + BitOperations.TrailingZeroCount(lost), code);
                return false;
            }

            if (going != 0)
            {
                ReadPositions(step, move.Position.Length, going, columns);
            }

            budget.Spend(1 + step.Work - workBefore + (2 * BitOperations.PopCount(going)));
            for (; going != 0; going &= going - 1)
            {
                var lane = BitOperations.TrailingZeroCount(going);
                for (var word = 0; word < row.Length; word++)
                {
                    row[word] = columns[(Lanes * word) + lane];
                }

                // A new position gets the next number.
                if (reached.Add(row) == origins[^1].Count)
                {
                    origins[^1].Add((batch.First + lane, code));
                }
            }
        }

        return true;
    }

    /// <summary>The positions after the move. Word w of the one in a lane ends up at index 64 w + lane.</summary>
    private static void ReadPositions(Step step, int signals, ulong lanes, ulong[] columns)
    {
        for (var signal = 0; signal < columns.Length; signal++)
        {
            columns[signal] = signal < signals ? step.Where(FirstPositionRoot + signal, lanes) : 0;
        }

        for (var start = 0; start < columns.Length; start += Lanes)
        {
            PositionSet.Transpose(columns.AsSpan(start, Lanes));
        }
    }

    /// <summary>The inputs of the play that leads to a position before the current move, and then takes the code.</summary>
    private List<Signal> Trace(int position, int code)
    {
        var play = new List<Signal>();
        for (var index = origins.Count - 1; index >= 0; index--)
        {
            play.AddRange(moves[index].Inputs.Select((input, bit) => Bit(code, bit) ? input : ~input));
            (position, code) = index > 0 ? origins[index - 1][position] : default;
        }

        return play;
    }

    /// <summary>Up to 64 positions that lie in a step's first leaves.</summary>
    private readonly record struct Batch(int First, ulong Lanes, int Signals);
}
