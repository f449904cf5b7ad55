namespace SymbSk;

/// <summary>
/// Reads AIGER without latches, ASCII or binary. A port without a symbol is named by its index, as in QBFcert's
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
    private readonly List<(int Literal, long Line)> bads = [];
    private readonly List<(int Literal, long Line)> constraints = [];
    private int maxVariable;
    private int unlistedInputs;

    private int InputCount => unlistedInputs + inputs.Count;

    public Netlist Read()
    {
        source.SkipSpace();
        var isBinary = source.ReadWord().ToLowerInvariant() switch
        {
            "aig" => true,
            "aag" => false,
            _ => throw source.Fault("an AIGER file starts with 'aag' or 'aig'"),
        };
        var header = ReadHeader();
        unlistedInputs = isBinary ? header.Inputs : 0;
        for (var i = 0; i < header.Inputs - unlistedInputs; i++)
        {
            inputs.Add(ReadLiteral());
            signals[Fresh(inputs[i])] = aig.Input(new Variable(i));
        }

        ReadRoots(outputs, header.Outputs);
        ReadRoots(bads, header.Bads);
        ReadRoots(constraints, header.Constraints);
        ReadGates(isBinary, header.Gates);
        return Finish(AigerSymbols.Read(
            source, new() { ['i'] = header.Inputs, ['o'] = header.Outputs, ['b'] = header.Bads, ['c'] = header.Constraints }));
    }

    private static string? Repeated(IEnumerable<string> names)
    {
        var seen = new HashSet<string>(names.TryGetNonEnumeratedCount(out var count) ? count : 0);
        return names.FirstOrDefault(name => !seen.Add(name));
    }

    /// <summary>The counts are M I L O A, and since version 1.9 perhaps B C J F.</summary>
    private Header ReadHeader()
    {
        var line = source.Line;
        var counts = new int[9];
        for (var at = 0; at < 5 || (at < counts.Length && source.SkipBlanks() is not ('\n' or Source.End)); at++)
        {
            counts[at] = Natural();
        }

        if (counts[2] > 0 || counts[7] + counts[8] != 0)
        {
            throw source.Fault(line, "only combinational circuits are read: no latches, and no justice or fairness properties");
        }

        if (counts[1] > MaxInputs)
        {
            throw source.Fault(line, $"there are more than the limit of {MaxInputs} inputs");
        }

        source.SkipLine();
        maxVariable = counts[0];
        return new Header(Inputs: counts[1], Outputs: counts[3], Gates: counts[4], Bads: counts[5], Constraints: counts[6]);
    }

    private void ReadRoots(List<(int Literal, long Line)> roots, int count)
    {
        for (var i = 0; i < count; i++)
        {
            roots.Add((ReadLiteral(), source.Line));
        }
    }

    private void ReadGates(bool isBinary, int count)
    {
        if (isBinary && outputs.Count + bads.Count + constraints.Count > 0)
        {
            source.SkipLine();
        }

        for (var i = 0; i < count; i++)
        {
            var gate = isBinary ? 2 * (InputCount + i + 1) : ReadLiteral();
            var left = isBinary ? gate - source.ReadPacked() : ReadLiteral();
            var right = isBinary ? left - source.ReadPacked() : ReadLiteral();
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

    private int ReadLiteral()
    {
        var literal = Natural();
        if (source.Peek() == Source.End)
        {
            source.RefuseOrAssume(source.Line, "the last line has no line end, so the file may be cut short", "that its number is whole");
        }

        if (literal / 2 > maxVariable)
        {
            var cause = $"literal {literal} is beyond the header's greatest variable, {maxVariable}";
            source.RefuseOrAssume(source.Line, cause, "that the header is wrong");
            maxVariable = int.MaxValue;
        }

        return literal;
    }

    private Comments ReadComments()
    {
        Answer? stated = null;
        Lemmas? lemmas = null;
        List<Words.WordStep[]>? steps = null;
        int[]? blocks = null;
        while (source.ReadLine() is { } comment)
        {
            stated ??= Stamp.Read(comment, source)?.Answer;
            blocks ??= Stamp.ReadBlocks(comment);
            steps ??= Words.WordStepText.Read(comment, source);
            lemmas ??= LemmaSection.Read(comment, source, aig, index => Has(index) ? Known(2 * index) : null);
        }

        return new Comments(stated, blocks, steps, lemmas ?? new Lemmas());
    }

    private Netlist Finish(AigerSymbols symbols)
    {
        Signal[] functions = [.. outputs.Select(output => Build(output.Literal, output.Line))];
        Signal[] assertions = [.. bads.Select(bad => ~Build(bad.Literal, bad.Line))];
        Signal[] assumed = [.. constraints.Select(constraint => Build(constraint.Literal, constraint.Line))];
        var (stated, blocks, steps, lemmas) = ReadComments();
        Func<string, string> unescape = stated is null ? Spelling.WithoutYosysEscape : name => name;
        var inputNames = InputNames(symbols.Distinct(symbols.Inputs, unescape));
        var outputNames = OutputNames(symbols.Distinct(symbols.Outputs, unescape));
        var circuit = new CircuitCertificate(stated ?? Answer.Unknown, inputNames, outputNames, aig, functions)
        {
            Lemmas = lemmas,
            WordSteps = steps,
            Blocks = blocks,
        };
        return new Netlist(assertions.Length + assumed.Length == 0 ? circuit.Bare() : circuit)
        {
            Assertions = assertions,
            Constraints = assumed,
            Symbols = symbols,
        };
    }

    private NameList InputNames(Dictionary<int, string> named)
    {
        var names = new NameList(
            InputCount, index => named.GetValueOrDefault(index) ?? $"{(unlistedInputs > 0 ? index + 1 : inputs[index] / 2)}");
        IEnumerable<string> listed = unlistedInputs > 0 ? named.Values : names;
        bool IsUnlisted(string name) => Names.TryNumber(name, out var number) && number <= unlistedInputs && !named.ContainsKey(number - 1);
        return (listed.FirstOrDefault(IsUnlisted) ?? Repeated(listed)) is { } twice ? throw NamedTwice(twice) : names;
    }

    /// <summary>An index names an output only if that is a gate of its own, as QBFcert's are. Otherwise its position does.</summary>
    private string[] OutputNames(Dictionary<int, string> named)
    {
        var listed = inputs.ToHashSet();
        bool IsGate(int literal) => literal / 2 > unlistedInputs && !listed.Contains(literal & ~1);
        string[] Named(Func<int, bool> byIndex) => [.. outputs.Select((output, at) =>
            named.GetValueOrDefault(at) ?? (byIndex(output.Literal) ? $"{output.Literal / 2}" : $"o{at}"))];
        var names = Named(IsGate);
        names = Repeated(names) is null ? names : Named(_ => false);
        return Repeated(names) is { } twice ? throw NamedTwice(twice) : names;
    }

    private InputException NamedTwice(string name) => source.Fault(0, $"two ports are named {Source.Quote(name)}");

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

    private sealed record Header(int Inputs, int Outputs, int Gates, int Bads, int Constraints);

    private sealed class NameList(int count, Func<int, string> name) : IReadOnlyList<string>
    {
        public int Count => count;

        public string this[int index] => (uint)index < count ? name(index) : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(name).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }

    private sealed record Comments(Answer? Stated, int[]? Blocks, List<Words.WordStep[]>? Steps, Lemmas Lemmas);
}
