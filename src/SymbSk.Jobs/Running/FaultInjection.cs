namespace SymbSk.Jobs;

/// <summary>
/// Lets a test make a job meet trouble at a chosen point, through any front end and without a clock. The fault is
/// <see cref="WrongStrategy"/>, or how the text of an event ends, such as "building the proof". The time runs out at that event.
/// </summary>
internal static class FaultInjection
{
    /// <summary>Negates every function of the strategy. It applies only under a check, so nothing wrong can be delivered.</summary>
    public const string WrongStrategy = "wrong-strategy";

    public static void StopAtEvent(Run run)
    {
        if (run.Options.InjectedFault is not { } fault)
        {
            return;
        }

        run.Channel.Listen(happening =>
        {
            if ($"{happening}".EndsWith(fault, StringComparison.Ordinal))
            {
                run.Limits.Stop(Limits.TimeReason);
                run.Token.ThrowIfCancellationRequested();
            }
        });
    }

    public static CircuitCertificate BeforeCheck(Run run, CircuitCertificate strategy) => run.Options.InjectedFault == WrongStrategy
        ? new CircuitCertificate(
            strategy.Answer, strategy.Inputs, [.. strategy.Outputs], strategy.Aig, Array.ConvertAll(strategy.Functions, root => ~root))
        : strategy;

    public static QuestionEvidence BeforeCheck(Run run, QuestionEvidence evidence) => evidence switch
    {
        ConditionEvidence condition =>
            new ConditionEvidence(BeforeCheck(run, condition.Condition), condition.Cases) { Count = condition.Count },
        OptimumEvidence optimum =>
            new OptimumEvidence(optimum.Objective, optimum.Value, BeforeCheck(run, optimum.Strategy), optimum.Refutation),
        CoreEvidence core => new CoreEvidence(core.Members, core.Refutation, core.Witnesses.Select(witness => BeforeCheck(run, witness))),
        _ => evidence,
    };
}
