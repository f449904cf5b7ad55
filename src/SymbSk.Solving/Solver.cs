using SymbSk.Bdd;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving;

/// <summary>Decides formulas. Calls share no state, so any number may run on separate threads.</summary>
public static class Solver
{
    /// <summary>Solves a formula. A limit or a cancellation gives the answer unknown, not an exception.</summary>
    public static SolveResult Solve(Formula formula, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        using var limits = new Limits(options.Timeout, options.MemoryLimit, cancellation);
        try
        {
            return Run(formula, options, limits.Token);
        }
        catch (Exception exception) when (exception is OperationCanceledException or OutOfMemoryException or BddLimitException)
        {
            return new SolveResult(Answer.Unknown) { Reason = exception is OperationCanceledException ? limits.Reason : Limits.MemoryReason };
        }
    }

    /// <summary>Builds the certificate from an inference log, without solving anything again.</summary>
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
            InferenceLog log when log.Fingerprint != InferenceLog.FingerprintOf(formula.Cnf) => throw new UsageException("the log was made for another formula"),
            InferenceLog { Answer: not Answer.Unknown } log => Rebuild(formula, log, new Budget(cancellation)),
            _ => throw new UsageException("the evidence ends without an answer"),
        };
    }

    private static CircuitCertificate Rebuild(Formula formula, InferenceLog log, Budget budget) =>
        DeepStack.Run(() => CircuitCertificate.Of(formula, Reconstructor.Run(formula, log, budget)));

    private static SolveResult Run(Formula formula, SolveOptions options, CancellationToken token)
    {
        var forStrategy = options.Certificate || options.Log;
        using var scheduler = new Scheduler<Finish>(options.Threads, token) { OnTurn = options.Progress is { } progress ? progress.Report : null };
        new Race(formula, options, forStrategy, scheduler).Enter();
        if (scheduler.Run() is not { } finish)
        {
            return new SolveResult(Answer.Unknown) { Reason = scheduler.RanOutOfMemory ? Limits.MemoryReason : "every engine gave up" };
        }

        var result = new SolveResult(finish.Verdict.Answer) { DecidedBy = finish.Engine };
        if (!forStrategy)
        {
            return result;
        }

        options.Progress?.Report("building the strategy");
        var budget = new Budget(token);
        var hasFunctions = result.Answer == Answer.True || !formula.Prefix.HasDependencySets;
        var log = finish.Log ?? new InferenceLog(options.Log ? InferenceLog.FingerprintOf(formula.Cnf) : 0, []);
        log.Truncate(finish.LogLength);
        log.Ending = hasFunctions ? DeepStack.Run(() => finish.Verdict.Extract(budget)) : new Strategy(result.Answer);
        var certificate = options.Certificate && hasFunctions ? Rebuild(formula, log, budget) : null;
        return result with { Log = options.Log ? log : null, Certificate = certificate, FirstMove = FirstMove(formula, certificate) };
    }

    private static Dictionary<string, bool>? FirstMove(Formula formula, CircuitCertificate? certificate)
    {
        var level = formula.Prefix.OutermostLevel;
        return certificate?.Answer != Answers.ForLevel(level)
            ? null
            : formula.OutermostBlock.Zip(certificate.Functions).ToDictionary(pair => pair.First, pair => pair.Second == Signal.True);
    }
}
