using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>Verifies evidence against a formula. It trusts neither, and shares no inference code with the solver.</summary>
public static class Checker
{
    /// <summary>Checks a certificate, a proof or an inference log. Cancellation gives <see cref="Validity.Undecided"/>.</summary>
    public static CheckResult Check(Formula formula, Evidence evidence, CancellationToken cancellation = default) =>
        Guarded(budget => evidence switch
        {
            Certificate certificate => CertificateChecker.Check(formula, certificate, budget),
            InferenceLog log => new LogChecker(formula, log, budget).Check(),
            QProof proof => QProofChecker.Check(formula, proof, Calculus.LquPlus, budget),
            RatProof proof => RatChecker.Check(formula, proof, budget),
            _ => CheckResult.Undecided("this kind of evidence is not supported"),
        }, cancellation);

    internal static CheckResult Check(Formula formula, QProof proof, Calculus allowed, CancellationToken cancellation = default) =>
        Guarded(budget => QProofChecker.Check(formula, proof, allowed, budget), cancellation);

    private static CheckResult Guarded(Func<Budget, CheckResult> check, CancellationToken cancellation)
    {
        try
        {
            return DeepStack.Run(() => check(new Budget(cancellation)));
        }
        catch (RejectionException rejection)
        {
            return CheckResult.Invalid(rejection.Message);
        }
        catch (Exception exception) when (exception is OperationCanceledException or OutOfMemoryException or BddLimitException)
        {
            return CheckResult.Undecided(exception is OperationCanceledException ? "interrupted" : Limits.MemoryReason);
        }
    }
}
