using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving;

/// <summary>Decides formulas. Calls share no state, so any number may run on separate threads.</summary>
public static class Solver
{
    /// <summary>Solves a formula. A limit or a cancellation gives the answer unknown, not an exception.</summary>
    /// <exception cref="NotSupportedException">The options cannot work together, or for this kind of formula.</exception>
    public static SolveResult Solve(Formula formula, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        Validate(formula, options);
        using var limits = new Limits(options.Timeout, options.MemoryLimit, cancellation);
        limits.Watch();
        var known = Answer.Unknown;
        try
        {
            var decision = Decision.Reach(formula, options, (answer, _) => known = answer, limits.Token);
            var hasCertificate = decision.HasFunctions
                && (options.Certificate || (options.Proof == ProofKind.Qrat && known == Answer.True));
            return new SolveResult(known)
            {
                KnownAnswer = known,
                Log = options.Log ? decision.Log : null,
                Certificate = hasCertificate && options.Certificate ? decision.Certificate : null,
                FirstMove = hasCertificate && decision.HasFirstMove ? decision.FirstMove : null,
                Proof = decision.HasProof ? decision.Proof : null,
            };
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, limits.Reason) is { } reason)
        {
            return new SolveResult(Answer.Unknown) { KnownAnswer = known, Reason = reason };
        }
    }

    /// <summary>Builds the certificate from a valid inference log or resolution proof, without solving anything again.</summary>
    /// <exception cref="NotSupportedException">The evidence is for another formula, or no functions follow from it.</exception>
    public static Certificate Certify(Formula formula, Evidence evidence, CancellationToken cancellation = default)
    {
        if (evidence.Answer == Answer.False && formula.Prefix.HasDependencySets)
        {
            throw new UsageException("a false DQBF need not have Herbrand functions; its evidence is a proof (--proof OUT.dqrat)");
        }

        return evidence switch
        {
            Certificate certificate => certificate,
            QProof proof => ProofStrategies.Extract(formula, proof, Optimizations.All, new Budget(cancellation)),
            InferenceLog log when log.Fingerprint != InferenceLog.FingerprintOf(formula.Cnf) =>
                Certify(formula.WithUnusedBindings ?? throw new UsageException("the log was made for another formula"), log, cancellation),
            InferenceLog { Answer: not Answer.Unknown } log => Reconstructor.Certify(formula, log, new Budget(cancellation)),
            _ => throw new UsageException("functions are built from a finished log or a resolution proof, and this is neither"),
        };
    }

    /// <summary>Any evidence as something to query. A proof is played by restriction, without building functions.</summary>
    internal static Certificate Playable(Formula? formula, Evidence evidence, CancellationToken cancellation) => evidence switch
    {
        Certificate certificate => certificate,
        QProof proof => ProofStrategies.Play(formula, proof, new Budget(cancellation)),
        _ => Certify(
            formula ?? throw new UsageException("this evidence can be queried only together with its formula; give it with --formula"),
            evidence,
            cancellation),
    };

    /// <summary>Refuses what cannot work, before any solving.</summary>
    internal static void Validate(Formula formula, SolveOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        var isDqbf = formula.Prefix.HasDependencySets;
        var reason = options switch
        {
            { Engine: Engine.Search or Engine.Abstraction } when isDqbf =>
                "search and abstraction need a linear prefix; a DQBF takes the engines auto, symbolic and expansion",
            { Proof: ProofKind.Resolution } when isDqbf => "Q-resolution cannot refute every DQBF; ask for a .dqrat proof",
            { Proof: ProofKind.Qrat } when isDqbf => "QRAT has no dependency sets; ask for a .dqrat proof",
            { Proof: ProofKind.Resolution, Engine: not (Engine.Auto or Engine.Search) } => "only the search engine gives resolution proofs",
            { Proof: ProofKind.Qrat or ProofKind.Dqrat, Engine: not (Engine.Auto or Engine.Expansion) } =>
                "only the expansion engine gives QRAT and DQRAT refutations",
            _ => null,
        };
        if (reason is not null)
        {
            throw new UsageException(reason);
        }
    }
}
