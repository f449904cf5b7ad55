namespace SymbSk.Bdd;

/// <summary>
/// Rudell's sifting: moves each variable through the order by swapping neighbours, and leaves it where the table was
/// smallest. Swaps need reference counts and a table per variable, which nothing else does, so these exist only here.
/// Meanwhile a node's level field holds the level it started on, as a name for its variable. Edges keep their meaning.
/// </summary>
internal sealed class Sifter
{
    private const double MaxGrowth = 1.2;
    private const int MaxSiftedVariables = 1000;

    private readonly NodeTable table;
    private readonly Action<long>? onWork;
    private readonly int[][] buckets;
    private readonly int[] counts;
    private readonly List<int> moving = [];
    private readonly Stack<int> spare = new();
    private int[] references;
    private int total;

    /// <summary>Collects garbage and takes the table over until <see cref="Run"/> ends.</summary>
    public Sifter(NodeTable table, int levelCount, IReadOnlyCollection<Edge> roots, Action<long>? onWork)
    {
        this.table = table;
        this.onWork = onWork;
        table.Collect(roots);
        references = new int[table.Capacity];
        counts = new int[levelCount];
        buckets = [.. counts.Select(_ => new int[2])];
        Order = [.. Enumerable.Range(0, levelCount)];
        for (var index = 1; index < table.Extent; index++)
        {
            if (table[index].Level != NodeTable.FreeLevel)
            {
                references[table[index].Low.Node]++;
                references[table[index].High.Node]++;
                Link(index);
            }
        }

        foreach (var root in roots)
        {
            references[root.Node]++;
        }
    }

    /// <summary>For each level, the level that its variable started on. Valid even if <see cref="Run"/> threw.</summary>
    public int[] Order { get; }

    public void Run()
    {
        try
        {
            var largestFirst = Order.Where(name => counts[name] > 0).OrderByDescending(name => counts[name]);
            foreach (var name in largestFirst.Take(MaxSiftedVariables).ToArray())
            {
                Sift(Array.IndexOf(Order, name));
            }
        }
        finally
        {
            Relabel();
        }
    }

    private void Sift(int level)
    {
        var (best, bestLevel) = (total, level);
        var direction = level > Order.Length / 2 ? 1 : -1;
        var start = level;
        for (var pass = 0; pass < 2; pass++, direction = -direction)
        {
            while ((uint)(level + direction) < (uint)Order.Length && ((level - start) * direction < 0 || total <= best * MaxGrowth))
            {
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
    }

    private void Swap(int level)
    {
        var (upper, lower) = (Order[level], Order[level + 1]);
        onWork?.Invoke(counts[upper] + 1);
        if (counts[lower] > 0)
        {
            Reserve(2 * counts[upper]);
            UnlinkParentsOf(upper, lower);
            foreach (var index in moving)
            {
                var (oldLow, oldHigh) = (table[index].Low, table[index].High);
                var (f00, f01) = table.Branches(oldLow, lower);
                var (f10, f11) = table.Branches(oldHigh, lower);
                var (low, high) = (Make(upper, f00, f10), Make(upper, f01, f11));
                table[index] = new Node { Level = lower, Low = low, High = high };
                Link(index);
                Release(oldLow.Node);
                Release(oldHigh.Node);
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

        if (references.Length < table.Capacity)
        {
            Array.Resize(ref references, table.Capacity);
        }
    }

    private void UnlinkParentsOf(int upper, int lower)
    {
        moving.Clear();
        if (buckets[upper].Length > 8 * (counts[upper] + 1))
        {
            Rebucket(upper, buckets[upper].Length / 4);
        }

        foreach (ref var head in buckets[upper].AsSpan())
        {
            ref var link = ref head;
            while (link != 0)
            {
                ref var node = ref table[link];
                if (table.Level(node.Low) == lower || table.Level(node.High) == lower)
                {
                    moving.Add(link);
                    link = node.Next;
                }
                else
                {
                    link = ref node.Next;
                }
            }
        }

        counts[upper] -= moving.Count;
        total -= moving.Count;
    }

    private Edge Make(int name, Edge low, Edge high)
    {
        if (low == high)
        {
            references[low.Node]++;
            return low;
        }

        var mark = high;
        (low, high) = (low.Below(mark), high.Regular);
        var index = Head(name, low, high);
        while (index != 0 && (table[index].Low != low || table[index].High != high))
        {
            index = table[index].Next;
        }

        if (index == 0)
        {
            index = spare.Pop();
            table[index] = new Node { Level = name, Low = low, High = high };
            references[low.Node]++;
            references[high.Node]++;
            Link(index);
        }

        references[index]++;
        return new Edge(index << 1).Below(mark);
    }

    // The children of a node that dies in a swap were just taken over by the new nodes, so death does not spread.
    private void Release(int index)
    {
        if (--references[index] > 0 || index == 0)
        {
            return;
        }

        ref var node = ref table[index];
        ref var link = ref Head(node.Level, node.Low, node.High);
        while (link != index)
        {
            link = ref table[link].Next;
        }

        link = node.Next;
        counts[node.Level]--;
        total--;
        references[node.Low.Node]--;
        references[node.High.Node]--;
        node.Level = NodeTable.FreeLevel;
        spare.Push(index);
    }

    private void Link(int index)
    {
        var name = table[index].Level;
        total++;
        if (++counts[name] > buckets[name].Length)
        {
            Rebucket(name, 2 * buckets[name].Length);
        }

        Push(index);
    }

    private void Push(int index)
    {
        ref var node = ref table[index];
        ref var head = ref Head(node.Level, node.Low, node.High);
        node.Next = head;
        head = index;
    }

    private void Rebucket(int name, int size)
    {
        var old = buckets[name];
        buckets[name] = new int[size];
        foreach (var head in old)
        {
            for (var index = head; index != 0;)
            {
                var next = table[index].Next;
                Push(index);
                index = next;
            }
        }
    }

    private ref int Head(int name, Edge low, Edge high)
    {
        var hash = ((((ulong)(uint)low.Code << 32) | (uint)high.Code) * 0x9E3779B97F4A7C15) >> 36;
        return ref buckets[name][(int)hash & (buckets[name].Length - 1)];
    }

    private void Relabel()
    {
        var levelOf = new int[Order.Length];
        for (var level = 0; level < Order.Length; level++)
        {
            levelOf[Order[level]] = level;
        }

        for (var index = 1; index < table.Extent; index++)
        {
            if (table[index].Level != NodeTable.FreeLevel)
            {
                table[index].Level = levelOf[table[index].Level];
            }
        }

        table.Reindex();
    }
}
