namespace SymbSk;

/// <summary>
/// Reads combinational AIGER, ASCII or binary, in the dialects of QBFcert (ports named by their index), of CADET and
/// QuAbS (symbols, and a last output <c>result</c>) and of Pedant (symbols only).
/// </summary>
internal sealed class AigerReader(Source source)
{
    private const int MaxInputs = 1 << 24;

    private readonly Aig aig = new();
    private readonly List<int> inputs = [];
    private readonly List<(int Literal, long Line)> outputs = [];
    private readonly Dictionary<int, (int Left, int Right, long Line)> gates = [];
    private readonly Dictionary<int, Signal> signals = new() { [0] = Signal.False };
    private readonly Dictionary<string, string> symbols = [];
    private Answer? stated;

    public CircuitCertificate Read()
    {
        source.SkipSpace();
        var isBinary = source.ReadWord().ToLowerInvariant() switch
        {
            "aig" => true,
            "aag" => false,
            _ => throw source.Fault("an AIGER file starts with 'aag' or 'aig'"),
        };
        var (_, inputCount, latches, outputCount, gateCount) = (Natural(), Natural(), Natural(), Natural(), Natural());
        if (latches > 0 || source.ReadLine()?.Any(c => c is > '0' and <= '9') == true)
        {
            throw source.Fault(1, "only combinational circuits are supported: no latches, properties or constraints");
        }

        if (inputCount > MaxInputs)
        {
            throw source.Fault(1, $"there are more than the limit of {MaxInputs} inputs");
        }

        for (var i = 0; i < inputCount; i++)
        {
            inputs.Add(isBinary ? 2 * (i + 1) : Natural());
            signals[Fresh(inputs[i])] = aig.Input(new Variable(i));
        }

        for (var i = 0; i < outputCount; i++)
        {
            outputs.Add((Natural(), source.Line));
        }

        ReadGates(isBinary, gateCount);
        ReadSymbols();
        return Finish();
    }

    private void ReadGates(bool isBinary, int count)
    {
        if (isBinary && outputs.Count > 0)
        {
            source.SkipLine();
        }

        for (var i = 0; i < count; i++)
        {
            var gate = isBinary ? 2 * (inputs.Count + i + 1) : Natural();
            var left = isBinary ? gate - source.ReadPacked() : Natural();
            var right = isBinary ? left - source.ReadPacked() : Natural();
            if (!isBinary)
            {
                gates[Fresh(gate)] = (left, right, source.Line);
            }
            else if (left < 0 || right < 0 || left == gate)
            {
                throw source.Fault(0, $"gate {gate} has an operand out of range");
            }
            else
            {
                signals[gate / 2] = aig.And(Known(left), Known(right));
            }
        }
    }

    private void ReadSymbols()
    {
        var inComment = false;
        for (var number = source.Line; source.ReadLine()?.Trim() is { } line; number = source.Line)
        {
            var parts = line.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
            if (inComment || parts[0] is "c" or "C")
            {
                inComment = true;
                stated ??= Stamp.Read(line, source);
            }
            else if (line.Length > 0
                && (parts is not [['i' or 'o' or 'I' or 'O', _, ..], _] || !symbols.TryAdd(parts[0].ToLowerInvariant(), parts[1])))
            {
                throw source.Fault(number, $"expected a new symbol such as 'i0 NAME', but found {Source.Quote(line)}");
            }
        }
    }

    private CircuitCertificate Finish()
    {
        string Name(char kind, int index, int literal) => symbols.GetValueOrDefault($"{kind}{index}") ?? $"{literal / 2}";
        string[] inputNames = [.. inputs.Select((literal, index) => Name('i', index, literal))];
        string[] outputNames = [.. outputs.Select((output, index) => Name('o', index, output.Literal))];
        Signal[] functions = [.. outputs.Select(output => Build(output.Literal, output.Line))];
        if (stated is null && outputNames is [.., "result"] && functions[^1].IsConstant)
        {
            stated = Answers.Of(functions[^1] == Signal.True);
            (outputNames, functions) = (outputNames[..^1], functions[..^1]);
        }

        if (new[] { inputNames, outputNames }.SelectMany(names => names.CountBy(name => name))
            .FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
        {
            throw source.Fault(0, $"two ports are named {Source.Quote(twice)}");
        }

        return new CircuitCertificate(stated ?? Answer.Unknown, inputNames, outputNames, aig, functions);
    }

    private Signal Build(int root, long line)
    {
        var pending = new Stack<(int Index, long Line)>([(root / 2, line)]);
        var open = new HashSet<int>();
        while (pending.TryPeek(out var next))
        {
            if (signals.ContainsKey(next.Index))
            {
                pending.Pop();
            }
            else if (!gates.TryGetValue(next.Index, out var gate))
            {
                throw source.Fault(next.Line, $"literal {2L * next.Index} is not defined");
            }
            else if (signals.ContainsKey(gate.Left / 2) && signals.ContainsKey(gate.Right / 2))
            {
                signals[next.Index] = aig.And(Known(gate.Left), Known(gate.Right));
            }
            else if (open.Add(next.Index))
            {
                pending.Push((gate.Left / 2, gate.Line));
                pending.Push((gate.Right / 2, gate.Line));
            }
            else
            {
                throw source.Fault(gate.Line, $"gate {2L * next.Index} depends on itself");
            }
        }

        return Known(root);
    }

    private Signal Known(int literal) => signals[literal / 2] ^ (literal % 2 == 1);

    private int Fresh(int literal) => literal % 2 == 1 || signals.ContainsKey(literal / 2) || gates.ContainsKey(literal / 2)
        ? throw source.Fault($"literal {literal} is negated, constant or already defined")
        : literal / 2;

    private int Natural() => source.ReadInteger() is >= 0 and var number ? number : throw source.Fault("AIGER has no negative numbers");
}
