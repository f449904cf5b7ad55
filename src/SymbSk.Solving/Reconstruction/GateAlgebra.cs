using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>Functions as gates. A step costs its own size, whatever the functions are, so this never explodes.</summary>
internal sealed class GateAlgebra : IAlgebra<Signal>
{
    private readonly Prefix prefix;
    private readonly InferenceLog log;
    private readonly Budget budget;
    private readonly Signal?[] sets;
    private readonly List<int> recalled = [];

    /// <summary>The latest interpolation, whose proof covers all later steps and the ending.</summary>
    private TwoSidedSolver? separated;

    public GateAlgebra(Prefix prefix, InferenceLog log, Budget budget)
    {
        (this.prefix, this.log, this.budget) = (prefix, log, budget);
        Strategy = new Strategy(log.Answer);
        Strategy.Absorb(log.Ending!, variable => variable);
        sets = new Signal?[log.Nodes.Count];
        sets[0] = Signal.True;
    }

    public Strategy Strategy { get; private set; }

    private Aig Aig => Strategy.Aig;

    public Signal this[Variable variable]
    {
        get => Strategy[variable];
        set => Strategy[variable] = value;
    }

    public Signal Constant(bool value) => Signal.Of(value);

    public Signal Input(Variable variable) => Aig.Input(variable);

    public Signal Scenarios(Edge set)
    {
        DeepStack.Guard();
        var node = log.Nodes[set.Node];
        return (sets[set.Node] ??= Aig.Ite(Input(log.Order[node.Level]), Scenarios(node.High), Scenarios(node.Low))) ^ set.IsComplemented;
    }

    public Signal Not(Signal function) => ~function;

    public Signal And(Signal first, Signal second) => Aig.And(first, second);

    public Signal Ite(Signal test, Signal whenTrue, Signal whenFalse) => Aig.Ite(test, whenTrue, whenFalse);

    public Signal Any(ReadOnlySpan<Signal> functions) => Aig.Any(functions);

    /// <summary>An interpolant, from a SAT refutation.</summary>
    public Signal Separate(Halves<Signal> halves)
    {
        var sides = new TwoSidedSolver(Aig, budget, halves.Copied.Contains);
        foreach (var (clause, isLow) in halves.Clauses)
        {
            sides.Assert(isLow, clause);
        }

        foreach (var universal in prefix.Universals.Except([halves.Universal]))
        {
            sides.Assert(false, ~Aig.Xor(Input(universal), Strategy[universal]));
        }

        recalled.Clear();
        (separated, Strategy.Lemmas) = (sides, new Lemmas());
        return sides.Interpolant() ?? throw new StepOrderException("The strategy does not win after a split.");
    }

    public void EndStep() => budget.Spend(4);

    public void Recall(int clause) => recalled.Add(clause);

    /// <summary>In the real play each copy that a lemma still holds is the variable that it copies.</summary>
    public void Close(IEnumerable<Variable> variables)
    {
        var (later, origins) = (Strategy.Lemmas, log.Origins(prefix.VariableCount));
        var (real, clause) = (new AigCopier(Aig, Aig, variable => Input(origins[variable.Index])), new List<Signal>());
        Strategy.Lemmas = new Lemmas();
        bool HasRoom() => Strategy.Lemmas.Clauses.Signals.Count < budget[Tunables.LemmaSignals];
        foreach (var id in Enumerable.Reverse(recalled).TakeWhile(_ => HasRoom()))
        {
            clause.Clear();
            clause.Add(~Scenarios(log.Sets[id]));
            foreach (var literal in log.Clauses[id])
            {
                clause.Add(Input(origins[literal.Index]) ^ literal.IsNegative);
            }

            budget.Spend(clause.Count);
            Strategy.AddLemma(clause.AsSpan());
        }

        Strategy.AddLemmas(later, real.Copy);
        separated?.Explain(Strategy, real.Copy);
        Strategy = Strategy.Closed(variables);
    }
}
