using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Reconstruction;

/// <summary>The steps that a log has at this moment, as the way back from the symbolic clauses that they leave.</summary>
/// <param name="formula">What the steps start from.</param>
/// <param name="log">Null if none is kept, and then only the answer comes back.</param>
internal sealed class LoggedSteps(Formula formula, InferenceLog? log)
{
    private readonly int count = log?.Count ?? 0;

    /// <summary>Running any of the recipes cuts the later steps off the log, so only one verdict per log can be used.</summary>
    /// <param name="ending">On the symbolic clauses, or else on a residual formula of them.</param>
    /// <param name="residual">That formula.</param>
    public Verdict Undo(Verdict ending, Residual? residual = null)
    {
        if (log is null)
        {
            return new Verdict(ending.Answer);
        }

        var lifted = ending.Translated(strategy => residual?.Lift(strategy) ?? strategy, formula, builder => Derive(builder, residual));
        return lifted with
        {
            Log = budget => Ended(lifted, budget),
            LogStopsShort = ending.Strategy is null,
            Strategy = ending.Strategy is not null && formula.Prefix.HasFunctions(ending.Answer)
                ? budget => Reconstructor.Run(formula, Ended(lifted, budget), budget)
                : null,
        };
    }

    private Func<Variable, Signal> Derive(RefutationBuilder builder, Residual? residual)
    {
        var steps = new LogRefutation(Cut(), formula.Cnf.Prefix, builder);
        steps.Write();
        return residual?.Images(builder.Aig, steps.Value) ?? steps.Value;
    }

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
