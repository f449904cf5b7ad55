using SymbSk.Bdd;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Proofs;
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
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        Validate(formula, options);
        using var limits = new Limits(options.Timeout, options.MemoryLimit, cancellation);
        try
        {
            return Run(formula, options, limits.Token);
        }
        catch (Exception exception) when (exception is OperationCanceledException or OutOfMemoryException or BddLimitException)
        {
            var reason = exception is OperationCanceledException ? limits.Reason : Limits.MemoryReason;
            return new SolveResult(Answer.Unknown) { Reason = reason };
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
                throw new UsageException("the log was made for another formula"),
            InferenceLog { Answer: not Answer.Unknown } log => Rebuild(formula, log, new Budget(cancellation)),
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

    private static CircuitCertificate Rebuild(Formula formula, InferenceLog log, Budget budget) =>
        DeepStack.Run(() => CircuitCertificate.Of(formula, Reconstructor.Run(formula, log, budget)));

    /// <summary>Refuses what cannot work, before any solving.</summary>
    private static void Validate(Formula formula, SolveOptions options)
    {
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

    private static Finish RunRace(Formula formula, SolveOptions options, bool forStrategy, CancellationToken token)
    {
        using var scheduler =
            new Scheduler<Finish>(options.Threads, token) { OnTurn = options.Progress is { } progress ? progress.Report : null };
        new Race(formula, options, forStrategy, scheduler).Enter();

        // Every race holds a complete engine, which leaves only for lack of memory.
        return scheduler.Run() ?? throw new InsufficientMemoryException();
    }

    private static SolveResult Run(Formula formula, SolveOptions options, CancellationToken token)
    {
        var finish = RunRace(formula, options, options.Certificate || options.Log || options.Proof == ProofKind.Qrat, token);
        var (answer, budget) = (finish.Verdict.Answer, new Budget(token));
        var hasFunctions = answer == Answer.True || !formula.Prefix.HasDependencySets;
        var needsFunctions = hasFunctions && (options.Certificate || (options.Proof == ProofKind.Qrat && answer == Answer.True));
        options.Progress?.Report("building the evidence");
        var log = finish.Log ?? new InferenceLog(options.Log ? InferenceLog.FingerprintOf(formula.Cnf) : 0, []);
        log.Truncate(finish.LogLength);
        log.Ending = needsFunctions || (options.Log && (hasFunctions || finish.Log is not null))
            ? DeepStack.Run(() => finish.Verdict.Extract(budget))
            : new Strategy(answer);
        var certificate = needsFunctions ? Rebuild(formula, log, budget) : null;
        return new SolveResult(answer)
        {
            DecidedBy = finish.Engine,
            Log = options.Log ? log : null,
            Certificate = options.Certificate ? certificate : null,
            FirstMove = FirstMove(formula, certificate),
            Proof = (options.Proof, answer) switch
            {
                (ProofKind.Resolution, _) => finish.Verdict.Prove!(budget),
                (ProofKind.Qrat, Answer.True) => new RatSatisfaction(formula, budget).Write(certificate!),
                (ProofKind.Qrat or ProofKind.Dqrat, Answer.False) => Refute(formula, options, finish.Verdict, budget),
                _ => null,
            },
        };
    }

    /// <summary>
    /// A clausal refutation needs the plays of an expansion of the formula as read. If another engine won, they are found
    /// now.
    /// </summary>
    private static RatProof Refute(Formula formula, SolveOptions options, Verdict verdict, Budget budget)
    {
        var plays = verdict.Plays
            ?? RunRace(formula, options with { Engine = Engine.Expansion, Simplify = false }, false, budget.Token).Verdict.Plays!;
        ExpansionRefutation refutation = options.Proof == ProofKind.Dqrat
            ? new DqratRefutation(formula, budget)
            : new QratRefutation(formula, budget);
        return refutation.Write(plays());
    }

    private static Dictionary<string, bool>? FirstMove(Formula formula, CircuitCertificate? certificate)
    {
        var level = formula.Prefix.OutermostLevel;
        return certificate?.Answer != Answers.ForLevel(level)
            ? null
            : formula.OutermostBlock.Zip(certificate.Functions).ToDictionary(pair => pair.First, pair => pair.Second == Signal.True);
    }
}
