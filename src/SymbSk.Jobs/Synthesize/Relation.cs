namespace SymbSk.Jobs;

/// <summary>A specification: for all inputs, the outputs are to satisfy it if they can.</summary>
/// <param name="Formula">The inputs are its universals, and its existentials follow them.</param>
/// <param name="Outputs">The existentials whose functions are asked for. The others only help to state the relation.</param>
internal sealed record Relation(Formula Formula, string[] Outputs)
{
    /// <summary>Whether the file has another prefix than <see cref="Formula"/>, so that the functions are no certificate for it.</summary>
    public bool HasFreeInputs { get; private init; }

    /// <summary>
    /// A circuit relates those values of its ports for which all its outputs are true. In a formula the existentials are
    /// the outputs, and the universal and the free variables the inputs.
    /// </summary>
    public static Relation Read(Source source, OutputList list)
    {
        if (!FileKinds.Of(source).IsNetlist())
        {
            return Of(Formula.Read(source), list);
        }

        var netlist = Netlist.Read(source);
        netlist.RefuseBoxes(source, "a circuit with black boxes goes after --partial");
        if (list.IsEmpty)
        {
            return Qaiger.FormulaOf(netlist, source) is { } formula
                ? Of(formula, list)
                : throw new UsageException("name the relation's outputs among the circuit's inputs, with --outputs or --outputs-file");
        }

        netlist.RequireSymbols(source, list.Patterns, ofInputs: true);
        netlist.WarnOfSharedSymbols(source);
        var circuit = netlist.Circuit;
        var chosen = list.Among(circuit.Inputs);
        var isChosen = chosen.ToHashSet();
        var prefix = new Prefix([.. circuit.Inputs.Select(name => isChosen.Contains(name) ? 2 : 1)]);
        var matrix = netlist.Requirement(source);
        return new Relation(new Formula(new Circuit(prefix, circuit.Aig, matrix), new Names([.. circuit.Inputs])), chosen);
    }

    /// <summary>A name for the condition that no variable has.</summary>
    public string FreeName(string wanted) => Formula.Names.Find(wanted) is null ? wanted : FreeName(wanted + "_");

    public static Relation Of(Formula formula, OutputList list)
    {
        var (prefix, names) = (formula.Prefix, formula.Names);
        bool IsFree(Variable variable) => variable.Index < formula.FreeCount;
        var hasOuterExistential = prefix.Blocks.Length > 1 && !prefix.Blocks[0].All(IsFree);
        if (prefix.HasDependencySets || prefix.Blocks.Length > 3 || hasOuterExistential || prefix.Universals.Any(formula.IsGateBound))
        {
            throw new UsageException(
                "a relation has universal inputs and then existential outputs; 'solve --certificate' handles other prefixes");
        }

        // A free variable is an output only if the list says so, and a * alone says nothing.
        var offersFree = list.Patterns.Any(pattern => pattern != "*");
        var candidates = prefix.Existentials.Where(variable => !formula.IsGateBound(variable) && (offersFree || !IsFree(variable)));
        var chosen = (list.IsEmpty ? new OutputList(["*"]) : list).Among([.. candidates.Select(variable => names[variable])]);
        var isChosen = chosen.ToHashSet();
        bool IsInput(Variable variable) => prefix.IsUniversal(variable) || (IsFree(variable) && !isChosen.Contains(names[variable]));
        var flat = new Prefix([.. Enumerable.Range(0, prefix.VariableCount).Select(index => IsInput(new Variable(index)) ? 1 : 2)]);
        var relation = formula.IsCircuit
            ? new Formula(formula.Circuit with { Prefix = flat }, names)
            : new Formula(formula.Cnf with { Prefix = flat }, names);
        return new Relation(relation, chosen) { HasFreeInputs = formula.FreeCount > 0 };
    }
}
