namespace SymbSk.Checking;

/// <summary>
/// Gates that read only some given leaves, evaluated for 64 positions at once. A strategy's table has many gates of which a
/// position needs few, so in a large step a gate's second operand is worked out only for the positions that the first leaves open.
/// </summary>
internal sealed class Step
{
    /// <summary>Up to this size, working out every gate is quicker than asking which are needed.</summary>
    private const int Small = 4096;

    /// <summary>The evaluation recurses, so deeper gates are left to SAT.</summary>
    private const int DeepestGate = 4096;

    private readonly Node[] nodes;
    private readonly int[] roots;
    private readonly int firstGate;
    private int stamp;

    private Step(Node[] nodes, int[] roots, int firstGate) => (this.nodes, this.roots, this.firstGate) = (nodes, roots, firstGate);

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
            var number = index + 1;
            if (node.IsNegated || !numbers.TryAdd(node.Node, number) || (number >= firstGate && !aig.IsGate(node)))
            {
                return null;
            }

            if (number >= firstGate)
            {
                var (left, right) = (Code(aig.Left(node)), Code(aig.Right(node)));
                (nodes[number].First, nodes[number].Second) = costs[left / 2] <= costs[right / 2] ? (left, right) : (right, left);
                (costs[number], depths[number]) =
                    (1 + costs[left / 2] + costs[right / 2], 1 + Math.Max(depths[left / 2], depths[right / 2]));
            }
        }

        return nodes.Length > Small && depths.Max() > DeepestGate ? null : new Step(nodes, Array.ConvertAll(roots, Code), firstGate);
    }

    public void SetLeaf(int leaf, ulong values) => nodes[1 + leaf].Values = values;

    /// <summary>To be called once the leaves have new values.</summary>
    public void Begin()
    {
        stamp++;
        for (var number = firstGate; nodes.Length <= Small && number < nodes.Length; number++)
        {
            ref var node = ref nodes[number];
            node.Values = Stored(node.First) & Stored(node.Second);
        }

        Work += nodes.Length <= Small ? nodes.Length / 4 : 0;
    }

    /// <summary>Those of the positions in which a root is true.</summary>
    public ulong Where(int root, ulong positions) =>
        nodes.Length <= Small ? Stored(roots[root]) & positions : Evaluate(roots[root], positions);

    private ulong Stored(int code) => nodes[code >> 1].Values ^ (0 - (ulong)(code & 1));

    private ulong Evaluate(int code, ulong positions)
    {
        if (code >> 1 >= firstGate)
        {
            ref var node = ref nodes[code >> 1];
            (node.Known, node.Stamp) = (node.Stamp == stamp ? node.Known : 0, stamp);
            if ((positions & ~node.Known) is var missing and not 0)
            {
                Work++;
                var open = Evaluate(node.First, missing);
                node.Values = (node.Values & ~missing) | (open == 0 ? 0 : Evaluate(node.Second, open));
                node.Known |= missing;
            }
        }

        return Stored(code) & positions;
    }

    private struct Node
    {
        public int First;
        public int Second;
        public int Stamp;
        public ulong Known;
        public ulong Values;
    }
}
