using SymbSk.Solving;

namespace SymbSk.Cli;

/// <summary>Solving for the commands that build on an answer, and so must not go on from an unchecked one.</summary>
internal static class CheckedSolving
{
    /// <summary>About a second, since these certificates are kept and used, not just checked.</summary>
    private const long SweepingWork = 50_000_000;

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

    public static Decision Decide(this Session session, Formula formula, ProofKind proof) =>
        Decision.Reach(formula, new SolveOptions { Proof = proof, Threads = DefaultThreads, Progress = session }, null, session.Token);

    public static CircuitCertificate Swept(this Session session, Decision decision)
    {
        var certificate = decision.Certificate;
        session.Phase = "sweeping";
        return Sweeper.Sweep(certificate, new Budget(session.Token), SweepingWork);
    }
}
