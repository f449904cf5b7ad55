using SymbSk.Solving.Engines;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Views;

/// <summary>The circuit that the clauses encode. On the way back each defined variable plays its gate. A circuit is its own view.</summary>
internal sealed class GatesView(View source) : View(ViewKind.Gates, source, CircuitOf(source.Formula))
{
    protected override Verdict Back(Verdict verdict) => Source.Formula.RecoveredGates() is { } gates
        ? verdict.Translated(strategy => Explained(Source.Formula.FromGates(strategy), gates), variable => gates.Sources[variable.Index])
        : verdict;

    private static Formula CircuitOf(Formula formula) =>
        formula.RecoveredGates() is { } gates ? new Formula(gates.Circuit, Names.Counting(gates.Sources.Length)) : formula;

    /// <summary>A checker recovers gates in the file's order. Those of another order it must be told, each equal to its variable.</summary>
    private Strategy Explained(Strategy strategy, RecoveredCircuit gates)
    {
        if (Source is not RenumberedView || strategy.Answer == Answer.True)
        {
            return strategy;
        }

        var (aig, later) = (strategy.Aig, strategy.Lemmas);
        var copier = new AigCopier(gates.Circuit.Aig, aig, input => aig.Input(gates.Sources[input.Index]));
        strategy.Lemmas = new Disjunctions();
        foreach (var variable in gates.Definitions.Select(gate => gate.Output.Variable))
        {
            strategy.AddEquality(aig.Input(variable), copier.Copy(gates.Signals[variable.Index]));
        }

        strategy.AddLemmas(later, signal => signal);
        return strategy.Closed(Source.Prefix.Universals);
    }
}
