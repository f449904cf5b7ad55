namespace SymbSk.Solving.Symbolic;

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
    /// <summary>The most growth that still leaves a better formula for the other engines.</summary>
    public const int CarefulGrowth = 16;

    public static Effort Careful(int growth) => new(growth, 24, 96, false);

    public static Effort Complete(long growth) =>
        new(growth, (int)Math.Min(24 + growth, int.MaxValue), (int)Math.Min(1024 + (64 * growth), int.MaxValue), true);
}
