using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// Functions as diagrams, which is the back-chaining of Benedetti's paper. Each is canonical at every step, and a split
/// needs no SAT call, but a diagram may explode, and the builder then gives up. Its variables are the formula's.
/// </summary>
internal sealed class DiagramAlgebra : IAlgebra<Edge>
{
    private readonly InferenceLog log;
    private readonly DiagramBuilder builder;
    private readonly Dictionary<Variable, Edge> functions;
    private Dictionary<int, Edge> sets = [];

    public DiagramAlgebra(InferenceLog log, DiagramBuilder builder)
    {
        (this.log, this.builder) = (log, builder);
        var ending = log.Ending!;
        var assigned = ending.Assigned.ToArray();
        var edges = builder.Evaluate(ending.Aig, Array.ConvertAll(assigned, variable => ending[variable]), Input);
        functions = assigned.Zip(edges).ToDictionary();
        builder.Keep(functions.Values);
    }

    /// <summary>Those that were ever set. The others are false.</summary>
    public IReadOnlyDictionary<Variable, Edge> Functions => functions;

    private Kernel Kernel => builder.Kernel;

    public Edge this[Variable variable]
    {
        get => functions.GetValueOrDefault(variable, Edge.False);
        set => functions[variable] = value;
    }

    public Edge Constant(bool value) => Edge.False ^ value;

    public Edge Input(Variable variable) => builder.Variable(variable.Index);

    public Edge Scenarios(Edge set)
    {
        DeepStack.Guard();
        var node = log.Nodes[set.Node];
        return set.IsConstant
            ? set
            : sets.GetOrAdd(set.Node, () => Ite(Input(log.Order[node.Level]), Scenarios(node.High), Scenarios(node.Low))).Below(set);
    }

    public Edge Not(Edge function) => ~function;

    public Edge And(Edge first, Edge second) => Kernel.And(first, second);

    public Edge Ite(Edge test, Edge whenTrue, Edge whenFalse) => Kernel.Ite(test, whenTrue, whenFalse);

    public Edge Any(ReadOnlySpan<Edge> functions) => functions.ToArray().Aggregate(Edge.False, Kernel.Or);

    /// <summary>Just where the low half can be satisfied.</summary>
    public Edge Separate(Halves<Edge> halves)
    {
        var low = halves.Clauses.Where(entry => entry.IsLow).Aggregate(Edge.True, (all, entry) => And(all, entry.Clause));
        return builder.Exists(low, variable => halves.Copied.Contains(new Variable(variable)));
    }

    public void EndStep()
    {
        builder.Spend(sets.Count);
        sets = sets.Count == 0 ? sets : [];
        builder.Tidy();
    }

    public void Close(IEnumerable<Variable> variables)
    {
        var closed = new HashSet<int>();
        foreach (var variable in variables)
        {
            var known =
                builder.Support(this[variable]).Where(closed.Contains).ToDictionary(builder.LevelOf, read => this[new Variable(read)]);
            this[variable] = known.Count == 0 ? this[variable] : Kernel.ComposeAll(this[variable], known, []);
            closed.Add(variable.Index);
            builder.Tidy();
        }
    }
}
