using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Expansion;

/// <summary>
/// Counterexample-guided expansion (<see cref="RecursiveExpansion"/>). Its strategies are interpolants over the tree of
/// moves, and for a false formula the tree's paths are a proof by expansion.
/// </summary>
internal sealed class ExpansionEngine : IEngine
{
    public string Name => "expansion";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Expansion;

    public bool Accepts(View view, Tuning tuning) => !view.Prefix.HasDependencySets;

    public Verdict? Solve(View view, Turn turn) =>
        new RecursiveExpansion(view.Formula.Circuit, turn) { Exchange = new Exchange(view, turn) }.Solve();
}
