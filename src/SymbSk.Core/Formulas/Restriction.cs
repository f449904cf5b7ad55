namespace SymbSk;

/// <summary>A formula with some variables set to constants. The check that a move wins rests on this.</summary>
internal static class Restriction
{
    /// <summary>The formula after some variables of its outermost block are played.</summary>
    public static Formula After(this Formula formula, IReadOnlyDictionary<string, bool> values)
    {
        Literal[] literals = [.. values.Select(pair => formula.VariableNamed(pair.Key).Is(pair.Value))];
        return !values.Keys.Except(formula.OutermostBlock).Any()
            ? formula.Assuming(literals)
            : throw new ArgumentException("Only variables of the outermost block can be assumed.", nameof(values));
    }

    /// <summary>The formula without these literals' variables, which are set to make them true. The others keep their names.</summary>
    public static Formula Assuming(this Formula formula, Literal[] literals)
    {
        var values = literals.ToDictionary(literal => literal.Variable, literal => !literal.IsNegative);
        Variable[] kept = [.. Variable.Range(formula.Prefix.VariableCount).Where(variable => !values.ContainsKey(variable))];
        var renamed = kept.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        var names = new Names([.. kept.Select(variable => formula.Names[variable])]);
        if (formula.IsCircuit)
        {
            var aig = new Aig();
            var copier = new AigCopier(formula.Circuit.Aig, aig, variable =>
                values.TryGetValue(variable, out var value) ? Signal.Of(value) : aig.Input(renamed[variable]));
            return new Formula(new Circuit(formula.Prefix.Only(kept), aig, copier.Copy(formula.Circuit.Matrix)), names)
            {
                GateBoundCount = kept.Count(formula.IsGateBound),
            };
        }

        var clauses = formula.Cnf.Clauses
            .Under(variable => values.TryGetValue(variable, out var value) ? value : null).Renamed(variable => renamed[variable]);
        return new Formula(new Cnf(formula.Prefix.Only(kept), clauses), names);
    }
}
