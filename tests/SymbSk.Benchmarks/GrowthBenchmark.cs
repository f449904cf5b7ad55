namespace SymbSk.Benchmarks;

/// <summary>Whether <c>check</c> takes time in proportion to its job, on a chain of AND gates over 32 universals.</summary>
internal static class GrowthBenchmark
{
    private const int Universals = 32;
    private const double AllowedRatio = 12;

    public static int Run(string executable)
    {
        var folder = Directory.CreateTempSubdirectory();
        Console.WriteLine("| Chain | 100,000 clauses | 1,000,000 clauses | Ratio |\n|---|---|---|---|");
        var worst = 0.0;
        foreach (var (name, sign) in new[] { ("plain", 1), ("each gate negates the last", -1) })
        {
            var (small, large) = (Measure(executable, folder, 100_000, sign), Measure(executable, folder, 1_000_000, sign));
            Console.WriteLine($"| {name} | {small:F2} s | {large:F2} s | {large / small:F1} |");
            worst = Math.Max(worst, large / small);
        }

        folder.Delete(true);
        return worst <= AllowedRatio ? 0 : 1;
    }

    /// <summary>The best of five checks of the solver's own certificate.</summary>
    private static double Measure(string executable, DirectoryInfo folder, int clauses, int sign)
    {
        var (formula, gates) = (Path.Combine(folder.FullName, "chain.qdimacs"), clauses / 3);
        File.WriteAllLines(formula, Enumerable.Range(Universals + 1, gates)
            .Select(gate => (Gate: gate, Last: sign * (gate - 1), Universal: 1 + (gate % Universals)))
            .Select(and => $"{-and.Gate} {and.Last} 0\n{-and.Gate} {and.Universal} 0\n{and.Gate} {-and.Last} {-and.Universal} 0")
            .Prepend($"p cnf {Universals + gates} {3 * gates}\na {string.Join(' ', Enumerable.Range(1, Universals))} 0\n"
                + $"e {string.Join(' ', Enumerable.Range(Universals + 1, gates))} 0"));
        var (program, input, certificate) = (Shell.Quote(executable), Shell.Quote(formula), Shell.Quote($"{formula}.aig"));
        Shell.Solve($"{program} {input} --certificate {certificate}", 600);
        return Enumerable.Range(0, 5).Min(_ =>
            Shell.Solve($"{program} check {input} {certificate} && exit 10", 600) is (Answer.True, var seconds)
            ? seconds
            : throw new InvalidOperationException("The certificate was not accepted."));
    }
}
