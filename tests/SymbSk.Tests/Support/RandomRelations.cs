namespace SymbSk.Tests.Support;

/// <summary>Small relations in the shapes that specifications have, and their meaning by brute force.</summary>
internal static class RandomRelations
{
    /// <summary>As gates or as clauses. About half are total.</summary>
    public static Formula Any(Random random) => random.Next(3) switch { 0 => Clauses(random), 1 => Covers(random), _ => Gates(random) };

    /// <summary>Conjunctions and disjunctions of small gates over few outputs each, some of them equations, some under a guard.</summary>
    public static Formula Gates(Random random)
    {
        var (inputs, outputs, aig) = (random.Next(0, 6), random.Next(1, 6), new Aig());
        Signal Input() =>
            inputs == 0 ? Signal.Of(random.Next(2) == 0) : aig.Input(new Variable(random.Next(inputs)).Is(random.Next(2) == 0));
        Signal Gate(Func<Signal> leaf, int depth) => depth == 0 ? leaf() : random.Next(5) switch
        {
            0 => aig.Xor(Gate(leaf, depth - 1), Gate(leaf, depth - 1)),
            1 => aig.Ite(leaf(), Gate(leaf, depth - 1), Gate(leaf, depth - 1)),
            2 => aig.And(Gate(leaf, depth - 1), Gate(leaf, depth - 1)),
            _ => aig.Or(Gate(leaf, depth - 1), Gate(leaf, depth - 1)),
        };
        Signal Piece()
        {
            var (first, span) = (random.Next(outputs), random.Next(1, 4));
            Signal Output() => aig.Input(new Variable(inputs + ((first + random.Next(span)) % outputs)).Is(random.Next(2) == 0));
            return random.Next(4) == 0
                ? aig.Xor(Output(), Gate(Input, random.Next(2)))
                : Gate(() => random.Next(2) == 0 ? Input() : Output(), random.Next(1, 4));
        }

        Signal Conjunction() => aig.All([.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Piece())]);
        var matrix = random.Next(4) switch
        {
            0 => aig.Or(Gate(Input, 1), Conjunction()),
            1 => aig.And(aig.Any([Conjunction(), Conjunction(), Conjunction()]), random.Next(2) == 0 ? Piece() : Signal.True),
            _ => Conjunction(),
        };
        return new Formula(new Circuit(PrefixOf(inputs, outputs), aig, matrix), Names.Counting(inputs + outputs));
    }

    /// <summary>Whether the functions satisfy the relation wherever any values do, and the condition is true just there.</summary>
    public static bool AreRight(Formula relation, Certificate functions, string condition = null)
    {
        var (inputs, outputs) = (relation.Prefix.Universals.ToArray(), relation.Prefix.Existentials.ToArray());
        return Enumerable.Range(0, 1 << inputs.Length).All(play =>
        {
            var values = Assignment(relation, inputs, play);
            bool[] given = [.. functions.Inputs.Select(name => values[relation.VariableNamed(name).Index])];
            bool Value(string name) => functions.Evaluate(functions.Outputs.ToList().IndexOf(name), given).Value;
            Array.ForEach(outputs, output => values[output.Index] = Value(relation.Names[output]));
            var holds = BruteForce.Matrix(relation, values);
            return (holds || !IsSolvable(relation, values)) && (condition is null || Value(condition) == holds);
        });
    }

    /// <summary>Whether the inputs among these values have a solution.</summary>
    public static bool IsSolvable(Formula relation, bool[] values)
    {
        var outputs = relation.Prefix.Existentials.ToArray();
        return Enumerable.Range(0, 1 << outputs.Length)
            .Any(play => BruteForce.Matrix(relation, Assignment(relation, outputs, play, values)));
    }

    private static bool[] Assignment(Formula relation, Variable[] variables, int play, bool[] others = null)
    {
        bool[] values = others is null ? new bool[relation.Prefix.VariableCount] : [.. others];
        foreach (var (bit, variable) in variables.Index())
        {
            values[variable.Index] = (play >> bit & 1) == 1;
        }

        return values;
    }

    private static Prefix PrefixOf(int inputs, int outputs) => new([.. Enumerable.Repeat(1, inputs), .. Enumerable.Repeat(2, outputs)]);

    private static Formula Clauses(Random random)
    {
        var (inputs, outputs, clauses) = (random.Next(1, 5), random.Next(1, 7), new ClauseList());
        Literal Pick(int from) => new Variable(random.Next(from, inputs + outputs)).Is(random.Next(2) == 0);
        for (var count = random.Next(4 * outputs); count > 0; count--)
        {
            clauses.Add([Pick(random.Next(20) == 0 ? 0 : inputs), .. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Pick(0))]);
        }

        return new Formula(new Cnf(PrefixOf(inputs, outputs), clauses), Names.Counting(inputs + outputs));
    }

    /// <summary>Gates with a clause for each row of a random table, under a unit clause. Now and then a row is missing or added.</summary>
    private static Formula Covers(Random random)
    {
        var (inputs, free, gates, clauses) = (random.Next(1, 5), random.Next(1, 4), random.Next(1, 5), new ClauseList());
        for (var gate = inputs + free; gate < inputs + free + gates; gate++)
        {
            int[] operands = [gate - 1, .. Enumerable.Range(0, gate - 1).OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
            for (var row = 0; row < 1 << operands.Length; row++)
            {
                for (var copies = random.Next(60) switch { 0 => 0, 1 => 2, _ => 1 }; copies > 0; copies--)
                {
                    var others = operands.Select((operand, bit) => new Variable(operand).Is((row >> bit & 1) == 0));
                    clauses.Add([new Variable(gate).Is(random.Next(2) == 0), .. others]);
                }
            }
        }

        clauses.Add(new Variable(inputs + free + gates - 1).Positive);
        return new Formula(new Cnf(PrefixOf(inputs, free + gates), clauses), Names.Counting(inputs + free + gates));
    }
}
