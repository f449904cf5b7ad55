using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Reporting;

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
        var (channel, known) = (new Channel(), Answer.Unknown);
        channel.Listen(happening => known = (happening as AnswerFound)?.Answer ?? known);
        channel.Listen(options.OnEvent);
        channel.Listen(happening => ReportInWords(happening, options.Progress));
        try
        {
            var decision = Decision.Reach(formula, options, channel, limits.Token);
            options.Progress?.Report("building the evidence");
            return Collect(decision, options, limits);
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, limits.Reason) is { } reason)
        {
            var asked = known == Answer.Unknown ? [] : Requested(options);
            var outcomes = Array.ConvertAll(asked, kind => new EvidenceOutcome(kind) { Reason = reason, IsCutShort = true });
            return new SolveResult(Answer.Unknown) { KnownAnswer = known, Reason = reason, Outcomes = Shared(outcomes) };
        }
    }

    /// <summary>Builds the certificate from a valid inference log or resolution proof, without solving anything again.</summary>
    /// <exception cref="NotSupportedException">The evidence is for another formula, or no functions follow from it.</exception>
    public static Certificate Certify(Formula formula, Evidence evidence, CancellationToken cancellation = default) =>
        Certify(formula, evidence, new Budget(cancellation));

    internal static Certificate Certify(Formula formula, Evidence evidence, Budget budget)
    {
        if (evidence.Answer == Answer.False && formula.Prefix.HasDependencySets)
        {
            throw new UsageException("a false DQBF need not have Herbrand functions; its evidence is a proof (--proof OUT.dqrat)");
        }

        return evidence switch
        {
            Certificate certificate => certificate,
            QProof proof => ProofStrategies.Extract(formula, proof, Optimizations.All, budget),
            InferenceLog log when log.Fingerprint != Fingerprints.Of(formula.Cnf) =>
                Certify(formula.WithUnusedBindings ?? throw new UsageException("the log was made for another formula"), log, budget),
            InferenceLog { Answer: not Answer.Unknown } log => Reconstructor.Certify(formula, log, budget),
            _ => throw new UsageException("functions are built from a finished log or a resolution proof, and this is neither"),
        };
    }

    /// <summary>Any evidence as something to query. A proof is played by restriction, without building functions.</summary>
    internal static Certificate Playable(Formula? formula, Evidence evidence, Budget budget) => evidence switch
    {
        Certificate certificate => certificate,
        QProof proof => ProofStrategies.Play(formula, proof, budget),
        _ => Certify(
            formula ?? throw new UsageException("this evidence can be queried only together with its formula; give it with --formula"),
            evidence,
            budget),
    };

    /// <summary>Refuses what cannot work, before any solving.</summary>
    internal static void Validate(Formula formula, SolveOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        var isDqbf = formula.Prefix.HasDependencySets;
        var reason = options switch
        {
            { Engine: Engine.Search or Engine.Abstraction or Engine.Positions } when isDqbf =>
                "search, abstraction and positions need a linear prefix; a DQBF takes the engines auto, symbolic, expansion and bdd",
            { Proof: ProofKind.Resolution } when isDqbf => "Q-resolution cannot refute every DQBF; ask for a .dqrat proof",
            { Proof: ProofKind.Qrat } when isDqbf => "QRAT has no dependency sets; ask for a .dqrat proof",
            { Proof: ProofKind.Resolution, Engine: not (Engine.Auto or Engine.Search) } => "only the search engine gives resolution proofs",
            { Proof: ProofKind.Dqrat, Engine: not (Engine.Auto or Engine.Expansion or Engine.Bdd) } =>
                "only the engines expansion and bdd give DQRAT refutations",
            _ => null,
        };
        if (reason is not null)
        {
            throw new UsageException(reason);
        }
    }

    private static void ReportInWords(SolveEvent happening, IProgress<string>? progress)
    {
        if (happening is TurnBegan turn)
        {
            progress?.Report(turn.Engine);
        }
    }

    private static EvidenceKind[] Requested(SolveOptions options) => Array.FindAll(Enum.GetValues<EvidenceKind>(), kind => kind switch
    {
        EvidenceKind.Log => options.Log,
        EvidenceKind.Certificate => options.Certificate,
        _ => options.Proof != ProofKind.None,
    });

    /// <summary>Results are records, and those without evidence must compare equal.</summary>
    private static EvidenceOutcome[] Shared(EvidenceOutcome[] outcomes) => outcomes.Length == 0 ? [] : outcomes;

    private static SolveResult Collect(Decision decision, SolveOptions options, Limits limits)
    {
        var outcomes = Shared(Array.ConvertAll(Requested(options), kind => decision.Attempt(kind, limits)));
        if (Array.Find(outcomes, outcome => outcome.IsCutShort) is { } lost)
        {
            return new SolveResult(Answer.Unknown) { KnownAnswer = decision.Answer, Reason = lost.Reason, Outcomes = outcomes };
        }

        Evidence? Piece(EvidenceKind kind) => Array.Find(outcomes, outcome => outcome.Kind == kind)?.Evidence;
        var hasCertificate = options.Certificate || (options.Proof == ProofKind.Qrat && decision.Answer == Answer.True);
        return new SolveResult(decision.Answer)
        {
            KnownAnswer = decision.Answer,
            Outcomes = outcomes,
            Log = Piece(EvidenceKind.Log),
            Certificate = (Certificate?)Piece(EvidenceKind.Certificate),
            Proof = Piece(EvidenceKind.Proof),
            FirstMove = hasCertificate && decision.HasFirstMove ? decision.FirstMove : null,
        };
    }
}
