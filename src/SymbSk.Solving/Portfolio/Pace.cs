namespace SymbSk.Solving.Portfolio;

/// <summary>
/// Moves time to an engine that is getting somewhere. At the speed of the last half of its work, an engine that reports
/// its progress needs so much more work to finish. The estimate is rough, so the share follows its root: it grows if
/// that is less than nine times what the engine has done, and else it shrinks.
/// An engine that cannot tell how far it is keeps its share.
/// </summary>
internal sealed class Pace(Tuning tuning)
{
    private readonly Queue<(long Work, double Fraction)> history = new();

    /// <summary>The part of its way that the engine last reported to have behind it.</summary>
    public double? Fraction { get; set; }

    /// <summary>Its work so far if it has got no further in the last half of that, and else 0.</summary>
    public long StuckAt { get; private set; }

    /// <summary>What to multiply the share by. It is asked at the end of each turn, with the work on the present view.</summary>
    public double Factor(long work)
    {
        StuckAt = 0;
        if (Fraction is not { } fraction)
        {
            history.Clear();
            return 1;
        }

        history.Enqueue((work, fraction));
        var then = history.Peek();
        while (history.Peek().Work < work / 2)
        {
            history.Dequeue();
        }

        StuckAt = fraction <= then.Fraction && then.Work <= work / 2 ? work : 0;
        var speed = (fraction - then.Fraction) / Math.Max(1, work - then.Work);
        var (range, patience) = ((double)tuning[Tunables.PaceRange], (double)tuning[Tunables.PacePatience] / Math.Max(1, work));
        var doneOverLeft = Math.Max(0, speed) * work / Math.Max(1e-9, 1 - fraction);
        return Math.Clamp(Math.Max(3 * Math.Sqrt(doneOverLeft), Math.Min(1, patience)), 1 / range, range);
    }
}
