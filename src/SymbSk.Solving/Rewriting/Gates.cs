using System.Runtime.CompilerServices;
using SymbSk.Recovery;
using SymbSk.Solving.Rewriting.Clauses;

namespace SymbSk.Solving.Rewriting;

/// <summary>The gates among a formula's clauses, found once and kept for as long as the formula lives.</summary>
internal static class Gates
{
    private static readonly ConditionalWeakTable<Formula, RecoveredCircuit> Known = [];
    private static readonly ConditionalWeakTable<Formula, StrongBox<RecoveredCircuit?>> KnownBehindGuards = [];

    /// <summary>Null for a circuit, which has its gates already.</summary>
    /// <param name="formula">Its clauses are searched only the first time.</param>
    /// <param name="budget">Pays for that search, so that an engine pauses in it for the others.</param>
    public static RecoveredCircuit? RecoveredGates(this Formula formula, Budget? budget = null) =>
        formula.IsCircuit ? null : Known.GetValue(formula, _ => GateRecovery.Recover(formula.Cnf, budget ?? Budget.Unlimited));

    /// <summary>The circuit of <see cref="GuardedGates"/>, if it has at most half as many inputs as that of the plain gates.</summary>
    public static RecoveredCircuit? GatesBehindGuards(this Formula formula, Budget budget)
    {
        if (formula.RecoveredGates(budget) is not { } plain || plain.Sources.Length <= formula.Prefix.VariableCount / 4)
        {
            return null;
        }

        var guarded = KnownBehindGuards.GetValue(formula, _ => new(GuardedGates.Recover(formula.Cnf, budget))).Value;
        return guarded?.Sources.Length <= plain.Sources.Length / 2 ? guarded : null;
    }

    /// <summary>
    /// For each variable of a circuit that was recovered from the formula, the formula's. Null stands for the formula itself.
    /// </summary>
    public static Variable[] SourcesOf(this Formula formula, RecoveredCircuit? gates) =>
        gates?.Sources ?? [.. Variable.Range(formula.Prefix.VariableCount)];

    /// <summary>A strategy for the formula, from one for such a circuit. A defined variable plays its gate.</summary>
    public static Strategy FromGates(this Formula formula, Strategy strategy, RecoveredCircuit? gates)
    {
        if (gates is not (var circuit, var sources, var signals, _, _))
        {
            return strategy;
        }

        var lifted = new Strategy(strategy.Answer);
        lifted.Absorb(strategy, input => sources[input.Index]);
        var copier = new AigCopier(circuit.Aig, lifted.Aig, input =>
            circuit.Prefix.IsUniversal(input) ? lifted.Aig.Input(sources[input.Index]) : lifted[sources[input.Index]]);
        if (strategy.Answer == Answer.True)
        {
            foreach (var variable in formula.Prefix.Existentials)
            {
                lifted[variable] = copier.Copy(signals[variable.Index]);
            }
        }

        return lifted;
    }
}
