using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Preparing;

/// <summary>Simplification dissolves gates, so the engines that feed on them also get the gates of the formula as read.</summary>
internal sealed class GateReader : IEngine
{
    public string Name => "reading gates";

    public Yields Gives => Yields.Nothing;

    public ViewKind Offers => ViewKind.Gates | ViewKind.BothSides;

    public bool Accepts(View view, Tuning tuning) => true;

    public Verdict? Solve(View view, Turn turn)
    {
        var gates = new GatesView(view);
        var defined = view.Prefix.VariableCount - gates.Prefix.VariableCount;
        var hasGates = view.Formula.IsCircuit || defined > view.Prefix.Existentials.Count() / turn.Budget[Tunables.GatedShare];

        // Without simplification this is the only circuit that they get.
        if (hasGates || !turn.Options.Simplify)
        {
            turn.Offer(gates);
        }

        if (hasGates)
        {
            turn.Offer(View.BothSides(view));
        }

        return null;
    }
}
