namespace SymbSk;

/// <summary>
/// Reads combinational AIGER, ASCII or binary. A port without a symbol is named by its index, as in QBFcert's
/// certificates. Binary files do not list their inputs, so nothing here is built for an input that no gate reads.
/// </summary>
internal sealed class AigerReader(Source source)
{
    private const int MaxInputs = 1 << 24;

    private readonly Aig aig = new();
    private readonly List<int> inputs = [];
    private readonly List<(int Literal, long Line)> outputs = [];
    private readonly Dictionary<int, (int Left, int Right, long Line)> gates = [];
    private readonly Dictionary<int, Signal> signals = new() { [0] = Signal.False };
    private readonly Dictionary<int, string> inputSymbols = [];
    private readonly Dictionary<int, string> outputSymbols = [];
    private Answer? stated;
    private int unlistedInputs;

    private int InputCount => unlistedInputs + inputs.Count;

    /// <summary>CADET and QuAbS name their ports by numbers, and state the answer in a last, constant output <c>result</c>.</summary>
    public CircuitCertificate ReadCertificate()
    {
        var circuit = Read();
        return stated is null && circuit is { Outputs: [.., "result"], Functions: [.., { IsConstant: true } result] }
            && inputSymbols.Values.Concat(circuit.Outputs.SkipLast(1)).All(name => Names.TryNumber(name, out _))
            ? new CircuitCertificate(
                Answers.Of(result == Signal.True), circuit.Inputs, [.. circuit.Outputs.SkipLast(1)], circuit.Aig, circuit.Functions[..^1])
            : circuit;
    }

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

        unlistedInputs = isBinary ? inputCount : 0;
        for (var i = 0; i < inputCount - unlistedInputs; i++)
        {
            inputs.Add(Natural());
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
            var gate = isBinary ? 2 * (InputCount + i + 1) : Natural();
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
        // ABC puts binary extensions right after the c that opens the comments.
        while (source.SkipSpace() is not (Source.End or 'c' or 'C'))
        {
            var (number, line) = (source.Line, source.ReadLine()!.Trim(' ', '\t', '\u001A'));
            if (line.Split([' ', '\t'], 2) is not [[var kind and ('i' or 'o' or 'I' or 'O'), .. var position], var name]
                || !int.TryParse(position, out var index)
                || !(kind is 'i' or 'I' ? inputSymbols : outputSymbols).TryAdd(index, name.TrimStart(' ', '\t')))
            {
                throw source.Fault(number, $"expected a new symbol such as 'i0 NAME', but found {Source.Quote(line)}");
            }
        }
    }

    private Disjunctions ReadComments()
    {
        Disjunctions? lemmas = null;
        while (source.ReadLine() is { } comment)
        {
            stated ??= Stamp.Read(comment, source)?.Answer;
            lemmas ??= LemmaSection.Read(comment, source, aig, index => Has(index) ? Known(2 * index) : null);
        }

        return lemmas ?? new Disjunctions();
    }

    private CircuitCertificate Finish()
    {
        var inputNames = new NameList(
            InputCount, index => inputSymbols.GetValueOrDefault(index) ?? $"{(unlistedInputs > 0 ? index + 1 : inputs[index] / 2)}");
        Signal[] functions = [.. outputs.Select(output => Build(output.Literal, output.Line))];
        var (outputNames, lemmas) = (OutputNames(), ReadComments());
        var listed = unlistedInputs > 0 ? inputSymbols.Where(pair => pair.Key < InputCount).Select(pair => pair.Value) : inputNames;
        bool IsUnlisted(string name) =>
            Names.TryNumber(name, out var number) && number <= unlistedInputs && !inputSymbols.ContainsKey(number - 1);
        if ((listed.FirstOrDefault(IsUnlisted) ?? Repeated(listed) ?? Repeated(outputNames)) is { } twice)
        {
            throw source.Fault(0, $"two ports are named {Source.Quote(twice)}");
        }

        return new CircuitCertificate(stated ?? Answer.Unknown, inputNames, outputNames, aig, functions) { Lemmas = lemmas }.Bare();
    }

    /// <summary>An index names an output only if that is a gate of its own, as QBFcert's are. Otherwise its position does.</summary>
    private string[] OutputNames()
    {
        var listed = inputs.ToHashSet();
        bool IsGate(int literal) => literal / 2 > unlistedInputs && !listed.Contains(literal & ~1);
        string[] Named(Func<int, bool> byIndex) => [.. outputs.Select((output, at) =>
            outputSymbols.GetValueOrDefault(at) ?? (byIndex(output.Literal) ? $"{output.Literal / 2}" : $"o{at}"))];
        return Named(IsGate) is var names && (outputSymbols.Count == names.Length || Repeated(names) is null) ? names : Named(_ => false);
    }

    private static string? Repeated(IEnumerable<string> names)
    {
        var seen = new HashSet<string>(names.TryGetNonEnumeratedCount(out var count) ? count : 0);
        return names.FirstOrDefault(name => !seen.Add(name));
    }

    private Signal Build(int root, long line)
    {
        var pending = new Stack<(int Index, long Line)>([(root / 2, line)]);
        var open = new HashSet<int>();
        while (pending.TryPeek(out var next))
        {
            if (Has(next.Index))
            {
                pending.Pop();
            }
            else if (!gates.TryGetValue(next.Index, out var gate))
            {
                throw source.Fault(next.Line, $"literal {2L * next.Index} is not defined");
            }
            else if (Has(gate.Left / 2) && Has(gate.Right / 2))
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

    private bool Has(int index) => index <= unlistedInputs || signals.ContainsKey(index);

    private Signal Known(int literal) =>
        (literal > 1 && literal / 2 <= unlistedInputs ? aig.Input(new Variable((literal / 2) - 1)) : signals[literal / 2])
            ^ (literal % 2 == 1);

    private int Fresh(int literal) => literal % 2 == 1 || signals.ContainsKey(literal / 2) || gates.ContainsKey(literal / 2)
        ? throw source.Fault($"literal {literal} is negated, constant or already defined")
        : literal / 2;

    private int Natural() => source.ReadInteger() is >= 0 and var number ? number : throw source.Fault("AIGER has no negative numbers");

    private sealed class NameList(int count, Func<int, string> name) : IReadOnlyList<string>
    {
        public int Count => count;

        public string this[int index] => (uint)index < count ? name(index) : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(name).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
