using System.Collections.Concurrent;
using SymbSk.Solving;

namespace SymbSk.Benchmarks;

/// <summary>Dumps what the engines really ask of the SAT core: from each formula's run, the call with the most conflicts.</summary>
internal static class QueryBenchmark
{
    private const long LeastConflicts = 2000;
    private static readonly TimeSpan RunTime = TimeSpan.FromSeconds(5);

    public static void Dump(string folder, string target)
    {
        Directory.CreateDirectory(target);
        foreach (var path in Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal))
        {
            var recorders = new ConcurrentQueue<QueryRecorder>();
            QueryRecorder NewRecorder(SatSolver solver)
            {
                var recorder = new QueryRecorder();
                recorders.Enqueue(recorder);
                return recorder;
            }

            var tuning = new Tuning(tunable => tunable.Default, NewRecorder);
            Solver.Solve(Formula.Read(path), new SolveOptions { Threads = 1, Certificate = false, Timeout = RunTime, Tuning = tuning });
            if (recorders.MaxBy(recorder => recorder.Conflicts) is { Conflicts: >= LeastConflicts } hardest)
            {
                hardest.Write(Path.Combine(target, $"{Path.GetFileNameWithoutExtension(path)}.cnf"));
                Console.WriteLine($"{Path.GetFileName(path)}: {hardest.Conflicts} conflicts");
            }
        }
    }
}
