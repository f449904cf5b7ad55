using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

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
    private OutputsSettled? outputs;
    private string? doing;

    /// <summary>What is going on, or null before the first phase.</summary>
    public string? Activity => Settled is null ? doing : $"{Settled}, {doing}";

    private OutputsSettled? Settled => phase?.Phase == Phase.Solving ? outputs : null;

    /// <summary>The line for this event, if it deserves one.</summary>
    public string? Hear(SolveEvent happening)
    {
        var isRepeat = happening is PhaseBegan && $"{happening}" == $"{phase}";
        phase = happening as PhaseBegan ?? phase;
        doing = happening switch { PhaseBegan => $"{phase}", TurnBegan turn => turn.Engine, _ => doing };
        var earlier = outputs;
        outputs = happening as OutputsSettled ?? outputs;
        var text = happening switch
        {
            PhaseBegan when !isRepeat => $"{phase}",
            ViewMade view => $"view {view}",
            TurnBegan turn when entered.Add(turn.Engine) => $"{turn.Engine} starts",
            TurnEnded { Reason: TurnEnd.Dropped } turn => $"{turn.Engine} leaves the race, stuck",
            TurnEnded { Reason: TurnEnd.Exhausted } turn => $"{turn.Engine} leaves the race, out of memory or stack",

            // There may be thousands of parts, so a line comes when the number of outputs left has lost a binary digit.
            OutputsSettled now when earlier is null || Digits(now) < Digits(earlier) => $"{now}",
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
        var settled = Settled is null ? "" : $"{Settled}, ";
        return Line(now, $"still {phase}: {settled}{Environment.WorkingSet >> 20} MB{string.Concat(engines)}");
    }

    private static int Digits(OutputsSettled count) => 32 - int.LeadingZeroCount(count.Total - count.Settled);

    private static string Line(TimeSpan time, string text) => $"c {time.TotalSeconds,7:F2} s  {text.ReplaceLineEndings(" ")}";
}
