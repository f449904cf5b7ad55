using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Engines.Arbiters;

/// <summary>
/// Padoa's method: a variable is defined by its dependency set if no two models agree on the set and differ on it. The
/// interpolant between the two copies is the definition, and every Henkin function for the variable must equal it.
/// </summary>
internal static class SemanticDefinitions
{
    private static readonly Counter Defined = new("definedVariables");

    /// <summary>Puts the definitions that it finds into the strategy, and returns the matrix without their variables.</summary>
    public static Signal Extract(Prefix prefix, Signal matrix, Strategy strategy, HashSet<Variable> open, Budget budget)
    {
        var (aig, limit) = (strategy.Aig, budget.Spent + budget[Tunables.DefinitionWork]);
        foreach (var variable in open.OrderBy(variable => prefix.Dependencies(variable).Length)
            .ToList().TakeWhile(_ => budget.Spent < limit))
        {
            bool IsShared(Variable other) => prefix.IsUniversal(other) && prefix.Sees(variable, other);
            var twins =
                new AigCopier(aig, aig, other => aig.Input(IsShared(other) ? other : new Variable(other.Index + prefix.VariableCount)));
            var sides = new TwoSidedSolver(aig, budget, other => other.Index < prefix.VariableCount && !IsShared(other));
            sides.Assert(true, aig.And(matrix, aig.Input(variable)));
            sides.Assert(false, twins.Copy(aig.And(matrix, ~aig.Input(variable))));
            if (sides.Interpolant(budget[Tunables.DefinitionConflicts]) is { } definition)
            {
                budget.Count(Defined);
                open.Remove(variable);
                strategy[variable] = definition;
                matrix = new AigCopier(aig, aig, other => other == variable ? definition : aig.Input(other)).Copy(matrix);
            }
        }

        return matrix;
    }
}
