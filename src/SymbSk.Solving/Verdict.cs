namespace SymbSk.Solving;

/// <summary>What an engine found. The strategy is worked out only if it is asked for, and only for the winning engine.</summary>
/// <param name="Answer">True or false.</param>
/// <param name="Extract">Gives the winner's closed strategy for the formula that the engine was given.</param>
internal sealed record Verdict(Answer Answer, Func<Budget, Strategy> Extract)
{
    public Verdict Then(Func<Strategy, Strategy> lift) => this with { Extract = budget => lift(Extract(budget)) };
}
