using SymbSk.Checking;
using SymbSk.Solving;

namespace SymbSk.Cli;

/// <summary>Solving for the commands that build on an answer, and so must not go on from an unchecked one.</summary>
internal static class CheckedSolving
{
    /// <summary>About a second, since these certificates are kept and used, not just checked.</summary>
    private const long SweepingWork = 50_000_000;

    /// <summary>A fraction of a second, which is enough to find the fault in a small strategy.</summary>
    private const long ScreeningWork = 10_000_000;

    public static int DefaultThreads => Math.Min(Environment.ProcessorCount, 8);

    public static CircuitCertificate Certify(this Session session, Formula formula) =>
        session.Certify(formula, checkedLater: Answer.Unknown);

    /// <summary>The winner's strategy, verified unless it is for the answer whose strategy the caller will check itself.</summary>
    public static CircuitCertificate Certify(this Session session, Formula formula, Answer checkedLater)
    {
        var certificate = session.Swept(session.Decide(formula, ProofKind.None));
        if (certificate.Answer != checkedLater)
        {
            session.Phase = "checking";
            Verifier.Require(session, formula, certificate, certificate.Answer);
        }

        return certificate;
    }

    /// <summary>Valid evidence as something to query.</summary>
    public static Certificate Playable(this Session session, Formula? formula, Evidence evidence) =>
        formula is not null && evidence is InferenceLog log
            ? session.Rebuild(formula, log)
            : Solver.Playable(formula, evidence, session.Token);

    /// <summary>
    /// The backward steps rely on the order in which the symbolic engine works, such as splitting inner universals first.
    /// A valid log from elsewhere need not keep to it, and then only solving gives a strategy.
    /// </summary>
    public static Certificate Rebuild(this Session session, Formula formula, InferenceLog log)
    {
        try
        {
            var certificate = Solver.Certify(formula, log, session.Token);
            if (Checker.CheckWithin(ScreeningWork, formula, certificate, session.Token).Validity != Validity.Invalid)
            {
                return certificate;
            }
        }
        catch (Exception exception) when (exception is InvalidOperationException or IndexOutOfRangeException)
        {
            // These are how the backward steps meet an order that they do not expect.
        }

        session.Say("warning: the log is valid, but no strategy follows from its steps in this order; solving the formula instead");
        return session.Certify(formula);
    }

    public static Decision Decide(this Session session, Formula formula, ProofKind proof) =>
        Decision.Reach(formula, new SolveOptions { Proof = proof, Threads = DefaultThreads, Progress = session }, null, session.Token);

    public static CircuitCertificate Swept(this Session session, Decision decision)
    {
        var certificate = decision.Certificate;
        session.Phase = "sweeping";
        return Sweeper.Sweep(certificate, new Budget(session.Token), SweepingWork);
    }
}
