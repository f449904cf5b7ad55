namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>How each node of a circuit bears on its output: through which other nodes always, and with which signs.</summary>
internal sealed class Dominators
{
    private readonly int[] parents;
    private readonly int[] depths;

    /// <summary>Ancestors at skew-binary distances, which make every climb logarithmic (Myers, 1983).</summary>
    private readonly int[] jumps;
    private readonly bool[] helps;

    public Dominators(Aig aig, Signal root)
    {
        (parents, depths, jumps, helps) = (new int[aig.Count], new int[aig.Count], new int[aig.Count], new bool[2 * aig.Count]);
        (parents[root.Node], jumps[root.Node], helps[root.Code]) = (root.Node, root.Node, true);
        for (var node = root.Node; node > 0; node--)
        {
            if (parents[node] is not (> 0 and var parent))
            {
                continue;
            }

            if (node != root.Node)
            {
                var jump = jumps[parent];
                depths[node] = depths[parent] + 1;
                jumps[node] = depths[parent] - depths[jump] == depths[jump] - depths[jumps[jump]] ? jumps[jump] : parent;
            }

            if (Signal.OfNode(node) is var gate && aig.IsGate(gate))
            {
                Link(gate, aig.Left(gate));
                Link(gate, aig.Right(gate));
            }
        }
    }

    /// <summary>Whether making the signal true can never make the output false.</summary>
    public bool OnlyHelps(Signal signal) => helps[signal.Code] && !helps[(~signal).Code];

    /// <summary>The nearest node that every path from the output to this one passes.</summary>
    public int ParentOf(int node) => parents[node];

    public bool Dominates(Signal upper, Signal lower) => Climb(lower.Node, depths[upper.Node]) == upper.Node;

    private void Link(Signal gate, Signal operand)
    {
        helps[operand.Code] |= helps[gate.Code];
        helps[(~operand).Code] |= helps[(~gate).Code];
        parents[operand.Node] = parents[operand.Node] == 0 ? gate.Node : Meet(parents[operand.Node], gate.Node);
    }

    private int Climb(int node, int depth)
    {
        while (depths[node] > depth)
        {
            node = depths[jumps[node]] >= depth ? jumps[node] : parents[node];
        }

        return node;
    }

    private int Meet(int first, int second)
    {
        (first, second) = (Climb(first, depths[second]), Climb(second, depths[first]));
        while (first != second)
        {
            (first, second) = jumps[first] != jumps[second] ? (jumps[first], jumps[second]) : (parents[first], parents[second]);
        }

        return first;
    }
}
