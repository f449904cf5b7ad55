using System.Numerics;
using SymbSk.Solving.Questions;

namespace SymbSk.Jobs;

/// <summary>A condition that was found, in the formula's names.</summary>
internal static class ConditionEvidences
{
    public static CircuitCertificate ToCircuit(this Predicate function, OpenFormula open, Variable[] inputs)
    {
        var name = "condition";
        while (open.Formula.Names.Find(name) is not null)
        {
            name += "_";
        }

        return function.ToCircuit(open.Formula, inputs, name);
    }

    public static ConditionEvidence ToEvidence(this Condition condition, OpenFormula open, BigInteger? count, Budget budget)
    {
        var forWinner = new Dictionary<Answer, Formula>();
        var cases = new List<Case>();
        foreach (var (region, strategy) in condition.Cases(budget))
        {
            var opened = forWinner.GetOrAdd(strategy.Answer, () => open.Formula.OpenedBy(strategy.Answer.Opposite(), open.Kept));
            cases.Add(new Case(region.ToCircuit(open, open.Kept), CircuitCertificate.Of(opened, strategy)));
            budget.Spend(8L * strategy.Aig.Count);
        }

        return new ConditionEvidence(condition.Function.ToCircuit(open, condition.Order ?? open.Kept), cases) { Count = count };
    }
}
