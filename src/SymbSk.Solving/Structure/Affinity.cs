using System.Numerics;
using System.Runtime.Intrinsics;

namespace SymbSk.Solving.Structure;

/// <summary>
/// Lines signals up so that neighbours read nearly the same inputs, as the squares of a board do. A diagram wants them in such an
/// order, and sifting cannot find it: it moves one variable at a time, where whole stretches would have to turn round.
/// </summary>
internal sealed class Affinity(Aig aig, Budget budget)
{
    /// <summary>Each signal is compared with all others.</summary>
    public const int MostSignals = 256;

    /// <summary>For each node, a bit for each input that it reads. Many inputs share bits, which only blurs the order.</summary>
    private readonly List<Vector512<ulong>> supports = [Vector512<ulong>.Zero];

    /// <summary>The signals' places. First comes the one least like the others, and then always the one most like the last.</summary>
    public List<int> Chain(Signal[] signals)
    {
        budget.Spend(4L * signals.Length * signals.Length);
        var (chain, left) = (new List<int>(), Enumerable.Range(0, signals.Length).ToList());
        while (left.Count > 0)
        {
            chain.Add(chain is [.., var last]
                ? left.MaxBy(place => Likeness(signals[place], signals[last]))
                : left.MinBy(place => signals.Sum(other => Likeness(signals[place], other))));
            left.Remove(chain[^1]);
        }

        return chain;
    }

    private static int CountBits(Vector512<ulong> bits)
    {
        var count = 0;
        for (var word = 0; word < Vector512<ulong>.Count; word++)
        {
            count += BitOperations.PopCount(bits[word]);
        }

        return count;
    }

    /// <summary>The part of their inputs that both read.</summary>
    private double Likeness(Signal a, Signal b) =>
        (double)CountBits(SupportOf(a) & SupportOf(b)) / Math.Max(1, CountBits(SupportOf(a) | SupportOf(b)));

    private Vector512<ulong> SupportOf(Signal signal)
    {
        while (supports.Count <= signal.Node)
        {
            var node = Signal.OfNode(supports.Count);
            budget.Spend(1);
            if (aig.IsInput(node))
            {
                var bit = aig.VariableOf(node).Index % 512;
                supports.Add(Vector512<ulong>.Zero.WithElement(bit / 64, 1UL << bit));
            }
            else
            {
                supports.Add(supports[aig.Left(node).Node] | supports[aig.Right(node).Node]);
            }
        }

        return supports[signal.Node];
    }
}
