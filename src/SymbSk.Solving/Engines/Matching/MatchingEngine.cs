using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Matching;

/// <summary>
/// For a design with black boxes that is compared with a whole one. The boxes can mostly do what the other design does in their place,
/// which expansion would learn point by point. So this engine guesses that from the structure, and then tries the guess.
/// </summary>
internal sealed class MatchingEngine : IEngine
{
    public string Name => "matching";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) =>
        !view.Prefix.HasDependencySets && view.Prefix.Blocks.Length - view.Prefix.OutermostLevel >= 2;

    public Verdict? Solve(View view, Turn turn)
    {
        var (circuit, replier) = (view.Formula.Circuit, Answers.ForLevel(view.Prefix.OutermostLevel + 1));
        if (turn.Budget.Within(turn.Budget[Tunables.MatchingWork], capped => Matcher.Guess(circuit, replier, capped)) is not { } guess)
        {
            return null;
        }

        turn.TakeLaterShare();
        return new GuessRefinement(circuit, guess, turn).Solve();
    }
}
