using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>Verifies evidence against a formula. It trusts neither, and shares no inference code with the solver.</summary>
public static class Checker
{
    /// <summary>Checks a certificate, a proof or an inference log. Cancellation gives <see cref="Validity.Undecided"/>.</summary>
    public static CheckResult Check(Formula formula, Evidence evidence, CancellationToken cancellation = default) =>
        Check(formula, evidence, new Budget(cancellation));

    internal static CheckResult Check(Formula formula, Evidence evidence, Budget budget, Calculus allowed = Calculus.LquPlus)
    {
        CheckResult Against(Formula subject) => Guarded(() => evidence switch
        {
            Certificate certificate => CertificateChecker.Check(subject, certificate, budget),
            InferenceLog log => new LogChecker(subject, log, budget).Check(),
            QProof proof => QProofChecker.Check(subject, proof, allowed, budget),
            RatProof proof => RatChecker.Check(subject, proof, budget),
            _ => CheckResult.Undecided("this kind of evidence is not supported"),
        });

        var result = Against(formula);
        return result.Validity == Validity.Invalid && evidence is not Certificate && formula.WithUnusedBindings is { } padded
            && Against(padded) is { Validity: Validity.Valid } stored
            ? stored with { Subject = padded }
            : result;
    }

    /// <summary>Whether each function of a certificate that states its answer reads only what it may. That proves nothing yet.</summary>
    internal static CheckResult CheckDependencies(Formula formula, Certificate certificate, Budget budget) => Guarded(() =>
    {
        new StrategyChecker(formula, certificate.Answer, budget).Import(certificate.ToCircuit());
        return CheckResult.Valid(certificate.Answer, "dependencies only");
    });

    /// <summary>Whether functions satisfy a relation wherever any values do. See <see cref="RelationChecker"/>.</summary>
    internal static CheckResult CheckRelation(Formula relation, Certificate certificate, RelationClaims claims, Budget budget) =>
        Guarded(() => RelationChecker.Check(relation, certificate.ToCircuit(), claims, budget));

    private static CheckResult Guarded(Func<CheckResult> check)
    {
        try
        {
            return DeepStack.Run(check);
        }
        catch (RejectionException rejection)
        {
            return CheckResult.Invalid(rejection.Message);
        }
        catch (UnconfirmedException fault)
        {
            return CheckResult.Undecided(fault.Message);
        }
        catch (Exception exception) when (Limits.ReasonOf(exception) is { } reason)
        {
            return CheckResult.Undecided(reason);
        }
    }
}
