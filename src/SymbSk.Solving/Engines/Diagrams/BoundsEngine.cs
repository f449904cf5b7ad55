using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>Propagation on whole functions of a DQBF (<see cref="BoundPropagation"/>). It leaves the race if a guess fails.</summary>
internal sealed class BoundsEngine : IEngine
{
    public string Name => "bounds";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Bdd;

    public bool Accepts(View view, Tuning tuning) => view.Prefix.HasDependencySets
        && view.Prefix.Existentials.Select(view.Prefix.Dependencies).Distinct().Count() <= tuning[Tunables.BoundedSets];

    public Verdict? Solve(View view, Turn turn) => new BoundPropagation(view.Formula.Circuit, turn).Solve();
}
