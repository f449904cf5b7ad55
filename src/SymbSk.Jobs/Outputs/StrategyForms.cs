using System.Text.Json.Nodes;
using SymbSk.Solving;
using SymbSk.Solving.Forests;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Jobs;

/// <summary>
/// A strategy that a job has to deliver, with what is known about it. Its circuit and its forest are each made once, and only
/// if some piece needs them.
/// </summary>
internal sealed class StrategyForms(Func<Certificate> build)
{
    private Forest? forest;

    public StrategyForms(Certificate certificate)
        : this(() => certificate)
    {
    }

    /// <summary>The strategy as it was found or read, which is mostly a circuit.</summary>
    public Certificate Original => field ??= build();

    /// <summary>The formula that it is known to win. Only with that can a forest use its freedom.</summary>
    public Formula? Formula { get; init; }

    /// <summary>Whether it comes from a file, and has not been checked.</summary>
    public bool IsClaim { get; init; }

    /// <summary>Whether it is a condition in the form of a strategy, with one function.</summary>
    public bool IsCondition { get; init; }

    /// <summary>The log that it comes from, if any.</summary>
    public Func<InferenceLog?>? Log { get; init; }

    /// <summary>The strategy that it is a part of, if it is. A check needs all the functions.</summary>
    public Certificate? Whole { get; init; }

    /// <summary>Describes the game that it plays, for a page to show. By default that is the game which its formula names.</summary>
    public Func<Certificate, JsonObject?>? Board { get; init; }

    /// <summary>
    /// Whether another piece shows its values too. All pieces of a run hold one strategy, so the forest must then agree.
    /// </summary>
    public bool IsPinned { get; set; }

    /// <summary>Whether the forest may hold other functions than the original, so that a check of that says nothing of it.</summary>
    public bool ForestDiffers { get; private set; }

    /// <summary>The gates that a formula's clauses define, or null for a circuit.</summary>
    public static RecoveredCircuit? GatesAmongClauses(Formula formula) => formula.RecoveredGates();

    public Forest Forest(Run run, CertificateOptions options) =>
        forest ??= Formula is null ? WithoutFreedom(run, options) : WithFreedom(run, options, Formula);

    /// <summary>The winner's variables that clauses define as gates.</summary>
    public HashSet<string> Gates(Answer winner) => winner == Answer.True && Formula?.RecoveredGates() is { } recovered
        ? [.. recovered.Definitions.Select(gate => Formula.Names[gate.Output.Variable])]
        : [];

    private Forest WithoutFreedom(Run run, CertificateOptions options)
    {
        // A strategy that plays from a proof has its ports in the proof's order.
        var stored = Original as Forest ?? (Certificate)Original.ToCircuit();
        var shape = options.DontCares && stored is not SymbSk.Forest { IsTotal: false }
            ? throw new UsageException("--dont-cares needs the formula that the strategy wins; give it with --formula")
            : options.Shape(stored.Inputs);
        return run.Measure(Phase.Building, "the forest", budget => ForestBuilder.Build(stored, shape, budget));
    }

    private Forest WithFreedom(Run run, CertificateOptions options, Formula formula)
    {
        var source = (IsPinned ? null : BackChained(run, options, formula)) ?? Original;
        var slack = options.DontCares ? Slack.Open : IsPinned ? Slack.Keep : Slack.Shrink;
        var shape = options.Shape(source.Inputs);
        ForestDiffers = slack != Slack.Keep;
        return run.Measure(Phase.Building, "the forest", budget => new ForestMaker(formula, shape, budget).Make(source, slack));
    }

    /// <summary>The forest straight from the log, or null where gates are the cheaper route.</summary>
    private Forest? BackChained(Run run, CertificateOptions options, Formula formula)
    {
        if (Log?.Invoke() is not { } log)
        {
            return null;
        }

        var shape = options.Shape([.. formula.Prefix.Owned(log.Answer.Opposite()).Select(variable => formula.Names[variable])]);
        return run.Measure(Phase.Building, "the forest", budget => new ForestMaker(formula, shape, budget).TryChain(log));
    }
}
