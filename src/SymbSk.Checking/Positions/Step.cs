namespace SymbSk.Checking;

/// <summary>The gates of one move, between some leaves and some roots, evaluated for 64 positions at once.</summary>
/// <remarks>
/// A strategy's table has many gates, of which one position needs few. So a large step is evaluated from the roots down, and
/// a gate's second operand only for the positions in which its first is true. The cheaper operand goes first.
///
/// Node 0 is false, then come the leaves, and then the gates. A code is twice a node's number, and one more for its negation.
/// </remarks>
internal sealed class Step(Step.Node[] nodes, int[] roots, int firstGate)
{
    /// <summary>Up to this size, working out every gate is quicker than asking which are needed.</summary>
    private const int Small = 4096;

    /// <summary>The evaluation recurses, so deeper gates are left to SAT.</summary>
    private const int DeepestGate = 4096;

    /// <summary>Counts the calls of <see cref="Begin"/>.</summary>
    private int round;

    /// <summary>The gates worked out so far.</summary>
    public long Work { get; private set; }

    /// <summary>The step, or null if a root reads an input that is no leaf.</summary>
    public static Step? Of(Aig aig, Signal[] leaves, Signal[] roots)
    {
        var gates = aig.Between(leaves, roots);
        var numbers = new Dictionary<int, int> { [0] = 0 };
        var (nodes, firstGate) = (new Node[1 + leaves.Length + gates.Count], 1 + leaves.Length);
        var (costs, depths) = (new double[nodes.Length], new int[nodes.Length]);
        int Code(Signal signal) => (2 * numbers[signal.Node]) + (signal.IsNegated ? 1 : 0);
        foreach (var (index, node) in leaves.Concat(gates).Index())
        {
            // A leaf must be a node of its own, and what lies between the leaves and the roots must be gates.
            var number = index + 1;
            if (node.IsNegated || !numbers.TryAdd(node.Node, number) || (number >= firstGate && !aig.IsGate(node)))
            {
                return null;
            }

            if (number >= firstGate)
            {
                var (left, right) = (Code(aig.Left(node)), Code(aig.Right(node)));
                (nodes[number].First, nodes[number].Second) = costs[left / 2] <= costs[right / 2] ? (left, right) : (right, left);
                costs[number] = 1 + costs[left / 2] + costs[right / 2];
                depths[number] = 1 + Math.Max(depths[left / 2], depths[right / 2]);
            }
        }

        return nodes.Length > Small && depths.Max() > DeepestGate ? null : new Step(nodes, Array.ConvertAll(roots, Code), firstGate);
    }

    public void SetLeaf(int leaf, ulong values) => nodes[1 + leaf].Values = values;

    /// <summary>To be called once the leaves have new values.</summary>
    public void Begin()
    {
        round++;
        if (nodes.Length <= Small)
        {
            Work += nodes.Length / 4;
            foreach (ref var node in nodes.AsSpan(firstGate))
            {
                node.Values = Stored(node.First) & Stored(node.Second);
            }
        }
    }

    /// <summary>Those of the positions in which a root is true.</summary>
    public ulong Where(int root, ulong positions) =>
        nodes.Length <= Small ? Stored(roots[root]) & positions : Evaluate(roots[root], positions);

    /// <summary>Subtracting the code's last bit from zero gives all ones for a negation, with no branch.</summary>
    private ulong Stored(int code) => nodes[code >> 1].Values ^ (0 - (ulong)(code & 1));

    private ulong Evaluate(int code, ulong positions)
    {
        if (code >> 1 >= firstGate)
        {
            ref var node = ref nodes[code >> 1];
            var known = node.Round == round ? node.Known : 0;
            var missing = positions & ~known;
            if (missing != 0)
            {
                Work++;
                var first = Evaluate(node.First, missing);
                var both = first == 0 ? 0 : Evaluate(node.Second, first);
                node.Values = (node.Values & ~missing) | both;
                (node.Known, node.Round) = (known | missing, round);
            }
        }

        return Stored(code) & positions;
    }

    internal struct Node
    {
        /// <summary>The codes of the operands.</summary>
        public int First, Second;

        /// <summary>The last round in which values were worked out, and for which positions.</summary>
        public int Round;
        public ulong Known;
        public ulong Values;
    }
}
