using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Preparing;

/// <summary>
/// Goes first on a very large input. The other engines take hundreds of bytes for a clause, and what makes a formula
/// that large is mostly gates that nothing constrains. Their clauses are blocked.
/// </summary>
internal sealed class Pruner : IEngine
{
    public string Name => "pruning";

    public Yields Gives => Yields.Nothing;

    public ViewKind Offers => ViewKind.AsRead;

    public bool Accepts(View view, Tuning tuning) => true;

    public Verdict? Solve(View view, Turn turn)
    {
        turn.Offer(PrunedView.WithoutBlocked(view, turn.Budget));
        return null;
    }
}
