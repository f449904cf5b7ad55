namespace SymbSk;

/// <summary>The indices of a vector as they are written, <c>[First:Last]</c>. The last is the lowest bit.</summary>
internal readonly record struct BitRange(int First, int Last)
{
    public long Width => Math.Abs((long)First - Last) + 1;

    public bool Ascends => First < Last;

    /// <summary>Lowest bit first.</summary>
    public IEnumerable<int> Indices => Ascends ? Enumerable.Range(First, (int)Width).Reverse() : Enumerable.Range(Last, (int)Width);

    public bool Contains(int index) => index >= Math.Min(First, Last) && index <= Math.Max(First, Last);

    public override string ToString() => First == Last ? $"[{First}]" : $"[{First}:{Last}]";
}

/// <summary>
/// The names of a Verilog module, and the nets that they stand for. A name that is used before any declaration is one bit, as
/// the standard has it. Yosys looks ahead instead, so a later declaration that says otherwise is refused.
/// </summary>
internal sealed class VerilogScope(VerilogLexer lexer, NetGraph graph)
{
    private const int MaxVectorBits = 1 << 22;

    /// <summary>Every declared name. A single bit has no range.</summary>
    private readonly Dictionary<string, BitRange?> ranges = [];
    private readonly Dictionary<string, Signal[]> parameters = [];
    private readonly HashSet<string> loneBits = [];
    private long vectorBits;

    /// <summary>The name of a net as a port.</summary>
    public static string PortOf(string net) => net.Replace(" ", "");

    /// <summary>The blank keeps a vector's bit apart from an escaped identifier that looks like it.</summary>
    public static string NetOf(string name, int index) => $"{name} [{index}]";

    /// <summary>Returns its nets, lowest first.</summary>
    public string[] Declare(string name, BitRange? range)
    {
        if (ranges.TryGetValue(name, out var earlier))
        {
            return earlier == range && !parameters.ContainsKey(name)
                ? Nets(name, null)
                : throw lexer.Fault($"{Source.Quote(name)} is declared twice, differently");
        }

        if (range is { } vector)
        {
            vectorBits += vector.Width;
            if (vector.Width > Bits.MaxWidth || vectorBits > MaxVectorBits)
            {
                throw lexer.Fault($"the limit is {Bits.MaxWidth} bits for a vector, and {MaxVectorBits} for all");
            }

            if (graph.Knows(name))
            {
                throw lexer.Fault($"{Source.Quote(name)} is used above, where it is still a single bit; move this declaration up");
            }
        }

        ranges[name] = range;
        return Nets(name, null);
    }

    /// <summary>The public specifications for synthesis declare a vector bit by bit, as <c>input v[3]</c>.</summary>
    public string DeclareBit(string name, int index)
    {
        loneBits.Add(NetOf(name, index));
        return NetOf(name, index);
    }

    public void DeclareParameter(string name, BitRange range, Bits value)
    {
        if (ranges.ContainsKey(name))
        {
            throw lexer.Fault($"{Source.Quote(name)} is declared twice");
        }

        Declare(name, range);
        parameters[name] = value.AtWidth((int)range.Width);
    }

    /// <summary>Null for a single bit.</summary>
    public BitRange? RangeOf(string name) => ranges.GetValueOrDefault(name);

    /// <summary>The value of a net or a parameter, or of a part of it.</summary>
    public Bits Value(string name, BitRange? part, long line)
    {
        if (!parameters.TryGetValue(name, out var constant))
        {
            return new Bits(Array.ConvertAll(Nets(name, part), net => graph.Read(net, line)));
        }

        var whole = ranges[name]!.Value;
        return new Bits([.. Selected(name, whole, part).Indices.Select(index => constant[Math.Abs(index - whole.Last)])]);
    }

    /// <summary>The nets that an assignment to this name, or to a part of it, drives.</summary>
    public string[] Targets(string name, BitRange? part) =>
        parameters.ContainsKey(name) ? throw lexer.Fault($"{Source.Quote(name)} is a parameter, and no net") : Nets(name, part);

    private string[] Nets(string name, BitRange? part)
    {
        if (RangeOf(name) is { } whole)
        {
            return [.. Selected(name, whole, part).Indices.Select(index => NetOf(name, index))];
        }

        if (part is not { } bit)
        {
            return [name];
        }

        return bit.Width == 1 && loneBits.Contains(NetOf(name, bit.First))
            ? [NetOf(name, bit.First)]
            : throw lexer.Fault($"{Source.Quote(name)} has no such bit: no vector of that name is declared above");
    }

    private BitRange Selected(string name, BitRange whole, BitRange? selection)
    {
        var part = selection ?? whole;
        if (!whole.Contains(part.First) || !whole.Contains(part.Last))
        {
            throw lexer.Fault($"{Source.Quote(name)} has no such bit: it is declared as {whole}");
        }

        return part.Width == 1 || part.Ascends == whole.Ascends
            ? part
            : throw lexer.Fault($"{Source.Quote(name)} is declared as {whole}, and {part} selects in the opposite direction");
    }
}
