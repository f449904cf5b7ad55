namespace SymbSk.Bdd;

/// <summary>
/// Owns a shared forest of reduced ordered binary decision diagrams and their variable order. Variables are numbered
/// from 0 and come into being on first use. One manager serves one thread at a time.
/// </summary>
/// <example>
/// <code>
/// var manager = new BddManager();
/// var (a, b) = (manager.Variable(0), manager.Variable(1));
/// var either = (a &amp; ~b) | (~a &amp; b);
/// Console.WriteLine(either == (a ^ b));   // True
/// </code>
/// </example>
public sealed class BddManager
{
    private const int LargeTable = 1 << 16;

    private readonly List<int> levelOf = [];
    private readonly List<WeakReference<Diagram>> handles = [];
    private readonly int firstSiftAt;
    private int[] variableAt = [];
    private int handleCount;
    private int pruneHandlesAt = LargeTable;
    private int siftAt;

    /// <summary>Creates an empty manager.</summary>
    /// <param name="initialNodes">The first size of the node table, which grows as needed.</param>
    public BddManager(int initialNodes = 1 << 14)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(initialNodes);
        Kernel = new Kernel(initialNodes) { OnWork = Poll };
        Walker = new Walker(Kernel.Table);
        siftAt = firstSiftAt = Math.Min(initialNodes, 1 << 12);
    }

    /// <summary>The constant true.</summary>
    public Diagram True => Wrap(Edge.True);

    /// <summary>The constant false.</summary>
    public Diagram False => Wrap(Edge.False);

    /// <summary>One more than the highest variable used so far.</summary>
    public int VariableCount => levelOf.Count;

    /// <summary>The variables from the top of the order to the bottom.</summary>
    public IReadOnlyList<int> Order => variableAt[..VariableCount];

    /// <summary>The nodes in the table, uncollected garbage included.</summary>
    public int NodeCount => Kernel.Table.Count;

    /// <summary>An operation that needs more nodes, even after collection, throws <see cref="BddLimitException"/>.</summary>
    public int NodeLimit
    {
        get;
        set => field = value > 0 ? Math.Min(value, NodeTable.MaxNodes) : throw new ArgumentOutOfRangeException(nameof(value));
    } = NodeTable.MaxNodes;

    /// <summary>Whether to sift whenever the live nodes have doubled, in mid-operation if need be.</summary>
    public bool AutomaticSifting { get; set; }

    /// <summary>Stops running operations with <see cref="OperationCanceledException"/>. Replace it to go on.</summary>
    public CancellationToken Cancellation { get; set; }

    internal Kernel Kernel { get; }

    internal Walker Walker { get; }

    internal Action<long>? OnWork { get; set; }

    /// <summary>How often an operation was abandoned for a collection or a reordering, and then run again.</summary>
    internal int Restarts { get; private set; }

    /// <summary>The function that is true where the variable is. New variables join the order at the bottom.</summary>
    public Diagram Variable(int index)
    {
        Declare(index);
        return Apply(() => Kernel.Literal(levelOf[index], true));
    }

    /// <summary>Frees the nodes of every diagram that is disposed or unreachable. This also happens by itself.</summary>
    public void Collect()
    {
        GC.Collect();
        Kernel.Table.Collect(Roots());
    }

    /// <summary>Reorders the variables to make the live diagrams smaller. They keep their meaning.</summary>
    public void Sift() => Sift([], long.MaxValue);

    /// <summary>
    /// Puts these variables on top, in this order, and the others below them as they were. Diagrams keep their meaning.
    /// Sifting may change the order again, so leave <see cref="AutomaticSifting"/> off to keep it.
    /// </summary>
    /// <exception cref="ArgumentException">A variable is negative, or is named twice.</exception>
    /// <exception cref="BddLimitException">The way there passes <see cref="NodeLimit"/>. The order is then partly changed.</exception>
    public void Reorder(params int[] variables)
    {
        if (variables.Any(variable => variable < 0) || variables.Distinct().Count() != variables.Length)
        {
            throw new ArgumentException("The variables must be distinct, and none negative.", nameof(variables));
        }

        Array.ForEach(variables, Declare);
        Permute(Roots(), sifter => sifter.Arrange(Array.ConvertAll(variables, LevelOf), NodeLimit));
    }

    /// <summary>Sifts within so much work, and keeps these bare edges alive too.</summary>
    internal void Sift(IEnumerable<Edge> held, long maxWork) => Permute([.. Roots(), .. held], sifter => sifter.Run(maxWork));

    /// <summary>Makes the i-th of these the variable i, and forgets all others, which no live diagram may read.</summary>
    internal void Renumber(int[] kept)
    {
        Kernel.Table.Collect(Roots());
        int[] order = [.. Enumerable.Range(0, kept.Length).OrderBy(variable => levelOf[kept[variable]])];
        var moved = new int?[VariableCount];
        foreach (var (level, variable) in order.Index())
        {
            moved[levelOf[kept[variable]]] = level;
        }

        Kernel.Table.Relabel(level => moved[level] ?? throw new InvalidOperationException("A diagram reads a forgotten variable."));
        levelOf.RemoveRange(kept.Length, VariableCount - kept.Length);
        SetOrder(order);
    }

    internal int LevelOf(int variable) => levelOf[variable];

    internal int VariableAt(int level) => variableAt[level];

    internal void Declare(int variable)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(variable);
        while (VariableCount <= variable)
        {
            if (variableAt.Length == VariableCount)
            {
                Array.Resize(ref variableAt, (2 * VariableCount) + 16);
            }

            variableAt[VariableCount] = VariableCount;
            levelOf.Add(VariableCount);
        }
    }

    /// <summary>Puts these variables on top, in this order, if the manager has none yet.</summary>
    internal void AdoptOrder(int[] variables)
    {
        if (VariableCount > 0 || variables.Length == 0)
        {
            return;
        }

        Declare(variables.Max());
        SetOrder([.. variables.Union(Order)]);
    }

    /// <summary>
    /// Runs an operation, which must read its operands' edges and levels afresh each time: when it runs out of nodes
    /// or stack it is abandoned, room is made, and it starts again.
    /// </summary>
    internal Diagram Apply(Func<Edge> operation)
    {
        var table = Kernel.Table;
        Cancellation.ThrowIfCancellationRequested();
        MakeRoom();
        var collectedFully = false;
        var allowance = 2L * siftAt;
        while (true)
        {
            table.Limit = AutomaticSifting ? (int)Math.Min(NodeLimit, allowance) : NodeLimit;
            try
            {
                return Wrap(WithStack(operation));
            }
            catch (BddLimitException) when (table.Count >= table.Limit && table.Limit < NodeLimit)
            {
                SiftIfGrown();
                allowance = 2 * Math.Max(allowance, siftAt);
            }
            catch (BddLimitException) when (!collectedFully)
            {
                Collect();
                collectedFully = true;
            }

            Restarts++;
        }
    }

    internal static T WithStack<T>(Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (InsufficientExecutionStackException)
        {
            return DeepStack.Run(operation);
        }
    }

    internal Diagram Wrap(Edge edge)
    {
        var diagram = new Diagram(this, edge);
        if (edge.IsConstant)
        {
            return diagram;
        }

        if (handleCount >= pruneHandlesAt)
        {
            pruneHandlesAt = Math.Max(pruneHandlesAt, 2 * Roots().Count);
        }

        if (handleCount == handles.Count)
        {
            handles.Add(new WeakReference<Diagram>(diagram));
        }

        handles[handleCount++].SetTarget(diagram);
        return diagram;
    }

    private void Permute(List<Edge> roots, Action<Sifter> move)
    {
        var sifter = new Sifter(Kernel.Table, VariableCount, roots, Poll);
        try
        {
            move(sifter);
        }
        finally
        {
            SetOrder([.. sifter.Order.Select(old => variableAt[old])]);
            siftAt = Math.Max(firstSiftAt, 2 * NodeCount);
        }
    }

    private void SetOrder(int[] order)
    {
        variableAt = order;
        for (var level = 0; level < order.Length; level++)
        {
            levelOf[order[level]] = level;
        }
    }

    private void Poll(long work)
    {
        Cancellation.ThrowIfCancellationRequested();
        OnWork?.Invoke(work);
    }

    private void MakeRoom()
    {
        var table = Kernel.Table;
        if (table.Count < table.Capacity - (table.Capacity >> 3))
        {
            return;
        }

        NoticeDroppedHandles();
        table.Collect(Roots());
        var crowded = table.Count > table.Capacity / (table.Capacity < 4 * LargeTable ? 4 : 2);
        if (crowded && table.Capacity < NodeLimit)
        {
            table.Grow();
        }
    }

    private void SiftIfGrown()
    {
        NoticeDroppedHandles();
        Kernel.Table.Collect(Roots());
        if (NodeCount >= siftAt / 2)
        {
            Sift();
        }
    }

    // A dropped handle keeps its nodes until the runtime notices it. For a large table that is worth a young collection.
    private void NoticeDroppedHandles()
    {
        if (Kernel.Table.Capacity >= LargeTable)
        {
            GC.Collect(1);
        }
    }

    /// <summary>The edges of the live handles. Slots of dead ones move to the end, for reuse.</summary>
    private List<Edge> Roots()
    {
        var roots = new List<Edge>();
        for (var i = 0; i < handleCount; i++)
        {
            if (handles[i].TryGetTarget(out var diagram) && !diagram.IsDisposed)
            {
                (handles[roots.Count], handles[i]) = (handles[i], handles[roots.Count]);
                roots.Add(diagram.Edge);
            }
        }

        handleCount = roots.Count;
        return roots;
    }
}
