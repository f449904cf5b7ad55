namespace SymbSk;

/// <summary>Writes QDIMACS, DQDIMACS and prenex QCIR, strictly.</summary>
internal static class FormulaWriter
{
    public const string GameMark = "symbsk-game ";

    public static bool Handles(string path) => OutputFile.Extension(path) is ".qdimacs" or ".dqdimacs" or ".cnf" or ".qcir";

    public static Action<Stream> Writer(Formula formula, string path)
    {
        if (!Handles(path))
        {
            throw new UsageException($"{path}: a formula is written as .qdimacs, .dqdimacs or .qcir");
        }

        var extension = OutputFile.Extension(path);
        if (formula.Prefix.HasDependencySets && extension != ".dqdimacs")
        {
            throw new UsageException($"{path}: only .dqdimacs can hold dependency sets; --expand turns them into a QBF");
        }

        if (extension != ".qcir" && formula.Numbers.MaxNumber > Source.MaxVariable)
        {
            throw new UsageException($"{path}: the variables' numbers pass the limit of {Source.MaxVariable}; --normalize renumbers them");
        }

        return OutputFile.AsText(writer => (extension == ".qcir" ? WriteQcir : (Action<Formula, TextWriter>)WriteDimacs)(formula, writer));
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
        void Line(char kind, IEnumerable<Variable> variables) =>
            writer.WriteLine($"{kind} {string.Join(' ', variables.Select(numbers.Number))} 0");
        foreach (var (level, block) in prefix.Blocks.Index().Where(pair => pair.Item.Length > 0))
        {
            if (level == 2 && prefix.HasDependencySets)
            {
                Array.ForEach(block, variable => Line('d', prefix.Dependencies(variable).Prepend(variable)));
            }
            else
            {
                Line(level % 2 == 0 ? 'e' : 'a', block);
            }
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
        foreach (var (level, block) in prefix.Blocks.Index().Where(pair => pair.Item.Length > 0))
        {
            writer.WriteLine($"{(level % 2 == 0 ? "exists" : "forall")}({string.Join(", ", block.Select(variable => names[variable]))})");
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
}
