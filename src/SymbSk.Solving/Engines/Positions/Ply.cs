using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SymbSk.Recovery.Positions;

namespace SymbSk.Solving.Engines.Positions;

/// <summary>
/// The gates of one stage, from a position to the next. Each node has a word with one bit, or lane, per move, so one pass
/// tries all moves. A pass backward finds the signals of the position on which some of the results rest.
/// </summary>
internal sealed class Ply
{
    private readonly int before;
    private readonly int firstGate;

    /// <summary>
    /// Two operands per node, each twice a node's number plus its negation. Node 0 is false; the position and the move follow.
    /// </summary>
    private readonly int[] operands;
    private readonly int[] after;
    private readonly int endsTrue;
    private readonly int endsFalse;

    /// <summary>A word for each operand code, so that reading a negation costs nothing.</summary>
    private readonly ulong[] values;

    /// <summary>The lanes in which the move alone fixes the node.</summary>
    private readonly ulong[] free;
    private readonly ulong[] known;
    private readonly ulong[] needs;
    private readonly ulong[] successors;

    public Ply(Aig aig, Stage stage, Signal[] position, Signal[] next)
    {
        (Mover, before, Lanes) = (stage.Mover, position.Length, ulong.MaxValue >> (64 - stage.MoveCount));
        Signal[] leaves = [Signal.False, .. position, .. stage.Variables.Select(variable => aig.Input(variable))];
        var gates = aig.Between(leaves, [stage.EndsTrue, stage.EndsFalse, .. next]);
        var numbers = leaves.Concat(gates).Index().ToDictionary(pair => pair.Item.Node, pair => pair.Index);
        int Code(Signal signal) => (2 * numbers[signal.Node]) + (signal.IsNegated ? 1 : 0);
        (firstGate, after, endsTrue, endsFalse) =
            (leaves.Length, Array.ConvertAll(next, Code), Code(stage.EndsTrue), Code(stage.EndsFalse));
        operands = [.. new int[2 * firstGate], .. gates.SelectMany(gate => new[] { Code(aig.Left(gate)), Code(aig.Right(gate)) })];
        (values, free, known, needs) = (new ulong[operands.Length], new ulong[Size], new ulong[Size], new ulong[Size]);
        successors = new ulong[64 * Words];
        values[1] = ulong.MaxValue;
        for (var bit = 0; bit < stage.Variables.Length; bit++)
        {
            var lanes = 0UL;
            for (var move = 0; move < stage.MoveCount; move++)
            {
                lanes |= stage.ValueIn(move, bit) ? 1UL << move : 0;
            }

            (values[2 * (1 + before + bit)], values[(2 * (1 + before + bit)) + 1]) = (lanes, ~lanes);
        }

        Evaluate(new ulong[PositionSet.WordsFor(before)]);
        Array.Fill(free, ulong.MaxValue);
        free.AsSpan(1, before).Clear();
        Propagate(free);
        free.CopyTo(known, 0);
    }

    public Answer Mover { get; }

    /// <summary>One bit for each move.</summary>
    public ulong Lanes { get; }

    public int Size => operands.Length / 2;

    /// <summary>The number of signals in the position after the move.</summary>
    public int Signals => after.Length;

    public int Words => PositionSet.WordsFor(after.Length);

    public ulong Ends(Answer answer) => values[answer == Answer.True ? endsTrue : endsFalse] & Lanes;

    public void Evaluate(ReadOnlySpan<ulong> position)
    {
        var (words, codes) = (values, operands);
        for (var signal = 0; signal < before; signal++)
        {
            var word = 0 - (position[signal >> 6] >> signal & 1);
            (At(words, 2 + (2 * signal)), At(words, 3 + (2 * signal))) = (word, ~word);
        }

        for (var code = 2 * firstGate; code < codes.Length; code += 2)
        {
            var word = At(words, At(codes, code)) & At(words, At(codes, code + 1));
            (At(words, code), At(words, code + 1)) = (word, ~word);
        }
    }

    /// <summary>Works out the next position of every move, for <see cref="Successor"/>.</summary>
    public void Spread()
    {
        var (moves, lanes, words) = ((int)BitOperations.RoundUpToPowerOf2((uint)BitOperations.PopCount(Lanes)), Lanes, values);
        Span<ulong> square = stackalloc ulong[moves];
        for (var word = 0; word < Words; word++)
        {
            square.Clear();
            var codes = after.AsSpan(64 * word, Math.Min(64, after.Length - (64 * word)));
            for (var bit = 0; bit < codes.Length; bit++)
            {
                square[bit & (moves - 1)] |= (At(words, codes[bit]) & lanes) << (bit & -moves);
            }

            PositionSet.Transpose(square);
            for (var lane = 0; lane < square.Length; lane++)
            {
                successors[(lane * Words) + word] = square[lane];
            }
        }
    }

    public ReadOnlySpan<ulong> Successor(int lane) => successors.AsSpan(lane * Words, Words);

    /// <summary>Those of the moves after which the signals in the mask are as in this position.</summary>
    public ulong Matching(ulong lanes, ReadOnlySpan<ulong> position, ReadOnlySpan<ulong> mask)
    {
        for (var word = 0; word < mask.Length; word++)
        {
            var flips = ~position[word];
            for (var bits = mask[word]; bits != 0 && lanes != 0; bits &= bits - 1)
            {
                var bit = BitOperations.TrailingZeroCount(bits);
                lanes &= values[after[(64 * word) + bit] ^ (int)(flips >> bit & 1)];
            }
        }

        return lanes;
    }

    /// <summary>Notes that the result rests on these signals of the next position, after these moves.</summary>
    public void Need(ulong lanes, ReadOnlySpan<ulong> mask)
    {
        for (var word = 0; word < mask.Length; word++)
        {
            for (var bits = mask[word]; bits != 0; bits &= bits - 1)
            {
                needs[after[(64 * word) + BitOperations.TrailingZeroCount(bits)] / 2] |= lanes;
            }
        }
    }

    /// <summary>The signals of the position that fix all that was noted, and the endings.</summary>
    /// <param name="winner">Who wins.</param>
    /// <param name="ended">The moves after which it has won at once.</param>
    /// <param name="going">The moves after which it must not have lost at once.</param>
    /// <param name="mask">Gets the signals.</param>
    public void Explain(Answer winner, ulong ended, ulong going, Span<ulong> mask)
    {
        // An ending can often be explained in many ways, so it comes second, and prefers the signals that are needed anyway.
        var (given, needed) = (going == 0 ? free : known, needs);
        if (going != 0)
        {
            Justify(free);
            for (var node = 1; node <= before; node++)
            {
                At(given, node) = (ulong)((long)(At(needed, node) | (0 - At(needed, node))) >> 63);
            }

            Propagate(given);
        }

        var (wins, loses) = winner == Answer.True ? (endsTrue, endsFalse) : (endsFalse, endsTrue);
        needed[wins / 2] |= ended;
        needed[loses / 2] |= going;
        Justify(given);
        for (var word = 0; word < mask.Length; word++)
        {
            var bits = 0UL;
            for (var node = Math.Min(before, 64 * (word + 1)); node > 64 * word; node--)
            {
                bits = (bits << 1) | (At(needed, node) == 0 ? 0UL : 1UL);
            }

            mask[word] = bits;
        }

        needed.AsSpan(0, firstGate).Clear();
    }

    /// <summary>For the inner loops, without a check of bounds: the constructor has made every index from a node's number.</summary>
    private static ref T At<T>(T[] array, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nuint)(uint)index);

    /// <summary>Three-valued logic: the lanes in which each gate follows from the leaves that are given.</summary>
    private void Propagate(ulong[] given)
    {
        var (words, codes) = (values, operands);
        for (var node = firstGate; node < given.Length; node++)
        {
            var (left, right) = (At(codes, 2 * node), At(codes, (2 * node) + 1));
            var (a, b) = (At(given, left >> 1), At(given, right >> 1));
            At(given, node) = (a & (b | ~At(words, left))) | (b & ~At(words, right));
        }
    }

    /// <summary>A true gate needs both operands, and a false one the false operand that costs least.</summary>
    private void Justify(ulong[] given)
    {
        var (words, codes, needed, first) = (values, operands, needs, firstGate);
        for (var node = needed.Length - 1; node >= first; node--)
        {
            var lanes = At(needed, node);
            if (lanes == 0)
            {
                continue;
            }

            (At(needed, node), lanes) = (0, lanes & ~At(given, node));
            var (left, right) = (At(codes, 2 * node), At(codes, (2 * node) + 1));
            var swap = (left ^ right) & -((At(needed, right >> 1) != 0 ? 1 : 0) & (At(needed, left >> 1) == 0 ? 1 : 0));
            (left, right) = (left ^ swap, right ^ swap);
            At(needed, left >> 1) |= lanes & (At(words, 2 * node) | ~At(words, left));
            At(needed, right >> 1) |= lanes & At(words, left);
        }
    }
}
