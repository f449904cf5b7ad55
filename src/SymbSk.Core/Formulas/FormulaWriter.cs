namespace SymbSk;

/// <summary>Chooses a formula's format by the extension, and writes DIMACS, QDIMACS and DQDIMACS, strictly.</summary>
internal static class FormulaWriter
{
    public const string GameMark = "symbsk-game ";
    public const string Formats = "a formula is written as .qdimacs, .dqdimacs, .cnf, .qcir or .dqcir";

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

        if (!isCircuit && formula is { Names: { AreNumbers: true, KeepNumbers: false }, IsRenumbered: false })
        {
            throw new UsageException(
                $"{path}: variable {formula.Names.MaxNumber} is above the limit of {Source.MaxVariable}, and with another number it "
                + "would not fit its certificates; .qcir keeps it");
        }

        if (extension == ".cnf" && formula.Prefix.Universals.Any())
        {
            throw new UsageException($"{path}: a SAT solver's .cnf cannot hold universal variables; write .qdimacs");
        }

        return isCircuit
            ? OutputFile.AsText(writer => new QcirWriter(formula, writer).Write())
            : stream => WriteDimacs(formula, stream, extension != ".cnf", asSets: extension == ".dqdimacs" && formula.IsRenumbered);
    }

    /// <param name="formula">Its clauses are written.</param>
    /// <param name="stream">Receives the file.</param>
    /// <param name="withPrefix">Whether there are quantifier lines.</param>
    /// <param name="asSets">Whether all universals come first, as dqrat-check needs them, and each existential names its own.</param>
    public static void WriteDimacs(Formula formula, Stream stream, bool withPrefix = true, bool asSets = false)
    {
        using var writer = new NumberWriter(stream);
        var (prefix, clauses) = formula.Cnf;
        var numbers = formula.Numbers;
        writer.WriteText(formula.Game is null ? "" : $"c {GameMark}{formula.Game}\n");
        if (!formula.Names.KeepNumbers || formula.IsRenumbered || !formula.Labels.IsEmpty)
        {
            foreach (var variable in formula.Prefix.Variables)
            {
                var (number, label) = ($"{numbers.Number(variable)}", formula.Labels.LabelOf(formula.Names[variable]));
                if (formula.Labels.IsEmpty || label != number)
                {
                    writer.WriteText($"c {number} {label}\n");
                }
            }
        }

        if (formula.Shown is { } shown)
        {
            writer.WriteText("c p show ");
            writer.WriteLine([.. shown, 0]);
        }

        // A plain CNF's unused variables stand in its header alone, so it gets no prefix that would leave them out.
        var hasUnused = formula.IsPlainCnf && formula.Header.Variables > formula.Names.Count;
        writer.WriteText($"p cnf {Math.Max(numbers.MaxNumber, hasUnused ? formula.Header.Variables : 0)} {clauses.Count}\n");
        if (asSets && prefix.Universals.Any())
        {
            WriteSets(prefix, numbers, writer);
        }
        else if (withPrefix && !hasUnused)
        {
            WritePrefix(prefix, numbers, writer);
        }

        WriteClauses(clauses, numbers.Number, writer);
    }

    public static void WriteClauses(ClauseList clauses, Func<Literal, int> number, NumberWriter writer)
    {
        foreach (var clause in clauses)
        {
            foreach (var literal in clause)
            {
                writer.Write(number(literal));
            }

            writer.WriteLine(0);
        }
    }

    /// <summary>Packed, as in binary QRP, a 0 comes before each letter, and no blank after it.</summary>
    public static void WritePrefix(Prefix prefix, Names numbers, NumberWriter writer)
    {
        foreach (var (keyword, variables) in Quantifiers(prefix))
        {
            var letter = keyword == "forall" ? 'a' : keyword[0];
            writer.WriteText(writer.IsPacked ? $"\0{letter}" : $"{letter} ");
            writer.WriteLine([.. variables.Select(numbers.Number), 0]);
        }
    }

    /// <summary>The lines of a prefix, under QCIR's keywords.</summary>
    public static IEnumerable<(string Keyword, Variable[] Variables)> Quantifiers(Prefix prefix) =>
        prefix.Blocks.Index().Where(pair => pair.Item.Length > 0).SelectMany(pair => pair.Index == 2 && prefix.HasDependencySets
            ? pair.Item.Select(variable => ("depend", (Variable[])[variable, .. prefix.Dependencies(variable)]))
            : [(pair.Index % 2 == 0 ? "exists" : "forall", pair.Item)]);

    private static void WriteSets(Prefix prefix, Names numbers, NumberWriter writer)
    {
        writer.WriteText("a ");
        writer.WriteLine([.. prefix.Universals.Select(numbers.Number), 0]);
        foreach (var existential in prefix.Existentials)
        {
            writer.WriteText("d ");
            writer.WriteLine([numbers.Number(existential), .. prefix.Dependencies(existential).Select(numbers.Number), 0]);
        }
    }
}
