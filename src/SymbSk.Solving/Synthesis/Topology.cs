namespace SymbSk.Solving.Synthesis;

/// <summary>
/// Synthesis under a given topology, as in the Henkin paper. Each net that a box drives is an existential that sees the
/// nets which the box reads. Those are universals, and the outputs must agree wherever they carry their true values.
/// </summary>
internal sealed class Topology
{
    private readonly Netlist partial;
    private readonly string[] primaries;

    public Topology(CircuitCertificate specification, Netlist partial)
    {
        this.partial = partial;
        var (circuit, driven) = (partial.Circuit, partial.Boxes.SelectMany(box => box.Drives).ToArray());
        primaries = [.. circuit.Inputs.Except(driven)];
        if (specification.Inputs.Except(primaries).Concat(specification.Outputs.Except(circuit.Outputs)).FirstOrDefault() is { } missing)
        {
            throw new UsageException($"the partial circuit lacks the specification's port {Source.Quote(missing)}");
        }

        var wires = partial.Boxes.SelectMany(box => box.Reads).Where(wire => !primaries.Contains(wire.Net)).Distinct().ToArray();
        string[] names = [.. circuit.Inputs, .. wires.Select(wire => Pin(wire.Net))];
        var (aig, variables) = (new Aig(), names.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)));
        var built = new AigCopier(circuit.Aig, aig, aig.Input);
        var wanted = new AigCopier(specification.Aig, aig, input => aig.Input(variables[specification.Inputs[input.Index]]));
        var functions = circuit.Outputs.Zip(circuit.Functions).ToDictionary();
        var agrees = aig.All([.. specification.Outputs.Zip(
            specification.Functions, (name, function) => ~aig.Xor(wanted.Copy(function), built.Copy(functions[name])))]);
        var isFaithful = aig.All([.. wires.Select(wire => ~aig.Xor(aig.Input(variables[Pin(wire.Net)]), built.Copy(wire.Signal)))]);
        var sets = new Variable[]?[names.Length];
        foreach (var box in partial.Boxes)
        {
            Variable[] set = [.. box.Reads.Select(wire => variables[Pin(wire.Net)]).OrderBy(variable => variable.Index)];
            Array.ForEach(box.Drives, net => sets[variables[net].Index] = set);
        }

        Formula = new Formula(new Circuit(Prefix.FromDependencies(sets), aig, aig.Or(~isFaithful, agrees)), new Names(names));

        // A loop through boxes would make the condition on their inputs unsatisfiable, and any functions look right.
        Complete(new CircuitCertificate(Answer.True, [], driven, aig, new Signal[driven.Length]));
    }

    /// <summary>True exactly if the boxes can be filled.</summary>
    public Formula Formula { get; }

    /// <summary>The partial circuit with these functions in its boxes.</summary>
    public CircuitCertificate Complete(CircuitCertificate boxes)
    {
        var (circuit, aig) = (partial.Circuit, new Aig());
        var (known, open) =
            (primaries.Index().ToDictionary(pair => pair.Item, pair => aig.Input(new Variable(pair.Index))), new HashSet<BlackBox>());
        var functions = boxes.Outputs.Zip(boxes.Functions).ToDictionary();
        Signal Wire(Signal signal) => new AigCopier(circuit.Aig, aig, input => Net(circuit.Inputs[input.Index])).Copy(signal);
        Signal Net(string name) => known.GetOrAdd(name, () =>
        {
            var box = partial.Boxes.First(box => box.Drives.Contains(name));
            var pins = open.Add(box)
                ? box.Reads.ToDictionary(wire => Pin(wire.Net), wire => Wire(wire.Signal))
                : throw new UsageException($"the box that drives {Source.Quote(name)} reads its own output");
            open.Remove(box);
            return new AigCopier(boxes.Aig, aig, input => pins[boxes.Inputs[input.Index]]).Copy(functions[name]);
        });
        boxes.Outputs.ToList().ForEach(name => Net(name));
        return new CircuitCertificate(Answer.Unknown, primaries, [.. circuit.Outputs], aig, Array.ConvertAll(circuit.Functions, Wire));
    }

    /// <summary>
    /// What a net is called as an input of a box. An inner net may be another box's output, so it needs a name of its own.
    /// </summary>
    private string Pin(string net) =>
        primaries.Contains(net) ? net : partial.Circuit.Inputs.Contains($"{net}_in") ? Pin($"{net}_in") : $"{net}_in";
}
