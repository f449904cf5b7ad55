using System.Text.Json;

namespace SymbSk.Benchmarks;

/// <summary>Each question on the formulas of a folder that are answered in a second, beside the time of the plain answer.</summary>
internal static class QuestionBenchmark
{
    private const int Limit = 20;

    /// <summary>Each has the part of its formulas that it must finish.</summary>
    private static readonly Question[] Questions =
    [
        new("count", IsForFalse: false, Floor: 0),
        new("count --check", IsForFalse: false, Floor: 0.6),
        new("solve --minimize *", IsForFalse: false, Floor: 0.85),
        new("solve --minimize * --check", IsForFalse: false, Floor: 0),
        new("core", IsForFalse: true, Floor: 0),
        new("core --check", IsForFalse: true, Floor: 0.7),
    ];

    /// <param name="executable">Ours.</param>
    /// <param name="folder">Holds the formulas.</param>
    /// <param name="chooser">The executable that must answer a formula in a second.</param>
    public static int Run(string executable, string folder, string chooser)
    {
        var answers = TwoAtATime(Shell.Formulas(folder),
            file => (File: file, Shell.Run(chooser, file, "--threads", "1", "--timeout", "1").Exit));
        var falseOnes = answers.Where(run => run.Exit == Answer.False.Code()).Select(run => run.File).ToList();
        var wonOnes = answers.Where(run => run.Exit != 0 && run.Exit == MoversAnswer(run.File).Code()).Select(run => run.File).ToList();
        var holds = true;
        var stops = new List<string>();
        Console.WriteLine($"| Question | Finished in {Limit} s | Median time, in plain answers |\n|---|---|---|");
        foreach (var question in Questions)
        {
            var runs = TwoAtATime(question.IsForFalse ? falseOnes : wonOnes, file => Ask(executable, question, file));
            var finished = runs.Count(run => run.Stop is null);
            var median = runs.Select(run => run.Ratio).Order().ElementAtOrDefault(runs.Count / 2);
            Console.WriteLine($"| `{question.Words}` | {finished} of {runs.Count} | {median:F1} |");
            stops.AddRange(runs.Where(run => run.Stop is not null)
                .Select(run => $"{question.Words}: {Path.GetFileName(run.File)}: {run.Stop}"));
            holds &= finished >= question.Floor * runs.Count;
        }

        stops.ForEach(Console.WriteLine);
        return holds ? 0 : 1;
    }

    private static Answer MoversAnswer(string file) => Answers.ForLevel(Formula.Read(file).Prefix.OutermostLevel);

    private static List<T> TwoAtATime<T>(List<string> files, Func<string, T> run)
    {
        var results = new T[files.Count];
        Parallel.ForEach(
            System.Collections.Concurrent.Partitioner.Create(0, files.Count, 1),
            new ParallelOptions { MaxDegreeOfParallelism = 2 },
            range => results[range.Item1] = run(files[range.Item1]));
        return [.. results];
    }

    /// <summary>A checked question is compared with a checked answer. One that does not finish counts as slower than all that do.</summary>
    private static (string File, double Ratio, string? Stop) Ask(string executable, Question question, string file)
    {
        string[] shared = [file, "--threads", "1", "--timeout", $"{Limit}", "--json", "--stats"];
        var words = question.Words.Split(' ');
        var plain = Shell.Run(executable, [.. shared, .. words.Where(word => word == "--check")]).Seconds;
        var (_, output, seconds) = Shell.Run(executable, [.. words, .. shared]);
        var report = JsonDocument.Parse(output).RootElement;
        if (report.TryGetProperty("error", out var error))
        {
            return (file, double.PositiveInfinity, $"{error}");
        }

        var result = report.GetProperty("pieces").EnumerateArray().Single(piece => piece.GetProperty("kind").ValueEquals("result"));
        if (!result.TryGetProperty("reason", out var reason))
        {
            return (file, seconds / plain, null);
        }

        var longest = report.GetProperty("statistics").GetProperty("phases").EnumerateArray()
            .MaxBy(phase => phase.GetProperty("seconds").GetDouble());
        return (file, double.PositiveInfinity, $"{reason}, mostly {longest.GetProperty("name")}");
    }

    private sealed record Question(string Words, bool IsForFalse, double Floor);
}
