using System.Runtime.CompilerServices;
using SymbSk.Recovery;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving.Rewriting;

/// <summary>A formula's negation, made once. The players swap roles in it, so refuting it proves the formula.</summary>
internal static class Negation
{
    private static readonly ConditionalWeakTable<Formula, Negative> Known = [];

    /// <summary>The negation as a circuit. Variables that gates among the clauses define are gates in it.</summary>
    public static Formula Negated(this Formula formula) => Of(formula).Formula;

    /// <summary>For each variable of <see cref="Negated"/>, the formula's.</summary>
    public static Variable[] NegationSources(this Formula formula) => formula.SourcesOf(Of(formula).Gates);

    /// <summary>A strategy for the formula, from the opposite player's strategy for the clauses of <see cref="Negated"/>.</summary>
    public static Strategy FromNegation(this Formula formula, Strategy strategy)
    {
        var switched = new Strategy(strategy.Answer.Opposite());
        switched.Absorb(formula.Negated().FromCnf(strategy), variable => variable);
        switched.UnlessWon(Of(formula).Gates?.Circuit ?? formula.Circuit);
        return formula.FromGates(switched, Of(formula).Gates);
    }

    private static Negative Of(Formula formula) => formula.Prefix.HasDependencySets
        ? throw new UsageException("the negation of a DQBF is in H-form, which no file format holds; --complement writes its complement")
        : Known.GetValue(formula, Make);

    private static Negative Make(Formula formula)
    {
        var gates = formula.IsCircuit ? null : new StoredNegation(formula.Cnf).Recover(Budget.Unlimited);
        return new Negative(formula.NegationOf(gates?.Circuit ?? formula.Circuit, formula.SourcesOf(gates)), gates);
    }

    /// <summary>The negation, and for clauses the circuit that it is the negation of.</summary>
    private sealed record Negative(Formula Formula, RecoveredCircuit? Gates);
}
