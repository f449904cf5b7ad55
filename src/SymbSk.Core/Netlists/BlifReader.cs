namespace SymbSk;

/// <summary>Reads the top model of a BLIF file with its subcircuits flattened, apart from those marked <c>.blackbox</c>.</summary>
internal sealed class BlifReader(Source source)
{
    private const int MaxFlattened = 1 << 22;

    /// <summary>The one-bit cells that Yosys leaves as subcircuits without a model: their pins, and the rows where Y is true.</summary>
    private static readonly Dictionary<string, string[]> Cells = new(StringComparer.OrdinalIgnoreCase)
    {
        ["buf"] = ["A", "1"],
        ["not"] = ["A", "0"],
        ["logic_not"] = ["A", "0"],
        ["and"] = ["AB", "11"],
        ["logic_and"] = ["AB", "11"],
        ["nand"] = ["AB", "0-", "-0"],
        ["andnot"] = ["AB", "10"],
        ["or"] = ["AB", "1-", "-1"],
        ["logic_or"] = ["AB", "1-", "-1"],
        ["nor"] = ["AB", "00"],
        ["ornot"] = ["AB", "1-", "-0"],
        ["xor"] = ["AB", "10", "01"],
        ["xnor"] = ["AB", "11", "00"],
        ["mux"] = ["ABS", "1-0", "-11"],
    };

    private readonly Spelling spelling = new(source);
    private readonly NetGraph graph = new(source.Fault);
    private readonly Dictionary<string, BlifModel> models = [];
    private readonly List<(string[] Reads, string[] Drives, long Line)> boxes = [];
    private readonly Queue<Copy> copies = new();
    private long flattened;
    private int instances;

    public Netlist Read()
    {
        var all = new BlifParser(source, spelling).Parse();
        all.ForEach(model => models.TryAdd(model.Name ?? "", model));
        var used = all.SelectMany(model => model.Instances).Select(instance => instance.Model).ToHashSet();
        var top = all.Find(model => !model.IsBox && !used.Contains(model.Name ?? "")) ?? all[0];
        top.Inputs.ForEach(name => graph.AddInput(name, top.Line));
        copies.Enqueue(new Copy(top, [], Suffix: "", Depth: 0));
        while (copies.TryDequeue(out var copy))
        {
            Flatten(copy);
        }

        foreach (var (name, value) in new[] { ("$false", Signal.False), ("$true", Signal.True) }.Where(pair => !graph.IsDriven(pair.Item1)))
        {
            graph.Drive(name, value, 0);
        }

        string[] outputs = [.. top.Outputs.Distinct()];
        var circuit = new CircuitCertificate(
            spelling.Answer ?? Answer.Unknown,
            spelling.Ports(top.Inputs.Concat(boxes.SelectMany(box => box.Drives))),
            spelling.Ports(outputs),
            graph.Result,
            Array.ConvertAll(outputs, name => graph.Resolve(name, top.Line)));
        return new Netlist(circuit, boxes.ConvertAll(box => new BlackBox(
            [.. spelling.Ports(box.Reads).Zip(box.Reads.Select(net => graph.Resolve(net, box.Line)))], spelling.Ports(box.Drives))));
    }

    private static BlifModel? Cell(BlifInstance instance)
    {
        if (instance.Model is not ['$', .. var type] || !Cells.TryGetValue(type.Trim('_'), out var cell))
        {
            return null;
        }

        var model = new BlifModel(instance.Model, instance.Line);
        model.Inputs.AddRange(cell[0].Select(pin => $"{pin}"));
        model.Outputs.Add("Y");
        model.Covers.Add(new BlifCover([.. model.Inputs, "Y"], instance.Line, [.. cell[1..].Select(row => $"{row}1")]));
        return model;
    }

    private void Flatten(Copy copy)
    {
        var aig = graph.Sketch;
        foreach (var (nets, line, rows) in copy.Model.Covers)
        {
            var operands = Array.ConvertAll(nets[..^1], net => graph.Read(copy.Net(net), line));
            Signal Cube(string row) =>
                aig.All([.. operands.Zip(row).Where(pair => pair.Second != '-').Select(pair => pair.First ^ (pair.Second == '0'))]);
            graph.Drive(copy.Net(nets[^1]), aig.Any([.. rows.Select(Cube)]) ^ rows is [[.., '0'], ..], line);
        }

        source.Cancellation.ThrowIfCancellationRequested();
        copy.Model.Instances.ForEach(instance => Connect(instance, copy));
    }

    private void Connect(BlifInstance instance, Copy parent)
    {
        var model = models.GetValueOrDefault(instance.Model) ?? Cell(instance) ?? throw source.Fault(
            instance.Line, $"the file has no model {Source.Quote(instance.Model)}; write it as plain gates, or add it as a .blackbox");
        var (inputs, outputs) = (model.Inputs.ToHashSet(), model.Outputs.ToHashSet());
        var pins = new Dictionary<string, string>();
        foreach (var word in instance.Pins)
        {
            if (word.Split('=', 2) is not [var pin, { Length: > 0 } net] || !(inputs.Contains(pin) || outputs.Contains(pin))
                || !pins.TryAdd(pin, parent.Net(net)))
            {
                throw source.Fault(instance.Line, $"{Source.Quote(word)} should be PIN=NET, with a pin of the model that is not used yet");
            }
        }

        flattened += 1 + model.Covers.Count;
        if (parent.Depth > models.Count || flattened > MaxFlattened)
        {
            throw source.Fault(instance.Line, $"a model contains itself, or the subcircuits pass the limit of {MaxFlattened} gates");
        }

        if (model.IsBox)
        {
            var nets = pins.ToLookup(pair => inputs.Contains(pair.Key), pair => pair.Value);
            boxes.Add(([.. nets[true].Distinct()], [.. nets[false]], instance.Line));
            Array.ForEach(boxes[^1].Drives, net => graph.AddInput(net, instance.Line));
        }
        else
        {
            copies.Enqueue(new Copy(model, pins, $"#{++instances}", parent.Depth + 1));
        }
    }

    /// <summary>One use of a model. No name in a file holds a #, so the suffix keeps its inner nets apart from all others.</summary>
    private sealed record Copy(BlifModel Model, Dictionary<string, string> Pins, string Suffix, int Depth)
    {
        public string Net(string name) => Pins.GetValueOrDefault(name) ?? (Suffix == "" || IsConstant(name) ? name : name + Suffix);

        private bool IsConstant(string name) => name is "$true" or "$false" && !Model.Covers.Exists(cover => cover.Nets[^1] == name);
    }
}
