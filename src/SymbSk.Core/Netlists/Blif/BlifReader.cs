namespace SymbSk;

/// <summary>Reads the top model of a BLIF file with its subcircuits flattened, apart from those marked <c>.blackbox</c>.</summary>
internal sealed class BlifReader
{
    /// <summary>Yosys's net for an x. It writes it as it would the constant 0.</summary>
    private const string Undefined = "$undef";
    private const string DontCareSuffix = "#exdc";

    private readonly Source source;
    private readonly Spelling spelling;
    private readonly NetGraph graph;
    private readonly BlifHierarchy hierarchy;
    private readonly Queue<Copy> copies = new();
    private readonly List<string> inputs = [];
    private readonly List<string> holes = [];
    private readonly List<string> universals = [];
    private readonly List<Signal> assertions = [];
    private readonly List<(BlifInstance Instance, BlifModel Model, Dictionary<string, string> Pins)> boxes = [];
    private int instances;

    public BlifReader(Source source)
    {
        this.source = source;
        spelling = new Spelling(source);
        graph = new NetGraph(source);
        hierarchy = new BlifHierarchy(source, new BlifParser(source, spelling).Parse());
    }

    public Netlist Read()
    {
        var top = hierarchy.Top;
        top.Inputs.ForEach(name => AddInput(name, top.Line));
        copies.Enqueue(new Copy(top, [], Suffix: ""));
        if (top.DontCares is { } network)
        {
            copies.Enqueue(new Copy(network, top.Inputs.ToDictionary(name => name), DontCareSuffix));
        }

        while (copies.TryDequeue(out var copy))
        {
            Flatten(copy);
        }

        DriveIfLoose("$false", Signal.False);
        DriveIfLoose("$true", Signal.True);
        string[] outputs = [.. top.Outputs.Distinct()];
        var functions = Array.ConvertAll(outputs, name => graph.Resolve(name, top.Line));
        return new Netlist(
            new CircuitCertificate(
                spelling.Answer ?? Answer.Unknown, spelling.Ports(inputs), spelling.Ports(outputs), graph.Result, functions))
        {
            Name = top.Name,
            Boxes = boxes.ConvertAll(box => ResolveBox(box.Instance, box.Model, box.Pins)),
            Holes = spelling.Ports(holes),
            Universals = spelling.Ports(universals),
            Assertions = [.. assertions.Select(graph.Resolve)],
            DontCares = ResolveDontCares(top),
        };
    }

    private void AddInput(string net, long line)
    {
        inputs.Add(net);
        graph.AddInput(net, line);
    }

    private void DriveIfLoose(string net, Signal value)
    {
        if (!graph.IsDriven(net))
        {
            graph.Drive(net, value, 0);
        }
    }

    private Signal ReadNet(string net, long line) => net == Undefined ? graph.Undefined(line) : graph.Read(net, line);

    private string PortOf(string net) => spelling.Ports([net])[0];

    private void Flatten(Copy copy)
    {
        var aig = graph.Sketch;
        foreach (var (nets, line, rows) in copy.Model.Covers.Where(cover => cover.Nets is not [Undefined]))
        {
            var operands = Array.ConvertAll(nets[..^1], net => ReadNet(copy.Net(net), line));
            Signal Cube(string row) =>
                aig.All([.. operands.Zip(row).Where(pair => pair.Second != '-').Select(pair => pair.First ^ (pair.Second == '0'))]);
            graph.Drive(copy.Net(nets[^1]), aig.Any([.. rows.Select(Cube)]) ^ rows is [[.., '0'], ..], line);
        }

        source.Cancellation.ThrowIfCancellationRequested();
        copy.Model.Instances.ForEach(instance => Connect(instance, copy));
    }

    private void Connect(BlifInstance instance, Copy parent)
    {
        if (hierarchy.ModelOf(instance) is not { } model)
        {
            AddFormalCell(instance, parent);
            return;
        }

        var pins = Pins(instance, parent, model.Inputs.Concat(model.Outputs).ToHashSet().Contains);
        if (!model.IsBox)
        {
            copies.Enqueue(new Copy(model, pins, $"#{++instances}"));
            return;
        }

        boxes.Add((instance, model, pins));
        foreach (var (_, net) in pins.ExceptBy(model.Inputs, pair => pair.Key))
        {
            AddInput(net, instance.Line);
        }
    }

    /// <summary>As in Yosys's qbfsat, an $assume is no premise: like an $assert, it must hold wherever it is enabled.</summary>
    private void AddFormalCell(BlifInstance instance, Copy parent)
    {
        var line = instance.Line;
        if (instance.Model is "$anyconst" or "$allconst")
        {
            foreach (var net in Pins(instance, parent, pin => pin is "Y" or ['Y', '[', ..]).Values)
            {
                AddInput(net, line);
                (instance.Model == "$anyconst" ? holes : universals).Add(net);
            }

            return;
        }

        var pins = Pins(instance, parent, pin => pin is "A" or "EN");
        assertions.Add(pins.Count == 2
            ? graph.Sketch.Or(ReadNet(pins["A"], line), ~ReadNet(pins["EN"], line))
            : throw source.Fault(line, $"{instance.Model} needs its pins A and EN"));
    }

    private Dictionary<string, string> Pins(BlifInstance instance, Copy parent, Func<string, bool> isPin)
    {
        var pins = new Dictionary<string, string>();
        foreach (var word in instance.Pins)
        {
            if (word.Split('=', 2) is not [var pin, { Length: > 0 } net] || !isPin(pin) || !pins.TryAdd(pin, parent.Net(net)))
            {
                throw source.Fault(instance.Line, $"{Source.Quote(word)} should be PIN=NET, with a pin of the model that is not used yet");
            }
        }

        return pins;
    }

    private BlackBox ResolveBox(BlifInstance instance, BlifModel model, Dictionary<string, string> pins)
    {
        var reads = pins.IntersectBy(model.Inputs, pair => pair.Key);
        var drives = pins.ExceptBy(model.Inputs, pair => pair.Key);
        return new BlackBox(
            instance.Model,
            [.. reads.Select(pair => (pair.Key, PortOf(pair.Value), graph.Resolve(ReadNet(pair.Value, instance.Line))))],
            [.. drives.Select(pair => (pair.Key, PortOf(pair.Value)))]);
    }

    /// <summary>The section need not list its outputs. Then they are those of the model's that it drives.</summary>
    private Dictionary<string, Signal> ResolveDontCares(BlifModel top)
    {
        if (top.DontCares is not { } network)
        {
            return [];
        }

        if (network.Inputs.Except(top.Inputs).Concat(network.Outputs.Except(top.Outputs)).FirstOrDefault() is { } stranger)
        {
            throw source.Fault(network.Line, $"the don't-cares have a port {Source.Quote(stranger)} that the model lacks");
        }

        var outputs = network.Outputs.Union(top.Outputs.Where(output => graph.IsDriven(output + DontCareSuffix)));
        return outputs.ToDictionary(PortOf, output => graph.Resolve(output + DontCareSuffix, network.Line));
    }

    /// <summary>One use of a model. No name in a file holds a #, so the suffix keeps its inner nets apart from all others.</summary>
    private sealed record Copy(BlifModel Model, Dictionary<string, string> Pins, string Suffix)
    {
        public string Net(string name) => Pins.GetValueOrDefault(name) ?? (Suffix == "" || IsConstant(name) ? name : name + Suffix);

        private bool IsConstant(string name) =>
            name == Undefined || (name is "$true" or "$false" && !Model.Covers.Exists(cover => cover.Nets[^1] == name));
    }
}
