namespace SymbSk;

/// <summary>
/// A certificate's lemmas, as the last comments of its AIGER file, which other tools skip. Further gates go on from the
/// file's own numbers, and clauses over any of the literals follow. docs/formats.md has the layout.
/// </summary>
internal static class LemmaSection
{
    private const string Mark = "symbsk-lemmas";
    private const int Version = 1;

    /// <param name="certificate">Without lemmas it gets no section.</param>
    /// <param name="literals">The file's literal for each node that it holds, and 0 for other gates.</param>
    /// <param name="lastVariable">The file's.</param>
    /// <param name="writer">It has written the other comments.</param>
    public static void Write(CircuitCertificate certificate, int[] literals, int lastVariable, NumberWriter writer)
    {
        var (aig, lemmas) = (certificate.Aig, certificate.Lemmas);
        if (lemmas.Count == 0)
        {
            return;
        }

        var gates = aig.Cone(lemmas.Signals).FindAll(node => literals[node.Node] == 0);
        int Literal(Signal signal) => literals[signal.Node] | (signal.Code & 1);
        writer.WriteText($"{Mark} {Version} {lastVariable + 1} {gates.Count} {lemmas.Count}\n");
        foreach (var gate in gates)
        {
            literals[gate.Node] = 2 * ++lastVariable;
            writer.WriteLine(Literal(aig.Left(gate)), Literal(aig.Right(gate)), 0);
        }

        for (var index = 0; index < lemmas.Count; index++)
        {
            foreach (var signal in lemmas[index])
            {
                writer.Write(Literal(signal));
            }

            writer.WriteLine(0);
        }
    }

    /// <summary>The lemmas, if this comment opens them. They only speed up a check, so damaged ones cost no more than a warning.</summary>
    /// <param name="comment">The line that was just read.</param>
    /// <param name="source">The rest of the file.</param>
    /// <param name="aig">Receives the further gates.</param>
    /// <param name="known">The signal of a variable of the file's, if it has one.</param>
    public static Disjunctions? Read(string comment, Source source, Aig aig, Func<int, Signal?> known)
    {
        if (!comment.StartsWith(Mark, StringComparison.Ordinal))
        {
            return null;
        }

        var line = source.Line - 1;
        try
        {
            int[] header = [.. comment.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Skip(1)
                .Select(word => int.TryParse(word, out var number) ? number : -1)];
            return header is [Version, > 0 and var first, >= 0 and var gates, >= 0 and var count]
                ? ReadLines(source, aig, known, (first, gates, count))
                : throw source.Fault(line, $"this SymbSk reads only lemmas of version {Version}");
        }
        catch (InputException fault)
        {
            source.Warn(fault.Line, $"the lemmas are ignored: {fault.Cause}");
            return null;
        }
    }

    private static Disjunctions ReadLines(Source source, Aig aig, Func<int, Signal?> known, (int First, int Gates, int Count) header)
    {
        var (lemmas, further, signals) = (new Disjunctions(), new List<Signal>(), new List<Signal>());
        while (further.Count < header.Gates || lemmas.Count < header.Count)
        {
            signals.Clear();
            while (source.ReadInteger() is not 0 and var literal)
            {
                var index = (literal / 2) - header.First;
                var signal = literal < 0 || index >= further.Count ? null : index < 0 ? known(literal / 2) : further[index];
                signals.Add((signal ?? throw source.Fault($"literal {literal} is not defined")) ^ (literal % 2 == 1));
            }

            if (further.Count == header.Gates)
            {
                lemmas.Add(signals.AsSpan());
            }
            else
            {
                further.Add(signals is [var left, var right] ? aig.And(left, right) : throw source.Fault("a gate has two operands"));
            }
        }

        return lemmas;
    }
}
