namespace SymbSk.Solving.Reconstruction;

/// <summary>The winner's strategy from any valid evidence, without solving anything again.</summary>
internal static class Strategies
{
    /// <exception cref="StepOrderException">A log has its steps in an order that the backward steps cannot undo.</exception>
    public static Certificate From(
        Formula formula, Evidence evidence, Budget budget, Optimizations optimizations = Optimizations.All)
    {
        if (evidence.Answer == Answer.False && formula.Prefix.HasDependencySets)
        {
            throw new UsageException("a false DQBF need not have Herbrand functions; its evidence is a proof (--proof OUT.skref)");
        }

        return evidence switch
        {
            Certificate certificate => certificate,
            QProof proof => ProofStrategies.Extract(formula, proof, optimizations, budget),
            InferenceLog log when log.Fingerprint != Fingerprints.Of(formula.Cnf) =>
                From(formula.WithUnusedBindings ?? throw new UsageException("the log was made for another formula"), log, budget),
            InferenceLog log => Reconstructor.Certify(formula, log, budget),
            _ => throw new UsageException("functions are built from a finished log or a resolution proof, and this is neither"),
        };
    }
}
