namespace SymbSk;

/// <summary>A closed formula in clause form. Clauses may repeat literals and may be tautologies.</summary>
internal sealed record Cnf(Prefix Prefix, ClauseList Clauses)
{
    /// <summary>The same matrix as a circuit. Each clause is a chain from its outer literals to its inner ones.</summary>
    public Circuit ToCircuit()
    {
        var aig = new Aig();
        var conjuncts = new List<Signal>();
        var sorted = new List<long>();
        foreach (var clause in Clauses)
        {
            sorted.Clear();
            foreach (var literal in clause)
            {
                sorted.Add(((long)Prefix.Level(literal) << 32) | (uint)literal.Code);
            }

            sorted.Sort();
            var any = Signal.False;
            foreach (var key in sorted)
            {
                any = aig.Or(any, aig.Input(new Literal((int)key)));
            }

            conjuncts.Add(any);
        }

        return new Circuit(Prefix, aig, aig.All(conjuncts.AsSpan()));
    }
}
