namespace SymbSk;

/// <summary>
/// A part of a circuit that is still to be designed: the nets that it reads, with their signals, and those that it drives.
/// </summary>
internal sealed record BlackBox((string Net, Signal Signal)[] Reads, string[] Drives);

/// <summary>A combinational circuit. The nets that black boxes drive are inputs of <see cref="Circuit"/>, after the real ones.</summary>
internal sealed record Netlist(CircuitCertificate Circuit, List<BlackBox> Boxes)
{
    public static Netlist Read(Source source) => FileKinds.Of(source) switch
    {
        FileKind.Aiger => new Netlist(new AigerReader(source).Read(), []),
        FileKind.Blif => new BlifReader(source).Read(),
        _ => throw source.Fault("expected a circuit, as AIGER or BLIF"),
    };
}

/// <summary>Reads the first model of a combinational BLIF file. Its subcircuits must be models marked <c>.blackbox</c>.</summary>
internal sealed class BlifReader(Source source)
{
    private readonly List<Model> models = [];
    private readonly Dictionary<string, Signal> signals = [];
    private readonly Aig aig = new();
    private Answer stated;

    public Netlist Read()
    {
        Cover? cover = null;
        while (NextLine() is var (words, line))
        {
            cover = words[0][0] == '.' ? ReadKeyword(words, line) : AddRow(cover, words, line);
        }

        var top = models is [{ IsEnded: true } first, ..]
            ? first
            : throw source.Fault("the file is cut short: its first model has no .end");
        var boxes = top.Subcircuits.ConvertAll(Connect);
        string[] inputs = [.. top.Inputs, .. boxes.SelectMany(box => box.Drives)];
        foreach (var (index, name) in inputs.Index())
        {
            if (top.Covers.ContainsKey(name) || !signals.TryAdd(name, aig.Input(new Variable(index))))
            {
                throw source.Fault(0, $"net {Source.Quote(name)} has two drivers");
            }
        }

        string[] outputs = [.. top.Outputs.Distinct()];
        var circuit = new CircuitCertificate(stated, inputs, outputs, aig, Array.ConvertAll(outputs, Build));
        return new Netlist(circuit, boxes.ConvertAll(box => new BlackBox([.. box.Reads.Select(net => (net, Build(net)))], box.Drives)));
    }

    private (string[] Words, long Line)? NextLine()
    {
        var (words, first) = (new List<string>(), source.Line);
        for (var number = source.Line; source.ReadLine() is { } line; number = source.Line)
        {
            var parts = line.Split('#', 2);
            stated = (parts.Length > 1 ? Stamp.Read(parts[1], source) : null) ?? stated;
            first = words.Count == 0 ? number : first;
            words.AddRange(parts[0].TrimEnd().TrimEnd('\\')
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString));
            if (words.Count > 0 && !parts[0].TrimEnd().EndsWith('\\'))
            {
                return ([.. words], first);
            }
        }

        return null;
    }

    private Cover? ReadKeyword(string[] words, long line)
    {
        var keyword = words[0].ToLowerInvariant();
        if (keyword == ".model" || models.Count == 0)
        {
            models.Add(new Model(keyword == ".model" ? words.ElementAtOrDefault(1) : null));
        }

        var model = models[^1];
        switch (keyword)
        {
            case ".inputs" or ".outputs":
                (keyword == ".inputs" ? model.Inputs : model.Outputs).AddRange(words[1..]);
                break;
            case ".names" when words.Length > 1:
                return model.Covers.TryAdd(words[^1], new Cover(words[1..^1], line, []))
                    ? model.Covers[words[^1]]
                    : throw source.Fault(line, $"net {Source.Quote(words[^1])} has two drivers");
            case ".subckt" when words.Length > 1:
                model.Subcircuits.Add((words, line));
                break;
            case ".model" or ".blackbox" or ".end":
                (model.IsBox, model.IsEnded) = (model.IsBox || keyword == ".blackbox", keyword == ".end");
                break;
            default:
                throw source.Fault(line, $"{Source.Quote(words[0])} is incomplete, or not part of combinational BLIF");
        }

        return null;
    }

    private Cover AddRow(Cover? cover, string[] words, long line)
    {
        var row = string.Concat(words);
        if (cover is null || row.Length != cover.Inputs.Length + 1 || row.AsSpan().ContainsAnyExcept("01-")
            || row[^1] == '-' || cover.Rows.Exists(other => other[^1] != row[^1]))
        {
            throw source.Fault(
                line, "expected a row of the .names above: 0, 1 or - for each input, then the same output value as in its other rows");
        }

        cover.Rows.Add(row);
        return cover;
    }

    private (string[] Reads, string[] Drives) Connect((string[] Words, long Line) instance)
    {
        var model = models.Find(model => model.IsBox && model.Name == instance.Words[1])
            ?? throw source.Fault(
                instance.Line,
                $"{Source.Quote(instance.Words[1])} is not a model marked .blackbox; flatten other subcircuits first");
        var pins = instance.Words[2..]
            .Select(word => word.Split('=', 2) is [var pin, var net] && (model.Inputs.Contains(pin) || model.Outputs.Contains(pin))
            ? (IsInput: model.Inputs.Contains(pin), Net: net)
            : throw source.Fault(instance.Line, $"{Source.Quote(word)} should be PIN=NET, with a pin of the model"))
                .ToLookup(pin => pin.IsInput, pin => pin.Net);
        return ([.. pins[true].Distinct()], [.. pins[false]]);
    }

    private Signal Build(string root)
    {
        var (pending, open) = (new Stack<(string Net, long Line)>([(root, 0)]), new HashSet<string>());
        while (pending.TryPeek(out var next))
        {
            if (signals.ContainsKey(next.Net))
            {
                pending.Pop();
                continue;
            }

            var cover = models[0].Covers.GetValueOrDefault(next.Net)
                ?? throw source.Fault(next.Line, $"nothing drives net {Source.Quote(next.Net)}");
            if (cover.Inputs.All(signals.ContainsKey))
            {
                Signal Cube(string row) =>
                    aig.All([.. cover.Inputs.Zip(row).Where(pair => pair.Second != '-')
                        .Select(pair => signals[pair.First] ^ (pair.Second == '0'))]);
                signals[next.Net] = aig.Any([.. cover.Rows.Select(Cube)]) ^ cover.Rows is [[.., '0'], ..];
            }
            else
            {
                if (!open.Add(next.Net))
                {
                    throw source.Fault(cover.Line, $"net {Source.Quote(next.Net)} depends on itself");
                }

                Array.ForEach(cover.Inputs, net => pending.Push((net, cover.Line)));
            }
        }

        return signals[root];
    }

    private sealed record Cover(string[] Inputs, long Line, List<string> Rows);

    private sealed record Model(string? Name)
    {
        public List<string> Inputs { get; } = [];

        public List<string> Outputs { get; } = [];

        public Dictionary<string, Cover> Covers { get; } = [];

        public List<(string[] Words, long Line)> Subcircuits { get; } = [];

        public bool IsBox { get; set; }

        public bool IsEnded { get; set; }
    }
}
