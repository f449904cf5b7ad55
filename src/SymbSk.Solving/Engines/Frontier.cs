namespace SymbSk.Solving.Engines;

/// <summary>
/// The progress of an engine that plays a formula block by block. It learns about the innermost blocks first, and has the answer
/// when it has learned enough about the outermost. So it is as far as the outermost block that it has ever corrected.
/// </summary>
internal sealed class Frontier(Prefix prefix, Turn turn)
{
    private int outermost = prefix.Blocks.Length;

    /// <summary>Notes that a move of this level was found to lose.</summary>
    public void Corrected(int level)
    {
        if (level >= outermost)
        {
            return;
        }

        // In the first two blocks any correction may be the last, so there is no telling how far it is.
        outermost = level;
        var (ahead, all) = (level - prefix.OutermostLevel, prefix.Blocks.Length - prefix.OutermostLevel);
        turn.Report(ahead < 2 ? null : 1 - ((double)ahead / all));
    }
}
