using SymbSk.Solving.Refuting;

namespace SymbSk.Solving.Engines;

/// <summary>
/// What an engine found about one formula. Each piece of evidence is a recipe, which runs only after the race, only for
/// the winner, and only if it is asked for. A piece that the engine cannot give, or did not keep, is null.
/// </summary>
/// <param name="Answer">True or false. It is unknown only where a race is run for something else than the answer.</param>
internal sealed record Verdict(Answer Answer)
{
    /// <summary>The winner's functions, which read only the opponent's variables.</summary>
    public Func<Budget, Strategy>? Strategy { get; init; }

    /// <summary>For a false formula. One of a QBF may be left out, since its strategy gives one.</summary>
    public Func<Budget, Refutation>? Refutation { get; init; }

    public Func<QProof>? Resolution { get; init; }

    /// <summary>The symbolic steps from this formula on, ended by a strategy for what they leave.</summary>
    public Func<Budget, InferenceLog>? Log { get; init; }

    /// <summary>Whether the steps leave a false DQBF, so that the log has no strategy to end with.</summary>
    public bool LogStopsShort { get; init; }

    /// <summary>The same verdict, with a refutation if it has none and its strategy gives one for this formula.</summary>
    public Verdict WithRefutation(Formula formula) => Answer == Answer.False && Refutation is null && Strategy is not null
        ? this with { Refutation = budget => RefutationBuilder.FromStrategy(formula, Strategy(budget), budget) }
        : this;

    /// <summary>The verdict on another formula, with the strategy and the refutation translated. The rest does not carry over.</summary>
    /// <param name="strategy">Translates the strategy.</param>
    /// <param name="source">That other formula.</param>
    /// <param name="derive">
    /// Adds the steps by which this verdict's matrix follows from the other, and returns what each of its variables is there. Without
    /// it the refutation is lost.
    /// </param>
    public Verdict Translated(Func<Strategy, Strategy> strategy, Formula source, Func<RefutationBuilder, Func<Variable, Signal>>? derive)
    {
        Refutation Refute(Budget budget)
        {
            var builder = new RefutationBuilder(source, budget);
            return builder.Finish(Refutation!(budget), derive!(builder));
        }

        return new Verdict(Answer)
        {
            Strategy = Strategy is null ? null : budget => strategy(Strategy(budget)),
            Refutation = Refutation is null || derive is null ? null : Refute,
        };
    }
}
