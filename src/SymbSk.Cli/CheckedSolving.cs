using SymbSk.Checking;
using SymbSk.Solving;

namespace SymbSk.Cli;

/// <summary>Solving for the commands that build on an answer, and so must not go on from an unchecked one.</summary>
internal static class CheckedSolving
{
    /// <summary>About a second, since these certificates are kept and used, not just checked.</summary>
    private const long SweepingWork = 50_000_000;

    public static int DefaultThreads => Math.Min(Environment.ProcessorCount, 8);

    public static Certificate Certify(this Session session, Formula formula) => session.SolveChecked(formula, ProofKind.None).Certificate!;

    public static SolveResult SolveChecked(this Session session, Formula formula, ProofKind proof)
    {
        var result = Solver.Solve(formula, new SolveOptions { Proof = proof, Threads = DefaultThreads, Progress = session }, session.Token);
        if (result.Certificate is { } certificate)
        {
            session.Phase = "sweeping";
            result = result with { Certificate = Sweeper.Sweep(certificate.ToCircuit(), new Budget(session.Token), SweepingWork) };
        }

        session.Phase = "checking";
        var outcome = (result.Proof ?? result.Certificate) is { } evidence ? Checker.Check(formula, evidence, session.Token) : null;
        session.ThrowIfStopped();
        return outcome?.Validity switch
        {
            Validity.Valid => result,
            Validity.Invalid => throw new InvalidOperationException($"the check failed: {outcome.Message}"),
            _ => throw new InsufficientMemoryException(),
        };
    }
}
