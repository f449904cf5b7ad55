using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Refuting;

/// <summary>Builds a formula's refutation: first the steps that lead to a view of it, and then those that refute the view.</summary>
internal sealed class RefutationBuilder
{
    private readonly Formula formula;
    private readonly AigCopier gates;
    private readonly AigCopier instances;

    /// <summary>What <see cref="instances"/> is set to.</summary>
    private int assignment = -1;

    public RefutationBuilder(Formula formula, Budget budget)
    {
        this.formula = formula;
        Budget = budget;
        Refutation = new Refutation(formula.Prefix.VariableCount);
        gates = new AigCopier(formula.IsCircuit ? formula.Circuit.Aig : Aig, Aig, Aig.Input);
        instances = new AigCopier(Aig, Aig, variable => Refutation.CopyOf(variable, assignment));
    }

    public Refutation Refutation { get; }

    public Budget Budget { get; }

    public Aig Aig => Refutation.Aig;

    public Script Script => Refutation.Script;

    /// <summary>
    /// The proof by expansion: plays whose instances are jointly unsatisfiable. A universal that a play leaves out is false.
    /// </summary>
    public static Refutation FromPlays(Formula formula, List<Literal[]> plays, Budget budget)
    {
        var builder = new RefutationBuilder(formula, budget);
        var matrix = builder.AddMatrix();
        foreach (var play in plays)
        {
            budget.Spend(formula.Prefix.VariableCount);
            var given = play.ToHashSet();
            Literal[] whole = [.. formula.Prefix.Universals.Select(universal => universal.Is(given.Contains(universal.Positive)))];
            builder.Refutation.Instantiate([matrix], whole);
        }

        return builder.Refutation;
    }

    /// <summary>Herbrand functions give one play, in which the strategy's lemmas refute the matrix.</summary>
    public static Refutation FromStrategy(Formula formula, Strategy strategy, Budget budget)
    {
        var builder = new RefutationBuilder(formula, budget);
        var copier = new AigCopier(strategy.Aig, builder.Aig, builder.Aig.Input);
        var pairs = new List<Signal>();
        foreach (var universal in formula.Prefix.Universals)
        {
            pairs.Add(builder.Aig.Input(universal));
            pairs.Add(copier.Copy(strategy[universal]));
        }

        builder.Script.Add(ScriptRule.Play, [builder.AddMatrix()], pairs.AsSpan());
        builder.Script.AddImages(strategy.Lemmas.Script, copier.Copy);
        builder.AddLemmas(strategy.Lemmas.Clauses, copier.Copy);
        return builder.Refutation;
    }

    /// <summary>A variable of the formula's clauses. Those that encode a circuit have variables for its gates.</summary>
    public Signal Value(Variable variable) =>
        variable.Index < formula.Prefix.VariableCount ? Aig.Input(variable) : gates.Copy(formula.GateOf(variable));

    public Signal Value(Literal literal) => Value(literal.Variable) ^ literal.IsNegative;

    /// <summary>The signal under one of the refutation's assignments.</summary>
    public Signal Under(Signal signal, int values)
    {
        if (values != assignment)
        {
            assignment = values;
            instances.Reset();
        }

        var instance = instances.Copy(signal);
        Budget.Spend(4 + instances.Work);
        return instance;
    }

    /// <summary>One of the formula's clauses as a lemma, so that it can be instantiated.</summary>
    public Operand AddClause(int index)
    {
        Budget.Spend(8);
        return Script.AddLemma(Array.ConvertAll(formula.Cnf.Clauses[index].ToArray(), Value));
    }

    /// <summary>The matrix as one lemma. Its conjuncts go first, since each is a small question when the matrix is a view's.</summary>
    public Operand AddMatrix()
    {
        var matrix = new AigCopier(formula.Circuit.Aig, Aig, Aig.Input).Copy(formula.Circuit.Matrix);
        Budget.Spend(4L * Aig.Count);
        Aig.Conjuncts(matrix).ForEach(conjunct => Script.AddLemma(conjunct));
        return Script.AddLemma(matrix);
    }

    public List<Operand> AddLemmas(Disjunctions lemmas, Func<Signal, Signal> image)
    {
        var steps = new List<Operand>();
        foreach (var lemma in new Disjunctions().AddImages(lemmas, image))
        {
            Budget.Spend(8);
            steps.Add(Script.AddLemma(lemma));
        }

        return steps;
    }

    /// <summary>Repeats a SAT solver's proof, so that the checker need not search for one.</summary>
    /// <param name="proof">Each given clause must follow easily from the steps so far.</param>
    /// <param name="meaning">What a literal of the proof is here.</param>
    public void AddChains(ResolutionProof proof, Func<Literal, Signal> meaning)
    {
        int Given(int id) => -Script.AddLemma(Array.ConvertAll(proof.Literals(id).ToArray(), meaning.Invoke)).Step;
        new ChainTeller(proof, meaning, Given, new ResolveSteps(Script, Budget)).Tell(proof.Conclusion);
    }

    /// <summary>Ends with the refutation of a view, whose matrix follows from the steps so far.</summary>
    /// <param name="rest">That refutation.</param>
    /// <param name="image">What a variable of the view is here. A universal must be a universal.</param>
    public Refutation Finish(Refutation rest, Func<Variable, Signal> image)
    {
        Literal Renamed(Literal literal) => Aig.VariableOf(image(literal.Variable)).Is(!literal.IsNegative);
        List<int> assignments = [.. rest.Assignments.Copies().Select(values => Refutation.AssignmentOf(Array.ConvertAll(values, Renamed)))];
        var copies = new List<Signal>();
        Signal Image(Variable variable) =>
            variable.Index < rest.VariableCount ? image(variable) : copies[variable.Index - rest.VariableCount];
        foreach (var (source, values) in rest.Copies)
        {
            copies.Add(Under(Image(source), assignments[values]));
        }

        Budget.Spend(4L * (rest.Aig.Count + rest.Script.Count));
        Script.AddImages(rest.Script, new AigCopier(rest.Aig, Aig, Image).Copy);
        return Refutation;
    }

    /// <summary>A clause's number is its step, negated.</summary>
    private sealed class ResolveSteps(Script script, Budget budget) : IInferences
    {
        private readonly List<Operand> operands = [];

        public int Derive(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
        {
            budget.Spend(4 + hints.Length);
            operands.Clear();
            foreach (var hint in hints)
            {
                operands.Add(Operand.OfStep(-hint));
            }

            return -script.Add(ScriptRule.Resolve, operands.AsSpan(), clause).Step;
        }
    }
}
