namespace SymbSk;

/// <summary>
/// Reads one flat, combinational Verilog module as we, ABC and Yosys write it: ports, wires, continuous assignments and
/// gate primitives. Bit 3 of a vector v is the port <c>v[3]</c>.
/// </summary>
internal sealed class VerilogReader
{
    private const int MaxVectorBits = 1 << 22;

    private readonly Spelling spelling;
    private readonly VerilogLexer lexer;
    private readonly NetGraph graph;
    private readonly VerilogExpressions expressions;
    private readonly Dictionary<string, (int High, int Low)> ranges = [];
    private readonly HashSet<string> loneBits = [];
    private readonly List<string> inputs = [];
    private readonly List<(string Net, long Line)> outputs = [];
    private int vectorBits;

    public VerilogReader(Source source)
    {
        (spelling, graph) = (new Spelling(source), new NetGraph(source.Fault));
        lexer = new VerilogLexer(source, spelling);
        expressions = new VerilogExpressions(lexer, graph, ReadNets);
    }

    public CircuitCertificate Read()
    {
        lexer.Expect("module");
        SkipModuleName();
        if (lexer.Accept("(") && !lexer.Accept(")"))
        {
            ReadDeclarations();
            lexer.Expect(")");
        }

        lexer.Expect(";");
        while (!lexer.Accept("endmodule"))
        {
            ReadStatement();
            lexer.Expect(";");
        }

        if (lexer.Next != "")
        {
            throw lexer.Fault("only one flat module is read; flatten the design first, and keep black boxes in BLIF");
        }

        string[] Ports(IEnumerable<string> nets) => spelling.Ports(nets.Select(net => net.Replace(" ", "")));
        return new CircuitCertificate(
            spelling.Answer ?? Answer.Unknown, Ports(inputs), Ports(outputs.Select(output => output.Net)), graph.Result,
            [.. outputs.Select(output => graph.Resolve(output.Net, output.Line))]);
    }

    /// <summary>The blank keeps a vector's bit apart from an escaped identifier that looks like it.</summary>
    private static string[] BitsOf(string name, (int High, int Low) range) => [.. Enumerable.Range(0, Math.Abs(range.High - range.Low) + 1)
        .Select(step => $"{name} [{range.Low + (range.High < range.Low ? -step : step)}]")];

    /// <summary>The public specifications for synthesis name a module after its file, with dots and dashes, or a digit first.</summary>
    private void SkipModuleName()
    {
        var line = lexer.Line;
        _ = lexer.Next is [>= '0' and <= '9', ..] ? lexer.Take() : lexer.TakeName();
        while (lexer.Line == line && lexer.Next is not ("(" or ";" or ""))
        {
            if (lexer.Take() == "#" && lexer.Next == "(")
            {
                throw lexer.Fault("a module with parameters is not read");
            }
        }
    }

    private void ReadStatement()
    {
        if (lexer.Next is "input" or "output" or "inout" or "wire")
        {
            ReadDeclarations();
        }
        else if (lexer.Next is "and" or "nand" or "or" or "nor" or "xor" or "xnor" or "buf" or "not")
        {
            ReadPrimitive(lexer.Take());
        }
        else if (lexer.Accept("assign"))
        {
            do
            {
                var targets = ReadTargets();
                lexer.Expect("=");
                Assign(targets);
            }
            while (lexer.Accept(","));
        }
        else
        {
            throw lexer.Expected("a port, a wire, an assignment or a gate (only flat, structural Verilog is read)");
        }
    }

    /// <summary>A list such as <c>input [1:0] a, b, output y</c>, in which a kind and a range hold until the next kind.</summary>
    private void ReadDeclarations()
    {
        var (kind, range) = ("", ((int, int)?)null);
        do
        {
            if (lexer.Next is "input" or "output" or "inout" or "wire")
            {
                kind = lexer.Take();
                lexer.Accept("wire");
                range = lexer.Next is "signed" or "reg" ? throw lexer.Expected("an unsigned wire") : ReadRange();
            }

            var (line, name) = (lexer.Line, lexer.TakeName());
            var nets = range is null && lexer.Next == "[" ? [DeclareBit(name)] : Declare(name, range);
            foreach (var net in kind is "input" or "inout" ? nets : [])
            {
                inputs.Add(net);
                graph.AddInput(net, line);
            }

            outputs.AddRange(kind is "output" or "inout" ? nets.Select(net => (net, line)) : []);
            if (lexer.Accept("="))
            {
                Assign(nets);
            }
        }
        while (lexer.Accept(","));
    }

    /// <summary>The public specifications for synthesis declare a vector bit by bit, as <c>input v[3]</c>.</summary>
    private string DeclareBit(string name)
    {
        var range = ReadRange()!.Value;
        var net = range.High == range.Low
            ? BitsOf(name, range)[0]
            : throw lexer.Fault($"{Source.Quote(name)} is an array, which is not read");
        loneBits.Add(net);
        return net;
    }

    private string[] Declare(string name, (int High, int Low)? range)
    {
        if (range is not { } bounds)
        {
            return [name];
        }

        var width = Math.Abs(bounds.High - bounds.Low) + 1L;
        if (width > VerilogExpressions.MaxWidth || (vectorBits += (int)width) > MaxVectorBits)
        {
            throw lexer.Fault($"the limit is {VerilogExpressions.MaxWidth} bits for a vector, and {MaxVectorBits} for all");
        }

        return ranges.GetOrAdd(name, () => bounds) == bounds ? BitsOf(name, bounds)
            : throw lexer.Fault($"{Source.Quote(name)} has two ranges");
    }

    private (int High, int Low)? ReadRange()
    {
        if (!lexer.Accept("["))
        {
            return null;
        }

        var high = lexer.TakeIndex();
        var low = lexer.Accept(":") ? lexer.TakeIndex() : high;
        lexer.Expect("]");
        return (high, low);
    }

    private string[] ReadNets()
    {
        var (name, selected) = (lexer.TakeName(), ReadRange());
        var isVector = ranges.TryGetValue(name, out var whole);
        bool IsInside(int index) => isVector
            ? index >= Math.Min(whole.High, whole.Low) && index <= Math.Max(whole.High, whole.Low)
            : selected?.High == selected?.Low && loneBits.Contains(BitsOf(name, (index, index))[0]);
        return selected is not { } part ? (isVector ? BitsOf(name, whole) : [name])
            : IsInside(part.High) && IsInside(part.Low) ? BitsOf(name, part)
            : throw lexer.Fault($"{Source.Quote(name)} has no such bit");
    }

    private string[] ReadTargets()
    {
        var isList = lexer.Accept("{");
        List<string[]> parts = [ReadNets()];
        while (isList && !lexer.Accept("}"))
        {
            lexer.Expect(",");
            parts.Add(ReadNets());
        }

        return [.. Enumerable.Reverse(parts).SelectMany(part => part)];
    }

    private void Assign(string[] targets)
    {
        var (line, value) = (lexer.Line, expressions.Read());
        foreach (var (bit, net) in targets.Index())
        {
            graph.Drive(net, value[bit], line);
        }
    }

    private void ReadPrimitive(string type)
    {
        _ = lexer.IsAtName ? lexer.TakeName() : null;
        lexer.Expect("(");
        var (line, target, operands, aig) = (lexer.Line, ReadNets()[0], new List<Signal>(), graph.Sketch);
        while (operands.Count == 0 || (type is not ("buf" or "not") && lexer.Next == ","))
        {
            lexer.Expect(",");
            operands.Add(expressions.Read()[0]);
        }

        lexer.Expect(")");
        var value = type is "or" or "nor" ? aig.Any(operands.AsSpan())
            : type is "xor" or "xnor" ? operands.Aggregate(aig.Xor)
            : aig.All(operands.AsSpan());
        graph.Drive(target, value ^ type is "nand" or "nor" or "xnor" or "not", line);
    }
}
