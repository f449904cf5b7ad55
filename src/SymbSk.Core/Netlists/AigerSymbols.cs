namespace SymbSk;

/// <summary>The symbol table of an AIGER file: a name for any of its ports, by position.</summary>
internal sealed class AigerSymbols
{
    private readonly Dictionary<char, Dictionary<int, string>> tables = new() { ['i'] = [], ['o'] = [], ['b'] = [], ['c'] = [] };

    public Dictionary<int, string> Inputs => tables['i'];

    public Dictionary<int, string> Outputs => tables['o'];

    /// <summary>A symbol that two inputs, or two outputs, have.</summary>
    public string? Repeated { get; private set; }

    /// <param name="source">At the table's first line, and afterwards at the comments.</param>
    /// <param name="counts">How many ports there are of each kind, by its letter.</param>
    public static AigerSymbols Read(Source source, Dictionary<char, int> counts)
    {
        var symbols = new AigerSymbols();

        // A c opens the comments, and ABC puts binary extensions right after it. A constraint's c has a number.
        while (source.SkipSpace() is not (Source.End or 'c' or 'C') || (counts['c'] > 0 && source.StartsWith('c', "0123456789"u8)))
        {
            var number = source.Line;
            var line = source.RequireText(source.ReadLine()!.Trim(' ', '\t', '\u001A'), number);
            if (line.Split([' ', '\t'], 2) is not [[var letter, .. var position], var name] || !int.TryParse(position, out var index)
                || !symbols.tables.TryGetValue(char.ToLowerInvariant(letter), out var table) || table.ContainsKey(index))
            {
                throw source.Fault(number, $"expected a new symbol such as 'i0 NAME', but found {Source.Quote(line)}");
            }

            if (source.HasOpenEnd)
            {
                source.RefuseOrAssume(number, "the last symbol has no line end, so the file may be cut short", "that the name is whole");
            }

            var count = counts[char.ToLowerInvariant(letter)];
            if (index < 0 || index >= count)
            {
                var cause = $"there is no port {letter}{index}: the header declares {count}, and they count from 0";
                source.RefuseOrAssume(number, cause, "that this symbol can be dropped");
                continue;
            }

            table[index] = name.TrimStart(' ', '\t');
        }

        return symbols;
    }

    /// <summary>Says so if the table has symbols, but not for all of the inputs, or of the outputs.</summary>
    public string? Gap(CircuitCertificate circuit, bool ofInputs)
    {
        var named = ofInputs ? Inputs.Count : Outputs.Count;
        var all = ofInputs ? circuit.Inputs.Count : circuit.Outputs.Count;
        return named < all && Inputs.Count + named > 0 ? $"only {named} of {all} {(ofInputs ? "inputs" : "outputs")} have a symbol" : null;
    }

    /// <summary>The ports' names. Those that share a symbol become the bits of a bus, so that the symbol still means them all.</summary>
    public Dictionary<int, string> Distinct(Dictionary<int, string> table, Func<string, string> unescape)
    {
        var names = new Dictionary<int, string>();
        foreach (var ports in table.OrderBy(pair => pair.Key).GroupBy(pair => unescape(pair.Value), pair => pair.Key))
        {
            var isShared = ports.Count() > 1;
            Repeated ??= isShared ? ports.Key : null;
            foreach (var (bit, port) in ports.Index())
            {
                names[port] = isShared ? $"{ports.Key}[{bit}]" : ports.Key;
            }
        }

        return names;
    }
}
