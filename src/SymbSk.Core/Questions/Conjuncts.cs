namespace SymbSk;

/// <summary>The parts of a circuit that its file names. Input i of the AIG is variable i, and the AIG must not be added to.</summary>
/// <param name="Aig">Holds all the signals.</param>
/// <param name="Conjuncts">The matrix is true where all of these are, and where <see cref="Waiver"/> is.</param>
internal sealed record NamedParts(Aig Aig, (string Name, Signal Signal)[] Conjuncts)
{
    /// <summary>A netlist's outputs.</summary>
    public Dictionary<string, Signal> Outputs { get; init; } = [];

    /// <summary>Whether the conjuncts are those outputs only because no other goal was given.</summary>
    public bool HasDefaultGoal { get; init; }

    /// <summary>Where a netlist's constraints fail, so that nothing is required.</summary>
    public Signal Waiver { get; init; }

    /// <summary>Whether the conjuncts were chosen from another formula's, so that a file should keep them apart.</summary>
    public bool IsSelection { get; init; }
}

/// <summary>A formula's clauses, or the conjuncts of its circuit, by their index. A core is a subset of these.</summary>
internal sealed class Conjuncts(Formula formula)
{
    /// <summary>Null for clauses. A circuit that names no conjuncts has those of its AIG, by number.</summary>
    private readonly NamedParts? parts = formula.IsCircuit ? formula.Parts ?? Numbered(formula.Circuit) : null;

    public int Count => parts?.Conjuncts.Length ?? formula.Cnf.Clauses.Count;

    /// <summary>What they are called, in the singular.</summary>
    public string Noun => parts is null ? "clause" : "conjunct";

    /// <summary>A clause goes by its place in the file, from 1.</summary>
    public string Name(int index) => parts?.Conjuncts[index].Name ?? $"{index + 1}";

    /// <summary>The formula with only these conjuncts, and all its variables.</summary>
    public Formula Only(IReadOnlyList<int> indices) => Over([.. Variable.Range(formula.Prefix.VariableCount)], indices);

    /// <summary>The formula with only these conjuncts, and only the variables that they read.</summary>
    public Formula Compacted(IReadOnlyList<int> indices)
    {
        var isRead = new bool[formula.Prefix.VariableCount];
        if (parts is null)
        {
            foreach (var index in indices)
            {
                foreach (var literal in formula.Cnf.Clauses[index])
                {
                    isRead[literal.Index] = true;
                }
            }
        }
        else
        {
            var roots = indices.Select(index => parts.Conjuncts[index].Signal).Append(parts.Waiver);
            foreach (var input in parts.Aig.Cone(roots).Where(parts.Aig.IsInput))
            {
                isRead[parts.Aig.VariableOf(input).Index] = true;
            }
        }

        return Over([.. Variable.Range(isRead.Length).Where(variable => isRead[variable.Index])], indices);
    }

    private static NamedParts Numbered(Circuit circuit) =>
        new(circuit.Aig, [.. circuit.Aig.Conjuncts(circuit.Matrix).Select((signal, index) => ($"{index + 1}", signal))]);

    private Formula Over(Variable[] variables, IReadOnlyList<int> indices)
    {
        var renamed = new Variable[formula.Prefix.VariableCount];
        for (var index = 0; index < variables.Length; index++)
        {
            renamed[variables[index].Index] = new Variable(index);
        }

        var prefix = formula.Prefix.Only(variables);
        var names = formula.Names.Only(variables);
        if (parts is null)
        {
            var clauses = ClauseList.Of(indices.Select(index => formula.Cnf.Clauses[index].ToArray()));
            return new Formula(new Cnf(prefix, clauses.Renamed(variable => renamed[variable.Index])), names);
        }

        var aig = new Aig();
        var copier = new AigCopier(parts.Aig, aig, variable => aig.Input(renamed[variable.Index]));
        (string Name, Signal Signal)[] kept = [.. indices.Select(index => (Name(index), copier.Copy(parts.Conjuncts[index].Signal)))];
        var waiver = copier.Copy(parts.Waiver);
        var matrix = aig.Or(aig.All([.. kept.Select(conjunct => conjunct.Signal)]), waiver);
        var selection = new NamedParts(aig, kept) { Waiver = waiver, IsSelection = true };
        return new Formula(new Circuit(prefix, aig, matrix), names) { Parts = selection };
    }
}
