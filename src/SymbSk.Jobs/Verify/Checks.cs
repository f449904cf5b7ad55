using SymbSk.Checking;
using SymbSk.Solving.Reporting;

namespace SymbSk.Jobs;

/// <summary>Evidence that a job has made itself does not hold. That is a fault of ours.</summary>
internal sealed class OwnEvidenceException(string message) : InvalidOperationException(message);

/// <summary>Evidence that a job was given is not valid, so nothing can be built on it.</summary>
internal sealed class GivenEvidenceException(CheckResult result) : NotSupportedException($"the evidence is not valid: {result.Message}")
{
    public CheckResult Result => result;
}

/// <summary>Valid evidence and its formula, in the reading by which it passed.</summary>
internal sealed record ValidEvidence(Formula Formula, Evidence Evidence, Answer Answer)
{
    public static ValidEvidence Of(Formula formula, Evidence evidence, CheckResult result) => result.Validity == Validity.Valid
        ? new(result.Subject ?? formula, evidence is QProof proof ? proof.Proving(result.Answer) : evidence, result.Answer)
        : throw new GivenEvidenceException(result);
}

/// <summary>Every check of every job goes through here. Each is a phase, which is named after the evidence's file if it has one.</summary>
internal static class Checks
{
    /// <summary>The outcome of a check that ran to its end. A limit ends the work as it would anywhere else.</summary>
    public static CheckResult Test(this Run run, Claim claim, Evidence evidence, string? file = null)
    {
        var result = run.Measure(Phase.Checking, file, budget => Checker.Check(claim, evidence, budget));
        if (result.IsAtLimit)
        {
            run.Token.ThrowIfCancellationRequested();
            throw new LimitException(result.Message);
        }

        return result;
    }

    /// <summary>Whether the evidence proves an answer of the formula.</summary>
    public static CheckResult Check(this Run run, Formula formula, Evidence evidence, string? file = null) =>
        run.Test(new HasAnswer(formula), evidence, file);

    /// <summary>For evidence that the job was given, and is to build on.</summary>
    /// <exception cref="GivenEvidenceException">It is not valid.</exception>
    public static ValidEvidence Accept(this Run run, Formula formula, Evidence evidence) =>
        ValidEvidence.Of(formula, evidence, run.Check(formula, evidence));

    /// <summary>For evidence that the job has made. Returns what was verified, in words.</summary>
    /// <exception cref="OwnEvidenceException">It does not prove the claim.</exception>
    public static string Confirm(this Run run, Claim claim, Evidence evidence, string? file = null) =>
        run.Test(claim, evidence, file) is var result && result.Validity == Validity.Valid
            ? result.Message
            : throw new OwnEvidenceException($"the check failed: {result.Message}");
}
