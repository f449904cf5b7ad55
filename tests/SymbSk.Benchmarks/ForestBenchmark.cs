using System.Text.RegularExpressions;

namespace SymbSk.Benchmarks;

/// <summary>For the formulas that get a circuit: whether they get a forest that checks, its size, and how Graphviz copes.</summary>
internal sealed partial class ForestBenchmark(string executable, string formula, string folder)
{
    private const double Limit = 10;
    private const double CheckLimit = 30;

    public static int Run(string executable, string[] folders)
    {
        var files = folders.SelectMany(Shell.Formulas).ToList();
        var scratch = Directory.CreateTempSubdirectory();
        var rows = System.Collections.Concurrent.Partitioner.Create(files, loadBalance: true).AsParallel().WithDegreeOfParallelism(2)
            .Select(file => new ForestBenchmark(executable, file, scratch.CreateSubdirectory($"{files.IndexOf(file)}").FullName).Measure())
            .OfType<Row>().OrderBy(row => row.Name).ToList();
        scratch.Delete(true);
        rows.ForEach(row => Console.WriteLine(row));
        Console.WriteLine($"{rows.Count} of {files.Count} get a circuit; check accepts {rows.Count(row => row.Circuit.IsAccepted)}.");
        Console.WriteLine("\n| Forest | Written | Slowest | Accepted | Layered | With gaps | Nodes, geometric mean | Median | All |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        Summarise("total, playing as the circuit does", rows.Select(row => row.Same));
        Summarise("total, shrunk (the default)", rows.Select(row => row.Shrunk));
        Summarise("partial (`--dont-cares`)", rows.Select(row => row.Partial));
        var pictures = rows.Select(row => row.Picture).OfType<Layout>().DefaultIfEmpty(new Layout(0, 0, 0)).ToList();
        Console.WriteLine($"\n{rows.Count(row => row.Picture is not null)} pictures. The most that dot takes: "
            + $"{pictures.Max(one => one.Seconds):F2} s, {pictures.Max(one => one.Width)} by {pictures.Max(one => one.Height)} pt.");
        return rows.Exists(row => new[] { row.Circuit, row.Same, row.Shrunk, row.Partial }.Any(file => file?.IsRejected == true)) ? 1 : 0;
    }

    private static void Summarise(string kind, IEnumerable<Outcome?> outcomes)
    {
        var all = outcomes.OfType<Outcome>().OrderBy(outcome => outcome.Nodes).ToList();
        if (all.Count > 0)
        {
            Console.WriteLine($"| {kind} | {all.Count} | {all.Max(one => one.Seconds):F1} s | {all.Count(one => one.IsAccepted)} "
                + $"| {all.Count(one => one.IsLayered)} | {all.Count(one => one.HasGaps)} "
                + $"| {Math.Exp(all.Average(one => Math.Log(one.Nodes))):F1} "
                + $"| {all[all.Count / 2].Nodes} | {all.Sum(one => one.Nodes):N0} |");
        }
    }

    [GeneratedRegex("<svg width=\"(\\d+)pt\" height=\"(\\d+)pt\"")]
    private static partial Regex Size();

    private Row? Measure()
    {
        var (circuit, picture) = (Path.Combine(folder, "circuit.aig"), Path.Combine(folder, "overview.dot"));
        if (Make(circuit, 0, formula, "--certificate", circuit) is not { } solved)
        {
            return null;
        }

        var forest = Path.Combine(folder, "forest.dddmp");
        var shrunk = Make(forest, solved.Seconds, formula, "--certificate", forest, "--certificate", picture);
        var (_, svg, seconds) = File.Exists(picture) ? Shell.Run("dot", "-Tsvg", picture) : (1, "", 0);
        var size = Size().Match(svg);
        return new Row(
            Path.GetFileName(formula),
            solved,
            Make(forest, 0, "convert", circuit, forest),
            shrunk,
            Make(forest, solved.Seconds, formula, "--certificate", forest, "--dont-cares"),
            size.Success ? new Layout(seconds, int.Parse(size.Groups[1].Value), int.Parse(size.Groups[2].Value)) : null);
    }

    /// <summary>Runs a command that may take the limit beyond the seconds that solving took, and checks the file that it writes.</summary>
    private Outcome? Make(string file, double solving, params string[] command)
    {
        File.Delete(file);
        var run = Shell.Run(executable, [.. command, "--threads", "1", "--timeout", $"{solving + Limit:F3}"]);
        if (!File.Exists(file))
        {
            return null;
        }

        var check = Shell.Run(executable, "check", formula, file, "--threads", "1", "--timeout", $"{CheckLimit}");
        var forest = Certificate.Read(file) as Forest;
        return new Outcome(
            Math.Round(run.Seconds - solving, 2), check.Exit == 0, check.Exit is not (0 or 4), Math.Round(check.Seconds, 2),
            forest?.NodeCount ?? 0, forest?.IsLayered == true, forest?.IsTotal == false);
    }

    private sealed record Outcome(
        double Seconds, bool IsAccepted, bool IsRejected, double CheckSeconds, int Nodes, bool IsLayered, bool HasGaps)
    {
        public override string ToString() => $"({(Nodes > 0 ? $"{Nodes} nodes, " : "")}{Seconds} s, "
            + $"{(IsAccepted ? "accepted" : IsRejected ? "REJECTED" : "undecided")} in {CheckSeconds} s)";
    }

    private sealed record Layout(double Seconds, int Width, int Height);

    private sealed record Row(string Name, Outcome Circuit, Outcome? Same, Outcome? Shrunk, Outcome? Partial, Layout? Picture)
    {
        public override string ToString() => $"{Name}: circuit {Circuit}, same {Same}, shrunk {Shrunk}, partial {Partial}";
    }
}
