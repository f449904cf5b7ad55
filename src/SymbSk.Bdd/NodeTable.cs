using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SymbSk.Bdd;

/// <summary>One decision. <see cref="High"/> is never complemented, which makes diagrams canonical.</summary>
internal struct Node
{
    public int Level;
    public Edge Low;
    public Edge High;

    /// <summary>The next node of the same bucket, or of the free list.</summary>
    public int Next;
}

/// <summary>
/// The nodes and their unique table. Making a node never frees another: the table grows or throws, and its owner
/// collects between operations, where it knows the roots. So no operation has to protect its intermediate results.
/// </summary>
internal sealed class NodeTable
{
    public const int SinkLevel = int.MaxValue;
    public const int FreeLevel = -1;
    public const int MaxNodes = 1 << 29;

    private Node[] nodes;
    private int[] buckets;
    private int shift;
    private int firstFree;

    /// <summary>The node made last, which can have no parent yet.</summary>
    private int newest = -1;

    public NodeTable(int capacity)
    {
        capacity = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(capacity, 4, MaxNodes));
        nodes = Memory.Allocate<Node>(capacity, cleared: false);
        buckets = Memory.Allocate<int>(capacity);
        shift = 64 - BitOperations.Log2((uint)capacity);
        nodes[0] = new Node { Level = SinkLevel };
        Cache = new OperationCache(capacity);
    }

    public OperationCache Cache { get; }

    /// <summary>Nodes in use, the sink and uncollected garbage included.</summary>
    public int Count { get; private set; } = 1;

    /// <summary>One past the highest index ever handed out.</summary>
    public int Extent { get; private set; } = 1;

    public int Capacity => nodes.Length;

    public int Limit { get; set; } = MaxNodes;

    /// <summary>Changes whenever an index may come to mean another function.</summary>
    public int Generation { get; private set; }

    public long Bytes => ((long)nodes.Length * (Unsafe.SizeOf<Node>() + sizeof(int))) + Cache.Bytes;

    public ref Node this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(nodes), (uint)index);
    }

    public int Level(Edge edge) => this[edge.Node].Level;

    public Edge Low(Edge edge) => this[edge.Node].Low.Below(edge);

    public Edge High(Edge edge) => this[edge.Node].High.Below(edge);

    /// <summary>The two cofactors for a level at or above the edge's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Edge Low, Edge High) Branches(Edge edge, int level)
    {
        ref var node = ref this[edge.Node];
        Debug.Assert(node.Level != FreeLevel, "No edge outlives its node.");
        return node.Level == level ? (node.Low.Below(edge), node.High.Below(edge)) : (edge, edge);
    }

    /// <summary>Starts to load what a commutative operation's second branch will need, while the first one runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(Edge f, Edge g, int tag)
    {
        Cache.Prefetch(f.Code, g.Code, tag);
        Memory.Prefetch(ref this[f.Node]);
        Memory.Prefetch(ref this[g.Node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Edge Make(int level, Edge low, Edge high)
    {
        if (low == high)
        {
            return low;
        }

        Debug.Assert(level < Level(low) && level < Level(high), "A node lies above its branches, and they are not freed.");
        var mark = high;
        low = low.Below(mark);
        high = high.Regular;
        var bucket = Bucket(level, low, high);
        var index = low.Node == newest || high.Node == newest
            ? 0
            : Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buckets), (uint)bucket);
        while (index != 0)
        {
            ref var node = ref this[index];
            if (node.Low == low && node.High == high && node.Level == level)
            {
                return new Edge(index << 1).Below(mark);
            }

            index = node.Next;
        }

        return new Edge(Insert(level, low, high, bucket) << 1).Below(mark);
    }

    /// <summary>Frees every node that the roots do not reach.</summary>
    public void Collect(IEnumerable<Edge> roots)
    {
        var live = new ulong[(Extent + 63) >> 6];
        var pending = new Stack<int>();
        live[0] = 1;
        foreach (var root in roots)
        {
            Debug.Assert(Level(root) != FreeLevel, "A root was a root at every collection since it was made.");
            pending.Push(root.Node);
            while (pending.TryPop(out var index))
            {
                while ((live[index >> 6] & (1UL << index)) == 0)
                {
                    live[index >> 6] |= 1UL << index;
                    pending.Push(nodes[index].Low.Node);
                    index = nodes[index].High.Node;
                }
            }
        }

        for (var index = 1; index < Extent; index++)
        {
            if ((live[index >> 6] & (1UL << index)) == 0)
            {
                nodes[index].Level = FreeLevel;
            }
        }

        Reindex();
    }

    /// <summary>Gives every node another level. The caller sees to it that children stay below their parents.</summary>
    public void Relabel(Func<int, int> level)
    {
        for (var index = 1; index < Extent; index++)
        {
            nodes[index].Level = nodes[index].Level == FreeLevel ? FreeLevel : level(nodes[index].Level);
        }

        Reindex();
    }

    /// <summary>Rebuilds the buckets and the free list after nodes were freed or relabelled in place.</summary>
    private void Reindex()
    {
        Array.Clear(buckets);
        Rehash();
        Cache.Clear();
        newest = -1;
        Generation++;
    }

    /// <summary>An index outside the unique table, for a caller that will <see cref="Relabel"/>.</summary>
    public int TakeIndex()
    {
        if (firstFree == 0 && Extent == nodes.Length)
        {
            Resize();
        }

        return NextIndex();
    }

    public void Grow()
    {
        Resize();
        Rehash();
    }

    /// <summary>Children that were made one after another give neighbouring buckets, which are likely to be cached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bucket(int level, Edge low, Edge high)
    {
        var rest = ((ulong)(uint)level << 32) | (uint)((Math.Min(low.Code, high.Code) << 1) | (low.Code < high.Code ? 1 : 0));
        return (Math.Max(low.Node, high.Node) + (int)((rest * 0x9E3779B97F4A7C15) >> shift)) & (buckets.Length - 1);
    }

    private int Insert(int level, Edge low, Edge high, int bucket)
    {
        Debug.Assert(!high.IsComplemented && low != high, "A stored node is reduced, and its high edge is plain.");
        if (Count >= Limit)
        {
            throw new BddLimitException($"The limit of {Limit} nodes is reached.");
        }

        if (Count == nodes.Length)
        {
            Grow();
            bucket = Bucket(level, low, high);
        }

        var index = NextIndex();
        this[index] = new Node { Level = level, Low = low, High = high, Next = buckets[bucket] };
        buckets[bucket] = index;
        Count++;
        return newest = index;
    }

    private int NextIndex()
    {
        var index = firstFree;
        if (index == 0)
        {
            return Extent++;
        }

        Debug.Assert(this[index].Level == FreeLevel, "The free list holds only freed nodes.");
        firstFree = this[index].Next;
        return index;
    }

    private void Resize()
    {
        try
        {
            var larger = Memory.Allocate<Node>(nodes.Length * 2, cleared: false);
            var moreBuckets = Memory.Allocate<int>(larger.Length);
            Cache.Resize(larger.Length);
            nodes.CopyTo(larger, 0);
            (nodes, buckets) = (larger, moreBuckets);
            shift--;
        }
        catch (OutOfMemoryException)
        {
            throw new BddLimitException($"There is no memory for more than {nodes.Length} nodes.");
        }
    }

    private void Rehash()
    {
        firstFree = 0;
        Count = 1;
        for (var index = Extent - 1; index > 0; index--)
        {
            ref var node = ref nodes[index];
            ref var head = ref firstFree;
            if (node.Level != FreeLevel)
            {
                head = ref buckets[Bucket(node.Level, node.Low, node.High)];
                Count++;
            }

            node.Next = head;
            head = index;
        }
    }
}
