namespace SymbSk.Solving.Synthesis;

/// <summary>
/// Synthesis under a given topology, as in the Henkin paper. Each net that a box drives is an existential that sees the
/// nets which the box reads. Those are universals, and the outputs must agree wherever they carry their true values.
/// </summary>
internal sealed class Topology
{
    private readonly CircuitCertificate specification;
    private readonly Netlist partial;
    private readonly string[] primaries;

    /// <summary>Each net's name as an input of a box. An inner net may be another box's output, so it gets a new one.</summary>
    private readonly Dictionary<string, string> pins;

    public Topology(CircuitCertificate specification, Netlist partial)
    {
        (this.specification, this.partial) = (specification, partial);
        var (circuit, driven) = (partial.Circuit, partial.Boxes.SelectMany(box => box.Drives).ToArray());
        primaries = [.. circuit.Inputs.Except(driven)];
        if (specification.Inputs.Except(primaries).Concat(specification.Outputs.Except(circuit.Outputs)).FirstOrDefault() is { } missing)
        {
            throw new UsageException($"the partial circuit lacks the specification's port {Source.Quote(missing)}");
        }

        pins = primaries.ToDictionary(name => name);
        var wires = partial.Boxes.SelectMany(box => box.Reads).Where(wire => !pins.ContainsKey(wire.Net)).Distinct().ToArray();
        var taken = circuit.Inputs.ToHashSet();
        foreach (var (net, _) in wires)
        {
            for (pins[net] = $"{net}_in"; !taken.Add(pins[net]);)
            {
                pins[net] += "_in";
            }
        }

        string[] names = [.. circuit.Inputs, .. wires.Select(wire => pins[wire.Net])];
        var (aig, variables) = (new Aig(), names.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        var built = new AigCopier(circuit.Aig, aig, aig.Input);
        var wanted = new AigCopier(specification.Aig, aig, input => aig.Input(variables[specification.Inputs[input.Index]]));
        var functions = circuit.Outputs.Zip(circuit.Functions).ToDictionary();
        var agrees = aig.All([.. specification.Outputs.Zip(
            specification.Functions, (name, function) => ~aig.Xor(wanted.Copy(function), built.Copy(functions[name])))]);
        var isFaithful = aig.All([.. wires.Select(wire => ~aig.Xor(aig.Input(variables[pins[wire.Net]]), built.Copy(wire.Signal)))]);
        var sets = new Variable[]?[names.Length];
        foreach (var box in partial.Boxes)
        {
            Variable[] set = [.. box.Reads.Select(wire => variables[pins[wire.Net]]).OrderBy(variable => variable.Index)];
            Array.ForEach(box.Drives, net => sets[variables[net].Index] = set);
        }

        Formula = new Formula(new Circuit(Prefix.FromDependencies(sets), aig, aig.Or(~isFaithful, agrees)), new Names(names));
        RequireNoLoop();
    }

    /// <summary>True exactly if the boxes can be filled.</summary>
    public Formula Formula { get; }

    /// <summary>The partial circuit with these functions in its boxes.</summary>
    public CircuitCertificate Complete(CircuitCertificate boxes)
    {
        var (circuit, graph) = (partial.Circuit, new NetGraph((_, _) => new UsageException("a box reads its own output, through a loop")));
        Array.ForEach(primaries, name => graph.AddInput(name, 0));
        var wiring = new AigCopier(circuit.Aig, graph.Sketch, input => graph.Read(circuit.Inputs[input.Index], 0));
        var filling = new AigCopier(boxes.Aig, graph.Sketch, input => graph.Read(boxes.Inputs[input.Index], 0));
        foreach (var (net, signal) in partial.Boxes.SelectMany(box => box.Reads).Where(wire => !graph.IsDriven(pins[wire.Net])))
        {
            graph.Drive(pins[net], wiring.Copy(signal), 0);
        }

        boxes.Outputs.Zip(boxes.Functions).ToList().ForEach(pair => graph.Drive(pair.First, filling.Copy(pair.Second), 0));
        boxes.Outputs.ToList().ForEach(name => graph.Resolve(graph.Read(name, 0)));
        var functions = Array.ConvertAll(circuit.Functions, function => graph.Resolve(wiring.Copy(function)));
        return new CircuitCertificate(Answer.Unknown, primaries, [.. circuit.Outputs], graph.Result, functions);
    }

    /// <summary>
    /// Whether a finished circuit equals the specification, as a formula and its Skolem functions. An output may be called
    /// as an input is, so the names get a prefix.
    /// </summary>
    public (Formula Formula, CircuitCertificate Functions) Equivalence(CircuitCertificate finished)
    {
        var (aig, places) = (new Aig(), primaries.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        var wanted = new AigCopier(specification.Aig, aig, input => aig.Input(places[specification.Inputs[input.Index]]));
        var agrees = aig.All([.. specification.Functions.Select((function, index) =>
            ~aig.Xor(wanted.Copy(function), aig.Input(new Variable(primaries.Length + index))))]);
        static string[] Marked(string mark, IEnumerable<string> names) => [.. names.Select(name => $"{mark} {name}")];
        var prefix = new Prefix([.. primaries.Select(_ => 1), .. specification.Outputs.Select(_ => 2)]);
        return (
            new Formula(
                new Circuit(prefix, aig, agrees), new Names([.. Marked("input", primaries), .. Marked("output", specification.Outputs)])),
            new CircuitCertificate(
                Answer.True, Marked("input", finished.Inputs), Marked("output", finished.Outputs), finished.Aig, finished.Functions));
    }

    /// <summary>A loop through boxes would make the condition on their inputs unsatisfiable, and any functions look right.</summary>
    private void RequireNoLoop()
    {
        // The conjunction of a box's inputs reads them all.
        var (aig, read) = (new Aig(), pins.Values.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        var driven = partial.Boxes.SelectMany(box => box.Drives.Select(net =>
            (Net: net, Function: aig.All([.. box.Reads.Select(wire => aig.Input(read[pins[wire.Net]]))])))).ToList();
        Complete(new CircuitCertificate(
            Answer.True, [.. read.Keys], [.. driven.Select(pair => pair.Net)], aig, [.. driven.Select(pair => pair.Function)]));
    }
}
