using System.Diagnostics;
using SymbSk.Solving;
using SymbSk.Solving.Problems;

namespace SymbSk.Benchmarks;

/// <summary>
/// Bounded unrollings, asked at each bound from 1 to 20: of one problem that grows, and from scratch. Scratch is timed both
/// as a new problem for each bound and as the portfolio on that bound's formula, and the quicker of the two counts.
/// </summary>
internal static class IncrementalBenchmark
{
    private const int Steps = 20;
    private const int Runs = 3;

    /// <summary>Each yields, step by step, what to assume at that bound.</summary>
    private static readonly (string Name, string Prefix, Func<Problem, IEnumerable<Bit>> Unroll)[] Unrollings =
    [
        ("Two accumulators agree", "∃", Accumulators),
        ("A blind robot finds its corner", "∃∀", BlindRobot),
        ("A controller's constants keep a tank safe", "∃∀", Tank),
        ("A race to a number", "∃∀∃∀…", Race),
    ];

    public static int Run()
    {
        Console.WriteLine($"| Unrolling of {Steps} steps | Prefix | True bounds | From scratch | Incrementally | Ratio |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var (name, prefix, unroll) in Unrollings)
        {
            var formulas = Grow(unroll).ConvertAll(outcome => outcome.Formula);
            var (answers, incremental) = Median(() => Grow(unroll).ConvertAll(outcome => outcome.Answer));
            var (anew, asProblems) = Median(() => [.. Enumerable.Range(1, Steps).Select(bound => Afresh(unroll, bound))]);
            var (raced, asFormulas) = Median(() => formulas.ConvertAll(Portfolio));
            if (!answers.SequenceEqual(anew) || !answers.SequenceEqual(raced))
            {
                Console.Error.WriteLine($"{name}: the answers differ");
                return 1;
            }

            var (trues, scratch) = (answers.Count(answer => answer == Answer.True), Math.Min(asProblems, asFormulas));
            Console.WriteLine($"| {name} | {prefix} | {trues} | {scratch:F2} s | {incremental:F2} s | {incremental / scratch:F2} |");
        }

        return 0;
    }

    private static (List<Answer> Answers, double Seconds) Median(Func<List<Answer>> solve) => Enumerable.Range(0, Runs).Select(_ =>
    {
        var watch = Stopwatch.StartNew();
        return (Answers: solve(), Seconds: watch.Elapsed.TotalSeconds);
    }).OrderBy(run => run.Seconds).ElementAt(Runs / 2);

    private static List<Outcome> Grow(Func<Problem, IEnumerable<Bit>> unroll)
    {
        var problem = new Problem { Options = new SolveOptions { Threads = 1 } };
        return [.. unroll(problem).Take(Steps).Select(goal => problem.Solve(goal))];
    }

    private static Answer Afresh(Func<Problem, IEnumerable<Bit>> unroll, int bound)
    {
        var problem = new Problem { Options = new SolveOptions { Threads = 1 } };
        problem.Require(unroll(problem).ElementAt(bound - 1));
        return problem.Solve().Answer;
    }

    private static Answer Portfolio(Formula formula) =>
        Solver.Solve(formula, new SolveOptions { Certificate = false, Threads = 1 }).Answer;

    /// <summary>One adds each input, and the other subtracts its complement and one. Can any inputs make them differ?</summary>
    private static IEnumerable<Bit> Accumulators(Problem problem)
    {
        var inputs = problem.Exists();
        var (first, second) = (default(BitVector).Resize(8), default(BitVector).Resize(8));
        for (var step = 0; ; step++)
        {
            var input = inputs.Bits($"input{step}", 8);
            (first, second) = (first + input, second - ~input - 1);
            yield return first != second;
        }
    }

    /// <summary>On 8 by 8 squares with six pillars, is there one sequence of moves that leads from every square to the corner?</summary>
    private static IEnumerable<Bit> BlindRobot(Problem problem)
    {
        var (plan, start) = (problem.Exists(), problem.ForAll());
        var (x, y) = (start.Bits("x", 3), start.Bits("y", 3));
        (int X, int Y)[] pillars = [(2, 1), (5, 2), (1, 4), (3, 3), (6, 5), (4, 6)];
        for (var step = 0; ; step++)
        {
            var (vertical, up) = (plan.Bit($"vertical{step}"), plan.Bit($"up{step}"));
            BitVector Moved(BitVector at) => up.Choose((at == 7).Choose(at, at + 1), (at == 0).Choose(at, at - 1));
            var (toX, toY) = (vertical.Choose(x, Moved(x)), vertical.Choose(Moved(y), y));
            var isBlocked = Bit.Any(pillars.Select(pillar => toX == pillar.X & toY == pillar.Y));
            (x, y) = (isBlocked.Choose(x, toX), isBlocked.Choose(y, toY));
            yield return x == 0 & y == 0;
        }
    }

    /// <summary>A pump adds a fixed amount below a fixed level. Do some two constants keep the level in bounds whatever is drawn?</summary>
    private static IEnumerable<Bit> Tank(Problem problem)
    {
        var (design, demand) = (problem.Exists(), problem.ForAll());
        var (threshold, amount) = (design.Bits("threshold", 8), design.Bits("amount", 5));
        var level = ((BitVector)128).Resize(8);
        for (var step = 0; ; step++)
        {
            level = level + (level < threshold).Choose(amount, 0) - demand.Bits($"drawn{step}", 3);
            problem.Require(level >= 100 & level <= 140);
            yield return true;
        }
    }

    /// <summary>The players take turns to add 1 to 4, and the first to reach 41 wins. Can the first force that in time?</summary>
    private static IEnumerable<Bit> Race(Problem problem)
    {
        var (sum, hasWon) = (default(BitVector).Resize(7), (Bit)false);
        for (var step = 0; ; step++)
        {
            var move = (step % 2 == 0 ? problem.Exists() : problem.ForAll()).Bits($"move{step}", 2);
            var next = sum + move + 1;
            (sum, hasWon) = (next, step % 2 == 0 ? hasWon | (sum < 41 & next >= 41) : hasWon);
            yield return hasWon;
        }
    }
}
