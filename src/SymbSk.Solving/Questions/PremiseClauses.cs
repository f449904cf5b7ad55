namespace SymbSk.Solving.Questions;

/// <summary>The clauses with those of a premise, whose gates are further variables of the outermost block.</summary>
internal sealed class PremiseClauses : IClauseSink
{
    private readonly Cnf cnf;
    private readonly Aig aig;
    private readonly ClauseList clauses;
    private readonly List<Signal> gates = [];

    public PremiseClauses(Cnf cnf, Predicate premise)
    {
        (this.cnf, aig, clauses) = (cnf, premise.Aig, ClauseList.Of(cnf.Clauses.Copies()));
        new Tseitin(aig, this, bothPolarities: true).Assert(premise.Root);
        var prefix = cnf.Prefix.WithExistentials(gates.Select(_ => 0));
        Formula = new Formula(new Cnf(prefix, clauses), Names.Counting(prefix.VariableCount));
    }

    public Formula Formula { get; }

    /// <summary>Gives each variable its input in another AIG, and each further one its gate.</summary>
    public Func<Variable, Signal> MeaningIn(Aig target)
    {
        var copier = new AigCopier(aig, target, target.Input);
        var count = cnf.Prefix.VariableCount;
        return variable => variable.Index < count ? target.Input(variable) : copier.Copy(gates[variable.Index - count]);
    }

    public Variable NewVariable(Signal node)
    {
        if (aig.IsInput(node))
        {
            return aig.VariableOf(node);
        }

        gates.Add(node);
        return new Variable(cnf.Prefix.VariableCount + gates.Count - 1);
    }

    public void Add(ReadOnlySpan<Literal> clause, Signal? gate) => clauses.Add(clause);
}
