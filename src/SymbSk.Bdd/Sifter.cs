using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace SymbSk.Bdd;

/// <summary>
/// Rudell's sifting: moves each variable through the order by swapping neighbours, and leaves it where the table was
/// smallest. Meanwhile a node's level field holds the level it started on, as a name for its variable, and its link
/// field counts its references. A swap looks up only nodes of its upper variable, so each variable has a plain list,
/// and one small hash table is filled anew for each swap. Edges keep their meaning.
/// </summary>
internal sealed class Sifter
{
    private const double MaxGrowth = 1.2;
    private const int MaxSiftedVariables = 1000;

    private readonly NodeTable table;
    private readonly Action<long>? onWork;
    private readonly Interactions interactions;
    private readonly List<int>[] lists;
    private readonly List<int> moving = [];
    private readonly Stack<int> spare = new();
    private Slot[] slots = [];
    private int shift;
    private int total;

    /// <summary>Collects garbage and takes the table over until <see cref="Run"/> or <see cref="Arrange"/> ends.</summary>
    public Sifter(NodeTable table, int levelCount, IReadOnlyCollection<Edge> roots, Action<long>? onWork)
    {
        (this.table, this.onWork) = (table, onWork);
        table.Collect(roots);
        interactions = new Interactions(table, levelCount, roots);
        Order = [.. Enumerable.Range(0, levelCount)];
        lists = Array.ConvertAll(Order, _ => new List<int>());
        for (var index = 0; index < table.Extent; index++)
        {
            table[index].Next = table[index].Level == NodeTable.FreeLevel ? table[index].Next : 0;
        }

        for (var index = 1; index < table.Extent; index++)
        {
            if (table[index].Level != NodeTable.FreeLevel)
            {
                References(table[index].Low)++;
                References(table[index].High)++;
                lists[table[index].Level].Add(index);
                total++;
            }
        }

        foreach (var root in roots)
        {
            References(root)++;
        }
    }

    /// <summary>For each level, the level that its variable started on. Valid even after an exception.</summary>
    public int[] Order { get; }

    /// <summary>About the nodes that the swaps have read so far.</summary>
    public long Work { get; private set; }

    /// <summary>Sifts the variables with the most nodes first, and starts on no further one after this much work.</summary>
    public void Run(long maxWork = long.MaxValue)
    {
        try
        {
            var largestFirst = Order.Where(name => lists[name].Count > 0).OrderByDescending(name => lists[name].Count);
            foreach (var name in largestFirst.Take(MaxSiftedVariables).ToArray().TakeWhile(_ => Work < maxWork))
            {
                Sift(Array.IndexOf(Order, name));
            }
        }
        finally
        {
            HandBack();
        }
    }

    /// <summary>Lifts the variables that started on these levels to the top, in this order.</summary>
    public void Arrange(int[] names, int nodeLimit)
    {
        try
        {
            foreach (var (target, name) in names.Index())
            {
                for (var level = Array.IndexOf(Order, name, target); level > target; level--)
                {
                    Swap(level - 1);
                    if (total >= nodeLimit)
                    {
                        throw new BddLimitException($"The limit of {nodeLimit} nodes is reached.");
                    }
                }
            }
        }
        finally
        {
            HandBack();
        }
    }

    private void HandBack()
    {
        var levelOf = new int[Order.Length];
        for (var level = 0; level < Order.Length; level++)
        {
            levelOf[Order[level]] = level;
        }

        table.Relabel(name => levelOf[name]);
    }

    private ref int References(Edge edge) => ref table[edge.Node].Next;

    /// <summary>A pass ends early once even losing every node that it could still affect would not beat the best size.</summary>
    private void Sift(int level)
    {
        var (name, best, bestLevel, start) = (Order[level], total, level, level);
        var direction = level > Order.Length / 2 ? 1 : -1;
        for (var pass = 0; pass < 2; pass++, direction = -direction)
        {
            var ahead = 0;
            for (var other = level + direction; (uint)other < (uint)Order.Length; other += direction)
            {
                ahead += Affected(name, Order[other]);
            }

            while (ahead > 0 && total - ahead - lists[name].Count < best && ((level - start) * direction < 0 || total <= best * MaxGrowth))
            {
                ahead -= Affected(name, Order[level + direction]);
                Swap(Math.Min(level, level + direction));
                level += direction;
                if (total < best)
                {
                    (best, bestLevel) = (total, level);
                }
            }
        }

        while (level != bestLevel)
        {
            Swap(level < bestLevel ? level++ : --level);
        }

        Debug.Assert(total == best, "The size of the table depends on the order alone.");
        Report(Order.Length);
    }

    private int Affected(int name, int other) => interactions.Holds(name, other) ? lists[other].Count : 0;

    private void Report(long work)
    {
        Work += work;
        onWork?.Invoke(work);
    }

    private void Swap(int level)
    {
        var (upper, lower) = (Order[level], Order[level + 1]);
        if (interactions.Holds(upper, lower))
        {
            Report(2 + lists[upper].Count + moving.Count);
            Reserve(2 * lists[upper].Count);
            TakeParents(lists[upper], lower);
            if (moving.Count > 0)
            {
                Exchange(upper, lower);
            }
        }

        (Order[level], Order[level + 1]) = (lower, upper);
    }

    // Taking the room first means that running out of memory never interrupts a swap.
    private void Reserve(int count)
    {
        while (spare.Count < count)
        {
            var index = table.TakeIndex();
            table[index].Level = NodeTable.FreeLevel;
            spare.Push(index);
        }

        if (slots.Length < 2 * count)
        {
            slots = new Slot[BitOperations.RoundUpToPowerOf2((uint)(2 * count))];
        }
    }

    private void TakeParents(List<int> nodes, int lower)
    {
        var (all, kept) = (nodes.Count, 0);
        var span = CollectionsMarshal.AsSpan(nodes);
        moving.Clear();
        foreach (var index in span)
        {
            ref var node = ref table[index];
            if (table.Level(node.Low) == lower || table.Level(node.High) == lower)
            {
                moving.Add(index);
            }
            else
            {
                span[kept++] = index;
            }
        }

        nodes.RemoveRange(kept, all - kept);
    }

    private void Exchange(int upper, int lower)
    {
        var size = BitOperations.RoundUpToPowerOf2((uint)(2 * (lists[upper].Count + (2 * moving.Count))));
        Array.Clear(slots, 0, (int)size);
        shift = 64 - BitOperations.Log2(size);
        foreach (var index in CollectionsMarshal.AsSpan(lists[upper]))
        {
            Find(table[index].Low, table[index].High) = new Slot(table[index].Low, table[index].High, index);
        }

        foreach (var index in CollectionsMarshal.AsSpan(moving))
        {
            ref var node = ref table[index];
            var (f00, f01) = table.Branches(node.Low, lower);
            var (f10, f11) = table.Branches(node.High, lower);
            References(node.Low)--;
            References(node.High)--;
            Debug.Assert(References(node.Low) >= 0 && References(node.High) >= 0, "A node counts all its parents.");
            (node.Level, node.Low, node.High) = (lower, Make(upper, f00, f10), Make(upper, f01, f11));
            Debug.Assert(!node.High.IsComplemented && node.Low != node.High, "A swap keeps a node canonical.");
        }

        FreeUnreferenced(lists[lower]);
        lists[lower].AddRange(moving);
    }

    private ref Slot Find(Edge low, Edge high)
    {
        var mask = (int)(ulong.MaxValue >> shift);
        var at = (int)(((((ulong)(uint)low.Code << 32) | (uint)high.Code) * 0x9E3779B97F4A7C15) >> shift);
        while (slots[at].Index != 0 && (slots[at].Low != low || slots[at].High != high))
        {
            at = (at + 1) & mask;
        }

        return ref slots[at];
    }

    private Edge Make(int name, Edge low, Edge high)
    {
        if (low == high)
        {
            References(low)++;
            return low;
        }

        var mark = high;
        (low, high) = (low.Below(mark), high.Regular);
        ref var slot = ref Find(low, high);
        if (slot.Index == 0)
        {
            slot = new Slot(low, high, spare.Pop());
            table[slot.Index] = new Node { Level = name, Low = low, High = high };
            References(low)++;
            References(high)++;
            lists[name].Add(slot.Index);
            total++;
        }

        table[slot.Index].Next++;
        return new Edge(slot.Index << 1).Below(mark);
    }

    // The children of a node that dies in a swap were just taken over by the new nodes, so death does not spread.
    private void FreeUnreferenced(List<int> nodes)
    {
        var (all, kept) = (nodes.Count, 0);
        var span = CollectionsMarshal.AsSpan(nodes);
        foreach (var index in span)
        {
            ref var node = ref table[index];
            if (node.Next > 0)
            {
                span[kept++] = index;
                continue;
            }

            References(node.Low)--;
            References(node.High)--;
            node.Level = NodeTable.FreeLevel;
            spare.Push(index);
        }

        total -= all - kept;
        nodes.RemoveRange(kept, all - kept);
    }

    private readonly record struct Slot(Edge Low, Edge High, int Index);
}
