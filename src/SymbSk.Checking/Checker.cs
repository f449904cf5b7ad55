using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>Verifies evidence against a formula. It trusts neither, and shares no inference code with the solver.</summary>
public static class Checker
{
    /// <summary>Checks a certificate, a proof or an inference log. Cancellation gives <see cref="Validity.Undecided"/>.</summary>
    public static CheckResult Check(Formula formula, Evidence evidence, CancellationToken cancellation = default) =>
        Check(new HasAnswer(formula), evidence, new Budget(cancellation));

    internal static CheckResult Check(Claim claim, Evidence evidence, Budget budget) => Guarded(() => claim.Test(evidence, budget));

    /// <summary>Runs a check on a deep stack. A rejection makes the evidence invalid, and a limit leaves it undecided.</summary>
    internal static CheckResult Guarded(Func<CheckResult> check)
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
