using SymbSk.Bdd;

namespace SymbSk;

/// <summary>A function with a name, which later diagrams of a layered forest test as they would an input.</summary>
internal sealed record SharedFunction(string Name, Diagram Diagram);

/// <summary>
/// Benedetti's certificate: per variable, the set of plays where it is true and the set where it is false. Where
/// neither holds, the certificate is partial. The manager's variables are the inputs and then the shared functions, each
/// of which reads only inputs and earlier ones. A forest without any is flat.
/// </summary>
internal sealed class Forest(Answer answer, string[] inputs, string[] outputs, BddManager manager, Diagram[] positive, Diagram[] negative)
    : Certificate(answer, inputs, outputs)
{
    public BddManager Manager => manager;

    public Diagram[] Positive => positive;

    public Diagram[] Negative => negative;

    public SharedFunction[] Shared { get; init; } = [];

    public bool IsLayered => Shared.Length > 0;

    public bool IsTotal => positive.Zip(negative).All(pair => pair.First.Edge == ~pair.Second.Edge);

    public int NodeCount => manager.Walker.Nodes(Roots).Count + 1;

    /// <summary>The name of each of the manager's variables.</summary>
    public string[] VariableNames => [.. Inputs, .. Shared.Select(shared => shared.Name)];

    /// <summary>The inputs from the top of the order to the bottom.</summary>
    public int[] InputOrder => [.. manager.Order.Where(variable => variable < Inputs.Count)];

    /// <summary>The inputs and shared functions that some diagram tests.</summary>
    public IEnumerable<string> Tested =>
        manager.Walker.Nodes(Roots).Select(node => manager.VariableAt(manager.Kernel.Table[node].Level)).Distinct().ToList()
            .Select(variable => variable < Inputs.Count ? Inputs[variable] : Shared[variable - Inputs.Count].Name);

    private Edge[] Roots => [.. Shared.Select(shared => shared.Diagram).Concat(positive).Concat(negative).Select(root => root.Edge)];

    public override bool? Evaluate(int output, ReadOnlySpan<bool> inputs)
    {
        if (IsLayered)
        {
            var values = new bool[Inputs.Count + Shared.Length];
            inputs[..Inputs.Count].CopyTo(values);
            for (var index = 0; index < Shared.Length; index++)
            {
                values[Inputs.Count + index] = Shared[index].Diagram.Evaluate(values);
            }

            inputs = values;
        }

        return positive[output].Evaluate(inputs) ? true : negative[output].Evaluate(inputs) ? false : null;
    }

    /// <summary>A flat forest's roots in another table. A node is made from its place in <see cref="InputOrder"/>, low and high.</summary>
    public Edge[] Copy(Func<int, Edge, Edge, Edge> make)
    {
        var (table, copies) = (manager.Kernel.Table, new Dictionary<int, Edge> { [0] = Edge.True });
        var places = InputOrder.Index().ToDictionary(pair => manager.LevelOf(pair.Item), pair => pair.Index);
        Edge Of(Edge edge) => copies[edge.Node].Below(edge);
        foreach (var node in manager.Walker.Nodes(Roots))
        {
            copies[node] = make(places[table[node].Level], Of(table[node].Low), Of(table[node].High));
        }

        return Array.ConvertAll(Roots, Of);
    }

    internal override CircuitCertificate ToCircuit() => ToRails().WhereTrue;

    internal override Rails ToRails() => ToRails([]);

    /// <summary>The gates, with these shared functions as further outputs.</summary>
    internal Rails ToRails(IEnumerable<string> alsoShared)
    {
        var aig = new Aig();
        var signals = BddBridge.ToGates(
            manager.Walker, manager.Kernel.Table, Roots, aig,
            level => aig.Input(new Variable(manager.VariableAt(level))),
            level => manager.VariableAt(level) - Inputs.Count is >= 0 and var index ? Shared[index].Diagram.Edge : null);
        var added = Shared.Select(shared => shared.Name).Zip(signals).IntersectBy(alsoShared, pair => pair.First).ToList();
        var (whereTrue, whereFalse) = (signals[Shared.Length..^positive.Length], signals[^positive.Length..]);
        Signal[] roots = [.. whereTrue, .. added.Select(pair => pair.Second), .. whereFalse, .. added.Select(pair => ~pair.Second)];
        return new Rails(Answer, Inputs, [.. Outputs, .. added.Select(pair => pair.First)], aig, roots);
    }

    /// <summary>Layers are cut anew, which drops the names that only other outputs read.</summary>
    internal override Certificate Only(int[] outputs) => IsLayered
        ? ForestBuilder.Build(ToRails().Only(outputs), new ForestShape(Layout.Layered, InputOrder), Budget.Unlimited)
        : new Forest(
            Answer, [.. Inputs], [.. outputs.Select(i => Outputs[i])], manager,
            [.. outputs.Select(i => positive[i])], [.. outputs.Select(i => negative[i])]);

    private protected override bool?[] Decide(bool?[] inputs, bool[] needed, bool[] free)
    {
        var sides = IsLayered ? ConstantGates(inputs, needed) : ConstantDiagrams(inputs, needed);
        var values = new bool?[positive.Length];
        for (var output = 0; output < values.Length; output++)
        {
            var (isTrue, isFalse) = (sides[output], sides[values.Length + output]);
            values[output] = isTrue == true ? true : isFalse == true ? false : null;
            free[output] = isTrue == false && isFalse == false;
        }

        return values;
    }

    /// <summary>Names are not independent of one another, so a diagram over them can be constant without looking so.</summary>
    private bool?[] ConstantGates(bool?[] inputs, bool[] needed)
    {
        var rails = ToRails();
        return new CircuitCertificate(Answer, Inputs, [.. Outputs, .. Outputs], rails.Aig, rails.Roots).Constants(inputs, needed);
    }

    private bool?[] ConstantDiagrams(bool?[] inputs, bool[] needed)
    {
        var given = inputs.Index().Where(pair => pair.Item is not null)
            .ToDictionary(pair => pair.Index, pair => pair.Item!.Value ? manager.True : manager.False);
        var rests = positive.Concat(negative).Select(root => root.Compose(given)).ToList();
        foreach (var input in rests.SelectMany(rest => rest.Support()))
        {
            needed[input] = true;
        }

        return [.. rests.Select(rest => rest.Edge.IsConstant ? rest.IsTrue : (bool?)null)];
    }
}
