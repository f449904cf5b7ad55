namespace SymbSk;

/// <summary>A name with its sign, by its index in the file's table of names.</summary>
internal readonly record struct QcirLiteral(int Name, bool IsNegative);

/// <summary>A statement of a QCIR file. <see cref="Bound"/> is used by quantifiers, and by DQCIR's depend.</summary>
internal sealed record QcirGate(string Operator, QcirLiteral[] Operands, int[] Bound, long Line);

/// <summary>Parses QCIR and DQCIR into statements. <see cref="QcirCircuit"/> gives them their meaning.</summary>
internal sealed class QcirReader(Source source)
{
    private static readonly System.Buffers.SearchValues<char> Punctuation =
        System.Buffers.SearchValues.Create("(),;=#- \t\f\v\u00A0\u001A");

    private readonly Dictionary<string, int> indices = [];
    private readonly List<string> names = [];
    private readonly Dictionary<int, QcirGate> gates = [];
    private readonly List<QcirGate> blocks = [];

    /// <summary>The names given to bindings that nothing can read, and the name that each had in the file.</summary>
    private readonly Dictionary<int, int> unused = [];

    /// <summary>The names that some gate, or the output statement, has had as an operand so far.</summary>
    private readonly HashSet<int> read = [];

    /// <summary>The user's names that we could not write as they are, by the words that stand for them.</summary>
    private readonly Dictionary<string, string> meanings = [];
    private QcirGate? output;
    private string text = "";
    private int at;
    private long line;

    private static bool IsName(string name) => name.Length is > 0 and <= Source.MaxWordLength
        && !name.AsSpan().ContainsAny(Punctuation) && !name.Any(c => char.IsControl(c) || char.IsWhiteSpace(c));

    public Formula Read()
    {
        while (Peek() != '\0')
        {
            ReadStatement();
        }

        var root = output ?? throw source.Fault(line, "the circuit has no output(...) statement");
        root = root with { Operands = [root.Operands[0] with { Name = Index(names[root.Operands[0].Name]) }] };
        RestoreNames();
        RenameRepeats(blocks);
        foreach (var gate in gates.Values.Where(gate => gate.Bound.Length > 1))
        {
            RenameRepeats([gate]);
        }

        var formula = new QcirCircuit(source, names, gates).Build(blocks, root);
        if (unused.Count == 0)
        {
            return formula;
        }

        QcirGate Used(QcirGate gate) => gate with
        {
            Bound = [.. gate.Bound.Select(name => unused.GetValueOrDefault(name, name)).Intersect(gate.Bound)],
        };
        var plain = new QcirCircuit(source, names, gates.ToDictionary(pair => pair.Key, pair => Used(pair.Value)))
            .Build(blocks.ConvertAll(Used), root);
        plain.WithUnusedBindings = formula;
        return plain;
    }

    private void RestoreNames()
    {
        foreach (var (word, name) in meanings)
        {
            if (indices.TryGetValue(word, out var index))
            {
                names[index] = indices.TryAdd(name, index) ? name : throw source.Fault(0, $"two names stand for {Source.Quote(name)}");
            }
        }
    }

    /// <summary>Of two bindings of a name with no gate between them, nothing can read the outer. It gets a name of its own.</summary>
    private void RenameRepeats(List<QcirGate> quantifiers)
    {
        var earlier = new Dictionary<int, (int[] Bound, int At, int Block)>();
        var block = 0;
        var previous = "";
        foreach (var quantifier in quantifiers.Where(quantifier => quantifier.Bound.Length > 0))
        {
            block += quantifier.Operator == previous && previous != "depend" ? 0 : 1;
            previous = quantifier.Operator;
            for (var at = 0; at < quantifier.Bound.Length; at++)
            {
                var name = quantifier.Bound[at];
                if (earlier.TryGetValue(name, out var first))
                {
                    ReportRepeat(names[name], quantifier.Line, isInOneBlock: first.Block == block);
                    first.Bound[first.At] = Index($"{names[name]}({names.Count})");
                    unused[first.Bound[first.At]] = name;
                }

                earlier[name] = (quantifier.Bound, at, block);
            }
        }
    }

    private void ReportRepeat(string name, long where, bool isInOneBlock)
    {
        if (isInOneBlock)
        {
            source.Note(where, $"variable {Source.Quote(name)} is listed twice in its block");
        }
        else
        {
            source.RefuseOrAssume(where, $"variable {Source.Quote(name)} is quantified twice", "that the last one counts");
        }
    }

    private void ReadStatement()
    {
        var (first, start) = (ReadName(), line);
        var isGate = Accept('=');
        var word = isGate ? ReadName() : first;
        var keyword = word.ToLowerInvariant();
        Expect('(');
        var binds = keyword is "exists" or "forall" || (keyword == "free" && !isGate);
        var isDependency = keyword is "depend" or "henkin" && !isGate;
        var bound = binds || isDependency ? ReadList() : [];
        if (bound.Any(literal => literal.IsNegative))
        {
            throw Fault("a quantifier binds variables, not negated literals");
        }

        if (isDependency)
        {
            Expect(')');
            blocks.Add(bound is [var dependent, .. var seen]
                ? new QcirGate("depend", seen, [dependent.Name], start)
                : throw source.Fault(start, $"{keyword} takes a variable, and then the universals that it sees"));
            return;
        }

        if (binds && isGate)
        {
            Expect(';');
        }

        var gate = new QcirGate(keyword, binds && !isGate ? [] : ReadList(), [.. bound.Select(literal => literal.Name)], start);
        Expect(')');
        var arity = (keyword, isGate) switch
        {
            ("and" or "or", true) => gate.Operands.Length,
            ("xor", true) => 2,
            ("ite", true) => 3,
            ("exists" or "forall", true) or ("output", false) => 1,
            _ when binds => 0,
            _ => throw source.Fault(start, $"{Source.Quote(word)} is not a QCIR {(isGate ? "gate type" : "statement")}"),
        };
        if (gate.Operands.Length != arity)
        {
            throw source.Fault(start, $"{keyword} takes {arity} operand{(arity == 1 ? "" : "s")}, not {gate.Operands.Length}");
        }

        Keep(gate, isGate ? first : null);
    }

    private void Keep(QcirGate gate, string? name)
    {
        foreach (var operand in gate.Operands)
        {
            read.Add(operand.Name);
        }

        if (name is not null)
        {
            if (!gates.TryAdd(Index(name), gate) && gates[Index(name)] is var old && (old.Operator != gate.Operator
                || !old.Operands.SequenceEqual(gate.Operands) || !old.Bound.SequenceEqual(gate.Bound)))
            {
                ReportRedefinition(name, gate.Line);
                indices.Remove(name);
                gates[Index(name)] = gate;
            }
        }
        else if (gate.Operator == "output")
        {
            output = output is null ? gate : throw source.Fault(gate.Line, "there is a second output statement");
        }
        else
        {
            blocks.Insert(gate.Operator == "free" ? 0 : blocks.Count, gate);
        }
    }

    /// <summary>
    /// Some public encoders write a gate, and then another of that name for the lines below to read. Every solver takes those
    /// from top to bottom. But a line above that reads the name could mean either gate.
    /// </summary>
    private void ReportRedefinition(string name, long where)
    {
        var cause = $"gate {Source.Quote(name)} is defined again, differently";
        if (read.Contains(Index(name)))
        {
            source.RefuseOrAssume(where, cause, "that the output and the lines below use this definition");
        }
        else
        {
            source.Warn(where, $"{cause}; nothing has read the earlier definition, which is dropped");
        }
    }

    private QcirLiteral[] ReadList()
    {
        var literals = new List<QcirLiteral>();
        while (Peek() is not (')' or ';'))
        {
            var isNegative = Accept('-');
            var name = ReadName();
            literals.Add(new QcirLiteral(Index(name), isNegative));
            if (text.AsSpan(at) is ['-', ..])
            {
                source.RefuseOrAssume(
                    line, $"a '-' follows {Source.Quote(name)} without a comma, and no name holds one", "that a comma is missing");
            }

            Accept(',');
        }

        return [.. literals];
    }

    private int Index(string name) => indices.GetOrAdd(name, () =>
    {
        names.Add(name);
        return names.Count - 1;
    });

    private string ReadName()
    {
        var next = Peek();
        var length = text.AsSpan(at).IndexOfAny(Punctuation) is >= 0 and var found ? found : text.Length - at;
        var name = source.RequireText(text.Substring(at, length), line);
        at += length;
        if (length == 0)
        {
            throw Fault(next == '\0' ? "the file is cut short inside a statement" : $"expected a name, but found '{next}'");
        }

        return IsName(name) ? name : throw Fault($"{Source.Quote(name)} is not a name");
    }

    private bool Accept(char mark)
    {
        var found = Peek() == mark;
        at += found ? 1 : 0;
        return found;
    }

    private void Expect(char mark)
    {
        var before = line;
        if (!Accept(mark))
        {
            throw source.Fault(
                before, $"expected '{mark}', but found {(Peek() == '\0' ? "the end of the file" : Source.Quote(text[at..]))}");
        }
    }

    /// <summary>The next character that is not space or comment; NUL at the end of the file.</summary>
    private char Peek()
    {
        while (true)
        {
            while (at < text.Length && (char.IsWhiteSpace(text[at]) || text[at] == 0x1A))
            {
                at++;
            }

            if (at < text.Length && text[at] != '#')
            {
                return text[at] != '\0' ? text[at] : throw source.NoText(line);
            }

            var number = source.Line;
            if (source.ReadLine() is not { } next)
            {
                at = text.Length;
                return '\0';
            }

            (text, at, line) = (next, 0, number);
            if (text.StartsWith('#') && Spelling.Meaning(text[1..]) is var (word, name))
            {
                meanings[word] = name;
            }
        }
    }

    private InputException Fault(string cause) => source.Fault(line, cause);
}
