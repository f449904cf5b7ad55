using System.Text.Json;
using SymbSk.Solving.Reporting;

namespace SymbSk.Commands;

/// <summary>What <c>--stats</c> adds to a report: a table of <c>c</c> lines, and <c>statistics</c> in JSON.</summary>
internal sealed class StatisticsReport(Accounts accounts)
{
    private const int LineWidth = 120;

    private readonly TimeSpan collecting = GC.GetTotalPauseDuration();
    private readonly long peakMegabytes = PeakBytes() >> 20;

    public Report AddTo(Report report) => report.Preface(Lines()).Object("statistics", Write);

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

    private static void WriteAccount(Utf8JsonWriter json, string name, Account account)
    {
        json.WriteString("name", name);
        json.WriteNumber("seconds", Seconds(account.Time));
        json.WriteStartObject("counters");
        account.Counters.ForEach(counter => json.WriteNumber(counter.Key, counter.Value));
        json.WriteEndObject();
    }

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

    private void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("seconds", Seconds(accounts.Elapsed));
        json.WriteNumber("accountedSeconds", Seconds(accounts.Accounted));
        json.WriteNumber("collectionSeconds", Seconds(collecting));
        json.WriteNumber("peakMegabytes", peakMegabytes);
        json.WriteObjects("phases", accounts.Phases, entry =>
        {
            WriteAccount(json, entry.Phase.Word, entry.Account);
            json.WriteString("subject", entry.Phase.Subject);
        });
        json.WriteObjects("engines", accounts.Engines, entry =>
        {
            WriteAccount(json, entry.Name, entry.Account);
            json.WriteNumber("turns", entry.Account.Turns);
            json.WriteString("state", StateOf(entry.Account));
        });
        json.WriteObjects("views", accounts.Views, view =>
        {
            json.WriteString("name", view.View);
            json.WriteNumber("variables", view.Variables);
            json.WriteNumber("universals", view.Universals);
            json.WriteNumber(view.IsCircuit ? "gates" : "clauses", view.Size);
        });
    }
}
