using SymbSk.Bdd;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Takes a relation apart where its outputs allow it. Conjuncts that share no output are solved apart, also below an
/// assumption on the inputs: "if g, then a and b" gives "if g, then a" and "if g, then b".
/// </summary>
internal sealed class Partition
{
    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly bool[] readsOutputs;

    public Partition(Circuit circuit, Budget budget)
    {
        (this.circuit, this.budget, readsOutputs) = (circuit, budget, new bool[circuit.Aig.Count]);
        budget.Spend(Aig.Count);
        foreach (var node in Enumerable.Range(1, Aig.Count - 1).Select(Signal.OfNode))
        {
            readsOutputs[node.Node] = Aig.IsInput(node)
                ? !circuit.Prefix.IsUniversal(Aig.VariableOf(node))
                : ReadsOutputs(Aig.Left(node)) || ReadsOutputs(Aig.Right(node));
        }
    }

    private Aig Aig => circuit.Aig;

    /// <summary>For a signal that the relation had at the start.</summary>
    public bool ReadsOutputs(Signal signal) => readsOutputs[signal.Node];

    /// <summary>The signals whose disjunction is the root. Those that read no output stay in one piece.</summary>
    public List<Signal> Disjuncts(Signal root) => [.. Aig.Conjuncts(~root, ReadsOutputs).Distinct().Select(signal => ~signal)];

    /// <summary>The root's conjuncts in groups that share no output. A group without any, if there is one, comes first.</summary>
    public List<Group> Groups(Signal root)
    {
        var disjuncts = Disjuncts(root);
        var (guards, body) = disjuncts.FindAll(ReadsOutputs) is [var only] ? (disjuncts.FindAll(other => other != only), only) : ([], root);
        var conjuncts = Aig.Conjuncts(body, ReadsOutputs);
        var places = Inner(conjuncts).Index().ToDictionary(pair => pair.Item.Node, pair => pair.Index);
        var sets = new DisjointSets(places.Count);
        foreach (var gate in places.Keys.Select(Signal.OfNode).Where(Aig.IsGate))
        {
            foreach (var operand in (ReadOnlySpan<Signal>)[Aig.Left(gate), Aig.Right(gate)])
            {
                sets.Union(places[gate.Node], places.GetValueOrDefault(operand.Node, places[gate.Node]));
            }
        }

        return [.. conjuncts.GroupBy(conjunct => ReadsOutputs(conjunct) ? sets.Find(places[conjunct.Node]) : -1)
            .OrderBy(group => group.Key >= 0).Select(group => new Group([.. guards], [.. group]))];
    }

    /// <summary>
    /// Gives the images of the relation's signals when each output is replaced. The replacement is asked for with the
    /// output's input, and may itself ask for images. If that leads back to the output, the inner reply holds.
    /// </summary>
    public Func<Signal, Signal> Play(Func<Signal, Signal> replacement)
    {
        var images = new Dictionary<int, Signal>();
        Signal Image(Signal signal)
        {
            if (ReadsOutputs(signal) && !images.ContainsKey(signal.Node))
            {
                DeepStack.Guard();
                budget.Spend(6);
                var image = Aig.IsGate(signal) ? Aig.And(Image(Aig.Left(signal)), Image(Aig.Right(signal))) : replacement(signal.Regular);
                images.TryAdd(signal.Node, image);
            }

            return ReadsOutputs(signal) ? images[signal.Node] ^ signal.IsNegated : signal;
        }

        return Image;
    }

    /// <summary>The group as it is. Any number of threads may cut at once.</summary>
    public Part Whole(Group group) => Cut(group, [], Aig.Between([], [.. group.Guards, .. group.Conjuncts]));

    /// <summary>
    /// The group without its assumption, and with an input for each gate that reads no output. Functions for that are
    /// right for the group too, and most of the time it is far smaller.
    /// </summary>
    public Part Outline(Group group)
    {
        var inner = Inner(group.Conjuncts);
        var operands = inner.Where(Aig.IsGate).SelectMany(gate => (Signal[])[Aig.Left(gate), Aig.Right(gate)]).Concat(group.Conjuncts);
        var leaves = operands.Where(operand => !ReadsOutputs(operand) && !operand.IsConstant)
            .Select(operand => operand.Regular).ToHashSet();
        return Cut(group with { Guards = [] }, leaves, [.. inner.Concat(leaves).OrderBy(node => node.Code)]);
    }

    /// <summary>The nodes below the roots that read outputs, in topological order.</summary>
    private List<Signal> Inner(IEnumerable<Signal> roots) => Aig.Between(roots, isLeaf: node => !ReadsOutputs(node));

    private Part Cut(Group group, HashSet<Signal> leaves, List<Signal> nodes)
    {
        var (aig, sources, images) = (new Aig(), new List<Signal>(), new Dictionary<int, Signal> { [0] = Signal.False });
        Signal Image(Signal signal) => images[signal.Node] ^ signal.IsNegated;
        foreach (var node in nodes)
        {
            var isVariable = Aig.IsInput(node) || leaves.Contains(node);
            images[node.Node] = isVariable
                ? aig.Input(new Variable(sources.Count))
                : aig.And(Image(Aig.Left(node)), Image(Aig.Right(node)));
            if (isVariable)
            {
                sources.Add(node);
            }
        }

        var prefix = new Prefix([.. sources.Select(source => ReadsOutputs(source) ? 2 : 1)]);
        return new Part(new Circuit(prefix, aig, group.Build(aig, Image)), [.. sources]);
    }
}

/// <summary>Conjuncts that must all hold unless one of the guards does. The guards read no output.</summary>
internal sealed record Group(Signal[] Guards, Signal[] Conjuncts)
{
    public Signal Build(Aig aig, Func<Signal, Signal> image) => aig.Any([.. Guards.Select(image), aig.All([.. Conjuncts.Select(image)])]);
}
