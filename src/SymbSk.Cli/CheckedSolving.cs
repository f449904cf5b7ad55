using SymbSk.Checking;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Cli;

/// <summary>Solving for the commands that build on an answer, and so must not go on from an unchecked one.</summary>
internal static class CheckedSolving
{
    /// <summary>The options that the command line gives to every run of the engines.</summary>
    public static SolveOptions SolveOptions(this Session session) =>
        new() { Threads = session.Options.Threads, Tuning = session.Options.Tuning };

    /// <summary>Checks evidence as a phase of its own, which is named after the file if it has one.</summary>
    public static CheckResult Check(
        this Session session, Formula formula, Evidence evidence, string? file = null, Calculus allowed = Calculus.LquPlus) =>
        session.Measure(Phase.Checking, file, budget => Checker.Check(formula, evidence, budget, allowed));

    /// <summary>The winner's strategy, swept and verified.</summary>
    public static CircuitCertificate Certify(this Session session, Formula formula)
    {
        var certificate = session.Swept(session.Decide(formula, ProofKind.None));
        Verifier.Require(session, formula, certificate, certificate.Answer);
        return certificate;
    }

    /// <summary>The winner's strategy, verified and not swept: for play, where its size matters less than the wait.</summary>
    public static CircuitCertificate CertifyAsFound(this Session session, Formula formula)
    {
        var decision = session.Decide(formula, ProofKind.None);
        var certificate = decision.HasFunctions
            ? decision.Certificate
            : throw new UsageException(decision.WhyNo(EvidenceKind.Certificate)!);
        Verifier.Require(session, formula, certificate, decision.Answer);
        return certificate;
    }

    /// <summary>Valid evidence as something to query.</summary>
    public static Certificate Playable(this Session session, Formula? formula, Evidence evidence) =>
        formula is not null && evidence is InferenceLog log
            ? session.TryRebuild(formula, log) ?? session.SolveInstead(formula)
            : session.Measure(Phase.Building, "the certificate", budget => Solver.Playable(formula, evidence, budget));

    /// <summary>
    /// The backward steps rely on the order in which the symbolic engine works, such as splitting inner universals first.
    /// A valid log from elsewhere need not keep to it, and then only solving gives a strategy.
    /// </summary>
    public static Certificate? TryRebuild(this Session session, Formula formula, InferenceLog log)
    {
        try
        {
            var certificate = session.Measure(Phase.Building, "the certificate", budget => Solver.Certify(formula, log, budget));
            var screening = new CappedBudget(session.Options.Tuning[Tunables.ScreeningWork], session.Token);
            if (Checker.Check(formula, certificate, screening).Validity != Validity.Invalid)
            {
                return certificate;
            }
        }
        catch (Exception exception) when (exception is InvalidOperationException or IndexOutOfRangeException)
        {
            // These are how the backward steps meet an order that they do not expect.
        }

        return null;
    }

    public static Certificate SolveInstead(this Session session, Formula formula)
    {
        session.Remark("warning", "the log is valid, but no strategy follows from its steps in this order; solving the formula instead");
        return session.Certify(formula);
    }

    public static Decision Decide(this Session session, Formula formula, ProofKind proof) =>
        Decision.Reach(formula, session.SolveOptions() with { Proof = proof }, session.Channel, session.Token);

    public static CircuitCertificate Swept(this Session session, Decision decision)
    {
        var certificate = decision.Certificate;
        return session.Measure(
            Phase.Rewriting, "the certificate", budget => Sweeper.Sweep(certificate, budget, budget[Tunables.SweepingWork]));
    }
}
