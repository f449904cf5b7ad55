namespace SymbSk.Solving.Engines;

/// <summary>
/// The progress of an engine that plays a formula block by block. It learns about the innermost blocks first, and has the answer
/// when it has learned enough about the outermost. So it is as far as the outermost block that it has ever corrected.
/// </summary>
/// <remarks>
/// In the first two blocks any correction may be the last, so there is no telling how far it is. But moves that are running out get
/// hard to find. An engine that finds move after move with hardly a conflict is only listing them, and gets nowhere.
/// </remarks>
internal sealed class Frontier(Prefix prefix, Turn turn)
{
    private int outermost = prefix.Blocks.Length;
    private long corrections;

    /// <summary>Notes that a move of this level was found to lose.</summary>
    /// <param name="level">The block's.</param>
    /// <param name="conflicts">Those that its solver has had in all.</param>
    public void Corrected(int level, long conflicts)
    {
        if (level > outermost)
        {
            return;
        }

        corrections = level < outermost ? 1 : corrections + 1;
        outermost = level;
        var (ahead, all) = (level - prefix.OutermostLevel, prefix.Blocks.Length - prefix.OutermostLevel);
        if (ahead >= 2)
        {
            turn.Report(1 - ((double)ahead / all));
        }
        else
        {
            var isListing = corrections > turn.Budget[Tunables.ListedMoves]
                && conflicts < corrections * turn.Budget[Tunables.ConflictsPerMove];
            turn.Report(isListing ? 0 : null);
        }
    }
}
