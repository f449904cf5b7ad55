using System.Numerics;

namespace SymbSk.Tests.Support;

/// <summary>
/// Draws a Verilog module with varied declarations, widths, constants and selects. Now and then it draws something on which
/// readers differ or that is illegal: a late declaration, a select against its vector's direction, an x, an overflow.
/// </summary>
internal sealed class RandomVerilog(Random random, string name)
{
    private readonly List<(string Name, int First, int Last)> readable = [];
    private readonly List<string> constants = [];
    private readonly List<string> top = [];
    private readonly List<string> body = [];
    private readonly List<string> late = [];

    public string Draw()
    {
        var parameters = Enumerable.Range(0, random.Next(3)).Select(Parameter).ToList();
        var inputs = Enumerable.Range(0, 3).Select(index => Net($"i{index}", mostBits: 3)).ToList();
        readable.AddRange(inputs);
        for (var index = random.Next(4); index > 0; index--)
        {
            Wire($"w{index}");
        }

        var outputs = Enumerable.Range(0, 2).Select(index => Net($"o{index}", mostBits: Rarely(4) ? 40 : 5)).ToList();
        outputs.ForEach(Drive);
        var ports = inputs.ConvertAll(net => ("input", net)).Concat(outputs.ConvertAll(net => ("output", net))).ToList();
        var declarations = ports.ConvertAll(port =>
            $"{port.Item1} {Any("", "", "wire ", "logic ", "wire logic ")}{Range(port.net)}{port.net.Name}");
        var isAnsi = random.Next(2) == 0;
        var header = isAnsi ? declarations : ports.ConvertAll(port => port.net.Name);
        var inHeader = parameters.Count > 0 && random.Next(2) == 0;
        List<string> lines =
        [
            .. top,
            $"module {name} {(inHeader ? $"#({string.Join(", ", parameters.Select(text => $"parameter {text}"))}) " : "")}({string.Join(", ", header)});",
            .. inHeader ? [] : parameters.Select(text => $"{Any("parameter", "localparam")} {text};"),
            .. isAnsi ? [] : declarations.Select(text => $"{text};"),
            .. isAnsi || !Rarely(3) ? [] : new[] { $"wire {(Rarely(10) ? "" : Range(outputs[0]))}o0;" },
            .. body, .. late, Any("endmodule", $"endmodule : {name}", "endmodule // end"), "",
        ];
        return string.Join('\n', lines);
    }

    private static int Width((string Name, int First, int Last) net) => Math.Abs(net.First - net.Last) + 1;

    private bool Rarely(int odds) => random.Next(odds) == 0;

    private string Any(params string[] words) => words[random.Next(words.Length)];

    private (string Name, int First, int Last) Net(string net, int mostBits)
    {
        var low = Rarely(3) ? random.Next(5) : 0;
        var high = low + random.Next(mostBits);
        return high == low ? (net, -1, -1) : Rarely(3) ? (net, low, high) : (net, high, low);
    }

    private string Range((string Name, int First, int Last) net) => net.First < 0 ? "" : $"[{Index(net.First)}:{Index(net.Last)}] ";

    private string Index(int index) => random.Next(12) switch
    {
        0 => $"{index + 2}-2",
        1 => $"8'd{index}",
        2 when index % 2 == 0 => $"2*{index / 2}",
        _ => $"{index}",
    };

    private string Parameter(int index)
    {
        var net = random.Next(2) == 0 ? Net($"P{index}", mostBits: 6) : ($"P{index}", -1, -1);
        var value = random.Next(5) switch
        {
            0 => $"{Any("~", "!", "&")}{Constant()}",
            1 => $"{Constant()} {Any("+", "-", "*", "<<", "^", "|")} {Constant()}",
            _ => Constant(),
        };
        var text = $"{Range(net)}{net.Item1} = {value}";
        readable.Add(net);
        return text;
    }

    private void Wire(string wire)
    {
        var net = Net(wire, mostBits: Rarely(4) ? 36 : 4);
        switch (random.Next(12))
        {
            case 0:
                net = (wire, -1, -1);
                body.Add($"{Any("supply0", "supply1")} {wire};");
                break;
            case 1 or 2:
                body.Add($"{Any("wire", "wire", "tri", "logic")} {Range(net)}{wire} = {Expression(2)};");
                break;
            case 3 when Rarely(3):
                Drive(net);
                late.Add($"wire {Range(net)}{wire};");
                break;
            case 4:
                net = (wire, -1, -1);
                body.Add($"assign {wire} = {Expression(2)};");
                break;
            default:
                body.Add($"{Any("wire", "wire", "logic", "(* keep *) wire")} {Range(net)}{wire};");
                Drive(net);
                break;
        }

        readable.Add(net);
    }

    private void Drive((string Name, int First, int Last) net)
    {
        var delay = Any("", "", "", "#1 ", "#(2) ");
        var step = net.First < net.Last ? 1 : -1;
        switch (random.Next(6))
        {
            case 0 when net.First >= 0:
                body.Add($"assign {delay}{{{net.Name}[{net.Last}], {net.Name}[{net.First}:{net.Last - step}]}} = {Expression(2)};");
                break;
            case 1 when Width(net) == 2:
                body.Add(Rarely(2)
                    ? $"{Any("buf", "not")} {delay}({net.Name}[{net.First}], {net.Name}[{net.Last}], {Expression(0)});"
                    : $"{Gate()} {delay}g{body.Count}({net.Name}[{net.First}], {Operands()}), ({net.Name}[{net.Last}], {Operands()});");
                break;
            case 2 when net.First < 0:
                body.Add($"{Gate()} {delay}({net.Name}, {Operands()});");
                break;
            case 3 when constants.Count > 0:
                var macro = Any(constants[0][1..], "UNSET", "YOSYS");
                body.Add($"{Any("`ifdef", "`ifndef")} {macro}\nassign {net.Name} = {Expression(2)};\n`else\nassign {net.Name} = {Expression(1)};\n`endif");
                break;
            default:
                body.Add($"assign {delay}{net.Name} = {Expression(3)};");
                break;
        }
    }

    private string Gate() => Any("and", "nand", "or", "nor", "xor", "xnor");

    private string Operands() => string.Join(", ", Enumerable.Range(0, random.Next(2, 4)).Select(_ => Expression(random.Next(2))));

    private string Expression(int depth) => (depth == 0 ? random.Next(4) : random.Next(12)) switch
    {
        0 => Constant(),
        1 or 2 or 3 => Select(),
        4 => $"{Any("~", "~", "!", "&", "|", "^", "~&", "~|", "~^")}({Expression(depth - 1)})",
        5 => $"({Expression(depth - 1)} ? {Expression(depth - 1)} : {Expression(depth - 1)})",
        6 => Rarely(2) ? $"{{{Expression(depth - 1)}, {Expression(depth - 1)}}}" : $"{{{random.Next(1, 4)}{{{Expression(depth - 1)}}}}}",
        7 => $"({Expression(Rarely(4) ? depth - 1 : 0)} >> {Select()})",
        _ => $"{Expression(depth - 1)} {Any("&", "|", "^", "~^", "^~", "&&", "||", "==", "!=")} {Expression(depth - 1)}",
    };

    private string Select()
    {
        var net = readable[random.Next(readable.Count)];
        if (net.First < 0 || Rarely(2))
        {
            return Rarely(10) ? $"\\{net.Name} " : net.Name;
        }

        var (low, high) = (Math.Min(net.First, net.Last), Math.Max(net.First, net.Last) + (Rarely(80) ? 1 : 0));
        var from = random.Next(low, high + 1);
        var to = random.Next(from, high + 1);
        return random.Next(5) switch
        {
            0 => $"{net.Name}[{from} +: {to - from + 1}]",
            1 => $"{net.Name}[{to} -: {to - from + 1}]",
            2 => (net.First < net.Last) ^ Rarely(20) ? $"{net.Name}[{from}:{to}]" : $"{net.Name}[{to}:{from}]",
            _ => $"{net.Name}[{Index(from)}]",
        };
    }

    private string Constant()
    {
        int[] lengths = [1, 2, 3, 4, 4, 8, 31, 32, 33, 40];
        var length = lengths[random.Next(lengths.Length)];
        var value = Rarely(3) ? (BigInteger.One << length) - random.Next(2) : random.NextInt64(1L << length);
        var radix = "bodh"[random.Next(4)];
        var digits = radix == 'd' ? $"{value}" : Convert.ToString((long)value, radix == 'b' ? 2 : radix == 'o' ? 8 : 16);
        digits = Any("", "", "", "0", "00") + digits + (Rarely(8) ? "_0" : "") + (radix != 'd' && Rarely(60) ? Any("x", "z", "?") : "");
        var based = $"'{(Rarely(4) ? char.ToUpperInvariant(radix) : radix)}{Any("", "", " ")}{digits}";
        var text = random.Next(5) switch
        {
            0 => $"{value}",
            1 => based,
            _ => $"{Math.Max(1, length + random.Next(-1, 3))}{Any("", "", " ")}{based}",
        };
        if (!Rarely(12))
        {
            return text;
        }

        constants.Add($"`{name}_{constants.Count}");
        top.Add($"`define {constants[^1][1..]} {text}{Any("", " // a constant")}");
        return constants[^1];
    }
}
