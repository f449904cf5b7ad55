namespace SymbSk;

/// <summary>
/// A QBF as an AIGER circuit with one output. Each input's symbol is its quantifier level, even for existential, and perhaps
/// a blank and a name.
/// </summary>
internal static class Qaiger
{
    /// <summary>Null if the circuit is no such formula.</summary>
    public static Formula? FormulaOf(Netlist netlist, Source source)
    {
        var circuit = netlist.Circuit;
        if (netlist.Symbols is not { Inputs: { Count: > 0 } symbols } || circuit is not { Answer: Answer.Unknown, Outputs.Count: 1 })
        {
            return null;
        }

        var parts = symbols.OrderBy(pair => pair.Key).Select(pair => pair.Value.Split(' ', 2, StringSplitOptions.TrimEntries)).ToList();
        if (!parts.TrueForAll(part => part[0].All(char.IsAsciiDigit) && int.TryParse(part[0], out _)))
        {
            return null;
        }

        // A certificate's symbols are numbers too, but so is its output's.
        if (parts.TrueForAll(part => part.Length == 1)
            && netlist.Symbols.Outputs.Values.Any(name => name == "result" || Names.TryNumber(name, out _)))
        {
            return null;
        }

        if (netlist.Symbols.Gap(circuit, ofInputs: true) is { } gap)
        {
            throw source.Fault(0, $"{gap}, and in QAIGER each needs one with its level");
        }

        string[] names = [.. parts.Select(part => part.ElementAtOrDefault(1) ?? "")];
        var areNamed = !names.Contains("") && names.Distinct().Count() == names.Length;
        int[] levels = [.. parts.Select(part => int.Parse(part[0]))];
        var ranks = levels.Distinct().Order().Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var prefix = new Prefix([.. levels.Select(level => (2 * ranks[level]) + (level % 2))]);
        return new Formula(
            new Circuit(prefix, circuit.Aig, netlist.Requirement(source)),
            areNamed ? new Names(names) : Names.Counting(names.Length));
    }
}
