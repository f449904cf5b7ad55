using System.Numerics.Tensors;

namespace SymbSk;

/// <summary>Evaluates a whole AIG on many assignments at once, one per bit of each node's row of words.</summary>
internal sealed class Simulator(Aig aig, int words)
{
    private readonly ulong[] rows = new ulong[checked(aig.Count * words)];
    private readonly ulong[] negated = new ulong[words];

    public int Words => words;

    /// <summary>A width that keeps the rows of this AIG to a few dozen megabytes.</summary>
    public static int WordsFor(Aig aig) => Math.Clamp((1 << 22) / aig.Count, 1, 32);

    /// <summary>The node's row, without the signal's negation.</summary>
    public Span<ulong> Row(Signal signal) => rows.AsSpan(signal.Node * words, words);

    public ulong Word(Signal signal, int word) => rows[(signal.Node * words) + word] ^ (signal.IsNegated ? ulong.MaxValue : 0);

    public void RunRandom(Random random) => Run((_, row) => random.NextBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(row)));

    public void Run(Action<Variable, Span<ulong>> fillInput)
    {
        for (var node = 1; node < rows.Length / words; node++)
        {
            var signal = Signal.OfNode(node);
            if (aig.IsInput(signal))
            {
                fillInput(aig.VariableOf(signal), Row(signal));
            }
            else
            {
                Conjoin(aig.Left(signal), aig.Right(signal), Row(signal));
            }
        }
    }

    private void Conjoin(Signal left, Signal right, Span<ulong> result)
    {
        if (left.IsNegated && right.IsNegated)
        {
            TensorPrimitives.BitwiseOr<ulong>(Row(left), Row(right), result);
            TensorPrimitives.OnesComplement<ulong>(result, result);
        }
        else if (left.IsNegated || right.IsNegated)
        {
            TensorPrimitives.OnesComplement<ulong>(Row(left.IsNegated ? left : right), negated);
            TensorPrimitives.BitwiseAnd<ulong>(negated, Row(left.IsNegated ? right : left), result);
        }
        else
        {
            TensorPrimitives.BitwiseAnd<ulong>(Row(left), Row(right), result);
        }
    }
}
