using SymbSk.Solving.Reporting;

namespace SymbSk.Cli;

/// <summary>
/// Puts a run's events into words: what the status line says now, and the lines of <c>-v</c>. Turns are too many for a
/// log, so they show in summaries, whose intervals double up to a minute.
/// </summary>
internal sealed class Narrator
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    private readonly HashSet<string> entered = [];
    private TimeSpan summaryAt = TimeSpan.FromSeconds(1);
    private PhaseBegan? phase;

    /// <summary>What is going on, or null before the first phase.</summary>
    public string? Activity { get; private set; }

    /// <summary>The line for this event, if it deserves one.</summary>
    public string? Hear(SolveEvent happening)
    {
        var isRepeat = happening is PhaseBegan && $"{happening}" == $"{phase}";
        phase = happening as PhaseBegan ?? phase;
        Activity = happening switch { PhaseBegan => $"{phase}", TurnBegan turn => turn.Engine, _ => Activity };
        var text = happening switch
        {
            PhaseBegan when !isRepeat => $"{phase}",
            ViewMade view => $"view {view}",
            TurnBegan turn when entered.Add(turn.Engine) => $"{turn.Engine} starts",
            TurnEnded { Reason: TurnEnd.Exhausted } turn => $"{turn.Engine} leaves the race, out of memory or stack",
            AnswerFound found => $"{found.Engine} answers {found.Answer.Word()}",
            _ => null,
        };
        return text is null ? null : Line(happening.Time, text);
    }

    /// <summary>A line on the phase, the memory and the engines that are still in the race, if one is due.</summary>
    public string? Summary(TimeSpan now, Func<Accounts> read)
    {
        if (now < summaryAt || phase is null)
        {
            return null;
        }

        summaryAt = now + (now < LongestSilence ? now : LongestSilence);
        var engines = read().Engines.Where(engine => engine.Account.End is null or TurnEnd.Paused)
            .Select(engine => $", {engine.Name} {engine.Account.Time.TotalSeconds:F1} s");
        return Line(now, $"still {phase}: {Environment.WorkingSet >> 20} MB{string.Concat(engines)}");
    }

    private static string Line(TimeSpan time, string text) => $"c {time.TotalSeconds,7:F2} s  {text.ReplaceLineEndings(" ")}";
}
