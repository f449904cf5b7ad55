using SymbSk.Solving.Engines;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Solving.Views;

/// <summary>The circuit that the clauses encode. On the way back each defined variable plays its gate. A circuit is its own view.</summary>
internal sealed class GatesView(View source, Budget budget) : View(ViewKind.Gates, source, CircuitOf(source.Formula, budget))
{
    protected override Verdict Back(Verdict verdict) => Source.Formula.RecoveredGates() is { } gates
        ? verdict.Translated(strategy => Source.Formula.FromGates(strategy, gates), variable => gates.Sources[variable.Index])
        : verdict;

    private static Formula CircuitOf(Formula formula, Budget budget) =>
        formula.RecoveredGates(budget) is { } gates ? new Formula(gates.Circuit, Names.Counting(gates.Sources.Length)) : formula;
}
