namespace SymbSk;

/// <summary>
/// A certificate's lemmas, as the last comments of its AIGER file, which other tools skip. Further gates go on from the
/// file's own numbers, and clauses and a script over any of the literals follow. docs/formats.md has the layout.
/// </summary>
internal static class LemmaSection
{
    private const string Mark = "symbsk-lemmas";

    /// <summary>Lemmas without a script keep the first version, so that every release reads them.</summary>
    private const int Plain = 1, WithScript = 2;

    /// <param name="certificate">Without lemmas it gets no section.</param>
    /// <param name="literals">The file's literal for each node that it holds, and 0 for other gates.</param>
    /// <param name="lastVariable">The file's.</param>
    /// <param name="writer">It has written the other comments.</param>
    public static void Write(CircuitCertificate certificate, int[] literals, int lastVariable, NumberWriter writer)
    {
        var (aig, lemmas) = (certificate.Aig, certificate.Lemmas);
        if (lemmas.IsEmpty)
        {
            return;
        }

        var gates = aig.Cone(lemmas.Signals).FindAll(node => literals[node.Node] == 0);
        int Literal(Signal signal) => literals[signal.Node] | (signal.Code & 1);
        var counts = $"{lastVariable + 1} {gates.Count} {lemmas.Clauses.Count}";
        writer.WriteText(lemmas.Script.Count == 0 ? $"{Mark} {Plain} {counts}\n" : $"{Mark} {WithScript} {counts} {lemmas.Script.Count}\n");
        foreach (var gate in gates)
        {
            literals[gate.Node] = 2 * ++lastVariable;
            writer.WriteLine(Literal(aig.Left(gate)), Literal(aig.Right(gate)), 0);
        }

        foreach (var clause in lemmas.Clauses)
        {
            foreach (var signal in clause)
            {
                writer.Write(Literal(signal));
            }

            writer.WriteLine(0);
        }

        ScriptText.Write(lemmas.Script, Literal, writer);
    }

    /// <summary>The lemmas, if this comment opens them. They only speed up a check, so damaged ones cost no more than a warning.</summary>
    /// <param name="comment">The line that was just read.</param>
    /// <param name="source">The rest of the file.</param>
    /// <param name="aig">Receives the further gates.</param>
    /// <param name="known">The signal of a variable of the file's, if it has one.</param>
    public static Lemmas? Read(string comment, Source source, Aig aig, Func<int, Signal?> known)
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
            return header switch
            {
                [Plain, > 0 and var first, >= 0 and var gates, >= 0 and var clauses] =>
                    ReadLines(source, aig, known, new Header(first, gates, clauses, Steps: 0)),
                [WithScript, > 0 and var first, >= 0 and var gates, >= 0 and var clauses, >= 0 and var steps] =>
                    ReadLines(source, aig, known, new Header(first, gates, clauses, steps)),
                _ => throw source.Fault(line, $"this SymbSk reads lemmas of versions up to {WithScript}"),
            };
        }
        catch (InputException fault)
        {
            source.Warn(fault.Line, $"the lemmas are ignored: {fault.Cause}");
            return null;
        }
    }

    private static Lemmas ReadLines(Source source, Aig aig, Func<int, Signal?> known, Header header)
    {
        var further = new List<Signal>();
        Signal SignalOf(int literal)
        {
            var index = (literal / 2) - header.FirstVariable;
            var signal = literal < 0 || index >= further.Count ? null
                : literal < 2 ? Signal.False
                : index < 0 ? known(literal / 2)
                : further[index];
            return (signal ?? throw source.Fault($"literal {literal} is not defined")) ^ (literal % 2 == 1);
        }

        var clauses = new Disjunctions();
        var signals = new List<Signal>();
        while (further.Count < header.Gates || clauses.Count < header.Clauses)
        {
            signals.Clear();
            while (source.ReadInteger() is not 0 and var literal)
            {
                signals.Add(SignalOf(literal));
            }

            if (further.Count == header.Gates)
            {
                clauses.Add(signals.AsSpan());
            }
            else
            {
                further.Add(signals is [var left, var right] ? aig.And(left, right) : throw source.Fault("a gate has two operands"));
            }
        }

        var lemmas = new Lemmas { Clauses = clauses };
        ScriptText.Read(source, header.Steps, SignalOf, lemmas.Script);
        return lemmas;
    }

    private readonly record struct Header(int FirstVariable, int Gates, int Clauses, int Steps);
}
