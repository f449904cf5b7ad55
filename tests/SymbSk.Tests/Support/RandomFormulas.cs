namespace SymbSk.Tests.Support;

/// <summary>Small formulas, as text, so that the readers take part in every test.</summary>
internal static class RandomFormulas
{
    /// <summary>
    /// Random clauses and gates, added until just before or just after the formula turns false. So both answers are tight.
    /// </summary>
    public static (Formula Formula, Answer Answer) Qbf(Random random, int maxVariables = 11)
    {
        var count = random.Next(3, maxVariables + 1);
        var isUniversal = new bool[count + 1];
        for (var (variable, kind) = (1, random.Next(2) == 0); variable <= count; variable++, kind ^= random.Next(5) < 2)
        {
            isUniversal[variable] = kind && (variable < count - 1 || random.Next(8) == 0);
        }

        var prefix = string.Concat(Enumerable.Range(1, count).Select(variable => $"{(isUniversal[variable] ? 'a' : 'e')} {variable} 0\n"));
        return Tight(random, count, prefix, isUniversal);
    }

    public static (Formula Formula, Answer Answer) Dqbf(Random random)
    {
        var (universals, existentials) = (random.Next(2, 5), random.Next(2, 6));
        var all = Enumerable.Range(1, universals).ToArray();
        var prefix = $"a {string.Join(' ', all)} 0\n" + string.Concat(Enumerable.Range(universals + 1, existentials)
            .Select(variable => $"d {variable} {string.Join(' ', all.Where(_ => random.Next(5) < 3))} 0\n"));
        return Tight(
            random,
            universals + existentials,
            prefix,
            [.. Enumerable.Range(0, universals + existentials + 1).Select(variable => variable <= universals)]);
    }

    /// <summary>A circuit with shared and quantified gates, and its value by direct evaluation of the text's structure.</summary>
    public static (string Text, Answer Answer) Qcir(Random random, bool prenex)
    {
        var count = random.Next(2, prenex ? 9 : 5);
        var terms = Enumerable.Range(0, count)
            .Select(index => (Name: $"x{index}", Value: (Func<int, bool>)(play => (play >> index & 1) == 1))).ToList();
        static Func<int, bool> Quantify(bool forall, int index, Func<int, bool> body) =>
            play => forall
                ? body(play & ~(1 << index)) && body(play | (1 << index))
                : body(play & ~(1 << index)) || body(play | (1 << index));
        (string Name, Func<int, bool> Value) Pick()
        {
            var term = terms[Math.Max(random.Next(terms.Count), random.Next(terms.Count))];
            return random.Next(2) == 0 ? term : ($"-{term.Name}", play => !term.Value(play));
        }

        var gates = "";
        for (var gate = random.Next(2, prenex ? 14 : 8); gate > 0; gate--)
        {
            var (a, b, c, bound, forall) = (Pick(), Pick(), Pick(), random.Next(count), random.Next(2) == 0);
            (string Text, Func<int, bool> Value) made = random.Next(prenex ? 5 : 7) switch
            {
                0 => ($"and({a.Name}, {b.Name}, {c.Name})", play => a.Value(play) && b.Value(play) && c.Value(play)),
                1 => ($"or({a.Name}, {b.Name})", play => a.Value(play) || b.Value(play)),
                2 or 3 => ($"xor({a.Name}, {b.Name})", play => a.Value(play) != b.Value(play)),
                4 => ($"ite({a.Name}, {b.Name}, {c.Name})", play => a.Value(play) ? b.Value(play) : c.Value(play)),
                _ => ($"{(forall ? "forall" : "exists")}(x{bound}; {a.Name})", Quantify(forall, bound, a.Value)),
            };
            gates += $"g{gate} = {made.Text}\n";
            terms.Add(($"g{gate}", made.Value));
        }

        var (prefix, value) = ("", terms[^1].Value);
        for (var index = count - 1; index >= 0; index--)
        {
            var forall = random.Next(2) == 0;
            (prefix, value) = ($"{(forall ? "forall" : "exists")}(x{index})\n{prefix}", Quantify(forall, index, value));
        }

        return ($"#QCIR-G14\n{prefix}output(g1)\n{gates}", Answers.Of(value(0)));
    }

    public static string Text(Formula formula)
    {
        if (!formula.IsCircuit)
        {
            return Clauses(formula);
        }

        var writer = new StringWriter { NewLine = "\n" };
        new QcirWriter(formula, writer).Write();
        return writer.ToString();
    }

    public static string Clauses(Formula formula) => OutputFile.ToText(stream => FormulaWriter.WriteDimacs(formula, stream));

    private static (Formula, Answer) Tight(Random random, int count, string prefix, bool[] isUniversal)
    {
        int Literal(int limit) => random.Next(1, limit + 1) * (random.Next(2) == 0 ? 1 : -1);
        var existentials = Enumerable.Range(1, count).Where(variable => !isUniversal[variable]).DefaultIfEmpty(1).ToArray();
        int Existential() => existentials[random.Next(existentials.Length)] * (random.Next(2) == 0 ? 1 : -1);
        var (width, pieces) = (random.Next(2, 6), new List<int[][]>());
        for (var piece = 0; piece < 160; piece++)
        {
            var g = Existential();
            var (a, b, c) = (Literal(Math.Abs(g)), Literal(Math.Abs(g)), Literal(count));
            pieces.Add(random.Next(piece < 3 ? 4 : 60) switch
            {
                0 => [[g, -a, -b], [-g, a], [-g, b]],
                1 => [[-g, -a, b], [g, -a, -b], [-g, a, c], [g, a, -c]],
                2 => [[g, -a], [-g, a]],
                _ => [[g, .. Enumerable.Range(0, random.Next(width - 1, width + 1)).Select(_ => Literal(count))]],
            });
        }

        Formula Build(int length) =>
            Dimacs.Parse($"{prefix}"
                + string.Concat(pieces.Take(length).SelectMany(piece => piece).Select(clause => $"{string.Join(' ', clause)} 0\n")));
        var (low, high) = (0, pieces.Count);
        while (high - low > 1)
        {
            (low, high) = BruteForce.Solve(Build((low + high) / 2)) == Answer.True ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        var formula = Build(random.Next(2) == 0 ? low : high);
        return (formula, BruteForce.Solve(formula));
    }
}
