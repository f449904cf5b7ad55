using System.IO.Compression;
using System.Text.Json;

namespace SymbSk.Benchmarks;

/// <summary>Relations synthesized and verified on one thread, beside a peer's time and gates.</summary>
internal static class SynthesisBenchmark
{
    private const int Limit = 10;

    /// <param name="executable">Ours.</param>
    /// <param name="paths">Formulas, or folders of them. One that is named itself must be verified within the limit.</param>
    /// <param name="peer">A command that reads the formula {} and writes its circuit to {out}, as binary AIGER.</param>
    public static int Run(string executable, string[] paths, string? peer)
    {
        var (folder, ratios, verified, peerWritten, holds) = (Directory.CreateTempSubdirectory(), new List<double>(), 0, 0, true);
        var (formula, circuit) = (Path.Combine(folder.FullName, "relation.qdimacs"), Path.Combine(folder.FullName, "functions.aig"));
        var files = paths.SelectMany(path => Directory.Exists(path) ? Shell.Formulas(path) : [path]).ToList();
        Console.WriteLine("| Relation | Kind | Synthesized and verified | Gates | Depth | Peer | Its gates |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var file in files)
        {
            Unpack(file, formula);
            var (exit, output, seconds) =
                Shell.Run(executable, "synthesize", formula, circuit, "--threads", "1", "--timeout", $"{Limit}", "--json");
            var report = JsonDocument.Parse(output).RootElement;
            int? gates = exit == 0 && seconds <= Limit ? report.GetProperty("gates").GetInt32() : null;
            var ours = gates is null
                ? $"| exit {exit} | |"
                : $"{report.GetProperty("relation")} | {seconds:F2} s | {gates:N0} | {report.GetProperty("depth")}";
            var theirs = peer is null ? null : RunPeer(peer, formula, circuit);
            var beside = theirs is var (time, count) ? $"{time:F2} s | {count:N0}" : "|";
            Console.WriteLine($"| {Path.GetFileName(file)} | {ours} | {beside} |");
            (verified, peerWritten) = (verified + (gates is null ? 0 : 1), peerWritten + (theirs is null ? 0 : 1));
            ratios.AddRange(gates is { } own && theirs is { } other ? [(own + 1.0) / (other.Gates + 1)] : []);
            holds &= gates is not null || (exit is 0 or 4 && !paths.Contains(file));
        }

        var mean = ratios.Count == 0 ? 1 : Math.Exp(ratios.Average(Math.Log));
        Console.WriteLine($"\n{verified} of {files.Count} verified in {Limit} s.");
        if (peer is not null)
        {
            Console.WriteLine(
                $"The peer wrote {peerWritten}. On the {ratios.Count} of both, we have {mean:F2} of its gates in the geometric mean.");
        }

        folder.Delete(true);
        return holds && mean <= 1 ? 0 : 1;
    }

    private static void Unpack(string file, string target)
    {
        using var packed = File.OpenRead(file);
        using Stream plain = file.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(packed, CompressionMode.Decompress) : packed;
        using var copy = File.Create(target);
        plain.CopyTo(copy);
    }

    /// <summary>Its gates are counted as ours are: those that an output reads, with equal ones hashed into one.</summary>
    private static (double Seconds, int Gates)? RunPeer(string peer, string formula, string circuit)
    {
        File.Delete(circuit);
        var (_, seconds) = Shell.Solve(peer.Replace("{}", Shell.Quote(formula)).Replace("{out}", Shell.Quote(circuit)), Limit);
        return seconds < Limit && File.Exists(circuit) ? (seconds, Certificate.Read(circuit).ToCircuit().Gates.Count) : null;
    }
}
