using System.Diagnostics;

namespace SymbSk.Benchmarks;

internal static class Shell
{
    /// <summary>Runs a solver's command line. Exits 10 and 20 are answers; any other, or the time limit, is none.</summary>
    public static (Answer Answer, double Seconds) Solve(string command, double limit)
    {
        var clock = Stopwatch.StartNew();
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd", $"/c \"{command} >NUL 2>NUL\"")
            : new ProcessStartInfo("sh", ["-c", $"({command}) >/dev/null 2>&1"]);
        using var process = Process.Start(start)!;
        if (!process.WaitForExit(TimeSpan.FromSeconds(limit)))
        {
            process.Kill(entireProcessTree: true);
            return (Answer.Unknown, limit);
        }

        return (process.ExitCode switch { 10 => Answer.True, 20 => Answer.False, _ => Answer.Unknown }, clock.Elapsed.TotalSeconds);
    }

    public static string Quote(string path) => OperatingSystem.IsWindows() ? $"\"{path}\"" : $"'{path.Replace("'", "'\\''")}'";
}
