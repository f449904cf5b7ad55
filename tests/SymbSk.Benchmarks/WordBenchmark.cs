using System.Text;

namespace SymbSk.Benchmarks;

/// <summary>
/// Writes the <see cref="WordProblems"/> and a long dialogue to a folder, and runs SymbSk beside any SMT solvers on them.
/// </summary>
internal static class WordBenchmark
{
    private const int QuestionCount = 10_000;

    public static int Run(string executable, string folder, ILookup<string, string> options)
    {
        var limit = double.Parse(options["--timeout"].LastOrDefault("10"));
        var own = $"{Shell.Quote(executable)} {{}} --threads 1";
        List<string[]> peers = [.. options["--peer"].Select(peer => peer.Split('=', 2))];
        List<string[]> solvers = [["SymbSk, verified", $"{own} --check"], .. peers];
        Directory.CreateDirectory(folder);
        var problems = WordProblems.All.ToList();
        var runs = problems.AsParallel().AsOrdered().WithDegreeOfParallelism(int.Parse(options["--jobs"].LastOrDefault("1")))
            .Select(problem => (Problem: problem, Results: Measure(problem, folder, solvers, limit))).ToList();
        File.WriteAllLines(Path.Combine(folder, "runs.tsv"), runs.Select(run =>
            string.Join('\t', [FileName(run.Problem), .. run.Results.Select(one => $"{one.Answer.Word()}\t{one.Seconds:F3}")])));

        Console.WriteLine($"| Family | Problems | {string.Join(" | ", solvers.Select(solver => solver[0]))} |");
        Console.WriteLine($"|---|---|{string.Concat(solvers.Select(_ => "---|"))}");
        foreach (var family in runs.GroupBy(run => run.Problem.Family).Concat(runs.GroupBy(_ => "all")))
        {
            var counts = solvers.Select((_, at) => family.Count(run => run.Results[at].Answer == Answers.Of(run.Problem.IsSatisfiable)));
            Console.WriteLine($"| {family.Key} | {family.Count()} | {string.Join(" | ", counts)} |");
        }

        var wrong = runs.SelectMany(run => solvers.Where((_, at) => run.Results[at].Answer == Answers.Of(!run.Problem.IsSatisfiable))
            .Select(solver => $"{solver[0]} is wrong on {FileName(run.Problem)}.")).ToList();
        wrong.ForEach(Console.Error.WriteLine);
        return TimeDialogue(folder, [["SymbSk", own], .. peers]) && wrong.Count == 0 ? 0 : 1;
    }

    private static string FileName(WordProblem problem) => $"{problem.Family.Replace(' ', '-')}_{problem.Name}_{problem.Width}.smt2";

    private static (Answer Answer, double Seconds)[] Measure(WordProblem problem, string folder, List<string[]> solvers, double limit)
    {
        var path = Path.Combine(folder, FileName(problem));
        File.WriteAllText(path, problem.Script);
        string WithExitCode(string command) =>
            $"case $({command.Replace("{}", Shell.Quote(path))}) in sat) exit 10;; unsat) exit 20;; esac";
        return [.. solvers.Select(solver => Shell.Solve(WithExitCode(solver[1]), limit))];
    }

    /// <summary>False if the solvers' replies differ.</summary>
    private static bool TimeDialogue(string folder, List<string[]> solvers)
    {
        var path = Path.Combine(folder, "dialogue.smt2");
        File.WriteAllText(path, Dialogue());
        var replies = new HashSet<string>();
        Console.WriteLine($"\n| {QuestionCount} questions in one script | Seconds |\n|---|---|");
        foreach (var solver in solvers)
        {
            var (_, output, seconds) = Shell.Run("sh", "-c", solver[1].Replace("{}", Shell.Quote(path)));
            replies.Add(output);
            Console.WriteLine($"| {solver[0]} | {seconds:F2} |");
        }

        return replies.Count == 1;
    }

    /// <summary>As a symbolic executor asks: some lasting assertions, and a new branch under each push.</summary>
    private static string Dialogue()
    {
        var random = new Random(1);
        string[] operators = ["bvadd", "bvsub", "bvand", "bvor", "bvxor"];
        string Number() => $"(_ bv{random.Next(1 << 16)} 16)";
        string Term() => $"({operators[random.Next(operators.Length)]} {"xyz"[random.Next(3)]} {Number()})";
        var script = new StringBuilder("(set-logic BV)\n");
        script.Append("(declare-const x (_ BitVec 16))\n(declare-const y (_ BitVec 16))\n(assert (bvult x y))\n");
        for (var count = 0; count < QuestionCount; count++)
        {
            script.Append("(push 1)\n(declare-const z (_ BitVec 16))\n");
            script.Append($"(assert (= {Term()} {Term()}))\n(assert (bvult {Term()} {Number()}))\n");
            script.Append("(check-sat)\n(pop 1)\n");
        }

        return script.ToString();
    }
}
