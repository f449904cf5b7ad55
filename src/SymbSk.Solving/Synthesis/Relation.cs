namespace SymbSk.Solving.Synthesis;

/// <summary>A specification: for all inputs, the outputs are to satisfy it if they can.</summary>
/// <param name="Formula">The inputs are its universals, and its existentials follow them.</param>
/// <param name="Outputs">The existentials whose functions are asked for. The others only help to state the relation.</param>
internal sealed record Relation(Formula Formula, string[] Outputs)
{
    /// <summary>
    /// A circuit relates those values of its ports for which all its outputs are true. In a formula the existentials are
    /// the outputs.
    /// </summary>
    public static Relation Read(Source source, OutputList list)
    {
        if (!FileKinds.Of(source).IsNetlist())
        {
            return Of(Formula.Read(source), list);
        }

        var circuit = Netlist.Read(source) is { Boxes: [] } netlist
            ? netlist.Circuit
            : throw new UsageException("a circuit with black boxes goes after --partial");
        var chosen = list.IsEmpty
            ? throw new UsageException("name the relation's outputs among the circuit's inputs, with --outputs or --outputs-file")
            : list.Among(circuit.Inputs);
        var isChosen = chosen.ToHashSet();
        var prefix = new Prefix([.. circuit.Inputs.Select(name => isChosen.Contains(name) ? 2 : 1)]);
        return new Relation(
            new Formula(new Circuit(prefix, circuit.Aig, circuit.Aig.All(circuit.Functions)), new Names([.. circuit.Inputs])),
            chosen);
    }

    /// <summary>A name for the condition that no variable has.</summary>
    public string FreeName(string wanted) => Formula.Names.Find(wanted) is null ? wanted : FreeName(wanted + "_");

    private static Relation Of(Formula formula, OutputList list)
    {
        var (prefix, names) = (formula.Prefix, formula.Names);
        if (prefix.HasDependencySets || prefix.Blocks.Length > 3)
        {
            throw new UsageException(
                "a relation has universal inputs and then existential outputs; 'solve --certificate' handles other prefixes");
        }

        var chosen = (list.IsEmpty ? new OutputList(["*"]) : list).Among([.. prefix.Existentials.Select(variable => names[variable])]);
        var variables = Enumerable.Range(0, prefix.VariableCount).Select(index => new Variable(index));
        var flat = new Prefix([.. variables.Select(variable => prefix.IsUniversal(variable) ? 1 : 2)]);
        var relation = formula.IsCircuit
            ? new Formula(formula.Circuit with { Prefix = flat }, names)
            : new Formula(formula.Cnf with { Prefix = flat }, names);
        return new Relation(relation, chosen);
    }
}
