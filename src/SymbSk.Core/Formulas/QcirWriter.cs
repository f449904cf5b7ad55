namespace SymbSk;

/// <summary>
/// Writes prenex QCIR and DQCIR. A name there has only letters, digits and underscores. So <c>key[0]</c> is written as
/// <c>key_0</c>, with a comment by which SymbSk restores it. A formula that was normalized gets the cleansed form, which is all
/// that some tools read: numbers from 1 for names, and no gates but <c>and</c> and <c>or</c>.
/// </summary>
internal sealed class QcirWriter(Formula formula, TextWriter writer)
{
    private static readonly string[] Keywords = ["free", "exists", "forall", "depend", "henkin", "output", "and", "or", "xor", "ite"];

    private readonly Aig aig = formula.Circuit.Aig;
    private readonly string[] words = new string[formula.Prefix.VariableCount];
    private readonly Dictionary<int, string> gateWords = [];

    public void Write()
    {
        var (prefix, _, matrix) = formula.Circuit;
        var conjuncts = ConjunctsToKeep();
        Signal[] roots = conjuncts.Length > 0 ? [.. conjuncts.Select(conjunct => conjunct.Signal)] : [matrix];
        var gates = WideGate.Of(aig, roots, findsMultiplexers: !formula.IsRenumbered);
        var comments = formula.IsRenumbered ? NumberVariables() : SpellVariables();
        NameGates(roots[0].IsConstant ? [Signal.False] : gates.ConvertAll(gate => gate.Output));
        writer.WriteLine(formula.IsRenumbered ? $"#QCIR-G14 {words.Length + gateWords.Count}" : "#QCIR-G14");
        if (formula.Game is not null)
        {
            writer.WriteLine($"# {FormulaWriter.GameMark}{formula.Game}");
        }

        comments.ForEach(comment => writer.WriteLine($"# {comment}"));
        WritePrefix(prefix);
        if (conjuncts.Length > 0)
        {
            WriteWithConjuncts(gates, conjuncts);
            return;
        }

        writer.WriteLine($"output({Word(matrix)})");
        if (matrix.IsConstant)
        {
            writer.WriteLine($"{Word(Signal.False)} = or()");
        }

        gates.ForEach(WriteGate);
    }

    private static bool IsLegal(string name) =>
        name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') && !Keywords.Contains(name.ToLowerInvariant());

    /// <summary>The word for a name that is no legal one, or that is taken.</summary>
    private static string Legalized(string name, HashSet<string> taken)
    {
        var word = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')).TrimEnd('_');
        while (word == "" || !IsLegal(word) || !taken.Add(word))
        {
            word += "_";
        }

        return word;
    }

    private (string Name, Signal Signal)[] ConjunctsToKeep() =>
        formula.Parts is { IsSelection: true } parts && parts.Waiver == Signal.False && !parts.Conjuncts.Any(part => part.Signal.IsConstant)
            ? parts.Conjuncts
            : [];

    private void WritePrefix(Prefix prefix)
    {
        Variable[] free = formula.IsRenumbered ? [] : [.. Variable.Range(formula.FreeCount)];
        var bound = FormulaWriter.Quantifiers(prefix).Select(line => (line.Keyword, Variables: line.Variables.Except(free).ToArray()));
        foreach (var (keyword, variables) in bound.Prepend(("free", free)).Where(line => line.Item2.Length > 0))
        {
            writer.WriteLine($"{keyword}({string.Join(", ", variables.Select(variable => words[variable.Index]))})");
        }
    }

    /// <summary>The output is the conjunction of just these conjuncts. Each that is a gate with a name gets that back.</summary>
    private void WriteWithConjuncts(List<WideGate> gates, (string Name, Signal Signal)[] conjuncts)
    {
        var taken = words.Concat(gateWords.Values).ToHashSet();
        var output = formula.Names.AreNumbers ? $"{formula.Names.MaxNumber + 1L + aig.Count}" : Legalized("all", taken);
        writer.WriteLine($"output({output})");
        gates.ForEach(WriteGate);
        var operands = new List<string>();
        foreach (var (name, signal) in conjuncts)
        {
            var isNamed = !formula.Names.AreNumbers && formula.Names.Find(name.TrimStart('-')) is null;
            operands.Add(isNamed ? Legalized(name, taken) : Word(signal));
            if (isNamed)
            {
                writer.WriteLine($"{operands[^1]} = and({Word(signal)})");
            }
        }

        writer.WriteLine($"{output} = and({string.Join(", ", operands)})");
    }

    private List<string> NumberVariables()
    {
        var comments = new List<string>();
        foreach (var variable in formula.Prefix.Variables)
        {
            words[variable.Index] = $"{formula.Numbers.Number(variable)}";
            comments.Add($"{words[variable.Index]} {formula.Names[variable]}");
        }

        return comments;
    }

    private List<string> SpellVariables()
    {
        var comments = new List<string>();
        var taken = formula.Variables.ToHashSet();
        foreach (var variable in formula.Prefix.Variables)
        {
            var name = formula.Names[variable];
            var word = name;
            if (!IsLegal(name))
            {
                word = Legalized(name, taken);
                comments.Add($"{Spelling.Mark} {word} {Uri.EscapeDataString(name)}");
            }

            words[variable.Index] = word;
        }

        return comments;
    }

    private void NameGates(List<Signal> gates)
    {
        var stem = "g";
        while (Array.Exists(words, word => word.StartsWith(stem, StringComparison.Ordinal)))
        {
            stem += "_";
        }

        var firstNumber = formula.Names.MaxNumber + 1L;
        foreach (var gate in gates)
        {
            gateWords[gate.Node] = formula.IsRenumbered ? $"{words.Length + gateWords.Count + 1}"
                : formula.Names.AreNumbers ? $"{firstNumber + gate.Node}"
                : $"{stem}{gate.Node}";
        }
    }

    private string Word(Signal signal) =>
        (signal.IsNegated ? "-" : "") + (aig.IsInput(signal) ? words[aig.VariableOf(signal).Index] : gateWords[signal.Node]);

    private void WriteGate(WideGate gate)
    {
        var (type, operands) = gate.Operands switch
        {
            [var test, var then, var otherwise] when gate.IsIte => then == ~otherwise ? ("xor", [test, otherwise]) : ("ite", gate.Operands),
            _ => ("and", gate.Operands),
        };
        writer.WriteLine($"{Word(gate.Output)} = {type}({string.Join(", ", operands.Select(Word))})");
    }
}
