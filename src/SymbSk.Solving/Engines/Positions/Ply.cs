using System.Numerics;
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

    /// <summary>Two operands per node, each twice a node's number plus its negation. Node 0 is false; the position and the move follow.</summary>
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
        (Mover, before, Lanes) = (stage.Mover, position.Length, ulong.MaxValue >> (64 - (1 << stage.Variables.Length)));
        Signal[] leaves = [Signal.False, .. position, .. stage.Variables.Select(variable => aig.Input(variable))];
        var gates = aig.Between(leaves, [stage.EndsTrue, stage.EndsFalse, .. next]);
        var numbers = leaves.Concat(gates).Index().ToDictionary(pair => pair.Item.Node, pair => pair.Index);
        int Code(Signal signal) => (2 * numbers[signal.Node]) + (signal.IsNegated ? 1 : 0);
        (firstGate, after, endsTrue, endsFalse) = (leaves.Length, Array.ConvertAll(next, Code), Code(stage.EndsTrue), Code(stage.EndsFalse));
        operands = [.. new int[2 * firstGate], .. gates.SelectMany(gate => new[] { Code(aig.Left(gate)), Code(aig.Right(gate)) })];
        (values, free, known, needs) = (new ulong[operands.Length], new ulong[Size], new ulong[Size], new ulong[Size]);
        successors = new ulong[64 * Words];
        Set(0, 0);
        for (var bit = 0; bit < stage.Variables.Length; bit++)
        {
            Set(1 + before + bit, Enumerable.Range(0, 64).Aggregate(0UL, (word, lane) => word | ((ulong)(lane >> bit & 1) << lane)));
        }

        Evaluate(new ulong[PositionSet.WordsFor(before)]);
        Array.Fill(free, ulong.MaxValue);
        free.AsSpan(1, before).Clear();
        Propagate(free);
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
        for (var signal = 0; signal < before; signal++)
        {
            Set(1 + signal, 0 - (position[signal / 64] >> signal & 1));
        }

        var (words, codes) = (values, operands);
        for (var code = 2 * firstGate; code + 1 < codes.Length; code += 2)
        {
            var word = words[codes[code]] & words[codes[code + 1]];
            (words[code], words[code + 1]) = (word, ~word);
        }
    }

    /// <summary>Works out the next position of every move, for <see cref="Successor"/>.</summary>
    public void Spread()
    {
        Span<ulong> square = stackalloc ulong[64];
        for (var word = 0; word < Words; word++)
        {
            for (var bit = 0; bit < 64; bit++)
            {
                square[bit] = (64 * word) + bit < after.Length ? values[after[(64 * word) + bit]] : 0;
            }

            PositionSet.Transpose(square);
            for (var lane = 0; lane < 64 - BitOperations.LeadingZeroCount(Lanes); lane++)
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
        Justify(free);
        free.AsSpan(0, firstGate).CopyTo(known);
        for (var node = 1; node <= before; node++)
        {
            known[node] = needs[node] == 0 ? 0 : ulong.MaxValue;
        }

        Propagate(known);
        var (wins, loses) = winner == Answer.True ? (endsTrue, endsFalse) : (endsFalse, endsTrue);
        needs[wins / 2] |= ended;
        needs[loses / 2] |= going;
        Justify(known);
        mask.Clear();
        for (var signal = 0; signal < before; signal++)
        {
            mask[signal / 64] |= (needs[1 + signal] == 0 ? 0UL : 1UL) << signal;
        }

        needs.AsSpan(0, firstGate).Clear();
    }

    private void Set(int node, ulong word) => (values[2 * node], values[(2 * node) + 1]) = (word, ~word);

    /// <summary>Three-valued logic: the lanes in which each gate follows from the leaves that are given.</summary>
    private void Propagate(ulong[] given)
    {
        var (words, codes) = (values, operands);
        for (var node = firstGate; node < given.Length; node++)
        {
            var (left, right) = (codes[2 * node], codes[(2 * node) + 1]);
            var (a, b) = (given[left >> 1], given[right >> 1]);
            given[node] = (a & (b | ~words[left])) | (b & ~words[right]);
        }
    }

    /// <summary>A true gate needs both operands, and a false one the false operand that costs least.</summary>
    private void Justify(ulong[] given)
    {
        var (words, codes, needed) = (values, operands, needs);
        for (var node = needed.Length - 1; node >= firstGate; node--)
        {
            var lanes = needed[node];
            if (lanes == 0)
            {
                continue;
            }

            (needed[node], lanes) = (0, lanes & ~given[node]);
            var (left, right) = (codes[2 * node], codes[(2 * node) + 1]);
            if (needed[right >> 1] != 0 && needed[left >> 1] == 0)
            {
                (left, right) = (right, left);
            }

            needed[left >> 1] |= lanes & (words[2 * node] | ~words[left]);
            needed[right >> 1] |= lanes & words[left];
        }
    }
}
