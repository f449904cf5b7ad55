using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Arbiters;

/// <summary>
/// Pedant's scheme for DQBF (<see cref="HenkinExpansion"/>). A true formula gets the candidate functions, and a false one the plays
/// that beat every candidate.
/// </summary>
internal sealed class ArbiterEngine : IEngine
{
    /// <summary>Whether it first looks for the variables that their dependency sets define, and leaves if there is none.</summary>
    public bool ExtractsDefinitions { get; init; }

    public string Name => ExtractsDefinitions ? "definitions" : "arbiters";

    public Yields Gives => Yields.Answer | Yields.Strategy | Yields.Plays;

    public Engine Family => Engine.Expansion;

    public bool Accepts(View view, Tuning tuning) => view.Prefix.HasDependencySets;

    public Verdict? Solve(View view, Turn turn)
    {
        var expansion = new HenkinExpansion(view.Formula.Circuit, ExtractsDefinitions, turn.Budget);
        return ExtractsDefinitions && !expansion.HasDefinitions ? null : expansion.Solve();
    }
}
