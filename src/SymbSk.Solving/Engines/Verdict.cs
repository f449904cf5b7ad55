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

    /// <summary>
    /// The proof by expansion of a false formula: plays of the universals whose instances are jointly unsatisfiable. A
    /// universal that no play names is false in all. The recipe gives null if there would be too many.
    /// </summary>
    public Func<Budget, List<Literal[]>?>? Plays { get; init; }

    public Func<QProof>? Resolution { get; init; }

    /// <summary>The symbolic steps from this formula on, ended by a strategy for what they leave.</summary>
    public Func<Budget, InferenceLog>? Log { get; init; }

    /// <summary>Whether the steps leave a false DQBF, so that the log has no strategy to end with.</summary>
    public bool LogStopsShort { get; init; }

    /// <summary>The verdict on another formula, with the strategy and the plays translated. The rest does not carry over.</summary>
    public Verdict Translated(Func<Strategy, Strategy> strategy, Func<List<Literal[]>, Budget, List<Literal[]>?> plays) => new(Answer)
    {
        Strategy = Strategy is null ? null : budget => strategy(Strategy(budget)),
        Plays = Plays is null ? null : budget => Plays(budget) is { } own ? plays(own, budget) : null,
    };

    /// <summary>The same where each variable stands for one other.</summary>
    public Verdict Translated(Func<Strategy, Strategy> strategy, Func<Variable, Variable> source) => Translated(
        strategy,
        (plays, _) => plays.ConvertAll(play => Array.ConvertAll(play, literal => source(literal.Variable).Is(!literal.IsNegative))));
}
