using System.Text.Json.Nodes;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

/// <summary>What <c>--stats</c> adds to a report: a table of <c>c</c> lines, and <c>statistics</c> in JSON.</summary>
internal sealed class StatisticsReport(Accounts accounts)
{
    private const int LineWidth = 120;

    private readonly TimeSpan collecting = GC.GetTotalPauseDuration();
    private readonly long peakMegabytes = PeakBytes() >> 20;

    public Report AddTo(Report report) => report.Preface(Lines()).Field("statistics", Json);

    private static long PeakBytes()
    {
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, Environment.WorkingSet);
    }

    private static double Seconds(TimeSpan time) => Math.Round(time.TotalSeconds, 4);

    private static string StateOf(Account engine) => engine.End is null ? "running" : $"{engine.End}".ToLowerInvariant();

    private static IEnumerable<string> CounterLines(string owner, Account account)
    {
        var line = $"c {owner}:";
        foreach (var entry in account.Counters.Select(counter => $" {counter.Key}={counter.Value}"))
        {
            if (line.Length + entry.Length > LineWidth)
            {
                yield return line;
                line = "c   ";
            }

            line += entry;
        }

        yield return line;
    }

    private static JsonObject Counters(Account account) =>
        Report.Object(account.Counters, counter => counter.Key, counter => counter.Value);

    private static JsonObject OfPhase(PhaseBegan phase, Account account) => new()
    {
        ["name"] = phase.Word,
        ["seconds"] = Seconds(account.Time),
        ["counters"] = Counters(account),
        ["subject"] = phase.Subject,
    };

    private static JsonObject OfEngine(string name, Account account) => new()
    {
        ["name"] = name,
        ["seconds"] = Seconds(account.Time),
        ["counters"] = Counters(account),
        ["turns"] = account.Turns,
        ["state"] = StateOf(account),
    };

    private static JsonObject OfView(ViewMade view) => new()
    {
        ["name"] = view.View,
        ["variables"] = view.Variables,
        ["universals"] = view.Universals,
        [view.IsCircuit ? "gates" : "clauses"] = view.Size,
    };

    private List<string> Lines()
    {
        List<string> lines = ["c  seconds  share  phase or engine"];
        var counters = new List<string>();
        void Row(string name, Account account, string indent = "", string remark = "")
        {
            lines.Add($"c {account.Time.TotalSeconds,8:F3} {100 * (account.Time / accounts.Elapsed),5:F0}%  {indent}{name}{remark}");
            if (account.Counters.Count > 0)
            {
                counters.AddRange(CounterLines(name, account));
            }
        }

        foreach (var (phase, account) in accounts.Phases)
        {
            Row($"{phase}".ReplaceLineEndings(" "), account);
            if (phase.Phase == Phase.Solving)
            {
                foreach (var (name, engine) in accounts.Engines)
                {
                    Row(name, engine, indent: "  ", remark: $" ({StateOf(engine)}, {engine.Turns} turn{(engine.Turns == 1 ? "" : "s")})");
                }
            }
        }

        lines.Add($"c accounted for {accounts.Accounted.TotalSeconds:F3} of {accounts.Elapsed.TotalSeconds:F3} s, "
            + $"of which {collecting.TotalSeconds:F3} s collected garbage; at most {peakMegabytes} MB");
        return [.. lines, .. accounts.Views.Select(view => $"c view {view}"), .. counters];
    }

    private JsonObject Json() => new()
    {
        ["seconds"] = Seconds(accounts.Elapsed),
        ["accountedSeconds"] = Seconds(accounts.Accounted),
        ["collectionSeconds"] = Seconds(collecting),
        ["peakMegabytes"] = peakMegabytes,
        ["phases"] = new JsonArray([.. accounts.Phases.Select(entry => OfPhase(entry.Phase, entry.Account))]),
        ["engines"] = new JsonArray([.. accounts.Engines.Select(entry => OfEngine(entry.Name, entry.Account))]),
        ["views"] = new JsonArray([.. accounts.Views.Select(OfView)]),
    };
}
