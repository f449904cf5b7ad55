using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// Rebuilds the winner's strategy by walking the log from its last step to its first. It builds gates; a forest is those
/// gates evaluated on BDDs, and the outermost block's values are the gates that fold to constants.
/// </summary>
internal abstract class Reconstructor
{
    private readonly Signal?[] nodeSignals;

    protected Reconstructor(Cnf cnf, InferenceLog log, Budget budget)
    {
        (Prefix, Log, Budget) = (cnf.Prefix, log, budget);
        Strategy = new Strategy(log.Answer);
        Strategy.Absorb(log.Ending!, variable => variable);
        nodeSignals = new Signal?[log.Nodes.Count];
        nodeSignals[0] = Signal.True;
    }

    protected Prefix Prefix { get; }

    protected InferenceLog Log { get; }

    protected Budget Budget { get; }

    protected Strategy Strategy { get; }

    protected Aig Aig => Strategy.Aig;

    public static CircuitCertificate Certify(Formula formula, InferenceLog log, Budget budget) =>
        DeepStack.Run(() => CircuitCertificate.Of(formula, Run(formula, log, budget)));

    /// <summary>The closed strategy for the formula that the log starts from.</summary>
    public static Strategy Run(Formula formula, InferenceLog log, Budget budget)
    {
        if (log.Count == 0)
        {
            return log.Ending!;
        }

        Reconstructor reconstructor = log.Answer == Answer.True
            ? new SkolemReconstructor(formula.Cnf, log, budget)
            : new HerbrandReconstructor(formula.Cnf, log, budget);
        for (var index = log.Count - 1; index >= 0; index--)
        {
            budget.Spend(4);
            reconstructor.Undo(log[index]);
        }

        return formula.FromCnf(reconstructor.Finish());
    }

    protected abstract void Undo(LogStep step);

    protected abstract Strategy Finish();

    /// <summary>An index set as a function of the universals.</summary>
    protected Signal Gates(Edge set)
    {
        DeepStack.Guard();
        var node = Log.Nodes[set.Node];
        return (nodeSignals[set.Node] ??= Aig.Ite(
            Aig.Input(Log.Order[node.Level]), Gates(node.High), Gates(node.Low))) ^ set.IsComplemented;
    }
}

/// <summary>The backward steps for a true formula. A literal stands for its current function.</summary>
internal sealed class SkolemReconstructor : Reconstructor
{
    private readonly List<Signal> terms = [];
    private int variableCount;

    public SkolemReconstructor(Cnf cnf, InferenceLog log, Budget budget)
        : base(cnf, log, budget)
    {
        variableCount = cnf.Prefix.VariableCount
            + Enumerable.Range(0, log.Count).Sum(index => log[index].Rule == Rule.Split ? log[index].Extras.Length : 0);
    }

    protected override void Undo(LogStep step)
    {
        switch (step.Rule)
        {
            case Rule.Assign or Rule.Block:
                var safe = Gates(step.Set);
                foreach (var code in step.Extras)
                {
                    safe = Aig.And(safe, ~Strategy[new Literal(code)]);
                }

                Strategy[step.Literal] = Aig.Or(Strategy[step.Literal], safe);
                break;
            case Rule.Eliminate:
                terms.Clear();
                foreach (var id in step.Premises)
                {
                    terms.Add(Needs(id, step.Literal));
                }

                Strategy[step.Literal] = Aig.Any(terms.AsSpan());
                break;
            case Rule.Split:
                variableCount -= step.Extras.Length;
                for (var i = 0; i < step.Extras.Length; i++)
                {
                    var (variable, copy) = (new Variable(step.Extras[i]), new Variable(variableCount + i));
                    Strategy[variable] = Aig.Ite(Aig.Input(step.Literal), Strategy[copy], Strategy[variable]);
                }

                break;
        }
    }

    protected override Strategy Finish() => Strategy;

    /// <summary>Where the clause applies and its other literals are false.</summary>
    private Signal Needs(int id, Literal literal)
    {
        var needed = Gates(Log.Sets[id]);
        foreach (var other in Log.Clauses[id])
        {
            needed = other == literal ? needed : Aig.And(needed, ~Strategy[other]);
        }

        return needed;
    }
}
