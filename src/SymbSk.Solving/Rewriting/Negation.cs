using System.Runtime.CompilerServices;

namespace SymbSk.Solving.Rewriting;

/// <summary>A formula's negation, made once. The players swap roles in it, so refuting it proves the formula.</summary>
internal static class Negation
{
    private static readonly ConditionalWeakTable<Formula, Formula> Known = [];

    /// <summary>The negation as a circuit. Variables that gates among the clauses define are gates in it.</summary>
    public static Formula Negated(this Formula formula) => formula.Prefix.HasDependencySets
        ? throw new UsageException("the negation of a DQBF is in H-form, which no file format holds; --complement writes its complement")
        : Known.GetValue(formula, _ => formula.NegationOf(formula.OnGates(), formula.GateSources()));

    /// <summary>A strategy for the formula, from the opposite player's strategy for the clauses of <see cref="Negated"/>.</summary>
    public static Strategy FromNegation(this Formula formula, Strategy strategy)
    {
        var switched = new Strategy(strategy.Answer.Opposite());
        switched.Absorb(formula.Negated().FromCnf(strategy), variable => variable);
        switched.Lemmas = new Disjunctions();
        return formula.FromGates(switched);
    }
}
