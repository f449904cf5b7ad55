namespace SymbSk.Tests.Forests;

/// <summary>Small solved formulas, and their strategies as tables.</summary>
internal static class Plays
{
    /// <summary>A QBF, a circuit or a true DQBF, with some engine's strategy.</summary>
    public static (Formula Formula, CircuitCertificate Circuit) Solved(Random random)
    {
        while (true)
        {
            var formula = random.Next(6) switch
            {
                0 => RandomFormulas.Dqbf(random).Formula,
                1 => Formula.Parse(RandomFormulas.Qcir(random, prenex: true).Text),
                2 => RandomFormulas.Qbf(random, 10).Formula,
                3 => Formula.Parse(RandomFormulas.Text(new Formula(Chain(random).Circuit.Negated(), Names.Counting(10)))),
                _ => Chain(random),
            };
            var options = OneThread with { Engine = random.GetItems([Engine.Symbolic, Engine.Expansion], 1)[0], Simplify = false };
            if (Solver.Solve(formula, options).Certificate is CircuitCertificate { Outputs.Count: > 0 } circuit
                && (circuit.Gates.Count > 1 || random.Next(8) == 0))
            {
                return (formula, circuit);
            }
        }
    }

    public static ForestShape Shape(Random random, Certificate certificate) => new(
        (Layout)random.Next(3),
        random.Next(2) == 0 ? null : [.. Enumerable.Range(0, certificate.Inputs.Count).OrderBy(_ => random.Next())]);

    /// <summary>Every output's value in each play. The bits of a play's index are the named inputs.</summary>
    public static List<bool?[]> Table(Certificate certificate, IReadOnlyList<string> inputs)
    {
        int[] bits = [.. certificate.Inputs.Select(name => inputs.ToList().IndexOf(name))];
        return [.. Enumerable.Range(0, 1 << inputs.Count).Select(play => certificate.Outputs
            .Select((_, output) => certificate.Evaluate(output, [.. bits.Select(bit => (play >> bit & 1) == 1)])).ToArray())];
    }

    /// <summary>Whether the forest plays as the circuit does, wherever it has a value.</summary>
    public static bool Follows(Forest forest, Certificate circuit) => Table(forest, circuit.Inputs).Zip(Table(circuit, circuit.Inputs))
        .All(rows => rows.First.Zip(rows.Second).All(values => values.First is null || values.First == values.Second));

    public static void Wins(Formula formula, Forest forest)
    {
        Assert.IsTrue(BruteForce.Wins(formula, forest), RandomFormulas.Text(formula));
        Expect.Valid(formula, Expect.Reread(forest), forest.Answer);
    }

    /// <summary>
    /// Random formulas are mostly won by constants. Here each existential is a gate over earlier variables, less some
    /// clauses.
    /// </summary>
    private static Formula Chain(Random random)
    {
        var text = "a 1 2 3 0\ne 4 5 0\na 6 7 0\ne 8 9 10 0\n";
        foreach (var g in new[] { 4, 5, 8, 9, 10 })
        {
            int[] read = [.. Enumerable.Range(1, g - 1).OrderBy(_ => random.Next()).Select(v => random.Next(2) == 0 ? v : -v)];
            var (a, b, c) = (read[0], read[1], read[2]);
            string[] clauses = random.Next(3) switch
            {
                0 => [$"{g} {-a} {-b}", $"{-g} {a}", $"{-g} {b}"],
                1 => [$"{-g} {a} {b}", $"{-g} {-a} {-b}", $"{g} {a} {-b}", $"{g} {-a} {b}"],
                _ => [$"{-g} {-a} {b}", $"{g} {-a} {-b}", $"{-g} {a} {c}", $"{g} {a} {-c}"],
            };
            text += string.Concat(clauses.Where(_ => random.Next(8) > 0).Select(clause => $"{clause} 0\n"));
        }

        return Dimacs.Parse(text);
    }
}
