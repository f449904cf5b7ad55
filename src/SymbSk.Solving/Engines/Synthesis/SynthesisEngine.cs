using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Boolean functional synthesis: functions that satisfy a relation wherever any values do. A 2QBF is true just if they
/// satisfy it everywhere. Outputs without a real choice are settled first, and the rest are solved in independent parts.
/// </summary>
internal sealed class SynthesisEngine : IEngine
{
    /// <summary>Set where functions are wanted whatever the answer is. It then also takes a formula without inputs or outputs.</summary>
    public RelationSearch? Relation { get; init; }

    public string Name => "synthesis";

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) =>
        view.Prefix.IsForAllExists && (Relation is not null || view.Prefix.Blocks.Length == 3);

    public Verdict? Solve(View view, Turn turn)
    {
        var settlement = new Settlement(view.Formula, turn.Budget);
        settlement.SettleByStructure();
        Relation?.OnSettled(settlement.Settled());
        settlement.SettleBySat();
        Relation?.OnSettled(settlement.Settled());
        return new PartScheduler(settlement, turn, Relation).Begin();
    }
}
