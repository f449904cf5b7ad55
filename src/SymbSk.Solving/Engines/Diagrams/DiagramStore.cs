using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// Diagrams over variables that come and go. A variable joins the order next to one that it works with, so levels are
/// spaced out, and one that no diagram reads any more leaves it, so that sifting moves only what is alive.
/// Every edge that a method returns is held, and every operand is given up: <see cref="Hold"/> one to use it again.
/// </summary>
internal sealed class DiagramStore
{
    public const int NoVariable = -1;

    private const int LevelRange = 1 << 29;

    private static readonly Counter Siftings = new("siftings");

    private readonly Budget budget;
    private readonly Kernel kernel;
    private readonly Walker walker;
    private readonly Dictionary<int, int> holds = [];
    private readonly LinkedList<(int Variable, int Level)> order = [];
    private readonly Dictionary<int, LinkedListNode<(int Variable, int Level)>> places = [];
    private readonly Dictionary<int, int> variableAt = [];
    private readonly long startWork;
    private long collectAt;
    private long siftAt;
    private long siftingWork;

    /// <summary>The room that an operation last had to be given. The next like it would else be done twice too.</summary>
    private long neededRoom;

    public DiagramStore(Budget budget)
    {
        (this.budget, startWork, MostNodes) = (budget, budget.Spent, budget[Tunables.MostNodes]);
        kernel = new Kernel { OnWork = steps => budget.Spend(2 * steps) };
        walker = new Walker(kernel.Table);
        collectAt = 2 * (siftAt = budget[Tunables.FirstSifting]);
    }

    /// <summary>An operation that needs more throws <see cref="BddLimitException"/>.</summary>
    public int MostNodes { get; set; }

    /// <summary>If set, the variables are sorted by this number, and never sifted.</summary>
    public Func<int, double>? FixedPlace { get; init; }

    /// <summary>The variables that have a place, from the top down.</summary>
    public IEnumerable<int> Order => order.Select(place => place.Variable);

    private NodeTable Table => kernel.Table;

    public Edge Hold(Edge edge)
    {
        holds[edge.Node] = holds.GetValueOrDefault(edge.Node) + 1;
        return edge;
    }

    public void Release(Edge edge)
    {
        if (!edge.IsConstant && --holds[edge.Node] == 0)
        {
            holds.Remove(edge.Node);
        }
    }

    public bool IsPlaced(int variable) => places.ContainsKey(variable);

    /// <summary>The variable's diagram. If it is not in the order, it goes right below the neighbour, or else on top.</summary>
    public Edge Variable(int variable, int neighbour) => Run(() =>
    {
        if (!IsPlaced(variable))
        {
            Place(variable, FixedPlace is null ? neighbour : LastBefore(FixedPlace(variable)));
        }

        return kernel.Literal(LevelOf(variable), true);
    });

    public Edge And(Edge f, Edge g) => Run(() => kernel.And(f, g), f, g);

    /// <summary>The conjunction of edges that stay held.</summary>
    public Edge All(IEnumerable<Edge> edges) => edges.Aggregate(Edge.True, (all, edge) => And(all, Hold(edge)));

    public Edge Ite(Edge f, Edge g, Edge h) => Run(() => kernel.Ite(f, g, h), f, g, h);

    public Edge Exists(Edge f, IEnumerable<int> variables) =>
        Run(() => kernel.Exists(f, kernel.PositiveCube(variables.Where(IsPlaced).Select(LevelOf))), f);

    public Edge AndExists(Edge f, Edge g, IEnumerable<int> variables) =>
        Run(() => kernel.AndExists(f, g, kernel.PositiveCube(variables.Where(IsPlaced).Select(LevelOf))), f, g);

    public Edge Cofactor(Edge f, int variable, bool value) =>
        Run(() => IsPlaced(variable) ? kernel.Cofactor(f, LevelOf(variable), value) : f, f);

    /// <summary>Puts a function in the variable's place.</summary>
    public Edge Compose(Edge f, int variable, Edge function) => Run(
        () => IsPlaced(variable) ? kernel.Compose(f, LevelOf(variable), function) : f, f, function);

    /// <summary>Puts all functions in their variables' places at once. They stay held.</summary>
    public Edge Compose(Edge f, Dictionary<int, Edge> functions)
    {
        Dictionary<int, Edge> ByLevel() => functions.Keys.Where(IsPlaced).ToDictionary(LevelOf, variable => functions[variable]);
        return Run(() => kernel.ComposeAll(f, ByLevel(), []), f);
    }

    public int Size(Edge f)
    {
        var size = walker.Size(f);
        budget.Spend(1 + (size / 2));
        return size;
    }

    public int[] Support(Edge f, out int size)
    {
        var levels = walker.Support(f, out size);
        budget.Spend(8 + size);
        return Array.ConvertAll(levels, level => variableAt[level]);
    }

    /// <summary>Whether the function is the exclusive or of its variables, or the complement of that.</summary>
    public bool IsParity(Edge f)
    {
        while (!f.IsConstant && Table.Low(f) == ~Table.High(f))
        {
            f = Table.High(f);
        }

        return f.IsConstant;
    }

    public bool Reads(Edge f, IEnumerable<int> variables) => Support(f, out _).Intersect(variables).Any();

    /// <summary>A copy that outlives the store, in which each variable is the signal that it stands for now.</summary>
    public FrozenDiagram Freeze(Edge f, Func<int, Signal> meaning) => new(walker, Table, f, level => meaning(variableAt[level]));

    private int LevelOf(int variable) => places[variable].Value.Level;

    private int LastBefore(double place)
    {
        budget.Spend(order.Count / 4);
        return Order.TakeWhile(variable => FixedPlace!(variable) <= place).LastOrDefault(NoVariable);
    }

    private void Place(int variable, int neighbour)
    {
        (LinkedListNode<(int, int Level)>? Above, int Low, int High) Gap()
        {
            var above = places.GetValueOrDefault(neighbour);
            return (above, above?.Value.Level ?? 0, (above is null ? order.First : above.Next)?.Value.Level ?? LevelRange);
        }

        if (Gap() is var (_, from, to) && to - from < 2)
        {
            Table.Collect(Roots());
            Renumber(Living());
        }

        // The next variable mostly goes below this one, so it gets most of the gap.
        var (above, low, high) = Gap();
        var level = above is null ? high - Math.Clamp((high - low) / 8, 1, 1 << 22) : low + Math.Max(1, (high - low) / 16);
        places[variable] = above is null ? order.AddFirst((variable, level)) : order.AddAfter(above, (variable, level));
        variableAt[level] = variable;
    }

    private Edge Run(Func<Edge> operation, params ReadOnlySpan<Edge> operands)
    {
        budget.Spend(4);
        for (var attempt = 0; ; attempt++)
        {
            Table.Limit = (int)Math.Min(collectAt, MostNodes);
            try
            {
                var result = Hold(operation());
                foreach (var operand in operands)
                {
                    Release(operand);
                }

                TidyIfCrowded();
                return result;
            }
            catch (BddLimitException) when (Table.Count >= Table.Limit && (attempt == 0 || collectAt < MostNodes))
            {
                // One operation that outgrows the room twice is a sign of a bad order, however few nodes are alive.
                Tidy(mustSift: attempt % 2 == 1);
                collectAt = Math.Max(collectAt, 2L * Table.Limit);
                neededRoom = attempt == 0 ? collectAt : 0;
            }
        }
    }

    private void TidyIfCrowded()
    {
        if (Table.Count > collectAt / 2)
        {
            Tidy(mustSift: false);
        }
    }

    private void Tidy(bool mustSift)
    {
        Table.Collect(Roots());
        budget.Spend(Table.Capacity / 8);
        var allowance = ((budget.Spent - startWork - siftingWork) * budget[Tunables.SiftingShare]) - siftingWork
            + budget[Tunables.FreeSifting];
        if ((mustSift || Table.Count > siftAt) && allowance > 0 && FixedPlace is null)
        {
            Sift(allowance);
            siftAt = Math.Max(budget[Tunables.FirstSifting], 2L * Table.Count);
        }

        collectAt = Math.Max(Math.Max(2 * siftAt, 4L * Table.Count), Math.Max(neededRoom, Table.Capacity / 2));
    }

    private void Sift(long allowance)
    {
        var (living, before) = (Living(), budget.Spent);
        var ranks = living.Index().ToDictionary(pair => LevelOf(pair.Item), pair => pair.Index);
        Table.Relabel(level => ranks[level]);
        var sifter = new Sifter(Table, living.Count, Roots(), budget.Spend);
        sifter.Run(allowance);
        SetOrder([.. sifter.Order.Select(rank => living[rank])]);
        var levels = order.Select(place => place.Level).ToArray();
        Table.Relabel(rank => levels[rank]);
        budget.Spend((Table.Capacity / 2) + (4 * Table.Count));
        budget.Count(Siftings);
        siftingWork += budget.Spent - before;
    }

    private List<Edge> Roots() => [.. holds.Keys.Select(node => new Edge(node << 1))];

    /// <summary>Right after a collection, the variables that still have a node, from the top.</summary>
    private List<int> Living()
    {
        var levels = new HashSet<int>();
        for (var index = 1; index < Table.Extent; index++)
        {
            if (Table[index].Level != NodeTable.FreeLevel)
            {
                levels.Add(Table[index].Level);
            }
        }

        return [.. order.Where(place => levels.Contains(place.Level)).Select(place => place.Variable)];
    }

    private void Renumber(List<int> living)
    {
        var old = new Dictionary<int, int>(variableAt);
        SetOrder(living);
        Table.Relabel(level => LevelOf(old[level]));
        budget.Spend((Table.Capacity / 4) + (4 * Table.Count) + (8 * old.Count));
    }

    private void SetOrder(List<int> variables)
    {
        order.Clear();
        places.Clear();
        variableAt.Clear();
        var spacing = LevelRange / (2 * (variables.Count + 1));
        foreach (var (rank, variable) in variables.Index())
        {
            var level = (LevelRange / 4) + (rank * spacing);
            (places[variable], variableAt[level]) = (order.AddLast((variable, level)), variable);
        }
    }
}
