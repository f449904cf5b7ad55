namespace SymbSk;

/// <summary>
/// Reads one flat, combinational Verilog module: ports, wires, parameters, continuous assignments and gate primitives. Whatever
/// it reads means what it means to Yosys. Bit 3 of a vector v is the port <c>v[3]</c>.
/// </summary>
internal sealed class VerilogReader
{
    private readonly Source source;
    private readonly Spelling spelling;
    private readonly VerilogLexer lexer;
    private readonly NetGraph graph;
    private readonly VerilogScope scope;
    private readonly VerilogExpressions expressions;
    private readonly List<string> inputs = [];
    private readonly List<(string Net, long Line)> outputs = [];

    /// <summary>The names in the module's header that have no direction yet.</summary>
    private readonly Dictionary<string, long> undirected = [];

    public VerilogReader(Source source)
    {
        this.source = source;
        spelling = new Spelling(source);
        graph = new NetGraph(source);
        lexer = new VerilogLexer(source, spelling);
        scope = new VerilogScope(lexer, graph);
        expressions = new VerilogExpressions(lexer, graph, scope);
    }

    private bool IsAtDirection => lexer.Next is "input" or "output" or "inout";

    private bool IsAtNetType => lexer.Next is "wire" or "tri" or "reg" or "logic" or "supply0" or "supply1";

    private bool IsAtParameter => lexer.Next is "parameter" or "localparam";

    public Netlist Read()
    {
        var name = ReadHeader();
        while (!lexer.Accept("endmodule"))
        {
            ReadStatement();
            lexer.Expect(";");
        }

        if (lexer.Accept(":"))
        {
            lexer.TakeName();
        }

        if (lexer.Next != "")
        {
            throw lexer.Next == "module" ? lexer.NeedsYosys("a second module") : lexer.Expected("the end of the file");
        }

        foreach (var (port, line) in undirected)
        {
            var cause = $"the port {Source.Quote(VerilogScope.PortOf(port))} is declared neither as an input nor as an output";
            source.RefuseOrAssume(line, cause, "that it is no port");
        }

        string[] Ports(IEnumerable<string> nets) => spelling.Ports(nets.Select(VerilogScope.PortOf));
        var circuit = new CircuitCertificate(
            spelling.Answer ?? Answer.Unknown, Ports(inputs), Ports(outputs.Select(output => output.Net)), graph.Result,
            [.. outputs.Select(output => graph.Resolve(output.Net, output.Line))]);
        return new Netlist(circuit) { Name = name };
    }

    /// <summary>Returns the module's name.</summary>
    private string ReadHeader()
    {
        lexer.Expect("module");
        var name = ReadModuleName();
        if (lexer.Accept("#"))
        {
            lexer.Expect("(");
            ReadParameters();
            lexer.Expect(")");
        }

        if (lexer.Accept("(") && !lexer.Accept(")"))
        {
            if (IsAtDirection)
            {
                ReadDeclarations();
            }
            else
            {
                ReadPortNames();
            }

            lexer.Expect(")");
        }

        lexer.Expect(";");
        return name;
    }

    /// <summary>The public specifications for synthesis name a module after its file, with dots and dashes, or a digit first.</summary>
    private string ReadModuleName()
    {
        var line = lexer.Line;
        var name = lexer.Next is [>= '0' and <= '9', ..] ? lexer.Take() : lexer.TakeName();
        while (lexer.Line == line && lexer.Next is not ("(" or "#" or ";" or ""))
        {
            name += lexer.Take();
        }

        return name;
    }

    private void ReadPortNames()
    {
        do
        {
            var line = lexer.Line;
            var name = lexer.TakeName();
            undirected[ReadLoneIndex() is { } index ? VerilogScope.NetOf(name, index) : name] = line;
        }
        while (lexer.Accept(","));
    }

    private void ReadStatement()
    {
        if (IsAtDirection || IsAtNetType)
        {
            ReadDeclarations();
        }
        else if (IsAtParameter)
        {
            ReadParameters();
        }
        else if (lexer.Next is "and" or "nand" or "or" or "nor" or "xor" or "xnor" or "buf" or "not")
        {
            ReadGates(lexer.Take());
        }
        else if (lexer.Accept("assign"))
        {
            ReadAssignments();
        }
        else if (lexer.Next != ";")
        {
            throw RefusalOfStatement();
        }
    }

    /// <summary>Two names and a bracket are an instance. Anything else that starts with a name is more likely a typo.</summary>
    private InputException RefusalOfStatement()
    {
        var refusal = lexer.Expected("a port, a wire, an assignment or a gate");
        if (!lexer.IsAtName || lexer.IsAtWordLevel)
        {
            return refusal;
        }

        var type = lexer.TakeName();
        if (lexer.IsAtName)
        {
            lexer.Take();
        }

        return lexer.Next is "(" or "#" ? lexer.NeedsYosys($"an instance of {Source.Quote(type)}") : refusal;
    }

    /// <summary>A list such as <c>input [1:0] a, b, output y</c>, in which a kind and a range hold until the next kind.</summary>
    private void ReadDeclarations()
    {
        var kind = ReadKind();
        ReadDeclaration(kind);
        while (lexer.Accept(","))
        {
            kind = IsAtDirection ? ReadKind() : kind;
            ReadDeclaration(kind);
        }
    }

    private NetKind ReadKind()
    {
        var direction = IsAtDirection ? lexer.Take() : "";
        var type = IsAtNetType ? lexer.Take() : "wire";
        if (type == "wire")
        {
            lexer.Accept("logic");
        }

        if (lexer.Next is "signed" or "unsigned" or "integer" or "int" or "wand" or "wor")
        {
            throw lexer.NeedsYosys(Source.Quote(lexer.Next));
        }

        var range = expressions.ReadRange();
        SkipDelay();
        return lexer.Next == "[" ? throw lexer.NeedsYosys("an array") : new NetKind(direction, type, range);
    }

    private void ReadDeclaration(NetKind kind)
    {
        var line = lexer.Line;
        var name = lexer.TakeName();
        string[] nets = ReadLoneIndex() is not { } index ? scope.Declare(name, kind.Range)
            : kind.Range is null ? [scope.DeclareBit(name, index)]
            : throw lexer.NeedsYosys("an array");
        if (kind.Direction != "")
        {
            undirected.Remove(name);
            Array.ForEach(nets, net => AddPort(net, kind.Direction, line));
        }

        if (kind.Type is "supply0" or "supply1")
        {
            Array.ForEach(nets, net => graph.Drive(net, Signal.Of(kind.Type == "supply1"), line));
        }

        if (lexer.Accept("="))
        {
            // That of a variable is only its value at the start.
            Assign(kind.Type is "reg" or "logic" ? throw lexer.NeedsYosys("an initial value") : nets);
        }
    }

    private int? ReadLoneIndex() => expressions.ReadRange() switch
    {
        null => null,
        { Width: 1 } bit => bit.First,
        _ => throw lexer.NeedsYosys("an array"),
    };

    private void AddPort(string net, string direction, long line)
    {
        undirected.Remove(net);
        if (direction != "output")
        {
            inputs.Add(net);
            graph.AddInput(net, line);
        }

        if (direction != "input")
        {
            outputs.Add((net, line));
        }
    }

    /// <summary>A list such as <c>parameter [3:0] A = 5, B = 6</c>. No other module is there to give them other values.</summary>
    private void ReadParameters()
    {
        BitRange? range = null;
        do
        {
            if (IsAtParameter)
            {
                lexer.Take();
                range = lexer.IsAtWordLevel ? throw lexer.NeedsYosys(Source.Quote(lexer.Next)) : expressions.ReadRange();
            }

            var name = lexer.TakeName();
            lexer.Expect("=");
            var value = expressions.Read();

            // Without a range it is signed if its value is, and only one of 32 bits or more can be.
            var mayBeNegative = range is null && value.Width >= 32 && value.Signals[^1] == Signal.True;
            if (value.Constant is null || !value.Fill.IsConstant || mayBeNegative)
            {
                throw lexer.NeedsYosys("a parameter that is negative, or no constant,");
            }

            scope.DeclareParameter(name, range ?? new BitRange(value.Width - 1, 0), value);
        }
        while (lexer.Accept(","));
    }

    /// <summary>A delay, such as <c>#1</c>, <c>#0.5</c> or <c>#(1, 2)</c>, changes no value that a circuit settles on.</summary>
    private void SkipDelay()
    {
        if (!lexer.Accept("#"))
        {
            return;
        }

        var depth = 0;
        do
        {
            depth += lexer.Take() switch { "(" => 1, ")" => -1, "" => throw lexer.Expected("a delay"), _ => 0 };
        }
        while (depth > 0 || lexer.Accept("."));
    }

    private void ReadAssignments()
    {
        SkipDelay();
        do
        {
            var targets = ReadTargets();
            lexer.Expect("=");
            Assign(targets);
        }
        while (lexer.Accept(","));
    }

    private string[] ReadTargets()
    {
        if (!lexer.Accept("{"))
        {
            var name = lexer.TakeName();
            return scope.Targets(name, expressions.ReadRange(scope.RangeOf(name)));
        }

        Bdd.DeepStack.Guard();
        List<string[]> parts = [ReadTargets()];
        while (lexer.Accept(","))
        {
            parts.Add(ReadTargets());
        }

        lexer.Expect("}");
        return [.. Enumerable.Reverse(parts).SelectMany(part => part)];
    }

    private void Assign(string[] targets)
    {
        var line = lexer.Line;
        var value = expressions.Read();
        foreach (var (bit, net) in targets.Index())
        {
            graph.Drive(net, value[bit], line);
        }
    }

    private void ReadGates(string type)
    {
        SkipDelay();
        do
        {
            if (lexer.IsAtName)
            {
                lexer.Take();
            }

            if (lexer.Next == "[")
            {
                throw lexer.NeedsYosys("an array of gates");
            }

            lexer.Expect("(");
            ReadTerminals(type);
            lexer.Expect(")");
        }
        while (lexer.Accept(","));
    }

    /// <summary>A buffer or an inverter drives all of its terminals but the last. Any other gate drives only the first.</summary>
    private void ReadTerminals(string type)
    {
        var line = lexer.Line;
        List<string> targets = [ReadTargets() is [var only] ? only : throw lexer.NeedsYosys("a gate that drives a vector")];
        var operands = new List<Signal>();
        do
        {
            lexer.Expect(",");
            var terminal = expressions.Read();
            if (type is "buf" or "not" && lexer.Next == ",")
            {
                targets.Add(terminal.Signals is [var signal] && graph.NameOf(signal) is { } net
                    ? net
                    : throw lexer.Fault($"all terminals of a {type} but the last are its outputs, and must be single nets"));
            }
            else
            {
                operands.Add(terminal[0]);
            }
        }
        while (lexer.Next == ",");

        var aig = graph.Sketch;
        var value = type switch
        {
            "or" or "nor" => aig.Any(operands.AsSpan()),
            "xor" or "xnor" => operands.Aggregate(aig.Xor),
            _ => aig.All(operands.AsSpan()),
        };
        targets.ForEach(target => graph.Drive(target, value ^ type is "nand" or "nor" or "xnor" or "not", line));
    }

    /// <summary>What a declaration says before its names. A wire that is no port has an empty direction.</summary>
    private sealed record NetKind(string Direction, string Type, BitRange? Range);
}
