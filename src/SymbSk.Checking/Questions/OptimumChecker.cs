using System.Numerics;

namespace SymbSk.Checking;

/// <summary>Checks that a strategy wins with some value of an objective, and that none wins with a better one.</summary>
internal static class OptimumChecker
{
    public static CheckResult Check(Formula formula, OptimumEvidence evidence, Budget budget)
    {
        var objective = evidence.Objective;
        var reached = CheckStrategy(formula, objective, evidence.Value, evidence.Strategy, budget);
        RejectionException.Unless(evidence.Refutation.Answer == reached.Answer.Opposite(), "the refutation is not the opponent's");
        var better = objective.CostsAtMost(formula, objective.CostOf(evidence.Value) - 1);
        var subject = objective.Subject(formula);
        var refuted = new CertificateChecker(subject, evidence.Refutation, budget) { Premise = better }.Check();
        RejectionException.Unless(
            refuted.Validity == Validity.Valid, $"a better value than {evidence.Value} is not refuted: {refuted.Message}");

        // A subject with fewer goals is another formula, and its answer is not this one's.
        var answer = subject == formula ? reached.Answer : Answer.Unknown;
        var extreme = objective.Maximizes ? "maximum" : "minimum";
        return CheckResult.Valid(answer, $"the {extreme} of {ClaimText.Sum(objective.Terms)} is {evidence.Value}");
    }

    /// <summary>Rejects the strategy unless it wins for the objective's player, with this value or a better one in every play.</summary>
    public static CheckResult CheckStrategy(
        Formula formula, Objective objective, BigInteger value, CircuitCertificate strategy, Budget budget)
    {
        foreach (var (name, _) in objective.Terms)
        {
            var isKnown = formula.Names.Find(name) is not null || formula.Parts?.Outputs.ContainsKey(name) == true;
            RejectionException.Unless(isKnown, $"the objective has {name}, which is no variable or output of the formula");
        }

        RejectionException.Unless(!objective.CanBeEvaded(formula), "the circuit's constraints read the player's own inputs");
        RejectionException.Unless(strategy.Answer == objective.Player(formula), "the strategy is not that of the objective's player");
        var demand = objective.CostsAtMost(formula, objective.CostOf(value));
        var result = new CertificateChecker(objective.Subject(formula), strategy, budget) { Demand = demand }.Check();
        RejectionException.Unless(result.Validity == Validity.Valid, $"the strategy does not win with {value}: {result.Message}");
        return result;
    }
}
