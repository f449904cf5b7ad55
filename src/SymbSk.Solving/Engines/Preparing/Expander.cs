using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Preparing;

/// <summary>Opens a DQBF to the engines that need a linear prefix, if expanding it into a QBF is cheap.</summary>
internal sealed class Expander : IEngine
{
    public string Name => "expanding universals";

    public Yields Gives => Yields.Nothing;

    public ViewKind Offers => ViewKind.Expanded;

    public bool Accepts(View view, Tuning tuning) => view.Prefix.HasDependencySets;

    public Verdict? Solve(View view, Turn turn)
    {
        if (ExpandedView.Of(view, turn.Budget[Tunables.ExpansionWork], turn.Budget) is { } expanded)
        {
            turn.Offer(expanded);
        }

        return null;
    }
}
