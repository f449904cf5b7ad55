namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>How far the rules may go. The engine raises this each time they run dry.</summary>
/// <param name="Growth">The weight that one elimination or split may add.</param>
/// <param name="MaxLength">The most literals in a resolvent.</param>
/// <param name="MaxMergedSet">The most nodes in a union of index sets; beyond it equal clauses stay apart.</param>
/// <param name="IsPartial">
/// Whether rules also act on part of a clause's scenarios. That carves index sets, which serves elimination but makes
/// a worse formula for the other engines.
/// </param>
internal sealed record Effort(long Growth, int MaxLength, int MaxMergedSet, bool IsPartial)
{
    public static Effort Careful(int growth, Tuning tuning) =>
        new(growth, tuning[Tunables.CarefulLength], tuning[Tunables.CarefulSetNodes], IsPartial: false);

    public static Effort Complete(long growth, Tuning tuning) => new(
        growth,
        (int)Math.Min(tuning[Tunables.CarefulLength] + growth, int.MaxValue),
        (int)Math.Min(tuning[Tunables.CompleteSetNodes] + (64 * growth), int.MaxValue),
        IsPartial: true);
}
