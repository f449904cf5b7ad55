using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Arbiters;

/// <summary>
/// Pedant's scheme for DQBF (<see cref="HenkinExpansion"/>). A true formula gets the candidate functions, and a false one the plays
/// that beat every candidate.
/// </summary>
internal sealed class ArbiterEngine : IEngine
{
    public string Name => "arbiters";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Expansion;

    public bool Accepts(View view, Tuning tuning) => view.Prefix.HasDependencySets;

    public Verdict? Solve(View view, Turn turn) => new HenkinExpansion(view.Formula, turn.Budget).Solve();
}
