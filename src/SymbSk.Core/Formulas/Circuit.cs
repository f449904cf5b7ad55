namespace SymbSk;

/// <summary>A closed prenex formula whose matrix is a signal of an AIG. Input i of the AIG is variable i.</summary>
internal sealed record Circuit(Prefix Prefix, Aig Aig, Signal Matrix)
{
    public Circuit Negated() => new(Prefix.Switched(), Aig, ~Matrix);

    /// <summary>
    /// The Tseitin encoding, and the gate of each new variable. Variables keep their indices. A gate is quantified right
    /// after its inputs, so that clauses about it can be reduced. Stored proofs and logs rely on this staying as it is.
    /// </summary>
    public (Cnf Cnf, List<Signal> Gates) Encode()
    {
        var sink = new Collector(Aig, Prefix.VariableCount);
        new Tseitin(Aig, sink, bothPolarities: true).Assert(Matrix);
        var levels = new int[Aig.Count];
        foreach (var node in Aig.Cone([Matrix]))
        {
            levels[node.Node] = Aig.IsInput(node)
                ? Prefix.Level(Aig.VariableOf(node))
                : Math.Max(levels[Aig.Left(node).Node], levels[Aig.Right(node).Node]);
        }

        return (new Cnf(Prefix.WithExistentials(sink.Gates.Select(gate => levels[gate.Node])), sink.Clauses), sink.Gates);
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
