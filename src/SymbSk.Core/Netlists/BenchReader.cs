using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace SymbSk;

/// <summary>
/// Reads the ISCAS format, .bench, as logic locking and ABC write it: lines <c>INPUT(a)</c>, <c>OUTPUT(y)</c> and
/// <c>y = NAND(a, b)</c>, and ABC's constants and lookup tables.
/// </summary>
internal sealed partial class BenchReader(Source source)
{
    private const int MaxTableInputs = 16;

    private readonly NetGraph graph = new(source);
    private readonly List<string> inputs = [];
    private readonly OrderedDictionary<string, long> outputs = [];
    private long line;

    private Aig Aig => graph.Sketch;

    public Netlist Read()
    {
        for (line = source.Line; source.ReadLine() is { } text; line = source.Line)
        {
            var statement = source.RequireText(text.Split('#')[0], line).Replace('\u001A', ' ').Trim();
            if (statement.Length > 0)
            {
                ReadStatement(statement);
            }
        }

        Signal[] functions = [.. outputs.Select(output => graph.Resolve(output.Key, output.Value))];
        return new Netlist(new CircuitCertificate(Answer.Unknown, inputs, [.. outputs.Keys], graph.Result, functions));
    }

    [GeneratedRegex(@"^(?:(?<net>[^\s(),=]+)\s*=\s*)?(?<type>\w+)(?:\s+0[xX](?<table>[0-9a-fA-F]+))?\s*(?:\((?<operands>[^()=]*)\))?$")]
    private static partial Regex Statement();

    private void ReadStatement(string text)
    {
        var match = Statement().Match(text);
        var type = match.Groups["type"].Value.ToUpperInvariant();
        var list = match.Groups["operands"].Value.Trim();
        var operands = list.Length == 0 ? [] : list.Split(',', StringSplitOptions.TrimEntries);
        var areNames = operands.All(name => name.Length > 0 && !name.Any(char.IsWhiteSpace));
        if (areNames && match.Groups["net"].Success)
        {
            var signals = Array.ConvertAll(operands, name => graph.Read(name, line));
            graph.Drive(match.Groups["net"].Value, Gate(type, match.Groups["table"].Value, signals), line);
        }
        else if (areNames && type == "INPUT" && operands is [var input])
        {
            inputs.Add(input);
            graph.AddInput(input, line);
        }
        else if (areNames && type == "OUTPUT" && operands is [var output])
        {
            outputs.TryAdd(output, line);
        }
        else
        {
            throw source.Fault(line, $"expected INPUT(a), OUTPUT(y) or a gate such as y = AND(a, b), but found {Source.Quote(text)}");
        }
    }

    private Signal Gate(string type, string table, Signal[] operands) => (type, operands.Length) switch
    {
        ("AND" or "NAND", > 0) => Aig.All(operands) ^ (type == "NAND"),
        ("OR" or "NOR", > 0) => Aig.Any(operands) ^ (type == "NOR"),
        ("XOR" or "XNOR", > 0) => operands.Aggregate(Aig.Xor) ^ (type == "XNOR"),
        ("BUF" or "BUFF" or "NOT", 1) => operands[0] ^ (type == "NOT"),
        ("VDD" or "GND", 0) => Signal.Of(type == "VDD"),
        ("LUT", > 0 and <= MaxTableInputs) when table.Length > 0 => Lookup(BigInteger.Parse($"0{table}", NumberStyles.HexNumber), operands),
        ("DFF", _) => throw source.Fault(line, "only combinational circuits are read, and DFF is a flip-flop"),
        ("MUX", _) => throw source.Fault(line, "tools disagree on the order of a MUX's operands; write it with AND, OR and NOT"),
        _ => throw source.Fault(line, $"{Source.Quote(type)} with {operands.Length} operands is no gate of the ISCAS format"),
    };

    /// <summary>Bit i of the table is the value where the operands, lowest first, spell i.</summary>
    private Signal Lookup(BigInteger table, ReadOnlySpan<Signal> operands)
    {
        if (operands.IsEmpty)
        {
            return Signal.Of(!table.IsEven);
        }

        var half = 1 << (operands.Length - 1);
        var low = table & ((BigInteger.One << half) - 1);
        return Aig.Ite(operands[^1], Lookup(table >> half, operands[..^1]), Lookup(low, operands[..^1]));
    }
}
