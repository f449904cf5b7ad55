namespace SymbSk;

/// <summary>A formula with some variables set to constants, or played first. The checks of moves and conditions rest on this.</summary>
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

    /// <summary>The QBF in which this player plays these variables, before all others.</summary>
    public static Formula OpenedBy(this Formula formula, Answer player, IEnumerable<Variable> first) => formula.IsCircuit
        ? new Formula(formula.Circuit with { Prefix = formula.Prefix.OpenedBy(player, first) }, formula.Names)
        : new Formula(formula.Cnf with { Prefix = formula.Prefix.OpenedBy(player, first) }, formula.Names);

    /// <summary>
    /// A plain CNF, which has no prefix, is over all variables that its header declares. Those in no clause change no answer,
    /// so they are added only where moves are listed or counted.
    /// </summary>
    public static Formula WithUnusedVariables(this Formula formula)
    {
        if (!formula.IsPlainCnf || formula.Header.Variables <= formula.Names.Count)
        {
            return formula;
        }

        var count = Math.Max((int)formula.Header.Variables, formula.Names.MaxNumber);
        var clauses = formula.Cnf.Clauses.Renamed(variable => new Variable(formula.Names.Number(variable) - 1));
        return new Formula(new Cnf(new Prefix(new int[count]), clauses), Names.Counting(count))
        {
            Free = Variable.Range(count),
            Shown = formula.Shown,
        };
    }

    /// <summary>The formula without these literals' variables, which are set to make them true. The others keep their names.</summary>
    public static Formula Assuming(this Formula formula, Literal[] literals)
    {
        var values = literals.ToDictionary(literal => literal.Variable, literal => !literal.IsNegative);
        Variable[] kept = [.. Variable.Range(formula.Prefix.VariableCount).Where(variable => !values.ContainsKey(variable))];
        var renamed = kept.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        var names = formula.Names.Only(kept);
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
