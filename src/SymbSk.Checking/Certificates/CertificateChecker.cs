namespace SymbSk.Checking;

/// <summary>Matches a certificate's ports with the formula's variables, and picks the check for its form.</summary>
internal static class CertificateChecker
{
    public static CheckResult Check(Formula formula, Certificate certificate, Budget budget)
    {
        // A circuit may declare millions of inputs that it never reads.
        var (inputs, outputs) = (certificate.Inputs.Select(formula.Names.Find), certificate.Outputs.Select(formula.Names.Find).ToArray());
        var answer = certificate.Answer != Answer.Unknown ? certificate.Answer
            : outputs.FirstOrDefault(output => output is not null) is { } own ? formula.Prefix.Owner(own)
            : inputs.FirstOrDefault(input => input is not null) is { } opposing ? formula.Prefix.Owner(opposing).Opposite()
            : Answer.Unknown;
        CheckResult CheckAs(Answer claim)
        {
            foreach (var (index, output) in outputs.Index())
            {
                RejectionException.Unless(
                    output is null || formula.Prefix.Owner(output.Value) == claim,
                    $"there is a function for {certificate.Outputs[index]}, which is the opponent's variable");
            }

            RejectionException.Unless(
                claim == Answer.True || !formula.Prefix.HasDependencySets,
                "a false DQBF is certified by a proof, not by functions");
            return certificate is Forest forest
                ? new ForestChecker(formula, forest, [.. inputs], outputs, budget).Check(claim)
                : new StrategyChecker(formula, claim, budget).Check(certificate.ToCircuit());
        }

        // A file with no ports and no stated answer claims that the matrix is constant, without saying which.
        var result = answer != Answer.Unknown ? CheckAs(answer)
            : CheckAs(Answer.True) is { Validity: Validity.Valid } valid ? valid
            : CheckAs(Answer.False);
        var isForeign = outputs.Length > 0 && outputs.All(output => output is null) && inputs.All(input => input is null);
        return result.Validity == Validity.Invalid && isForeign
            ? CheckResult.Invalid($"no port of the certificate, such as '{certificate.Outputs[0]}', is a variable of the formula")
            : result;
    }
}
