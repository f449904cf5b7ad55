using SymbSk.Recovery;
using SymbSk.Solving.Rewriting.Circuits;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Settles the outputs that leave no real choice: gates, equations, unate outputs and uniquely defined ones. Each gets a
/// function that is a best move on every input, so what is left has a solution on just the same inputs.
/// </summary>
internal sealed class Settlement
{
    private readonly Prefix prefix;
    private readonly Budget budget;
    private readonly Aig aig = new();

    /// <summary>For each variable, its gate or its own input.</summary>
    private readonly Signal[] signals;
    private readonly Signal matrix;
    private readonly CircuitSimplifier simplifier;

    public Settlement(Formula formula, Budget budget)
    {
        (prefix, this.budget) = (formula.Prefix, budget);
        signals = [.. Enumerable.Range(0, prefix.VariableCount).Select(index => aig.Input(new Variable(index)))];
        matrix = formula.IsCircuit
            ? new AigCopier(formula.Circuit.Aig, aig, aig.Input).Copy(formula.Circuit.Matrix)
            : ReadGates(formula.Cnf);
        simplifier = new CircuitSimplifier(new Circuit(prefix, aig, matrix), budget) { KeepsUniversals = true };
    }

    /// <summary>The relation between the inputs and the outputs that are still open.</summary>
    public Circuit Rest => simplifier.Circuit;

    /// <summary>The outputs that the rest no longer reads.</summary>
    public Variable[] Settled() =>
        [.. prefix.Existentials.Except(Rest.Aig.Cone([Rest.Matrix]).Where(Rest.Aig.IsInput).Select(Rest.Aig.VariableOf))];

    public void SettleByStructure() => simplifier.ReadStructure();

    public void SettleBySat()
    {
        if (Rest.Aig.GateCount > budget[Tunables.SettledGates])
        {
            return;
        }

        if (simplifier.FixUnates())
        {
            simplifier.ReadStructure();
        }

        if (simplifier.ExtractDefinitions(Tunables.SettlingWork))
        {
            simplifier.ReadStructure();
        }
    }

    /// <summary>Adds the settled outputs to the functions of the open ones.</summary>
    public BestEffort Complete(Strategy open)
    {
        var strategy = new Strategy(Answer.True);
        strategy.Absorb(open, variable => variable);
        var copier = simplifier.Complete(strategy, aig, signals);
        return new BestEffort(strategy, copier.Copy(matrix));
    }

    private static RecoveredCircuit Recover(Cnf cnf, Variable[] order, Budget budget)
    {
        var recovered = GateRecovery.Recover(cnf.Renumbered(order), budget);
        return recovered with
        {
            Sources = Array.ConvertAll(recovered.Sources, source => order[source.Index]),
            Signals = [.. order.Zip(recovered.Signals).OrderBy(pair => pair.First.Index).Select(pair => pair.Second)],
        };
    }

    /// <summary>Gates come off the top first. What is left is read from the inputs upwards, in the better of two orders.</summary>
    private Signal ReadGates(Cnf cnf)
    {
        var covers = new Covers(cnf, budget);
        var rest = covers.Rest();
        var lower = GateRecovery.Recover(rest, budget);
        if (lower.HasGuessed && Recover(rest, SignalFlow.Order(rest, budget), budget) is var other
            && other.Sources.Length < lower.Sources.Length)
        {
            lower = other;
        }

        var copier = new AigCopier(lower.Circuit.Aig, aig, input => aig.Input(lower.Sources[input.Index]));
        Array.ConvertAll(lower.Signals, copier.Copy).CopyTo(signals, 0);
        covers.Build(aig, signals);
        return aig.All([copier.Copy(lower.Circuit.Matrix), .. covers.Units.Select(unit => signals[unit.Index] ^ unit.IsNegative)]);
    }
}
