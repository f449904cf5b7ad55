namespace SymbSk;

/// <summary>A closed prenex formula whose matrix is a signal of an AIG. Input i of the AIG is variable i.</summary>
internal sealed record Circuit(Prefix Prefix, Aig Aig, Signal Matrix)
{
    public Circuit Negated() => new(Prefix.Switched(), Aig, ~Matrix);

    /// <summary>The Tseitin encoding. Variables keep their indices, and each gate becomes an innermost existential.</summary>
    public Cnf ToCnf() => Encode(out _);

    /// <summary>As <see cref="ToCnf"/>, with the gate of each new variable.</summary>
    public Cnf Encode(out List<Signal> gates)
    {
        var sink = new Collector(Aig, Prefix.VariableCount);
        new Tseitin(Aig, sink, bothPolarities: true).Assert(Matrix);
        gates = sink.Gates;
        return new Cnf(Prefix.WithInnermost(gates.Count), sink.Clauses);
    }

    private sealed class Collector(Aig aig, int inputs) : IClauseSink
    {
        public ClauseList Clauses { get; } = new();

        public List<Signal> Gates { get; } = [];

        public Variable NewVariable(Signal node)
        {
            if (aig.IsInput(node))
            {
                return aig.VariableOf(node);
            }

            Gates.Add(node);
            return new Variable(inputs + Gates.Count - 1);
        }

        public void Add(ReadOnlySpan<Literal> clause, Signal? gate) => Clauses.Add(clause);
    }
}
