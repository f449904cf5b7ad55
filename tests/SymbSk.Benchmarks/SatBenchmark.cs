using System.Diagnostics;
using SymbSk.Games;
using SymbSk.Solving;

namespace SymbSk.Benchmarks;

/// <summary>The SAT core beside cadical, on generated formulas or dumped queries. Every time includes reading the file.</summary>
internal static class SatBenchmark
{
    private const double Limit = 10;

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory();
        foreach (var (name, formula) in Instances())
        {
            File.WriteAllLines(Path.Combine(folder.FullName, $"{name}.cnf"), Text(formula));
        }

        Run(folder.FullName);
        folder.Delete(true);
    }

    public static void Run(string folder)
    {
        var (totals, answers) = (new double[2], new int[2]);
        Console.WriteLine("| Formula | Answer | SymbSk.Sat | cadical |\n|---|---|---|---|");
        foreach (var path in Directory.EnumerateFiles(folder, "*.cnf").Order(StringComparer.Ordinal))
        {
            (Answer Answer, double Seconds)[] runs = [Solve(path), Shell.Solve($"cadical -q -n {Shell.Quote(path)}", Limit)];
            var answer = runs.Select(run => run.Answer).Where(found => found != Answer.Unknown).Distinct().SingleOrDefault();
            totals = [.. totals.Zip(runs, (total, run) => total + run.Seconds)];
            answers = [.. answers.Zip(runs, (count, run) => count + (run.Answer == Answer.Unknown ? 0 : 1))];
            var cells = runs.Select(run => $"{run.Seconds:F2}{(run.Answer == Answer.Unknown ? " (none)" : "")}");
            Console.WriteLine($"| {Path.GetFileNameWithoutExtension(path)} | {answer.Word()} | {string.Join(" | ", cells)} |");
        }

        Console.WriteLine($"| total | | {string.Join(" | ", totals.Zip(answers, (total, count) => $"{total:F1} ({count} answers)"))} |");
    }

    private static IEnumerable<string> Text(Formula formula)
    {
        var text = OutputFile.ToText(stream => FormulaWriter.WriteDimacs(formula, stream));
        return text.Split('\n').Where(line => !line.StartsWith('e'));
    }

    private static (Answer, double) Solve(string path)
    {
        var clock = Stopwatch.StartNew();
        var cnf = Formula.Read(path).Cnf;
        void Poll(long _) => _ = clock.Elapsed.TotalSeconds > Limit ? throw new TimeoutException() : 0;
        var solver = new SatSolver(Tuning.Default.Sat, new SatTally(), Poll, proof: null);
        solver.EnsureVariables(cnf.Prefix.VariableCount);
        try
        {
            foreach (var clause in cnf.Clauses)
            {
                solver.Add(clause);
            }

            return (Answers.Of(solver.Solve()), clock.Elapsed.TotalSeconds);
        }
        catch (TimeoutException)
        {
            return (Answer.Unknown, Limit);
        }
    }

    private static IEnumerable<(string, Formula)> Instances()
    {
        for (var seed = 1; seed <= 8; seed++)
        {
            yield return ($"random 3-SAT {seed}", Families.Random(245, 1070, 1, seed));
        }

        foreach (var (index,
            prime) in new long[] { 134217689, 201326611, 268435399, 402653189, 536870909, 805306457, 1073741789, 2147483629 }.Index())
        {
            yield return ($"factoring {index + 1}", OfCircuit(44, (aig, x) =>
                aig.All([.. Product(aig, x[..22], x[22..]).Select((bit, at) => bit ^ ((prime >> at & 1) == 0))])));
        }

        foreach (var (left, right) in new[] { (7, 7), (7, 8), (6, 8), (6, 9), (5, 10), (5, 11) })
        {
            yield return ($"commuted multipliers {left}x{right}", OfCircuit(left + right, (aig, x) =>
                aig.Any([.. Product(aig, x[..right], x[right..]).Zip(Product(aig, x[right..], x[..right]), aig.Xor)])));
        }

        foreach (var (family, sizes, depth) in new (string, int[], int)[]
        {
            ("connect4", [4, 4], 16), ("connect4", [4, 4], 15), ("connect4", [5, 4], 13),
                ("tic-tac-toe", [4, 4, 4], 9), ("marbles", [160], 160),
        })
        {
            var game = Game.Create(family, sizes).WithDepth(depth).Wins("first");
            yield return ($"check of {game.Game}, depth {depth}", CertificateCheck(game));
        }

        foreach (var (width, height, depth) in new[] { (4, 4, 13), (4, 4, 14), (4, 5, 13), (4, 5, 14) })
        {
            yield return ($"grounding of connect4 {width} {height}, depth {depth}",
                Grounded(Game.Create("connect4", width, height).WithDepth(depth).Wins("first")));
        }
    }

    private static Formula OfCircuit(int inputs, Func<Aig, Signal[], Signal> build)
    {
        var aig = new Aig();
        return Existential(aig, build(aig, [.. Enumerable.Range(0, inputs).Select(index => aig.Input(new Variable(index)))]), inputs);
    }

    private static Formula Existential(Aig aig, Signal matrix, int inputs) =>
        new(new Circuit(new Prefix(new int[inputs]), aig, matrix), new Names([.. Enumerable.Range(1, inputs)]));

    private static Signal[] Product(Aig aig, Signal[] a, Signal[] b)
    {
        var sum = new Signal[a.Length + b.Length];
        foreach (var (shift, factor) in b.Index())
        {
            var carry = Signal.False;
            foreach (var (bit, term) in a.Select(signal => aig.And(signal, factor)).Index())
            {
                var half = aig.Xor(sum[shift + bit], term);
                (sum[shift + bit], carry) = (aig.Xor(half, carry), aig.Ite(half, carry, term));
            }

            sum[shift + a.Length] = carry;
        }

        return sum;
    }

    private static Formula CertificateCheck(Formula formula)
    {
        var options = new SolveOptions { Engine = Engine.Abstraction, Threads = 1 };
        var strategy = Solver.Solve(formula, options).Certificate!.ToCircuit().ToStrategy(formula);
        var copier = new AigCopier(formula.Circuit.Aig, strategy.Aig, variable =>
            formula.Prefix.Owner(variable) == strategy.Answer ? strategy[variable] : strategy.Aig.Input(variable));
        return Existential(
            strategy.Aig, copier.Copy(formula.Circuit.Matrix) ^ (strategy.Answer == Answer.True), formula.Prefix.VariableCount);
    }

    private static Formula Grounded(Formula formula)
    {
        var (aig, images, order, inputs) = (new Aig(), new Signal[formula.Prefix.VariableCount], formula.Prefix.Variables.ToArray(), 0);
        Signal From(int depth) => depth == order.Length
            ? new AigCopier(formula.Circuit.Aig, aig, variable => images[variable.Index]).Copy(formula.Circuit.Matrix)
            : formula.Prefix.IsUniversal(order[depth]) ? aig.And(With(depth, Signal.False), With(depth, Signal.True))
            : With(depth, aig.Input(new Variable(inputs++)));
        Signal With(int depth, Signal image)
        {
            images[order[depth].Index] = image;
            return From(depth + 1);
        }

        var matrix = From(0);
        return Existential(aig, matrix, inputs);
    }
}
