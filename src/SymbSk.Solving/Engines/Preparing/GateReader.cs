using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Rewriting.Circuits;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Preparing;

/// <summary>
/// The symbolic rules dissolve gates, so the engines that feed on them get a circuit of their own, from the formula as read. They
/// start on what its structure gives at once, while the costlier rules go on. If those leave a much smaller circuit, the engines move
/// to that. Else they are told what was found, and go on where they are.
/// </summary>
internal sealed class GateReader : IEngine
{
    public string Name => "reading gates";

    public Yields Gives => Yields.Nothing;

    public ViewKind Offers => ViewKind.Gates | ViewKind.BothSides;

    public bool Accepts(View view, Tuning tuning) => true;

    public Verdict? Solve(View view, Turn turn)
    {
        var gates = MostGates(view, turn);
        if (turn.Options.Simplify)
        {
            Simplify(view, gates, turn);
            return null;
        }

        turn.Offer(gates);
        if (HasGates(view, gates, turn))
        {
            turn.Offer(View.BothSides(view));
        }

        return null;
    }

    private static void Simplify(View view, GatesView gates, Turn turn)
    {
        var simplifier = new CircuitSimplifier(gates.Formula.Circuit, turn.Budget);
        simplifier.ReadStructure();
        var offered = SubstitutedView.Of(gates, simplifier);
        var isOffered = HasGates(view, offered, turn) && Offer(offered, turn);
        turn.TakeLaterShare();
        bool ExtractDefinitions()
        {
            var hasFound = simplifier.ExtractDefinitions(Tunables.DefinitionWork);
            if (hasFound)
            {
                simplifier.MergeEqualGates();
            }

            return hasFound;
        }

        Func<bool>[] rules =
            [simplifier.MergeEqualGates, ExtractDefinitions, simplifier.FindImpliedEqualities, simplifier.EliminateVariables];
        foreach (var rule in rules)
        {
            var earlierRounds = simplifier.Rounds.Count;
            if (!rule())
            {
                continue;
            }

            simplifier.ReadStructure();
            var smaller = SubstitutedView.Of(gates, simplifier);
            if (isOffered ? smaller.IsMuchSmallerThan(offered, turn.Budget.Tuning) : HasGates(view, smaller, turn))
            {
                isOffered = Offer(offered = smaller, turn);
            }
            else if (isOffered && offered.FactOf(simplifier.Rounds, earlierRounds) is { } fact)
            {
                turn.Findings.Add(offered, fact);
            }
        }
    }

    /// <summary>Recovery goes by the variables' numbers, which say nothing if the file's writer did not follow the circuit.</summary>
    private static GatesView MostGates(View view, Turn turn)
    {
        if (turn.Options.Simplify && GatesView.BehindGuards(view, turn.Budget) is { } guarded)
        {
            return guarded;
        }

        var gates = new GatesView(view, turn.Budget);
        if (view.Formula.RecoveredGates() is not { HasGuessed: true } || !turn.Options.Simplify)
        {
            return gates;
        }

        var other = new GatesView(new RenumberedView(view, SignalFlow.Order(view.Formula.Cnf, turn.Budget)), turn.Budget);
        return other.Prefix.VariableCount < gates.Prefix.VariableCount ? other : gates;
    }

    private static bool Offer(View gates, Turn turn) => turn.Offer(gates) | turn.Offer(View.BothSides(gates));

    private static bool HasGates(View input, View gates, Turn turn) => input.Formula.IsCircuit
        || input.Prefix.VariableCount - gates.Prefix.VariableCount > input.Prefix.Existentials.Count() / turn.Budget[Tunables.GatedShare];
}
