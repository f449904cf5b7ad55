namespace SymbSk;

/// <summary>Writes QDIMACS, DQDIMACS, and prenex QCIR and DQCIR, strictly.</summary>
internal static class FormulaWriter
{
    public const string GameMark = "symbsk-game ";
    public const string Formats = "a formula is written as .qdimacs, .dqdimacs, .qcir or .dqcir";

    public static bool Handles(string path) => OutputFile.Extension(path) is ".qdimacs" or ".dqdimacs" or ".cnf" or ".qcir" or ".dqcir";

    public static Action<Stream> Writer(Formula formula, string path)
    {
        var extension = Handles(path) ? OutputFile.Extension(path) : throw new UsageException($"{path}: {Formats}");
        var isCircuit = extension is ".qcir" or ".dqcir";
        if (formula.Prefix.HasDependencySets && extension is not (".dqdimacs" or ".dqcir"))
        {
            throw new UsageException($"{path}: only .dqdimacs and .dqcir can hold dependency sets; --expand turns them into a QBF");
        }

        if (!isCircuit && formula.Numbers.MaxNumber > Source.MaxVariable)
        {
            throw new UsageException($"{path}: the variables' numbers pass the limit of {Source.MaxVariable}; --normalize renumbers them");
        }

        if (isCircuit && formula.Variables.FirstOrDefault(name => !QcirReader.IsName(name)) is { } unfit)
        {
            throw new UsageException($"{path}: QCIR cannot hold the name {Source.Quote(unfit)}; .qdimacs numbers the variables");
        }

        return OutputFile.AsText(writer => (isCircuit ? WriteQcir : (Action<Formula, TextWriter>)WriteDimacs)(formula, writer));
    }

    public static void WriteDimacs(Formula formula, TextWriter writer)
    {
        var (prefix, clauses) = formula.Cnf;
        var numbers = formula.Numbers;
        writer.Write(formula.Game is null ? "" : $"c {GameMark}{formula.Game}\n");
        foreach (var variable in formula.Names.KeepNumbers && !formula.IsRenumbered ? [] : formula.Prefix.Variables)
        {
            writer.WriteLine($"c {numbers.Number(variable)} {formula.Names[variable]}");
        }

        writer.WriteLine($"p cnf {numbers.MaxNumber} {clauses.Count}");
        WritePrefix(prefix, numbers, writer);
        foreach (var clause in clauses)
        {
            WriteLiterals(clause, numbers, writer);
            writer.WriteLine();
        }
    }

    public static void WritePrefix(Prefix prefix, Names numbers, TextWriter writer)
    {
        foreach (var (keyword, variables) in Quantifiers(prefix))
        {
            writer.WriteLine($"{(keyword == "forall" ? 'a' : keyword[0])} {string.Join(' ', variables.Select(numbers.Number))} 0");
        }
    }

    /// <summary>The literals and their closing 0.</summary>
    public static void WriteLiterals(ReadOnlySpan<Literal> literals, Names numbers, TextWriter writer)
    {
        foreach (var literal in literals)
        {
            WriteNumber(numbers.Number(literal), writer);
        }

        writer.Write('0');
    }

    /// <summary>A number and a space, without allocating.</summary>
    public static void WriteNumber(int number, TextWriter writer)
    {
        Span<char> digits = stackalloc char[12];
        number.TryFormat(digits, out var length);
        digits[length] = ' ';
        writer.Write(digits[..(length + 1)]);
    }

    public static void WriteQcir(Formula formula, TextWriter writer)
    {
        var (prefix, aig, matrix) = formula.Circuit;
        var names = formula.Names;
        var stem = "g";
        while (prefix.Variables.Any(variable => names[variable].StartsWith(stem, StringComparison.Ordinal)))
        {
            stem += "_";
        }

        string Name(Signal signal) => (signal.IsNegated ? "-" : "")
            + (aig.IsInput(signal) ? names[aig.VariableOf(signal)]
                : names.AreNumbers ? $"{names.MaxNumber + 1L + signal.Node}"
                : $"{stem}{signal.Node}");

        writer.WriteLine(formula.Game is null ? "#QCIR-G14" : $"#QCIR-G14\n# {GameMark}{formula.Game}");
        foreach (var (keyword, variables) in Quantifiers(prefix))
        {
            writer.WriteLine($"{keyword}({string.Join(", ", variables.Select(variable => names[variable]))})");
        }

        writer.WriteLine($"output({Name(matrix)})");
        if (matrix.IsConstant)
        {
            writer.WriteLine($"{Name(Signal.False)} = or()");
        }

        foreach (var gate in WideGate.Of(aig, matrix))
        {
            var (type, operands) = gate.Operands switch
            {
                [var test, var then, var otherwise] when gate.IsIte =>
                    then == ~otherwise ? ("xor", [test, otherwise]) : ("ite", gate.Operands),
                _ => ("and", gate.Operands),
            };
            writer.WriteLine($"{Name(gate.Output)} = {type}({string.Join(", ", operands.Select(Name))})");
        }
    }

    /// <summary>The lines of a prefix, under QCIR's keywords.</summary>
    private static IEnumerable<(string Keyword, Variable[] Variables)> Quantifiers(Prefix prefix) =>
        prefix.Blocks.Index().Where(pair => pair.Item.Length > 0).SelectMany(pair => pair.Index == 2 && prefix.HasDependencySets
            ? pair.Item.Select(variable => ("depend", (Variable[])[variable, .. prefix.Dependencies(variable)]))
            : [(pair.Index % 2 == 0 ? "exists" : "forall", pair.Item)]);
}
