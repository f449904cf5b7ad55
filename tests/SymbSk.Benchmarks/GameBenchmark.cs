using System.Diagnostics;
using System.Text.RegularExpressions;

namespace SymbSk.Benchmarks;

/// <summary>Games as bare formulas, solved, certified and checked on two threads, beside a search that is written for each.</summary>
internal static partial class GameBenchmark
{
    public static int Run(string executable, bool withLarge)
    {
        static (string, string[], PlainSearch, int) Connect4(int width, int height, int limit) =>
            ($"connect4 {width} {height}", ["connect4", $"{width}", $"{height}"], new PlainConnect4(width, height), limit);
        var clobber = Path.Combine(Path.GetDirectoryName(executable)!, "..", "data", "games", "clobber.ig");
        List<(string Name, string[] Words, PlainSearch Plain, int Limit)> games =
        [
            Connect4(4, 4, 10), Connect4(4, 5, 10), Connect4(5, 4, 10), Connect4(5, 5, 60), Connect4(6, 4, 60),
            ("clobber.ig", [clobber], new PlainClobber(5, 4), 60),
        ];
        games.AddRange(withLarge ? [Connect4(5, 6, 600), Connect4(7, 4, 600), Connect4(6, 5, 600)] : []);

        var (folder, holds) = (Directory.CreateTempSubdirectory(), true);
        var (formula, certificate) = (Path.Combine(folder.FullName, "game.qcir"), Path.Combine(folder.FullName, "game.aig"));
        Console.WriteLine("| Game | First player wins | Solved and checked | Positions | For each | Plain search | Its positions |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var (name, words, plain, limit) in games)
        {
            File.WriteAllLines(
                formula, Shell.Run(executable, ["generate", .. words]).Output.Split('\n').Where(line => line is not ['#', ' ', ..]));
            var (exit, output, seconds) = Shell.Run(
                executable, formula, "--check", "--certificate", certificate, "--threads", "2", "--timeout", $"{limit}", "--stats");
            var positions = long.TryParse(Searched().Match(output).Groups[1].Value, out var count) ? count : 0;
            var clock = Stopwatch.StartNew();
            var answer = plain.Solve();
            var agrees = exit == (answer == Answer.True ? 10 : 20);
            Console.WriteLine(
                $"| {name} | {(answer == Answer.True ? "yes" : "no")} | {(agrees ? $"{seconds:F2} s" : $"FAILED, exit {exit}")} "
                + $"| {positions:N0} | {1e6 * seconds / positions:F1} µs | {clock.Elapsed.TotalSeconds:F2} s | {plain.Positions:N0} |");
            holds &= agrees;
        }

        folder.Delete(true);
        return holds ? 0 : 1;
    }

    [GeneratedRegex(@"c positions: .* positions=(\d+)")]
    private static partial Regex Searched();
}
