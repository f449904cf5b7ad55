namespace SymbSk;

/// <summary>A question about a circuit: can the existential inputs make the goals hold, whatever the universal ones are?</summary>
/// <param name="Blocks">Patterns for inputs, from the outside in. The other inputs come last, as the last block's opponent's.</param>
/// <param name="Goals">Patterns for outputs, with their values. If there are none, every output must be true.</param>
internal sealed record NetlistQuestion(List<(bool IsUniversal, string[] Patterns)> Blocks, Dictionary<string, bool> Goals)
{
    /// <summary>The formula, whose variables are the inputs under their own names.</summary>
    public Formula Ask(Source source)
    {
        var circuit = !FileKinds.Of(source).IsNetlist()
            ? throw source.Fault(0, "--exists, --forall and --goal are for a circuit, as AIGER, BLIF or Verilog")
            : Netlist.Read(source) is { Boxes: [] } netlist
                ? netlist.Circuit
                : throw source.Fault(0, "the circuit has black boxes; 'synthesize --partial' fills those");
        var (levels, level) = (new Dictionary<string, int>(), 0);
        foreach (var (isUniversal, patterns) in Blocks)
        {
            level += (level % 2 == 1) == isUniversal ? 0 : 1;
            foreach (var name in NamePatterns.Select(circuit.Inputs, patterns, "the circuit has no input"))
            {
                if (levels.GetOrAdd(name, () => level) != level)
                {
                    throw new UsageException($"the input {Source.Quote(name)} is quantified twice");
                }
            }
        }

        var prefix = new Prefix([.. circuit.Inputs.Select(name => levels.GetValueOrDefault(name, level + 1))]);
        return new Formula(new Circuit(prefix, circuit.Aig, circuit.Aig.All(Conditions(circuit))), new Names([.. circuit.Inputs]));
    }

    private Signal[] Conditions(CircuitCertificate circuit)
    {
        var functions = circuit.Outputs.Zip(circuit.Functions).ToLookup(pair => pair.First, pair => pair.Second);
        return Goals.Count == 0 ? circuit.Functions : [.. Goals.SelectMany(goal =>
            NamePatterns.Select(circuit.Outputs, [goal.Key], "the circuit has no output")
                .SelectMany(name => functions[name]).Select(function => function ^ !goal.Value))];
    }
}
