using System.Globalization;

namespace SymbSk.Benchmarks;

/// <summary>Whether time and memory stay in proportion on very large, easy formulas. GNU time reports the peak of memory.</summary>
internal static class SizeBenchmark
{
    private const int Universals = 1000;
    private const double AllowedRatio = 12;
    private const double AllowedGigabytes = 2.5;

    public static int Run(string executable)
    {
        var (folder, holds) = (Directory.CreateTempSubdirectory(), true);
        Console.WriteLine("| Wiring | 1,000,000 clauses | 10,000,000 clauses | Ratio | Memory |\n|---|---|---|---|---|");
        foreach (var (name, reach) in new[] { ("nearby", 100), ("random", int.MaxValue) })
        {
            var (small, large) = (Measure(executable, folder, 1_000_000, reach), Measure(executable, folder, 10_000_000, reach));
            var ratio = large.Seconds / small.Seconds;
            Console.WriteLine($"| {name} | {small.Seconds:F2} s | {large.Seconds:F2} s | {ratio:F1} | {large.Gigabytes:F2} GB |");
            holds &= ratio <= AllowedRatio && large.Gigabytes < AllowedGigabytes;
        }

        folder.Delete(true);
        return holds ? 0 : 1;
    }

    /// <summary>The best time of three runs, and the memory of the last.</summary>
    private static (double Seconds, double Gigabytes) Measure(string executable, DirectoryInfo folder, int clauses, int reach)
    {
        var (formula, peak) = (Path.Combine(folder.FullName, "gates.qdimacs"), Path.Combine(folder.FullName, "peak"));
        File.WriteAllLines(formula, Gates(clauses / 5, reach));
        var command = $"/usr/bin/time -q -f %M -o {Shell.Quote(peak)} {Shell.Quote(executable)} {Shell.Quote(formula)} --threads 1";
        var best = Enumerable.Range(0, 3).Min(_ => Shell.Solve(command, 600) is (Answer.True, var seconds)
            ? seconds
            : throw new InvalidOperationException("The formula was not solved."));
        return (best, double.Parse(File.ReadAllText(peak), CultureInfo.InvariantCulture) * 1024 / 1e9);
    }

    /// <summary>AND gates of four inputs, so five clauses each, which read variables at most so far before their own.</summary>
    private static IEnumerable<string> Gates(int count, int reach)
    {
        var random = new Random(1);
        yield return $"p cnf {Universals + count} {5 * count}";
        yield return $"a {string.Join(' ', Enumerable.Range(1, Universals))} 0";
        yield return $"e {string.Join(' ', Enumerable.Range(Universals + 1, count))} 0";
        foreach (var gate in Enumerable.Range(Universals + 1, count))
        {
            int[] inputs = [.. Enumerable.Range(0, 4)
                .Select(_ => random.Next(Math.Max(1, gate - reach), gate) * ((2 * random.Next(2)) - 1))];
            yield return string.Concat(inputs.Select(input => $"{-gate} {input} 0\n"))
                + $"{gate} {string.Join(' ', inputs.Select(input => -input))} 0";
        }
    }
}
