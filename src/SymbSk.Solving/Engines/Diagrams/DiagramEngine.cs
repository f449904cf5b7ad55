using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>Quantifier elimination on BDDs (<see cref="QuantifierElimination"/>). Its strategies are read off the buckets.</summary>
internal sealed class DiagramEngine : IEngine
{
    /// <summary>Whether the gates that outer blocks fix get names, so that inner blocks are solved in terms of those.</summary>
    public bool IsLayered { get; init; }

    public string Name => IsLayered ? "layers" : "bdd";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Bdd;

    public bool MaySplit => true;

    public bool Accepts(View view, Tuning tuning) => !IsLayered || !view.Prefix.HasDependencySets;

    public ViewKind Offers => IsLayered ? ViewKind.Eliminated : ViewKind.None;

    public Verdict? Solve(View view, Turn turn)
    {
        // What is left of a half says nothing about the whole.
        var offers = IsLayered && view is not HalfView && turn.IsWanted(ViewKind.Eliminated);
        return new QuantifierElimination(view.Formula.Circuit, IsLayered, turn) { Source = offers ? view : null }.Solve();
    }
}
