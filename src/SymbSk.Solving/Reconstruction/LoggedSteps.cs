using SymbSk.Solving.Engines;

namespace SymbSk.Solving.Reconstruction;

/// <summary>The steps that a log has at this moment, as the way back from the symbolic clauses that they leave.</summary>
/// <param name="formula">What the steps start from.</param>
/// <param name="log">Null if none is kept, and then only the answer comes back.</param>
internal sealed class LoggedSteps(Formula formula, InferenceLog? log)
{
    private readonly int count = log?.Count ?? 0;

    /// <summary>Running any of the recipes cuts the later steps off the log, so only one verdict per log can be used.</summary>
    public Verdict Undo(Verdict ending) => log is null ? new Verdict(ending.Answer) : new Verdict(ending.Answer)
    {
        Log = budget => Ended(ending, budget),
        LogStopsShort = ending.Strategy is null,
        Strategy = ending.Strategy is not null && formula.Prefix.HasFunctions(ending.Answer)
            ? budget => Reconstructor.Run(formula, Ended(ending, budget), budget)
            : null,
        Plays = ending.Plays is null
            ? null
            : budget => ending.Plays(budget) is { } plays ? new PlayTracer(formula.Cnf, Cut(), budget).Trace(plays) : null,
    };

    private InferenceLog Cut()
    {
        log!.Truncate(count);
        return log;
    }

    private InferenceLog Ended(Verdict ending, Budget budget)
    {
        Cut().Ending ??= ending.Strategy?.Invoke(budget) ?? new Strategy(ending.Answer);
        return log!;
    }
}
