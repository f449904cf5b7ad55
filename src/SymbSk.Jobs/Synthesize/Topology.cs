namespace SymbSk.Jobs;

/// <summary>
/// Synthesis under a given topology, as in the Henkin paper. Each net that a box drives is an existential that sees the
/// nets which the box reads. Those are universals, and the outputs must agree wherever they carry their true values.
/// </summary>
/// <remarks>
/// Boxes of one model hold one function: whenever two of them see the same values, they give the same. That must hold for any
/// values, and not only those that the circuit can give both at once. So each of their pins has a universal of its own.
/// </remarks>
internal sealed class Topology
{
    private readonly Netlist specification;
    private readonly Netlist partial;
    private readonly string[] primaries;

    /// <summary>For each box, the names of the universals on its pins.</summary>
    private readonly List<string[]> seen = [];

    /// <summary>The universals that are no primary inputs, each with the signal of the partial circuit that it stands for.</summary>
    private readonly OrderedDictionary<string, Signal> wires = [];

    /// <param name="specification">Without boxes.</param>
    /// <param name="partial">With boxes.</param>
    /// <param name="separatesBoxes">Whether each box may hold a function of its own, whatever its model.</param>
    public Topology(Netlist specification, Netlist partial, bool separatesBoxes = false)
    {
        (this.specification, this.partial) = (specification, partial);
        var (wanted, circuit) = (specification.Circuit, partial.Circuit);
        primaries = [.. circuit.Inputs.Except(partial.Boxes.SelectMany(box => box.Drives).Select(drive => drive.Net))];
        if (wanted.Inputs.Except(primaries).Concat(wanted.Outputs.Except(circuit.Outputs)).FirstOrDefault() is { } missing)
        {
            throw new UsageException($"the partial circuit lacks the specification's port {Source.Quote(missing)}");
        }

        List<int[]> twins = separatesBoxes
            ? []
            : [.. Enumerable.Range(0, partial.Boxes.Count).GroupBy(box => partial.Boxes[box].Model).Select(boxes => boxes.ToArray())
                .Where(boxes => boxes.Length > 1)];
        NamePins([.. twins.Select(boxes => partial.Boxes[boxes[0]].Model)]);
        Formula = Encode(twins);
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
        foreach (var (name, signal) in wires)
        {
            graph.Drive(name, wiring.Copy(signal), 0);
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
        var outputs = specification.Circuit.Outputs;
        var agrees = Agreement(aig, places, [.. outputs.Select((_, index) => aig.Input(new Variable(primaries.Length + index)))]);
        static string[] Marked(string mark, IEnumerable<string> names) => [.. names.Select(name => $"{mark} {name}")];
        var prefix = new Prefix([.. primaries.Select(_ => 1), .. outputs.Select(_ => 2)]);
        return (
            new Formula(new Circuit(prefix, aig, agrees), new Names([.. Marked("input", primaries), .. Marked("output", outputs)])),
            new CircuitCertificate(
                Answer.True, Marked("input", finished.Inputs), Marked("output", finished.Outputs), finished.Aig, finished.Functions));
    }

    /// <summary>
    /// A primary input is its own universal. An inner net may be another box's output, so its universal has another name, and so
    /// has that of a net which a model with several boxes reads once more.
    /// </summary>
    private void NamePins(HashSet<string> sharedModels)
    {
        var universals = primaries.ToDictionary(net => (Net: net, Use: 0));
        var uses = new Dictionary<(string Model, string Net), int>();
        var taken = partial.Circuit.Inputs.ToHashSet();
        string Universal(string model, string net, Signal signal)
        {
            var use = sharedModels.Contains(model) ? uses.GetValueOrDefault((model, net)) : 0;
            uses[(model, net)] = use + 1;
            if (!universals.TryGetValue((net, use), out var name))
            {
                name = use < 2 ? $"{net}_in" : $"{net}_in{use}";
                while (!taken.Add(name))
                {
                    name += "_in";
                }

                universals[(net, use)] = name;
                wires[name] = signal;
            }

            return name;
        }

        partial.Boxes.ForEach(box => seen.Add(Array.ConvertAll(box.Reads, read => Universal(box.Model, read.Net, read.Signal))));
    }

    private Formula Encode(List<int[]> twins)
    {
        var circuit = partial.Circuit;
        string[] names = [.. circuit.Inputs, .. wires.Keys];
        var aig = new Aig();
        var variables = names.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        var built = new AigCopier(circuit.Aig, aig, aig.Input);
        var functions = circuit.Outputs.Zip(circuit.Functions).ToDictionary();
        var agrees = Agreement(aig, variables, [.. specification.Circuit.Outputs.Select(name => built.Copy(functions[name]))]);
        var isFaithful = aig.All([.. wires.Select(wire => ~aig.Xor(aig.Input(variables[wire.Key]), built.Copy(wire.Value)))]);
        var areAlike = aig.All([.. twins.SelectMany(boxes => Likeness(boxes, name => aig.Input(variables[name]), aig))]);
        var sets = new Variable[]?[names.Length];
        foreach (var (box, pins) in partial.Boxes.Zip(seen))
        {
            Variable[] set = [.. pins.Distinct().Select(name => variables[name]).OrderBy(variable => variable.Index)];
            Array.ForEach(box.Drives, drive => sets[variables[drive.Net].Index] = set);
        }

        var matrix = aig.And(aig.Or(~isFaithful, agrees), areAlike);
        return new Formula(new Circuit(Prefix.FromDependencies(sets), aig, matrix), new Names(names));
    }

    /// <summary>That these signals, one for each output of the specification, have its values wherever those matter.</summary>
    private Signal Agreement(Aig aig, Dictionary<string, Variable> inputs, Signal[] outputs)
    {
        var circuit = specification.Circuit;
        var wanted = new AigCopier(circuit.Aig, aig, input => aig.Input(inputs[circuit.Inputs[input.Index]]));
        Signal Agrees(string name, int index) => aig.Or(
            ~aig.Xor(wanted.Copy(circuit.Functions[index]), outputs[index]),
            wanted.Copy(specification.DontCares.GetValueOrDefault(name, Signal.False)));
        return aig.All([.. circuit.Outputs.Select(Agrees)]);
    }

    /// <summary>
    /// For each output pin of these boxes of one model, that it follows the first box which has that pin wired. An input that one
    /// of two boxes leaves open is not compared, so the function cannot depend on it.
    /// </summary>
    private List<Signal> Likeness(int[] boxes, Func<string, Signal> signalOf, Aig aig)
    {
        Dictionary<string, Signal> Pins(int box) =>
            partial.Boxes[box].Reads.Select(read => read.Pin).Zip(seen[box].Select(signalOf)).ToDictionary();
        var conditions = new List<Signal>();
        var leaders = new Dictionary<string, (int Box, string Net)>();
        foreach (var box in boxes)
        {
            var own = Pins(box);
            foreach (var (pin, net) in partial.Boxes[box].Drives)
            {
                if (!leaders.TryAdd(pin, (box, net)))
                {
                    var common = Pins(leaders[pin].Box).Where(other => own.ContainsKey(other.Key));
                    var seesTheSame = aig.All([.. common.Select(other => ~aig.Xor(other.Value, own[other.Key]))]);
                    conditions.Add(aig.Or(~seesTheSame, ~aig.Xor(signalOf(leaders[pin].Net), signalOf(net))));
                }
            }
        }

        return conditions;
    }

    /// <summary>A loop through boxes would make the condition on their inputs unsatisfiable, and any functions look right.</summary>
    private void RequireNoLoop()
    {
        // The conjunction of a box's inputs reads them all.
        var aig = new Aig();
        var read = primaries.Concat(wires.Keys).Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        var driven = new OrderedDictionary<string, Signal>();
        foreach (var (box, pins) in partial.Boxes.Zip(seen))
        {
            Array.ForEach(box.Drives, drive => driven[drive.Net] = aig.All([.. pins.Select(name => aig.Input(read[name]))]));
        }

        Complete(new CircuitCertificate(Answer.True, [.. read.Keys], [.. driven.Keys], aig, [.. driven.Values]));
    }
}
