namespace SymbSk.Solving;

/// <summary>What an engine found. The strategy is worked out only if it is asked for, and only for the winning engine.</summary>
/// <param name="Answer">True or false.</param>
/// <param name="Extract">Gives the winner's closed strategy for the formula that the engine was given.</param>
internal sealed record Verdict(Answer Answer, Func<Budget, Strategy> Extract)
{
    /// <summary>Gives a proof, if the engine ran on the formula as read and was asked for one.</summary>
    public Func<Budget, Evidence>? Prove { get; init; }

    /// <summary>From an expansion engine, for a false formula: plays of the universals whose instances are jointly unsatisfiable.</summary>
    public Func<List<Literal[]>>? Plays { get; init; }

    public Verdict Then(Func<Strategy, Strategy> lift) => this with { Extract = budget => lift(Extract(budget)), Plays = null };

    /// <summary>The verdict on a recovered circuit, as one on the clauses that it came from.</summary>
    public Verdict Through(GateRecovery gates) => Then(gates.Lift) with
    {
        Plays = Plays is null ? null : () =>
            Plays().ConvertAll(play => Array.ConvertAll(play, literal => gates.Source(literal.Variable).Is(!literal.IsNegative))),
    };
}
