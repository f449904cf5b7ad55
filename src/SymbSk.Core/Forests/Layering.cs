using SymbSk.Bdd;

namespace SymbSk;

/// <summary>
/// Cuts a circuit into small diagrams, in time and space linear in its gates. A gate's diagram grows from its operands'
/// until it passes a node budget or is read twice. It then gets a name, and its readers test that name as a variable.
/// </summary>
/// <remarks>
/// In an adder the carry is read by the next sum and the next carry. So it is named, say @1 = a1 and b1, and the next sum is
/// a diagram over a2, b2 and @1 alone. A name that stands for one of the winner's variables is called after it.
/// </remarks>
internal sealed class Layering
{
    private readonly Rails rails;
    private readonly Aig aig;
    private readonly Budget budget;
    private readonly DiagramBuilder builder;
    private readonly bool sifts;
    private readonly int[] readers;
    private readonly Edge[] edges;

    /// <summary>The total output that each node computes, if any, with the polarity.</summary>
    private readonly Dictionary<int, (string Name, bool IsNegated)> outputs = [];
    private readonly List<(int Node, string? Name)> names = [];
    private readonly List<Edge> definitions;

    /// <summary>The literal that stands for each named diagram, by its regular edge.</summary>
    private readonly Dictionary<Edge, Edge> literals = [];

    /// <param name="rails">The strategy.</param>
    /// <param name="order">The order of the inputs, or null to choose one and sift.</param>
    /// <param name="budget">Pays for the work.</param>
    public Layering(Rails rails, int[]? order, Budget budget)
    {
        (this.rails, this.budget, aig) = (rails, budget, rails.Aig);
        readers = aig.CountReaders(rails.Roots.DistinctBy(root => root.Node));

        // With the latest name on top, a gate adds few nodes to its operands' diagrams.
        var candidates = aig.Cone(rails.Roots).Where(aig.IsGate).Reverse().Select(gate => NumberOf(gate.Node));
        builder = new DiagramBuilder([.. candidates, .. order ?? rails.InputsByFirstUse()], sifts: false, Allowance.Unlimited, budget);
        sifts = order is null;
        (edges, definitions) = (builder.Keep(new Edge[aig.Count]), builder.Keep(new List<Edge>()));
        builder.Keep(literals.Values);
        var inputs = rails.Inputs.ToHashSet();
        foreach (var (name, whereTrue, whereFalse) in rails.Outputs.Zip(rails.Roots, rails.Roots[rails.Outputs.Count..]))
        {
            if (whereTrue == ~whereFalse && !inputs.Contains(name))
            {
                outputs.TryAdd(whereTrue.Node, (name, whereTrue.IsNegated));
            }
        }
    }

    public Forest Build()
    {
        edges[0] = Edge.False;
        foreach (var signal in aig.Cone(rails.Roots).Where(signal => readers[signal.Node] > 0))
        {
            edges[signal.Node] = aig.IsInput(signal) ? builder.Variable(aig.VariableOf(signal).Index) : Combine(aig.Operands(signal));
            builder.Tidy();
        }

        var byVariable = names.Zip(definitions).ToDictionary(pair => NumberOf(pair.First.Node), pair => pair.Second);
        Edge[] roots = [.. rails.Roots.Select(root => Unfolded(EdgeOf(root), byVariable))];
        return Assemble(roots);
    }

    private int NumberOf(int node) => rails.Inputs.Count + node;

    private Edge EdgeOf(Signal signal) => edges[signal.Node] ^ signal.IsNegated;

    private int SizeOf(Signal signal) => builder.Walker.Size(edges[signal.Node]);

    private Edge Combine(Signal[] operands)
    {
        // Keeping the circuit's sharing gives fewer nodes than copying small diagrams would, and a quicker check.
        foreach (var operand in operands.Where(operand => readers[operand.Node] > 1 && SizeOf(operand) > 1))
        {
            Name(operand.Node);
        }

        while (true)
        {
            var result = builder.Apply(Array.ConvertAll(operands, EdgeOf));
            var largest = operands.MaxBy(SizeOf);
            if (builder.Walker.Size(result) <= budget[Tunables.LayerNodes] || SizeOf(largest) <= 1)
            {
                foreach (var operand in operands.Where(operand => --readers[operand.Node] == 0))
                {
                    edges[operand.Node] = Edge.True;
                }

                return result;
            }

            Name(largest.Node);
        }
    }

    /// <summary>From now on the node is read through a variable. Equal diagrams share one.</summary>
    private void Name(int node)
    {
        var diagram = edges[node];
        if (!literals.TryGetValue(diagram.Regular, out var literal))
        {
            var isNegated = outputs.TryGetValue(node, out var output) && output.IsNegated;
            names.Add((node, output.Name));
            definitions.Add(diagram ^ isNegated);
            literals[diagram.Regular] = literal = (builder.Variable(NumberOf(node)) ^ isNegated).Below(diagram);
        }

        edges[node] = literal.Below(diagram);
    }

    /// <summary>A root that is just a name becomes that name's diagram, which costs no node.</summary>
    private Edge Unfolded(Edge root, Dictionary<int, Edge> byVariable) =>
        builder.Walker.Size(root) == 1 && byVariable.TryGetValue(builder.VariableAt(builder.Kernel.Table.Level(root)), out var diagram)
            ? diagram.Below(root)
            : root;

    private Forest Assemble(Edge[] roots)
    {
        int[] variables = [.. Enumerable.Range(0, rails.Inputs.Count), .. names.Select(name => NumberOf(name.Node))];
        var diagrams = builder.Finish([.. roots, .. definitions], variables, sifts);
        var (stem, count, made) = (UnusedStem(), rails.Outputs.Count, 0);
        var (positive, negative, shared) = (diagrams[..count], diagrams[count..(2 * count)], diagrams[(2 * count)..]);
        return new Forest(rails.Answer, [.. rails.Inputs], [.. rails.Outputs], builder.Manager, positive, negative)
        {
            Shared = [.. names.Zip(shared, (name, diagram) => new SharedFunction(name.Name ?? $"{stem}{++made}", diagram))],
        };
    }

    /// <summary>A sign that makes no port's name when digits follow it.</summary>
    private string UnusedStem()
    {
        var taken = rails.Inputs.Concat(rails.Outputs).Select(name => name.TrimEnd("0123456789".ToCharArray())).ToHashSet();
        var stem = "@";
        while (taken.Contains(stem))
        {
            stem += "@";
        }

        return stem;
    }
}
