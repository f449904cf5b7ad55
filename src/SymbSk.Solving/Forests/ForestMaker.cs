using SymbSk.Bdd;
using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Rewriting;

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

    private bool Sifts => shape.Order is null;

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
            log.Ending!.Aig.Cone(log.Ending.Assigned.Select(variable => log.Ending[variable])).Count(log.Ending.Aig.IsGate),
            budget[Tunables.BackChainingWork],
            order.Select(variable => variable.Index),
            builder => Reconstructor.ChainDiagrams(formula, log, builder),
            budget);
        budget.Count(Chained, forest is null ? 0 : 1);
        return forest;
    });

    /// <summary>The forest of a strategy that is known to win and states its answer.</summary>
    public Forest Make(Certificate certificate, Slack slack) => DeepStack.Run(() =>
    {
        var forest = ForestBuilder.Build(certificate, shape, budget);
        return slack switch
        {
            Slack.Shrink when forest is { IsTotal: true, IsLayered: false, NodeCount: > 1 } =>
                ShrinkChoices(Freedom.Shrink(Opposed(forest), forest, Sifts, budget)),
            Slack.Open => (forest.IsLayered ? null : Freedom.TryOpen(Opposed(forest), forest, Sifts, budget))
                ?? OpenOnGates(certificate, forest),
            _ => forest,
        };
    });

    /// <summary>The circuit that the clauses encode, in the formula's names, if they define any gate.</summary>
    private Formula? Encoded() => formula.RecoveredGates() is { Definitions.Count: > 0 } gates
        ? new Formula(gates.Circuit, new Names([.. gates.Sources.Select(source => formula.Names[source])]))
        : null;

    /// <summary>
    /// The formula as the forest's opponent can play it. One who contradicts a gate's clauses has lost anyway, so where no
    /// Herbrand function reads a gate, the gates replace their variables, and diagrams get far smaller.
    /// </summary>
    private Formula Opposed(Forest forest) =>
        forest.Answer == Answer.False && Encoded() is { } circuit && forest.Tested.All(name => circuit.Names.Find(name) is not null)
            ? circuit
            : formula;

    /// <summary>
    /// Among clauses, a variable that feeds a gate has no freedom while the gate's function stands still. So the variables that
    /// no gate defines are shrunk against the circuit, and the gates then follow them.
    /// </summary>
    private Forest ShrinkChoices(Forest forest)
    {
        // Another tool's certificate may have other ports than the formula gives.
        if (forest.Answer != Answer.True || Encoded() is not { } circuit
            || !forest.Inputs.Concat(forest.Outputs).Order().SequenceEqual(formula.Variables.Order()))
        {
            return forest;
        }

        var choices = (Forest)forest.Only([.. forest.Outputs.Where(name => circuit.Names.Find(name) is not null)]);
        if (Freedom.Shrink(circuit, choices, Sifts, budget) is var shrunk && shrunk == choices)
        {
            return forest;
        }

        var strategy = formula.FromGates(shrunk.ToCircuit().ToStrategy(circuit), formula.RecoveredGates());
        var whole = CircuitCertificate.Of(formula, strategy);
        var numbers = whole.Inputs.Index().ToDictionary(input => input.Item, input => input.Index);
        int[] order = [.. shrunk.InputOrder.Select(input => numbers[shrunk.Inputs[input]])];
        var rebuilt = ForestBuilder.Build(whole.ToRails(), Sifts ? shape : shape with { Order = order }, budget, order);
        return !rebuilt.IsLayered && rebuilt.NodeCount < forest.NodeCount ? rebuilt : forest;
    }

    private Forest OpenOnGates(Certificate certificate, Forest total)
    {
        var rails = new Justification(formula, certificate.ToCircuit(), budget).Open();
        var layout = total.IsLayered ? Layout.Layered : shape.Layout;
        return rails.IsTotal ? total : ForestBuilder.Build(rails, shape with { Layout = layout }, budget, total.InputOrder);
    }
}
