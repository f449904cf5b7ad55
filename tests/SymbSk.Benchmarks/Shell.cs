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

    /// <summary>Runs a program to its end.</summary>
    public static (int Exit, string Output, double Seconds) Run(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.BeginErrorReadLine();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, clock.Elapsed.TotalSeconds);
    }

    public static List<string> Formulas(string folder) => [.. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
        .Where(file => FormulaWriter.Handles(file.Replace(".gz", ""))).Order()];

    public static string Quote(string path) => OperatingSystem.IsWindows() ? $"\"{path}\"" : $"'{path.Replace("'", "'\\''")}'";
}
