using SymbSk.Bdd;

namespace SymbSk;

/// <summary>What building diagrams may cost before it is given up with a <see cref="BddLimitException"/>.</summary>
/// <param name="Work">In the units of <see cref="Budget"/>.</param>
/// <param name="Nodes">Live nodes, after sifting.</param>
internal readonly record struct Allowance(long Work, int Nodes)
{
    public static Allowance Unlimited => new(long.MaxValue, NodeTable.MaxNodes);
}

/// <summary>
/// Where forests are built. It works on bare edges, which stay valid until <see cref="Tidy"/>, and beyond that only in
/// what was given to <see cref="Keep"/>. Handles would be freed when the runtime pleases, and then sifting would not repeat.
/// Variables have the caller's numbers, and join the order at the bottom on first use.
/// </summary>
internal sealed class DiagramBuilder
{
    private const int GarbageFactor = 8;

    private readonly BddManager manager = new(1 << 10);
    private readonly Budget budget;
    private readonly Allowance allowance;
    private readonly bool sifts;
    private readonly List<IEnumerable<Edge>> kept = [];
    private readonly List<int> meanings = [];

    /// <summary>One more than the manager's variable for each of the caller's.</summary>
    private int[] variables = [];
    private int collectAt;
    private int siftAt;

    public DiagramBuilder(IEnumerable<int> order, bool sifts, Allowance allowance, Budget budget)
    {
        (this.sifts, this.allowance, this.budget) = (sifts, allowance, budget);
        collectAt = siftAt = budget[Tunables.FirstForestSifting];
        var start = budget.Spent;
        manager.OnWork = work =>
        {
            budget.Spend(work);
            GiveUpIf(budget.Spent - start > allowance.Work);
        };
        Kernel.Table.Limit = (int)Math.Min(NodeTable.MaxNodes, ((long)GarbageFactor * allowance.Nodes) + collectAt);
        foreach (var variable in order)
        {
            LevelOf(variable);
        }
    }

    public BddManager Manager => manager;

    public Kernel Kernel => manager.Kernel;

    public Walker Walker => manager.Walker;

    public int LevelOf(int variable)
    {
        Spans.Reach(ref variables, variable);
        if (variables[variable] == 0)
        {
            manager.Declare(meanings.Count);
            meanings.Add(variable);
            variables[variable] = meanings.Count;
        }

        return manager.LevelOf(variables[variable] - 1);
    }

    public int VariableAt(int level) => meanings[manager.VariableAt(level)];

    public Edge Variable(int variable) => Kernel.Literal(LevelOf(variable), true);

    public IEnumerable<int> Support(Edge function) => Walker.Support(function, out _).Select(VariableAt);

    public Edge Exists(Edge function, Func<int, bool> isQuantified)
    {
        var levels = Walker.Support(function, out var size);
        Spend(size);
        return Kernel.Exists(function, Kernel.PositiveCube(levels.Where(level => isQuantified(VariableAt(level)))));
    }

    /// <summary>A function that agrees with this one on the care set, and is the same unless that saves nodes.</summary>
    public Edge Simplify(Edge function, Edge care)
    {
        var other = care.IsFalse ? Edge.False : Kernel.Restrict(function, care);
        return Walker.Size(other) < Walker.Size(function) ? other : function;
    }

    /// <summary>Keeps alive whatever the collection holds at each later <see cref="Tidy"/>.</summary>
    public T Keep<T>(T edges)
        where T : IEnumerable<Edge>
    {
        kept.Add(edges);
        return edges;
    }

    /// <summary>Charges work that is no operation on diagrams to the allowance too.</summary>
    public void Spend(long work) => manager.OnWork!(work);

    /// <summary>Frees the nodes that are not kept, and sifts if the others have doubled.</summary>
    public void Tidy()
    {
        Spend(4);
        if (manager.NodeCount < collectAt)
        {
            return;
        }

        var roots = Collect();
        if (sifts && manager.NodeCount >= Math.Min(siftAt, allowance.Nodes))
        {
            manager.Sift(roots, budget[Tunables.ForestSiftingWork]);
            siftAt = Math.Max(siftAt, 2 * manager.NodeCount);
        }

        GiveUpIf(manager.NodeCount > allowance.Nodes);
        collectAt = Math.Max(collectAt, (2 * manager.NodeCount) + (roots.Count / 8));
    }

    /// <summary>Sifts what is kept once the work is over, so that no allowance applies.</summary>
    public void Sift()
    {
        manager.OnWork = budget.Spend;
        manager.Sift(Collect(), budget[Tunables.ForestSiftingWork]);
    }

    /// <summary>The function of a gate, given those of its <see cref="AigQueries.Operands"/>.</summary>
    public Edge Apply(Edge[] operands) =>
        operands is [var test, var then, var otherwise] ? Kernel.Ite(test, then, otherwise) : Kernel.And(operands[0], operands[1]);

    /// <summary>Builds the roots gate by gate, and lets go of each diagram after its last reader. It tidies as it goes.</summary>
    public Edge[] Evaluate(Aig aig, Signal[] roots, Func<Variable, Edge> input)
    {
        var (readers, edges) = (aig.CountReaders(roots), Keep(new Edge[aig.Count]));
        Edge Take(Signal signal)
        {
            var edge = signal.IsConstant ? Edge.False : edges[signal.Node];
            edges[signal.Node] = --readers[signal.Node] == 0 ? Edge.True : edge;
            return edge ^ signal.IsNegated;
        }

        foreach (var signal in aig.Cone(roots).Where(signal => readers[signal.Node] > 0))
        {
            edges[signal.Node] = aig.IsInput(signal) ? input(aig.VariableOf(signal)) : Apply(Array.ConvertAll(aig.Operands(signal), Take));
            Tidy();
        }

        kept.Remove(edges);
        return Array.ConvertAll(roots, Take);
    }

    /// <summary>Ends the work, and leaves the manager with only these variables, numbered in this order.</summary>
    public Diagram[] Finish(Edge[] roots, int[] read, bool thenSift)
    {
        manager.OnWork = budget.Spend;
        var diagrams = Array.ConvertAll(roots, manager.Wrap);
        Array.ForEach(read, variable => LevelOf(variable));
        manager.Renumber(Array.ConvertAll(read, variable => variables[variable] - 1));
        if (thenSift)
        {
            manager.Sift([], budget[Tunables.ForestSiftingWork]);
        }

        (manager.OnWork, Kernel.Table.Limit) = (null, NodeTable.MaxNodes);
        return diagrams;
    }

    /// <summary>The flat forest with these roots: where each output is true, and then where each is false.</summary>
    /// <param name="answer">What the strategy wins for.</param>
    /// <param name="inputs">The opponent's variables, with their numbers here.</param>
    /// <param name="outputs">The winner's variables.</param>
    /// <param name="roots">They read only the inputs.</param>
    public Forest Finish(Answer answer, IEnumerable<(string Name, int Number)> inputs, IReadOnlyList<string> outputs, Edge[] roots)
    {
        var ports = inputs.ToList();
        var diagrams = Finish(roots, [.. ports.Select(port => port.Number)], thenSift: sifts);
        return new Forest(
            answer, [.. ports.Select(port => port.Name)], [.. outputs], manager, diagrams[..outputs.Count], diagrams[outputs.Count..]);
    }

    private static void GiveUpIf(bool isOver)
    {
        if (isOver)
        {
            throw new BddLimitException("The diagrams cost more than they were allowed.");
        }
    }

    private List<Edge> Collect()
    {
        var roots = kept.SelectMany(edges => edges).ToList();
        Spend((Kernel.Table.Extent + roots.Count) / 4);
        Kernel.Table.Collect(roots.Where(root => !root.IsConstant));
        return roots;
    }
}
