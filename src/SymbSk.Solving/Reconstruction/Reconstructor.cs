using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>Rebuilds the winner's strategy by walking the log from its last step to its first, on gates or on diagrams.</summary>
internal static class Reconstructor
{
    public static CircuitCertificate Certify(Formula formula, InferenceLog log, Budget budget) =>
        DeepStack.Run(() => CircuitCertificate.Of(formula, Run(formula, log, budget)));

    /// <summary>The closed strategy for the formula that the log starts from.</summary>
    public static Strategy Run(Formula formula, InferenceLog log, Budget budget)
    {
        if (log.Count == 0)
        {
            return log.Ending!;
        }

        var gates = new GateAlgebra(formula.Cnf.Prefix, log, budget);
        StepBack(formula.Cnf, log, gates);
        return formula.FromCnf(gates.Strategy);
    }

    /// <summary>A circuit's Herbrand functions read its gates' variables, and those are best replaced on gates.</summary>
    public static bool CanChainDiagrams(Formula formula, InferenceLog log) =>
        log.Count > 0 && (log.Answer == Answer.True || !formula.IsCircuit);

    /// <summary>The strategy as a flat forest, for which no gate is built.</summary>
    public static Forest ChainDiagrams(Formula formula, InferenceLog log, DiagramBuilder builder)
    {
        var diagrams = new DiagramAlgebra(log, builder);
        StepBack(formula.Cnf, log, diagrams);
        var own = formula.Prefix.Owned(log.Answer).ToList();
        return builder.Finish(
            log.Answer,
            formula.Prefix.Owned(log.Answer.Opposite()).Select(variable => (formula.Names[variable], variable.Index)),
            own.ConvertAll(variable => formula.Names[variable]),
            [.. own.Select(variable => diagrams[variable]), .. own.Select(variable => ~diagrams[variable])]);
    }

    public static void StepBack<T>(Cnf cnf, InferenceLog log, IAlgebra<T> algebra, Action<int>? afterStep = null)
    {
        BackwardSteps<T> steps = log.Answer == Answer.True
            ? new SkolemSteps<T>(cnf.Prefix, log, algebra)
            : new HerbrandSteps<T>(cnf.Prefix, log, algebra);
        for (var index = log.Count - 1; index >= 0; index--)
        {
            steps.Undo(log[index]);
            afterStep?.Invoke(index);
            algebra.EndStep();
        }

        steps.Finish();
    }
}

/// <summary>One player's backward steps, as docs/rules.md gives them. A literal stands for its current function.</summary>
internal abstract class BackwardSteps<T>(InferenceLog log, IAlgebra<T> algebra)
{
    protected InferenceLog Log => log;

    protected IAlgebra<T> Algebra => algebra;

    protected T this[Literal literal]
    {
        get => Signed(literal, algebra[literal.Variable]);
        set => algebra[literal.Variable] = Signed(literal, value);
    }

    public abstract void Undo(LogStep step);

    public virtual void Finish()
    {
    }

    protected T Input(Literal literal) => Signed(literal, algebra.Input(literal.Variable));

    protected T Or(T first, T second) => algebra.Not(algebra.And(algebra.Not(first), algebra.Not(second)));

    private T Signed(Literal literal, T function) => literal.IsNegative ? algebra.Not(function) : function;
}
