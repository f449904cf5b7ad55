using System.Diagnostics;
using SymbSk.Solving.Engines;

namespace SymbSk.Solving.Views;

/// <summary>
/// A formula with one variable of its outermost block fixed. If that variable's owner wins a half, it plays that value
/// and wins the whole. Its opponent must win both, and plays the strategy for the value that it sees.
/// </summary>
internal sealed class HalfView(View source, Literal chosen) : View(source.Kind, source, Restricted(source.Formula, chosen))
{
    /// <summary>The halves for the variable in most clauses of both signs, or none if the outermost block has none in any.</summary>
    public static HalfView[] Of(View whole)
    {
        var (prefix, occurrences) = (whole.Prefix, new OccurrenceIndex(whole.Formula.Cnf));
        var outermost = prefix.HasDependencySets ? 0 : prefix.OutermostLevel;
        return [.. prefix.Variables.Where(variable => prefix.Level(variable) == outermost && !occurrences[variable].IsEmpty)
            .OrderByDescending(variable => (occurrences[variable.Positive].Length + 1L) * (occurrences[variable.Negative].Length + 1))
            .Take(1).SelectMany(variable => new HalfView[] { new(whole, variable.Negative), new(whole, variable.Positive) })];
    }

    public bool DecidesWhole(Verdict verdict) => verdict.Answer == Prefix.Owner(chosen.Variable);

    /// <summary>The verdict on the whole, where the opponent has won this half and the other.</summary>
    public Verdict Join(Verdict own, Verdict other) => new(own.Answer)
    {
        Strategy = own.Strategy is null || other.Strategy is null ? null : budget => Select(own.Strategy(budget), other.Strategy(budget)),
    };

    protected override Verdict Back(Verdict verdict) => DecidesWhole(verdict)
        ? verdict.Translated(
            strategy =>
            {
                strategy[chosen] = Signal.True;
                return strategy;
            },
            Source.Formula,
            derive: null)
        : throw new InvalidOperationException("One half that its owner loses does not decide the whole.");

    private static Formula Restricted(Formula formula, Literal chosen)
    {
        if (formula.IsCircuit)
        {
            var (circuit, aig) = (formula.Circuit, new Aig());
            var copier = new AigCopier(circuit.Aig, aig, other =>
                other == chosen.Variable ? Signal.Of(!chosen.IsNegative) : aig.Input(other));
            return new Formula(new Circuit(circuit.Prefix, aig, copier.Copy(circuit.Matrix)), formula.Names);
        }

        var clauses = formula.Cnf.Clauses.Under(variable => variable == chosen.Variable ? !chosen.IsNegative : null);
        return Unnamed(formula.Cnf with { Clauses = clauses });
    }

    private Strategy Select(Strategy own, Strategy other)
    {
        Debug.Assert(
            own.Answer == other.Answer && own.Answer != Prefix.Owner(chosen.Variable),
            "The split variable's opponent has won both halves.");
        var joined = new Strategy(own.Answer);
        joined.Absorb(own, variable => variable);
        var copier = new AigCopier(other.Aig, joined.Aig, joined.Aig.Input);
        var half = joined.Lemmas;
        joined.Lemmas = new Lemmas();
        joined.AddLemmas(half, signal => signal, joined.Aig.Input(chosen));
        joined.AddLemmas(other.Lemmas, copier.Copy, other.Aig.Input(~chosen));
        foreach (var variable in Prefix.Owned(own.Answer))
        {
            joined[variable] = joined.Aig.Ite(joined.Aig.Input(chosen), joined[variable], copier.Copy(other[variable]));
        }

        return joined;
    }
}
