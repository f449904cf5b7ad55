namespace SymbSk.Tests.Support;

/// <summary>Random formulas with the structure that some rule looks for, each with its answer by brute force.</summary>
internal static class StructuredFormulas
{
    /// <summary>A circuit of many blocks, whose wide gates are shared between the levels as a game's are.</summary>
    public static (Formula Formula, Answer Answer) Layered(Random random)
    {
        var (aig, levels, signals, flags) = (new Aig(), new List<int>(), new List<Signal>(), new List<Signal>());
        Signal Pick() => signals[Math.Max(random.Next(signals.Count), random.Next(signals.Count))] ^ (random.Next(2) == 0);
        var first = random.Next(2);
        for (var level = first; level < first + 5; level++)
        {
            for (var count = random.Next(1, 3); count > 0; count--)
            {
                signals.Add(aig.Input(new Variable(levels.Count)));
                levels.Add(level);
            }

            for (var count = random.Next(2, 6); count > 0; count--)
            {
                signals.Add(random.Next(3) == 0 ? aig.Xor(Pick(), Pick()) : aig.And(Pick(), Pick()));
            }

            flags.Add(aig.All([.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => aig.Any([Pick(), Pick(), Pick()]))]));
            signals.Add(flags[^1]);
        }

        // Whoever first breaks a rule loses, written as nested gates or as one term for each ending.
        Signal Before(Signal later, (int Index, Signal Flag) own) =>
            (first + own.Index) % 2 == 0 ? aig.And(own.Flag, later) : aig.Or(~own.Flag, later);
        var matrix = random.Next(2) == 0
            ? flags.Index().Reverse().Aggregate(Pick(), Before)
            : aig.Any([.. Enumerable.Range(1, 5).Select(end => aig.All([.. flags[..end], Pick(), Pick()]))]);
        return Solved(new Formula(new Circuit(new Prefix([.. levels]), aig, matrix), Names.Counting(levels.Count)));
    }

    /// <summary>The last variables are gates with any truth table over three others, written as one clause for each row.</summary>
    public static (Formula Formula, Answer Answer) WithTables(Random random)
    {
        var clauses = new List<int[]>();
        for (var output = 6; output <= 9; output++)
        {
            clauses.AddRange(Table(random, output, guard: []));
        }

        clauses.Add([Literal(random, 9), Literal(random, 9), 9]);
        return Solved(Parse("a 1 0\ne 2 3 0\na 4 5 0\ne 6 7 8 9 0", clauses));
    }

    /// <summary>
    /// Two moves, whose gates and rules hold only while the game is not over. Now and then a clause lacks its guard, or a gate a clause.
    /// </summary>
    public static (Formula Formula, Answer Answer) WithGuards(Random random)
    {
        // Variables 3 and 8 say that the game is over, which it stays.
        var (early, late) = (Literal(random, 2), Literal(random, 7));
        List<int[]> clauses = [[-3, early], [3, -early], [-3, 8], [8, -late], [-8, 3, late]];
        foreach (var (output, guard) in new[] { (5, 3), (6, 3), (9, 8), (10, 8), (11, 8) })
        {
            clauses.AddRange(Table(random, output, [guard]));
            clauses.Add([guard, Literal(random, output), Literal(random, output), output]);
        }

        for (var flaws = random.Next(3); flaws > 0; flaws--)
        {
            var at = random.Next(clauses.Count);
            clauses[at] = random.Next(2) == 0 ? clauses[at][1..] : [.. clauses[at], Literal(random, 11)];
        }

        return Solved(Parse("e 1 0\na 2 0\ne 3 0\na 4 0\ne 5 6 0\na 7 0\ne 8 9 10 11 0", clauses));
    }

    /// <summary>Parity equations over a few existentials.</summary>
    public static (Formula Formula, Answer Answer) Parities(Random random)
    {
        var clauses = new List<int[]>();
        for (var count = random.Next(9, 12); count > 0; count--)
        {
            var variables = Enumerable.Range(1, 10).OrderBy(_ => random.Next()).Take(random.Next(4, 6)).ToArray();
            var parity = random.Next(2);
            var forbidden = Enumerable.Range(0, 1 << variables.Length).Where(row => int.PopCount(row) % 2 == parity);
            clauses.AddRange(forbidden.Select(row => Row(variables, row)));
        }

        return Solved(Parse("e 1 2 3 4 5 6 7 8 9 10 0", clauses));
    }

    /// <summary>"For all values of some gates, one of their clauses or of a few others fails", after one or two earlier blocks.</summary>
    public static (Formula Formula, Answer Answer) WithNegatedGates(Random random)
    {
        var clauses = new List<int[]>();
        for (var output = 6; output <= 9; output++)
        {
            var (a, b) = (Literal(random, output - 1), Literal(random, output - 1));
            clauses.AddRange(random.Next(3) == 0 ? Table(random, output, guard: []) : [[output, -a, -b], [-output, a], [-output, b]]);
        }

        clauses.AddRange([[Literal(random, 9), Literal(random, 9)], [Literal(random, 9), 9]]);
        var aig = new Aig();
        Signal Of(int literal) => aig.Input(new Variable(Math.Abs(literal) - 1)) ^ (literal < 0);
        var matrix = ~aig.All([.. clauses.Select(clause => aig.Any([.. clause.Select(Of)]))]);
        int[] levels = random.Next(2) == 0 ? [0, 0, 0, 1, 1, 1, 1, 1, 1] : [1, 2, 2, 3, 3, 3, random.Next(3, 5), 3, 3];
        return Solved(new Formula(new Circuit(new Prefix(levels), aig, matrix), Names.Counting(levels.Length)));
    }

    /// <summary>
    /// A random design beside a copy in which two gates are black boxes, and now and then another gate is wrong. The boxes' player
    /// wants equal outputs. It sees all inputs, or only its gates' operands, which its opponent announces.
    /// </summary>
    public static (Formula Formula, Answer Answer) WithBlackBoxes(Random random)
    {
        var (aig, levels, first, isAnnounced) = (new Aig(), new List<int>(), random.Next(2), random.Next(2) == 0);
        Signal Fresh(int level)
        {
            levels.Add(first + level);
            return aig.Input(new Variable(levels.Count - 1));
        }

        var signals = Enumerable.Range(0, 4).Select(_ => Fresh(isAnnounced ? 2 : 0)).Select(input => (Whole: input, Boxed: input)).ToList();
        var (announcements, wrong) = (new List<Signal>(), random.Next(30));
        for (var gate = 0; gate < 12; gate++)
        {
            var (a, b) = (signals[^random.Next(1, 3)], signals[^random.Next(3, signals.Count + 1)]);
            var (isXor, negates) = (random.Next(2) == 0, random.Next(2) == 0);
            Signal Gate(Signal x, Signal y) => (isXor ? aig.Xor(x, y) : aig.And(x, ~y)) ^ negates;
            var isBox = gate is 1 or 4;
            if (isBox && isAnnounced)
            {
                announcements.AddRange(aig.Xor(Fresh(0), ~a.Boxed), aig.Xor(Fresh(0), ~b.Boxed));
            }

            signals.Add((Gate(a.Whole, b.Whole), isBox ? Fresh(1) : Gate(a.Boxed ^ (gate == wrong), b.Boxed)));
        }

        var differs = aig.Any([.. signals[^3..].Select(output => aig.Xor(output.Whole, output.Boxed))]);
        var matrix = aig.All([differs, .. announcements]) ^ (first == 1);
        return Solved(new Formula(new Circuit(new Prefix([.. levels]), aig, matrix), Names.Counting(levels.Count)));
    }

    private static IEnumerable<int[]> Table(Random random, int output, int[] guard)
    {
        var operands = Enumerable.Range(1, output - 1).Except(guard).OrderBy(_ => random.Next()).Take(3).ToArray();
        int[] Clause(int row) => [.. guard, .. Row(operands, row), random.Next(2) == 0 ? output : -output];
        return [.. Enumerable.Range(0, 8).Select(Clause)];
    }

    private static int[] Row(int[] variables, int row) =>
        [.. variables.Select((variable, bit) => (row >> bit & 1) == 0 ? variable : -variable)];

    private static int Literal(Random random, int last) => random.Next(1, last + 1) * (random.Next(2) == 0 ? 1 : -1);

    private static Formula Parse(string prefix, List<int[]> clauses) =>
        Dimacs.Parse($"{prefix}\n{string.Concat(clauses.Select(clause => $"{string.Join(' ', clause)} 0\n"))}");

    private static (Formula, Answer) Solved(Formula formula) => (formula, BruteForce.Solve(formula));
}
