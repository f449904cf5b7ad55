namespace SymbSk.Solving.Incremental;

/// <summary>
/// One block's SAT solver across calls. It holds the block's goal, instantiated for scenarios: plays of the opponent's later
/// blocks, each given by the variables that are true. A winning move survives every scenario whatever the formula is, so
/// scenarios never go stale, and a variable that comes later is simply false in them.
/// </summary>
/// <remarks>
/// What lasts is asserted, and what may pass is assumed, so the solver's learned clauses stay valid too. The budget is
/// charged only between instances and inside the SAT solver, so that a limit leaves everything fit to go on.
/// <para>
/// Keeping is not free. Each new goal is instantiated for every scenario, and leaves dead variables in the solver. So a scenario
/// goes dormant once it has cost more since its last use than finding it again would, and a block that is mostly dead variables
/// gives way to a new one.
/// </para>
/// </remarks>
internal sealed class KeptBlock : IClauseSink
{
    private readonly Alternation blocks;
    private readonly int block;
    private readonly KeptBudget budget;
    private readonly Aig circuit;
    private readonly Aig aig = new();
    private readonly SatSolver solver;
    private readonly Tseitin encoder;
    private readonly AigCopier copier;

    /// <summary>Those that are not dormant.</summary>
    private readonly List<Scenario> scenarios = [];

    /// <summary>Numbers the starts of scenarios, as a trie from 0. Scenarios share a copy of a variable until they part.</summary>
    private readonly Dictionary<(int Start, Variable Next), int> starts = [];
    private readonly Dictionary<int, Scenario> byEnd = [];
    private readonly Dictionary<(Variable Source, int Start), Signal> copies = [];
    private readonly List<Variable> sourceOfCopy = [];
    private readonly List<(Variable Source, Literal Literal)> outerInputs = [];
    private readonly Dictionary<Signal, Literal> guards = [];

    /// <summary>For each outer input, how often it has been in a <see cref="Reason"/> since it could last be dropped from one.</summary>
    private readonly Dictionary<Variable, int> streaks = [];

    /// <summary>The assumptions for the present goal, each with the scenario and the passing part that it stands for.</summary>
    private readonly Dictionary<Literal, (Scenario Scenario, Signal? Part)> demands = [];
    private readonly List<Literal> assumed = [];
    private (Signal Part, Literal Literal)[] outerDemands = [];
    private Scenario current;
    private Signal[] lasting = [];
    private Signal[] passing = [];
    private int settled;
    private int ready;
    private long unpaid;

    /// <summary>The solver's variables that were made for the present passing parts, and for earlier ones.</summary>
    private int passingVariables;
    private int deadVariables;

    /// <summary>What the dead variables have cost, since every call of the solver gives each a value.</summary>
    private long waste;

    public KeptBlock(Aig circuit, Alternation blocks, int block, KeptBudget budget)
    {
        this.circuit = circuit;
        (this.blocks, this.block, this.budget, solver) = (blocks, block, budget, budget.NewSolver());
        encoder = new Tseitin(aig, this, bothPolarities: true);
        copier = new AigCopier(circuit, aig, Image);
        Add([]);
        current = scenarios[0];
    }

    public int ScenarioCount => byEnd.Count;

    public List<Variable[]> Scenarios => [.. byEnd.Values.Select(scenario => scenario.Trues)];

    public int Size => aig.Count;

    /// <summary>Whether its dead variables have cost more than it would to build the rest anew, and to learn its clauses again.</summary>
    public bool IsWornOut => deadVariables > solver.VariableCount / 2
        && waste > budget[Tunables.RebuildingWork] * (solver.VariableCount - deadVariables + solver.Conflicts);

    /// <summary>After a failure, the passing parts that it rests on.</summary>
    public HashSet<Signal> Core
    {
        get
        {
            var core = solver.Core.ToArray().ToHashSet();
            return
            [
                .. outerDemands.Where(demand => core.Contains(demand.Literal)).Select(demand => demand.Part),
                .. core.Select(literal => demands.GetValueOrDefault(literal).Part).OfType<Signal>(),
            ];
        }
    }

    /// <summary>After a failure, scenarios that together beat every move.</summary>
    public IEnumerable<Variable[]> Refutation => byEnd.Values.Where(scenario => scenario.Guard is null && scenario.Covered > 0)
        .Concat(solver.Core.ToArray().Where(demands.ContainsKey).Select(literal => demands[literal].Scenario))
        .Distinct().Select(scenario => scenario.Trues).DefaultIfEmpty([]);

    /// <summary>Sets the goal: parts that hold for good, of which there are only ever more, and parts that hold for now.</summary>
    public void Aim(Signal[] lastingParts, Signal[] passingParts)
    {
        if (lastingParts.Length != lasting.Length || !passingParts.AsSpan().SequenceEqual(passing))
        {
            (lasting, passing, ready) = (lastingParts, passingParts, 0);
            demands.Clear();
            deadVariables += passingVariables;
            passingVariables = 0;
            var price = budget.PriceOfScenario;
            foreach (var scenario in scenarios.Skip(1))
            {
                scenario.IsDormant = scenario.Rent > price;
            }

            scenarios.RemoveAll(scenario => scenario.IsDormant);
        }
    }

    /// <summary>A block with the same scenarios, but for the dormant ones, and nothing else.</summary>
    public KeptBlock Renewed()
    {
        var renewed = new KeptBlock(circuit, blocks, block, budget);
        scenarios.ForEach(scenario => renewed.Wake(scenario.Trues).Rent = scenario.Rent);
        return renewed;
    }

    /// <summary>The same for parts that read this block alone, and so are the same in every scenario.</summary>
    public void AimOuter(List<Signal> lastingParts, Signal[] passingParts)
    {
        copier.Reset();
        for (; settled < lastingParts.Count; settled++)
        {
            encoder.Assert(copier.Copy(lastingParts[settled]));
        }

        // These go for dead at once, since they are few, and mostly change from call to call.
        var before = solver.VariableCount;
        outerDemands = Array.ConvertAll(passingParts, part => (part, Demand(copier.Copy(part))));
        deadVariables += solver.VariableCount - before;
    }

    /// <param name="trues">The opponent's later variables that are true, block by block, and within each in ascending order.</param>
    public void Add(Variable[] trues)
    {
        var known = scenarios.Count;
        Wake(trues).Rent = 0;
        budget.FoundScenarios += scenarios.Count - known;
    }

    /// <summary>Looks for a move that survives every scenario, given the outer values, and writes it into them.</summary>
    public bool TryMove(bool[] values)
    {
        var isNewGoal = ready == 0;
        while (ready < scenarios.Count)
        {
            Instantiate(scenarios[ready++]);
            var due = unpaid;
            unpaid = 0;
            budget.Spend(due);
        }

        if (isNewGoal || guards.Count > demands.Count + outerDemands.Length)
        {
            RetireGuards();
        }

        assumed.Clear();
        assumed.AddRange(outerInputs.Select(input => input.Literal ^ !values[input.Source.Index]));
        assumed.AddRange(outerDemands.Select(demand => demand.Literal));
        assumed.AddRange(demands.Keys);
        waste += deadVariables;
        if (!solver.Solve(assumed.AsSpan()))
        {
            foreach (var literal in solver.Core)
            {
                demands.GetValueOrDefault(literal).Scenario?.Rent = 0;
            }

            return false;
        }

        foreach (var variable in blocks[block])
        {
            values[variable.Index] = copies.TryGetValue((variable, 0), out var copy)
                && encoder.Find(copy) is { IsNone: false } literal && solver.IsTrue(literal);
        }

        return true;
    }

    /// <summary>After a failure, few outer inputs on whose values it rests, beside those that are taken as given.</summary>
    public IEnumerable<Variable> Reason(bool[] values, Func<Variable, bool> isGiven)
    {
        var played = outerInputs.ToDictionary(input => input.Literal ^ !values[input.Source.Index], input => input.Source);
        Literal[] given = [.. played.Keys.Where(literal => isGiven(played[literal])), .. demands.Keys];
        List<Literal> Needed() =>
            [.. solver.Core.ToArray().Where(literal => played.TryGetValue(literal, out var input) && !isGiven(input))];
        var needed = Needed();
        foreach (var candidate in needed.ToList())
        {
            // An input that has been needed n times in a row is tried only when n is a power of two.
            var streak = streaks[candidate.Variable] = streaks.GetValueOrDefault(candidate.Variable) + 1;
            if (!int.IsPow2(streak) || !needed.Contains(candidate))
            {
                continue;
            }

            Literal[] others = [.. given, .. needed.Where(other => other != candidate)];
            if (solver.SolveWithin(budget[Tunables.WideningConflicts], others) == false)
            {
                needed = Needed();
                streaks[candidate.Variable] = 0;
            }
        }

        return needed.Select(literal => played[literal]);
    }

    public Variable NewVariable(Signal node)
    {
        var variable = solver.NewVariable();
        if (aig.IsInput(node) && sourceOfCopy[aig.VariableOf(node).Index] is var source && blocks.BlockOf(source) < block)
        {
            outerInputs.Add((source, variable.Positive));
        }

        return variable;
    }

    public void Add(ReadOnlySpan<Literal> clause, Signal? gate)
    {
        unpaid += 8 + clause.Length;
        solver.Add(clause);
    }

    private Scenario Wake(Variable[] trues)
    {
        var path = new int[trues.Length + 1];
        for (var index = 0; index < trues.Length; index++)
        {
            path[index + 1] = starts.GetOrAdd((path[index], trues[index]), () => starts.Count + 1);
        }

        // A block that answers to an outer one says which scenarios beat it. The last block has just one.
        var isTracked = block >= blocks.First + 2 && block < blocks.Depth - 1;
        var scenario = byEnd.GetOrAdd(path[^1], () => new Scenario(trues, path, isTracked ? solver.NewVariable().Positive : null));
        if (scenario.IsDormant)
        {
            scenario.IsDormant = false;
            scenarios.Add(scenario);
        }

        return scenario;
    }

    private void Instantiate(Scenario scenario)
    {
        Signal Instance(Signal part)
        {
            var instance = copier.Copy(part);
            unpaid += 16 + (4 * copier.Work);
            return instance;
        }

        current = scenario;
        copier.Reset();
        for (; scenario.Covered < lasting.Length; scenario.Covered++)
        {
            encoder.Assert(Instance(lasting[scenario.Covered]), scenario.Guard);
        }

        if (scenario is { Guard: { } guard, Covered: > 0 })
        {
            demands[guard] = (scenario, null);
        }

        var (workBefore, variablesBefore) = (unpaid, solver.VariableCount);
        foreach (var part in passing)
        {
            if (Instance(part) is var instance && instance != Signal.True)
            {
                demands.TryAdd(Demand(instance), (scenario, part));
            }
        }

        passingVariables += solver.VariableCount - variablesBefore;
        scenario.Rent += unpaid - workBefore;
        budget.Rent += unpaid - workBefore;
    }

    /// <summary>A literal that implies the signal. A conjunction gets a guard, so that its clauses need no variables.</summary>
    private Literal Demand(Signal instance) => !aig.IsGate(instance) || instance.IsNegated || aig.IsIte(instance, out _, out _, out _)
        ? encoder.Encode(instance)
        : guards.GetOrAdd(instance, () =>
        {
            var guard = solver.NewVariable().Positive;
            encoder.Assert(instance, guard);
            return guard;
        });

    /// <summary>A guard that is false for good lets the solver drop its clauses.</summary>
    private void RetireGuards()
    {
        var outer = outerDemands.Select(demand => demand.Literal).ToHashSet();
        foreach (var (instance, guard) in guards.Where(pair => !demands.ContainsKey(pair.Value) && !outer.Contains(pair.Value)).ToList())
        {
            solver.Add(~guard);
            guards.Remove(instance);
        }
    }

    private Signal Image(Variable source)
    {
        var home = blocks.BlockOf(source);
        if (home > block && (home - block) % 2 == 1)
        {
            return Signal.Of(Place(home, source.Index) >= 0);
        }

        var start = home <= block ? 0 : current.Path[~Place(home, 0)];
        if (!copies.TryGetValue((source, start), out var copy))
        {
            copies[(source, start)] = copy = aig.Input(new Variable(sourceOfCopy.Count));
            sourceOfCopy.Add(source);
        }

        return copy;
    }

    /// <summary>A binary search among the current scenario's true variables.</summary>
    private int Place(int home, int index) => current.Trues.AsSpan().BinarySearch(new Rank(blocks, home, index));

    private readonly record struct Rank(Alternation Blocks, int Block, int Index) : IComparable<Variable>
    {
        public int CompareTo(Variable other) => (Block, Index).CompareTo((Blocks.BlockOf(other), other.Index));
    }

    /// <param name="trues">The opponent's variables that are true.</param>
    /// <param name="path">For each count of those, the number of that start.</param>
    /// <param name="guard">Stands before its lasting clauses.</param>
    private sealed class Scenario(Variable[] trues, int[] path, Literal? guard)
    {
        public Variable[] Trues => trues;

        public int[] Path => path;

        public Literal? Guard => guard;

        /// <summary>How many of the lasting parts it has.</summary>
        public int Covered { get; set; }

        /// <summary>The work of instantiating it since it last refuted a move.</summary>
        public long Rent { get; set; }

        /// <summary>Whether it gets no new parts until it is found again.</summary>
        public bool IsDormant { get; set; } = true;
    }
}
