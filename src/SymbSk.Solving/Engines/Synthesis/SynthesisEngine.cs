using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Boolean functional synthesis: functions that satisfy a relation wherever any values do. A 2QBF is true just if they
/// satisfy it everywhere. Outputs without a real choice are settled first, and the rest are solved in independent parts.
/// </summary>
internal sealed class SynthesisEngine : IEngine
{
    /// <summary>Whether it also takes a formula that lacks inputs or outputs, which the other engines decide as well.</summary>
    public bool TakesOneBlock { get; init; }

    public string Name => "synthesis";

    public Yields Gives => Yields.Answer | Yields.Strategy | Yields.Plays | Yields.BestEffort;

    public bool MaySplit => false;

    public bool Accepts(View view, Tuning tuning) => view.Prefix.IsForAllExists && (TakesOneBlock || view.Prefix.Blocks.Length == 3);

    public Verdict? Solve(View view, Turn turn)
    {
        var settlement = new Settlement(view.Formula, turn.Budget);
        settlement.SettleByStructure();
        turn.Settle(settlement.Settled());
        settlement.SettleBySat();
        turn.Settle(settlement.Settled());
        return new Workshop(settlement, turn).Begin();
    }
}
