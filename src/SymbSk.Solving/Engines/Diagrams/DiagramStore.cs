using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// Diagrams over variables that come and go. A variable joins the order next to one that it works with, so levels are
/// spaced out, and one that no diagram reads any more leaves it, so that sifting moves only what is alive.
/// Every diagram that a method returns is held, and every operand is given up: <see cref="Hold"/> one to use it again.
/// </summary>
internal sealed class DiagramStore
{
    public const int NoVariable = -1;

    private const int LevelRange = 1 << 29;

    private static readonly Counter Siftings = new("siftings");

    private readonly Func<int, Signal> meaning;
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

    /// <param name="meaning">The signal that a variable stands for now.</param>
    /// <param name="keepsTrace">Whether evidence may be asked for.</param>
    /// <param name="budget">Charged for all work.</param>
    public DiagramStore(Func<int, Signal> meaning, bool keepsTrace, Budget budget)
    {
        this.meaning = meaning;
        Trace = keepsTrace ? new DiagramTrace(meaning, () => Order) : null;
        (this.budget, startWork, MostNodes) = (budget, budget.Spent, budget[Tunables.MostNodes]);
        kernel = new Kernel { OnWork = steps => budget.Spend(2 * steps) };
        walker = new Walker(kernel.Table);
        collectAt = 2 * (siftAt = budget[Tunables.FirstSifting]);
    }

    public DiagramTrace? Trace { get; }

    /// <summary>An operation that needs more throws <see cref="BddLimitException"/>.</summary>
    public int MostNodes { get; set; }

    /// <summary>If set, the variables are sorted by this number, and never sifted.</summary>
    public Func<int, double>? FixedPlace { get; init; }

    /// <summary>The variables that have a place, from the top down.</summary>
    public IEnumerable<int> Order => order.Select(place => place.Variable);

    private NodeTable Table => kernel.Table;

    public Held Hold(Held diagram)
    {
        holds[diagram.Edge.Node] = holds.GetValueOrDefault(diagram.Edge.Node) + 1;
        return diagram;
    }

    public void Release(Held diagram)
    {
        if (!diagram.Edge.IsConstant && --holds[diagram.Edge.Node] == 0)
        {
            holds.Remove(diagram.Edge.Node);
        }
    }

    public bool IsPlaced(int variable) => places.ContainsKey(variable);

    /// <summary>The variable's diagram. If it is not in the order, it goes right below the neighbour, or else on top.</summary>
    public Held Variable(int variable, int neighbour)
    {
        var edge = Run(() =>
        {
            if (!IsPlaced(variable))
            {
                Place(variable, FixedPlace is null ? neighbour : LastBefore(FixedPlace(variable)));
            }

            return kernel.Literal(LevelOf(variable), true);
        });
        return Deliver(new Held(edge, TestOf(variable).Variable));
    }

    /// <summary>With a gate, the operands must be the diagrams of two signals, and the gate their conjunction.</summary>
    public Held And(Held f, Held g, params ReadOnlySpan<Signal> gate) =>
        Deliver(Traced(Run(() => kernel.And(f.Edge, g.Edge)), ScriptRule.And, [f.Origin, g.Origin], gate), f, g);

    /// <summary>The conjunction of diagrams that stay held.</summary>
    public Held All(IEnumerable<Held> diagrams) => diagrams.Aggregate(Held.True, (all, diagram) => And(all, Hold(diagram)));

    public Held Ite(Held f, Held g, Held h, params ReadOnlySpan<Signal> gate) =>
        Deliver(Traced(Run(() => kernel.Ite(f.Edge, g.Edge, h.Edge)), ScriptRule.Ite, [f.Origin, g.Origin, h.Origin], gate), f, g, h);

    public Held Exists(Held f, IEnumerable<int> variables, params ReadOnlySpan<Signal> rest) => AndExists(f, Held.True, variables, rest);

    /// <param name="f">One conjunct.</param>
    /// <param name="g">The other.</param>
    /// <param name="variables">Those to quantify.</param>
    /// <param name="rest">For universals: what the conjunction implies in every play, and what cannot tell their values.</param>
    public Held AndExists(Held f, Held g, IEnumerable<int> variables, params ReadOnlySpan<Signal> rest)
    {
        int[] placed = [.. variables.Where(IsPlaced)];
        var edge = Run(() => kernel.AndExists(f.Edge, g.Edge, kernel.PositiveCube(placed.Where(IsPlaced).Select(LevelOf))));
        Operand[] operands = Trace is null ? [] : [f.Origin, g.Origin, .. placed.Select(Trace.VariableOf)];
        return Deliver(Traced(edge, ScriptRule.Exists, operands, rest), f, g);
    }

    public Held Cofactor(Held f, int variable, bool value)
    {
        var edge = Run(() => IsPlaced(variable) ? kernel.Cofactor(f.Edge, LevelOf(variable), value) : f.Edge);
        var traced = TestOf(variable).Variable;
        return Deliver(Traced(edge, ScriptRule.Exists, [f.Origin, traced ^ !value, traced]), f);
    }

    /// <summary>Puts a function in the variable's place.</summary>
    public Held Compose(Held f, int variable, Held function)
    {
        var edge = Run(() => Composed(f, variable, function));
        return Deliver(Traced(edge, ScriptRule.Compose, [f.Origin, TestOf(variable).Variable, function.Origin]), f, function);
    }

    /// <summary>Puts each equation's value in its variable's place, all at once. The equations stay held.</summary>
    public Held Substitute(Held f, List<Equation> equations, params ReadOnlySpan<Signal> rest)
    {
        Dictionary<int, Edge> ByLevel() => equations.Where(equation => IsPlaced(equation.Variable))
            .ToDictionary(equation => LevelOf(equation.Variable), equation => equation.Value.Edge);
        var edge = Run(() => equations is [var only] ? Composed(f, only.Variable, only.Value) : kernel.ComposeAll(f.Edge, ByLevel(), []));
        List<Operand> operands = [f.Origin];
        equations.ForEach(equation => operands.AddRange(TestOf(equation.Variable).Variable, equation.Relation.Origin));
        return Deliver(Traced(edge, ScriptRule.Substitute, operands.AsSpan(), rest), f);
    }

    public int Size(Held f)
    {
        var size = walker.Size(f.Edge);
        budget.Spend(1 + (size / 2));
        return size;
    }

    public int[] Support(Held f, out int size)
    {
        var levels = walker.Support(f.Edge, out size);
        budget.Spend(8 + size);
        return Array.ConvertAll(levels, level => variableAt[level]);
    }

    /// <summary>Whether the function is the exclusive or of its variables, or the complement of that.</summary>
    public bool IsParity(Held f)
    {
        var edge = f.Edge;
        while (!edge.IsConstant && Table.Low(edge) == ~Table.High(edge))
        {
            edge = Table.High(edge);
        }

        return edge.IsConstant;
    }

    public bool Reads(Held f, IEnumerable<int> variables) => Support(f, out _).Intersect(variables).Any();

    /// <summary>A copy that outlives the store, in which each variable is the signal that it stands for now.</summary>
    public FrozenDiagram Freeze(Held f) => new(walker, Table, f.Edge, level => TestOf(variableAt[level]));

    public Test TestOf(int variable) => new(meaning(variable), Trace?.VariableOf(variable) ?? default);

    private Edge Composed(Held f, int variable, Held function) =>
        IsPlaced(variable) ? kernel.Compose(f.Edge, LevelOf(variable), function.Edge) : f.Edge;

    private Held Traced(Edge edge, ScriptRule rule, ReadOnlySpan<Operand> operands, ReadOnlySpan<Signal> signals = default) =>
        new(edge, Trace?.Steps.Add(rule, operands, signals) ?? default);

    private Held Deliver(Held result, params ReadOnlySpan<Held> operands)
    {
        Hold(result);
        foreach (var operand in operands)
        {
            Release(operand);
        }

        TidyIfCrowded();
        return result;
    }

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

    private Edge Run(Func<Edge> operation)
    {
        budget.Spend(4);
        for (var attempt = 0; ; attempt++)
        {
            Table.Limit = (int)Math.Min(collectAt, MostNodes);
            try
            {
                return operation();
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
        Trace?.EndEpoch();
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
