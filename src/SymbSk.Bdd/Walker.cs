using System.Numerics;

namespace SymbSk.Bdd;

/// <summary>Questions that visit each node of a diagram once. They make no node and do not recurse.</summary>
internal sealed class Walker(NodeTable table)
{
    private readonly Stack<int> pending = new();
    private readonly List<int> order = [];
    private readonly List<int> levels = [];
    private int[] visited = [];
    private int stamp;

    /// <summary>The inner nodes below the roots, children first. The list is reused by the next walk.</summary>
    public List<int> Nodes(params ReadOnlySpan<Edge> roots)
    {
        if (visited.Length < table.Extent || stamp == int.MaxValue)
        {
            visited = new int[table.Capacity];
            stamp = 0;
        }

        visited[0] = ++stamp;
        order.Clear();
        foreach (var root in roots)
        {
            pending.Push(root.Node);
            while (pending.TryPop(out var index))
            {
                if (index < 0)
                {
                    order.Add(~index);
                }
                else if (visited[index] != stamp)
                {
                    visited[index] = stamp;
                    pending.Push(~index);
                    pending.Push(table[index].Low.Node);
                    pending.Push(table[index].High.Node);
                }
            }
        }

        return order;
    }

    /// <summary>The number of inner nodes.</summary>
    public int Size(Edge root) => CubeLength(root) is >= 0 and var length ? length : Nodes(root).Count;

    /// <summary>The number of literals if the function is a conjunction of literals, else -1.</summary>
    public int CubeLength(Edge root)
    {
        var length = 0;
        for (; !root.IsConstant; length++)
        {
            var (low, high) = (table.Low(root), table.High(root));
            if (!low.IsFalse && !high.IsFalse)
            {
                return -1;
            }

            root = low.IsFalse ? high : low;
        }

        return length;
    }

    /// <summary>The levels that the function depends on, from the top.</summary>
    public int[] Support(Edge root, out int size)
    {
        size = Nodes(root).Count;
        levels.Clear();

        // Most nodes repeat a level that was seen lately, and a small table keeps those out of the sorting.
        Span<int> recent = stackalloc int[size < 64 ? 1 : 1021];
        recent.Fill(-1);
        foreach (var index in order)
        {
            var level = table[index].Level;
            if (recent[level % recent.Length] != level)
            {
                levels.Add(recent[level % recent.Length] = level);
            }
        }

        var sorted = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(levels);
        sorted.Sort();
        var distinct = 0;
        foreach (var level in sorted)
        {
            if (distinct == 0 || sorted[distinct - 1] != level)
            {
                sorted[distinct++] = level;
            }
        }

        return sorted[..distinct].ToArray();
    }

    /// <summary>Computes a value for the function from its leaves upwards.</summary>
    public T Fold<T>(Edge root, T sink, Func<T, T> complement, Func<int, T, T, T> combine)
    {
        var values = new Dictionary<int, T> { [0] = sink };
        T Value(Edge edge) => edge.IsComplemented ? complement(values[edge.Node]) : values[edge.Node];
        foreach (var index in Nodes(root).ToArray())
        {
            var node = table[index];
            values[index] = combine(node.Level, Value(node.Low), Value(node.High));
        }

        return Value(root);
    }

    public BigInteger CountModels(Edge root, int variableCount)
    {
        var all = BigInteger.One << variableCount;
        return Fold(root, all, count => all - count, (_, low, high) => (low + high) >> 1);
    }

    /// <summary>The paths to true, as disjoint cubes. One list is yielded again and again, with new contents.</summary>
    public IEnumerable<List<(int Level, bool Value)>> Paths(Edge root)
    {
        var path = new List<(int Level, bool Value)>();
        var open = new Stack<(Edge Parent, int Depth)>();
        var edge = root;
        while (true)
        {
            while (!edge.IsConstant)
            {
                open.Push((edge, path.Count));
                path.Add((table.Level(edge), true));
                edge = table.High(edge);
            }

            if (edge.IsTrue)
            {
                yield return path;
            }

            if (!open.TryPop(out var next))
            {
                yield break;
            }

            path.RemoveRange(next.Depth, path.Count - next.Depth);
            path.Add((table.Level(next.Parent), false));
            edge = table.Low(next.Parent);
        }
    }
}
