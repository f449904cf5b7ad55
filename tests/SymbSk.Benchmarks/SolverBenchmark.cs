using System.IO.Compression;
using System.Net;
using System.Text;

namespace SymbSk.Benchmarks;

/// <summary>Runs SymbSk and any peers over a folder of formulas, and writes a table and a cactus plot.</summary>
internal static class SolverBenchmark
{
    private static readonly string[] Colours = ["#1f6feb", "#d9480f", "#2b8a3e", "#862e9c", "#5c677d", "#e67700"];

    public static int Run(string executable, string folder, ILookup<string, string> options)
    {
        var limit = double.Parse(options["--timeout"].LastOrDefault("10"));
        var output = Directory.CreateDirectory(options["--out"].LastOrDefault("artifacts/bench")).FullName;
        List<string[]> solvers =
        [
            ["SymbSk, with certificate", $"{Shell.Quote(executable)} {{}} --threads 1 --certificate {{}}.aig"],
            .. options["--peer"].Select(peer => peer.Contains('=') ? peer.Split('=', 2) : [peer.Split(' ')[0], peer]),
        ];
        var files = Shell.Formulas(folder);
        var runs = files.AsParallel().AsOrdered().WithDegreeOfParallelism(int.Parse(options["--jobs"].LastOrDefault("1")))
            .Select(file => Measure(file, solvers, limit)).ToList();
        var times = solvers.Select((_, at) => runs.Where(run => run[at].Answer != Answer.Unknown)
            .Select(run => run[at].Seconds).Order().ToList()).ToList();
        double Par2(List<double> solved) => (solved.Sum() + (2 * limit * (files.Count - solved.Count))) / files.Count;
        var table = $"| Solver | Solved of {files.Count} in {limit} s | PAR-2 |\n|---|---|---|\n"
            + string.Concat(solvers.Zip(times, (solver, solved) => $"| {solver[0]} | {solved.Count} | {Par2(solved):F1} s |\n"));
        File.WriteAllText(Path.Combine(output, "table.md"), table);
        File.WriteAllText(Path.Combine(output, "cactus.svg"), Plot([.. solvers.Select(solver => solver[0])], times, files.Count, limit));
        File.WriteAllLines(
            Path.Combine(output, "runs.tsv"),
            files.Zip(runs, (file, run) => string.Join('\t', [file, .. run.Select(one => $"{one.Answer.Word()}\t{one.Seconds:F3}")])));
        Console.Write(table);
        var disputed = files.Where((_, at) => runs[at].Any(run => run.Answer == Answer.True)
            && runs[at].Any(run => run.Answer == Answer.False)).ToList();
        disputed.ForEach(file => Console.Error.WriteLine($"The solvers disagree on {file}."));
        return disputed.Count == 0 ? 0 : 1;
    }

    /// <summary>Every solver gets a plain copy of the file, since not all of them read gzip.</summary>
    private static (Answer Answer, double Seconds)[] Measure(string file, List<string[]> solvers, double limit)
    {
        var scratch = Directory.CreateTempSubdirectory();
        var copy = Path.Combine(scratch.FullName, Path.GetFileName(file).Replace(".gz", ""));
        using (Stream source = file.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(File.OpenRead(file), CompressionMode.Decompress)
            : File.OpenRead(file))
        using (var target = File.Create(copy))
        {
            source.CopyTo(target);
        }

        var runs = solvers.Select(solver => Shell.Solve(solver[1].Replace("{}", Shell.Quote(copy)), limit)).ToArray();
        scratch.Delete(true);
        return runs;
    }

    private static string Plot(string[] names, List<List<double>> times, int count, double limit)
    {
        const double Fastest = 0.001;
        double X(double solved) => 70 + (560 * solved / Math.Max(count, 1));
        double Y(double seconds) => 330 - (310 * Math.Log(Math.Max(seconds, Fastest) / Fastest) / Math.Log(limit / Fastest));
        var svg = new StringBuilder("""
            <svg xmlns="http://www.w3.org/2000/svg" width="660" height="380" font-family="Helvetica, Arial, sans-serif" font-size="13">
            <rect width="100%" height="100%" fill="white"/>
            <text x="350" y="370" text-anchor="middle">instances solved, each within the time shown</text>

            """);
        for (var seconds = Fastest; seconds <= limit * 1.001; seconds *= 10)
        {
            svg.AppendLine($"""<path d="M70 {Y(seconds):F1}H630" stroke="#dde2e9"/>""");
            svg.AppendLine($"""<text x="62" y="{Y(seconds) + 4:F1}" text-anchor="end">{seconds:0.###} s</text>""");
        }

        for (var solved = 0; solved <= count; solved += count > 50 ? count / 50 * 10 : Math.Max(1, count / 5))
        {
            svg.AppendLine($"""<text x="{X(solved):F1}" y="348" text-anchor="middle">{solved}</text>""");
        }

        foreach (var (at, name) in names.Index())
        {
            var points = string.Join(' ', times[at].Select((seconds, index) => $"{X(index + 1):F1},{Y(seconds):F1}"));
            svg.AppendLine($"""<polyline points="{points}" fill="none" stroke-width="2" stroke="{Colours[at % Colours.Length]}"/>""");
            var label = $"{WebUtility.HtmlEncode(name)}: {times[at].Count}";
            svg.AppendLine($"""<text x="80" y="{42 + (18 * at)}" fill="{Colours[at % Colours.Length]}">{label}</text>""");
        }

        return svg.AppendLine("</svg>").ToString();
    }
}
