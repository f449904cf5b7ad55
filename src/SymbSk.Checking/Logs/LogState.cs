using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>The live clauses and the scopes while a log is replayed.</summary>
internal sealed class LogState
{
    private readonly Prefix prefix;
    private readonly InferenceLog log;
    private readonly Budget budget;

    /// <summary>For each node of the log's table, its diagram in ours.</summary>
    private readonly Edge[] nodes;
    private readonly bool[] isLive;
    private readonly Dictionary<Literal, List<int>> byLiteral = [];
    private readonly Dictionary<int, List<int>> byUniversal = [];

    /// <summary>For each variable, the one of the formula that it is, or is a copy of. It sees what that one sees.</summary>
    private readonly List<Variable> origins;

    /// <summary>The universals that no step has fixed or split, with their levels in the diagrams.</summary>
    private readonly Dictionary<Variable, int> liveUniversals;

    /// <summary>How many of those each block of the prefix has.</summary>
    private readonly int[] liveInBlock;

    public LogState(Prefix prefix, InferenceLog log, Budget budget)
    {
        (this.prefix, this.log, this.budget) = (prefix, log, budget);
        var isOrder = log.Order.Select(universal => universal.Index).Order()
            .SequenceEqual(prefix.Universals.Select(universal => universal.Index).Order());
        RejectionException.Unless(isOrder, "the log's universals are not those of the prefix");
        RejectionException.Unless(
            log.Order.Select(prefix.Level).SequenceEqual(log.Order.Select(prefix.Level).Order()),
            "the log's universals are not in the prefix's order");
        nodes = new Edge[log.Nodes.Count];
        CollectIfDue();
        isLive = new bool[log.Sets.Count];
        origins = [.. Variable.Range(prefix.VariableCount)];
        liveUniversals = log.Order.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        liveInBlock = [.. prefix.Blocks.Select(block => block.Count(prefix.IsUniversal))];
    }

    public Diagrams Diagrams { get; private set; } = null!;

    public IEnumerable<int> Live => Enumerable.Range(0, isLive.Length).Where(id => isLive[id]);

    /// <summary>Dependency sets that have become nested, as universals retired, give an ordinary prefix.</summary>
    public Prefix Prefix
    {
        get
        {
            var used = new HashSet<Variable>();
            foreach (var id in Live)
            {
                used.UnionWith(Literals(id).Select(literal => literal.Variable));
                used.UnionWith(Support(Set(id)).Select(level => log.Order[level]));
            }

            // Variables that shared a set share what remains of it. A universal has none, and an unused existential an empty one.
            var sets = new Dictionary<Variable[], Variable[]>();
            Variable[] Remaining(Variable[] set) => sets.GetOrAdd(set, () => Array.FindAll(set, used.Contains));
            Variable[]? SetOf(Variable origin, int index) =>
                prefix.IsUniversal(origin) ? null : used.Contains(new Variable(index)) ? Remaining(prefix.Dependencies(origin)) : [];
            return prefix.HasDependencySets ? Prefix.FromDependencies([.. origins.Select(SetOf)]) : prefix.Like(origins);
        }
    }

    public Edge Import(Edge edge) => nodes[edge.Node].Below(edge);

    /// <summary>The scenarios of a clause.</summary>
    public Edge Set(int id) => Import(log.Sets[id]);

    public Literal[] Literals(int id) => log.Clauses[id].ToArray();

    public void RequireLive(ReadOnlySpan<int> ids)
    {
        foreach (var id in ids)
        {
            RejectionException.Unless(isLive[id], "it uses a clause that is gone");
        }
    }

    public void Add(int id)
    {
        var previous = -1;
        foreach (var literal in log.Clauses[id])
        {
            RejectionException.Unless(IsExistential(literal), "its clause holds a literal that is not existential");
            RejectionException.Unless(literal.Index > previous, "its clause is not a sorted set");
            previous = literal.Index;
            byLiteral.GetOrAdd(literal, () => []).Add(id);
        }

        isLive[id] = !Set(id).IsFalse;
        foreach (var level in Support(Set(id)))
        {
            RejectionException.Unless(liveUniversals.ContainsKey(log.Order[level]), "its clause reads a universal that is gone");
            byUniversal.GetOrAdd(level, () => []).Add(id);
        }
    }

    public void Remove(int id) => isLive[id] = false;

    public List<int> With(Literal literal) => Pruned(byLiteral.GetValueOrDefault(literal));

    public List<int> WithUniversal(int level) => Pruned(byUniversal.GetValueOrDefault(level));

    public IEnumerable<int> Support(Edge set) => set.IsConstant ? [] : Diagrams.Support(set);

    public bool IsExistential(Literal literal) =>
        !literal.IsNone && literal.Index < origins.Count && !prefix.IsUniversal(origins[literal.Index]);

    public bool Sees(Literal existential, int level) => prefix.Sees(origins[existential.Index], log.Order[level]);

    /// <summary>Whether the second literal sees every live universal that the first sees.</summary>
    public bool IsWithin(Literal inner, Literal outer)
    {
        var (small, large) = (origins[inner.Index], origins[outer.Index]);
        if (prefix.HasDependencySets)
        {
            return prefix.Dependencies(small) == prefix.Dependencies(large)
                || prefix.Dependencies(small).All(universal => !liveUniversals.ContainsKey(universal) || prefix.Sees(large, universal));
        }

        return prefix.Level(small) <= prefix.Level(large)
            || !liveInBlock.AsSpan(prefix.Level(large)..prefix.Level(small)).ContainsAnyExcept(0);
    }

    /// <summary>Takes a universal out of every scope and returns its BDD level.</summary>
    public int Retire(Variable universal)
    {
        RejectionException.Unless(liveUniversals.Remove(universal, out var level), "its variable is not a live universal");
        liveInBlock[prefix.Level(universal)]--;
        return level;
    }

    public Variable AddCopy(Variable variable)
    {
        origins.Add(origins[variable.Index]);
        return new Variable(origins.Count - 1);
    }

    /// <summary>Starts a new table of diagrams when the old one has grown large. Any edge that was kept is then void.</summary>
    public void CollectIfDue()
    {
        if (Diagrams is null || Diagrams.Count > (2 * nodes.Length) + (1 << 20))
        {
            Diagrams = new Diagrams(budget.Spend);
            for (var index = 1; index < nodes.Length; index++)
            {
                nodes[index] = Diagrams.Choose(log.Nodes[index].Level, Import(log.Nodes[index].Low), Import(log.Nodes[index].High));
            }
        }
    }

    private List<int> Pruned(List<int>? ids)
    {
        ids?.RemoveAll(id => !isLive[id]);
        return ids ?? [];
    }
}
