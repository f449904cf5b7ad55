using System.Diagnostics;

namespace SymbSk.Benchmarks;

/// <summary>The same operations, in the same order, on three BDD packages. No package reorders.</summary>
internal static class BddBenchmark
{
    public const int InitialNodes = 1 << 20;
    private const int Rounds = 3;
    private const int Queens = 11;
    private const int Bits = 12;
    private const int Cells = 22;

    public static void Run()
    {
        Console.WriteLine("| Workload | SymbSk.Bdd | BuDDy | DecisionDiagrams | Our bytes per node |\n|---|---|---|---|---|");
        foreach (var (name, variables) in new[] { ("11-queens", Queens * Queens), ("12-bit multiplier", 2 * Bits), ("images", 2 * Cells) })
        {
            var bytes = 0.0;
            var (seconds, density) = Fastest(() =>
            {
                var ours = new OurPackage(variables);
                var run = Measure(ours, name);
                bytes = (double)ours.Manager.Kernel.Table.Bytes / ours.Manager.Kernel.Table.Capacity;
                return run;
            });
            string Peer<T>(Func<IBddPackage<T>> create) =>
                Fastest(() => Measure(create(), name)) is var other && Math.Abs((other.Density / density) - 1) < 1e-9
                ? $"{other.Seconds:F2} s"
                : throw new InvalidOperationException($"A peer gets another result for {name}.");
            var buddy = BuddyPackage.IsInstalled ? Peer(() => new BuddyPackage(variables)) : "not installed";
            Console.WriteLine($"| {name} | {seconds:F2} s | {buddy} | {Peer(() => new DecisionDiagramsPackage(variables))} | {bytes:F0} |");
        }
    }

    private static (double Seconds, double Density) Fastest(Func<(double, double)> run) => Enumerable.Range(0, Rounds).Min(_ => run());

    private static (double Seconds, double Density) Measure<T>(IBddPackage<T> package, string name)
    {
        using var native = package as IDisposable;
        GC.Collect();
        var clock = Stopwatch.StartNew();
        var result = name == "images" ? Images(package) : name == "11-queens" ? PlaceQueens(package) : Multiply(package);
        return (clock.Elapsed.TotalSeconds, package.Density(result));
    }

    /// <summary>Applies an operation and releases its first operand.</summary>
    private static T Into<T>(IBddPackage<T> package, Func<T, T, T> operation, T f, T g)
    {
        var result = operation(f, g);
        package.Release(f);
        return result;
    }

    private static T PlaceQueens<T>(IBddPackage<T> package)
    {
        var board = package.Constant(true);
        for (var row = 0; row < Queens; row++)
        {
            var choices = package.Constant(false);
            for (var column = 0; column < Queens; column++)
            {
                var square = package.Constant(true);
                for (var other = (Queens * Queens) - 1; other >= 0; other--)
                {
                    var (down, across) = (Math.Abs((other / Queens) - row), Math.Abs((other % Queens) - column));
                    square = down == 0 || across == 0 || down == across
                        ? Into(package, package.And, square, package.Literal(other, down + across == 0))
                        : square;
                }

                choices = Into(package, package.Or, choices, square);
            }

            board = Into(package, package.And, board, choices);
        }

        return board;
    }

    /// <summary>All 24 outputs of a shift-and-add multiplier. The middle one is returned.</summary>
    private static T Multiply<T>(IBddPackage<T> package)
    {
        var sum = Enumerable.Range(0, 2 * Bits).Select(_ => package.Constant(false)).ToArray();
        for (var shift = 0; shift < Bits; shift++)
        {
            var carry = package.Constant(false);
            for (var bit = 0; bit < Bits; bit++)
            {
                var term = package.And(package.Literal(bit, true), package.Literal(Bits + shift, true));
                var generated = package.And(sum[shift + bit], term);
                var half = Into(package, package.Xor, sum[shift + bit], term);
                sum[shift + bit] = package.Xor(half, carry);
                var passed = Into(package, package.And, half, carry);
                package.Release(carry);
                carry = Into(package, package.Or, generated, passed);
                package.Release(passed);
            }

            sum[shift + Bits] = carry;
        }

        return sum[Bits];
    }

    /// <summary>
    /// Repeated images of all states under a ring of rule 30 cells. The two copies of the state take turns as the current
    /// one.
    /// </summary>
    private static T Images<T>(IBddPackage<T> package)
    {
        T Step(int from) => Enumerable.Range(0, Cells).Aggregate(package.Constant(true), (relation, cell) =>
        {
            T Current(int offset) => package.Literal((2 * ((cell + offset + Cells) % Cells)) + from, true);
            var next = package.Xor(Current(-1), package.Or(Current(0), Current(1)));
            return Into(package, package.And, relation, package.Xor(next, package.Literal((2 * cell) + 1 - from, false)));
        });
        var (relations, states) = (new[] { Step(0), Step(1) }, package.Constant(true));
        for (var step = 0; step < 8; step++)
        {
            int[] current = [.. Enumerable.Range(0, Cells).Select(cell => (2 * cell) + (step % 2))];
            states = Into(package, (f, g) => package.AndExists(f, g, current), states, relations[step % 2]);
        }

        return states;
    }
}
