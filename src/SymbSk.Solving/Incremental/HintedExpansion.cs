using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Rewriting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Incremental;

/// <summary>
/// Turns the kept engine's answer into a strategy. That engine keeps no proof, but it knows the plays that beat the loser,
/// and expansion that begins with those mostly needs one SAT call. They are only hints, so wrong ones would do no harm.
/// </summary>
/// <param name="winner">The answer.</param>
/// <param name="plays">The winner's variables that are true in each, as the assertion stack numbers them.</param>
internal sealed class HintedExpansion(Answer winner, IEnumerable<IEnumerable<Variable>> plays) : IEngine
{
    public string Name => "hinted expansion";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Expansion;

    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) => true;

    public Verdict? Solve(View view, Turn turn)
    {
        var gates = new GatesView(view, turn.Budget);
        var inputs = view.Formula.SourcesOf(view.Formula.RecoveredGates()).Index()
            .ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        HashSet<Variable>[] hints = [.. plays.Select(play => play.Where(inputs.ContainsKey).Select(source => inputs[source]).ToHashSet())];
        return gates.Lift(new RecursiveExpansion(gates.Formula.Circuit, turn) { Hints = (winner, hints) }.Solve());
    }
}
