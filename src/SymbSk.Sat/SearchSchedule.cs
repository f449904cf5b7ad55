namespace SymbSk.Sat;

/// <summary>When to restart, reduce, rephase, eliminate and change mode. It counts conflicts and ticks, never time.</summary>
internal sealed class SearchSchedule(SatSettings settings)
{
    private const long SmallestRound = 5000;

    private readonly double restartRatio = (100 + settings.RestartMargin) / 100.0;
    private double fastGlue;
    private double slowGlue;
    private long lastRestart;
    private long stableRestarts;
    private long reductions;
    private long reduceAt = settings.FirstReduction;
    private long rephaseAt = settings.RephasingStep;
    private long modeChanges;
    private long modeTicks;
    private long changeModeAt;
    private long eliminatedAt;
    private long eliminationPause;

    public long Conflicts { get; private set; }

    public long Rephasings { get; private set; }

    /// <summary>The term of Luby's sequence 1 1 2 1 1 2 4 ... at an index from 0.</summary>
    public static long Luby(long index)
    {
        for (index++; !long.IsPow2(index + 1);)
        {
            index -= (1L << (int)long.Log2(index)) - 1;
        }

        return (index + 1) / 2;
    }

    public void Learned(int glue)
    {
        Conflicts++;
        fastGlue += (glue - fastGlue) / Math.Min(Conflicts, 32);
        slowGlue += (glue - slowGlue) / Math.Min(Conflicts, 16384);
    }

    public bool TakeRestart(bool stable)
    {
        var since = Conflicts - lastRestart;
        if (since < 4 || (stable ? since < settings.StableRestarts * Luby(stableRestarts) : fastGlue < restartRatio * slowGlue))
        {
            return false;
        }

        stableRestarts += stable ? 1 : 0;
        lastRestart = Conflicts;
        return true;
    }

    public bool TakeReduction()
    {
        if (Conflicts < reduceAt)
        {
            return false;
        }

        reduceAt = Conflicts + (long)(settings.ReductionStep * Math.Sqrt(++reductions + 8));
        return true;
    }

    /// <summary>A round reads every clause, so the search must first have cost a multiple of that.</summary>
    public bool IsEliminationDue(long ticks, long literals) =>
        ticks - eliminatedAt > eliminationPause + (settings.EliminationDelay * (literals + SmallestRound));

    public long EliminationTicks(long ticks) => SmallestRound + (2 * (ticks - eliminatedAt));

    /// <summary>A round that gained little doubles the pause before the next.</summary>
    public void Eliminated(long ticks, long cost, bool hasPaid) =>
        (eliminatedAt, eliminationPause) = (ticks, hasPaid ? 2 * cost : Math.Min(1L << 40, (2 * eliminationPause) + (8 * cost)));

    public bool TakeRephasing()
    {
        if (Conflicts < rephaseAt)
        {
            return false;
        }

        rephaseAt = Conflicts + (settings.RephasingStep * ++Rephasings);
        return true;
    }

    /// <summary>
    /// The stable mode, whose long runs reuse more of the trail, gets twice the ticks, in rounds that grow quadratically.
    /// </summary>
    public bool TakeModeChange(long ticks)
    {
        if (Conflicts < settings.FirstMode || ticks < changeModeAt)
        {
            return false;
        }

        modeTicks = modeChanges == 0 ? ticks : modeTicks;
        var round = (++modeChanges / 2) + 1;
        changeModeAt = ticks + (modeTicks * round * round * (1 + (modeChanges % 2)));
        stableRestarts = 0;
        return true;
    }
}
