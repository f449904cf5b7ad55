namespace SymbSk.Checking;

/// <summary>Checks that some conjuncts of a formula are false together, and true without any one of them.</summary>
internal static class CoreChecker
{
    public static CheckResult Check(Formula formula, CoreEvidence evidence, Budget budget)
    {
        var all = new Conjuncts(formula);
        var members = evidence.Members;
        RejectionException.Unless(members.All(index => index < all.Count), $"the core has a {all.Noun} that the formula lacks");
        RejectionException.Unless(members.Distinct().Count() == members.Length, $"the core has a {all.Noun} twice");
        var core = all.Compacted(members);
        Require(core, Answer.False, evidence.Refutation, "the core is not refuted", budget);
        var own = new Conjuncts(core);
        using var witnesses = evidence.Witnesses.GetEnumerator();
        for (var left = 0; left < members.Length; left++)
        {
            var complaint = $"{all.Noun} {all.Name(members[left])} is not shown to be needed";
            RejectionException.Unless(witnesses.MoveNext(), complaint);
            var others = own.Only([.. Enumerable.Range(0, members.Length).Where(index => index != left)]);
            Require(others, Answer.True, witnesses.Current, complaint, budget);
        }

        return CheckResult.Valid(Answer.False, $"{members.Length} of {all.Count} {all.Noun}s are enough, and none of them is spare");
    }

    private static void Require(Formula formula, Answer answer, CircuitCertificate strategy, string complaint, Budget budget)
    {
        RejectionException.Unless(strategy.Answer == answer, $"{complaint}: the strategy is the other player's");
        var result = new CertificateChecker(formula, strategy, budget).Check();
        RejectionException.Unless(result.Validity == Validity.Valid, $"{complaint}: {result.Message}");
    }
}
