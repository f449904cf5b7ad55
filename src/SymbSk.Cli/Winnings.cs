using System.Text.Json;
using SymbSk.Solving.Forests;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Rewriting;

namespace SymbSk.Cli;

/// <summary>
/// A strategy that a command has to write, with what is known about it. Its circuit and its forest are each made once,
/// and only if some output needs them.
/// </summary>
internal sealed class Winnings(Func<Certificate> build)
{
    private Forest? forest;

    public Winnings(Certificate certificate)
        : this(() => certificate)
    {
    }

    /// <summary>The strategy as it was found or read, which is mostly a circuit.</summary>
    public Certificate Original => field ??= build();

    /// <summary>The formula that it is known to win. Only with that can a forest use its freedom.</summary>
    public Formula? Formula { get; init; }

    /// <summary>Whether it comes from a file, and has not been checked.</summary>
    public bool IsClaim { get; init; }

    /// <summary>The log that it comes from, if any.</summary>
    public Func<InferenceLog?>? Log { get; init; }

    /// <summary>The strategy that it is a part of, if it is.</summary>
    public Certificate? Whole { get; init; }

    /// <summary>Gives the game that a certificate plays, for a page to show.</summary>
    public Func<Certificate, Action<Utf8JsonWriter>?>? Board { get; init; }

    /// <summary>
    /// Whether another output shows its values too. All outputs of a run hold one strategy, so the forest must then agree.
    /// </summary>
    public bool IsPinned { get; init; }

    /// <summary>Whether the forest may hold other functions than the original, so that a check of that says nothing of it.</summary>
    public bool ForestDiffers { get; private set; }

    public Forest Forest(Session session, CertificateOptions options)
    {
        if (forest is not null)
        {
            return forest;
        }

        if (Formula is null)
        {
            // A strategy that plays from a proof has its ports in the proof's order.
            var stored = Original as Forest ?? (Certificate)Original.ToCircuit();
            var shape = options.DontCares && stored is not SymbSk.Forest { IsTotal: false }
                ? throw new UsageException("--dont-cares needs the formula that the strategy wins; give it with --formula")
                : options.Shape(stored.Inputs);
            return forest = session.Measure(Phase.Building, "the forest", budget => ForestBuilder.Build(stored, shape, budget));
        }

        var source = (IsPinned ? null : Chain(session, options, Formula)) ?? Original;
        var slack = options.DontCares ? Slack.Open : IsPinned ? Slack.Keep : Slack.Shrink;
        var wanted = options.Shape(source.Inputs);
        ForestDiffers = slack != Slack.Keep;
        return forest =
            session.Measure(Phase.Building, "the forest", budget => new ForestMaker(Formula, wanted, budget).Make(source, slack));
    }

    /// <summary>The winner's variables that clauses define as gates.</summary>
    public HashSet<string> Gates(Answer winner) => winner == Answer.True && Formula?.RecoveredGates() is { } recovered
        ? [.. recovered.Definitions.Select(gate => Formula.Names[gate.Output.Variable])]
        : [];

    private Forest? Chain(Session session, CertificateOptions options, Formula formula)
    {
        if (Log?.Invoke() is not { } log)
        {
            return null;
        }

        var shape = options.Shape([.. formula.Prefix.Owned(log.Answer.Opposite()).Select(variable => formula.Names[variable])]);
        return session.Measure(Phase.Building, "the forest", budget => new ForestMaker(formula, shape, budget).TryChain(log));
    }
}
