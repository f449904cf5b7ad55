using SymbSk.Bdd;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Forests;

/// <summary>What a forest does where either value wins.</summary>
internal enum Slack
{
    /// <summary>It plays as the circuit does.</summary>
    Keep,

    /// <summary>It plays whatever makes it smaller.</summary>
    Shrink,

    /// <summary>It leaves the variable free.</summary>
    Open,
}

/// <summary>Makes the forest of a winning strategy for a known formula, by the cheaper route, and puts its freedom to use.</summary>
/// <param name="formula">What the strategy wins.</param>
/// <param name="shape">What is asked of the forest. Its order counts the inputs as the circuit does.</param>
/// <param name="budget">Pays for the work.</param>
internal sealed class ForestMaker(Formula formula, ForestShape shape, Budget budget)
{
    private static readonly Counter Chained = new("backChainedForests");

    /// <summary>The forest by the backward steps on diagrams, or null where gates are the cheaper route.</summary>
    public Forest? TryChain(InferenceLog log) => DeepStack.Run(() =>
    {
        if (!Reconstructor.CanChainDiagrams(formula, log))
        {
            return null;
        }

        // The index sets are small in the log's order.
        var inputs = formula.Prefix.Owned(log.Answer.Opposite()).ToArray();
        var order = shape.Order?.Select(input => inputs[input])
            ?? (inputs.Length <= ForestBuilder.FewInputs ? inputs : log.Answer == Answer.True ? log.Order : []);
        var forest = ForestBuilder.TryFlat(
            shape with { Layout = shape.Layout == Layout.Flat ? Layout.Either : shape.Layout },
            log.Ending!.Aig.GateCount,
            budget[Tunables.BackChainingWork],
            order.Select(variable => variable.Index),
            bench => Reconstructor.ChainDiagrams(formula, log, bench),
            budget);
        budget.Count(Chained, forest is null ? 0 : 1);
        return forest;
    });

    /// <summary>The forest of a strategy that is known to win and states its answer.</summary>
    public Forest Make(Certificate certificate, Slack slack) => DeepStack.Run(() =>
    {
        var forest = ForestBuilder.Build(certificate, shape, budget);
        var sifts = shape.Order is null;
        return slack switch
        {
            Slack.Shrink when forest is { IsTotal: true, IsLayered: false } => Freedom.Shrink(formula, forest, sifts, budget),
            Slack.Open => (forest.IsLayered ? null : Freedom.TryOpen(formula, forest, sifts, budget)) ?? OpenOnGates(certificate, forest),
            _ => forest,
        };
    });

    private Forest OpenOnGates(Certificate certificate, Forest total)
    {
        var rails = new Justification(formula, certificate.ToCircuit(), budget).Open();
        var layout = total.IsLayered ? Layout.Layered : shape.Layout;
        return rails.IsTotal ? total : ForestBuilder.Build(rails, shape with { Layout = layout }, budget, total.InputOrder);
    }
}
