namespace SymbSk;

/// <summary>Formulas made from others for solving, and the way back from a circuit's clauses.</summary>
internal static class Variants
{
    /// <summary>The same formula, in which variable i is the i-th of these.</summary>
    public static Cnf Renumbered(this Cnf cnf, Variable[] order)
    {
        var renamed = new Variable[order.Length];
        foreach (var (index, variable) in order.Index())
        {
            renamed[variable.Index] = new Variable(index);
        }

        return new Cnf(cnf.Prefix.Only(order), cnf.Clauses.Renamed(variable => renamed[variable.Index]));
    }

    /// <summary>A strategy for the formula's clauses as one for the formula: where it reads an extra variable, it gets the gate.</summary>
    public static Strategy FromCnf(this Formula formula, Strategy strategy)
    {
        if (!formula.IsCircuit || strategy.Answer == Answer.True)
        {
            strategy.Truncate(formula.Prefix.VariableCount);
            return strategy;
        }

        var (joined, prefix) = (new Strategy(Answer.False), formula.Cnf.Prefix);
        joined.Absorb(strategy, variable => variable);
        var copier = new AigCopier(formula.Circuit.Aig, joined.Aig, joined.Aig.Input);
        var replaced = prefix.Variables.Where(variable => prefix.IsUniversal(variable) || variable.Index >= formula.Prefix.VariableCount)
            .ToList();
        replaced.ForEach(variable =>
            joined[variable] = prefix.IsUniversal(variable) ? joined[variable] : copier.Copy(formula.GateOf(variable)));
        return joined.Closed(replaced).Closed(formula.Prefix.Universals);
    }

    /// <summary>The same matrix as a circuit. Each clause is a chain from its outer literals to its inner ones.</summary>
    public static Circuit ToCircuit(this Cnf cnf)
    {
        var aig = new Aig();
        var conjuncts = new List<Signal>();
        var sorted = new List<long>();
        foreach (var clause in cnf.Clauses)
        {
            sorted.Clear();
            foreach (var literal in clause)
            {
                sorted.Add(((long)cnf.Prefix.Level(literal) << 32) | (uint)literal.Code);
            }

            sorted.Sort();
            var any = Signal.False;
            foreach (var key in sorted)
            {
                any = aig.Or(any, aig.Input(new Literal((int)key)));
            }

            conjuncts.Add(any);
        }

        return new Circuit(cnf.Prefix, aig, aig.All(conjuncts.AsSpan()));
    }
}
