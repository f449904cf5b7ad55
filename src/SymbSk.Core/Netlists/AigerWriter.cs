namespace SymbSk;

internal static class AigerWriter
{
    /// <summary>
    /// Where the names are numbers, variable v is literal 2v, as QBFcert requires, and has a symbol as well, as the
    /// other checkers require.
    /// </summary>
    public static void WriteAscii(CircuitCertificate certificate, TextWriter writer) =>
        WriteAscii(certificate, Stamp.For(certificate.Answer), writer);

    public static void WriteAscii(CircuitCertificate certificate, string comment, TextWriter writer)
    {
        var (aig, gates) = (certificate.Aig, certificate.Gates);
        var names = new Names([.. certificate.Inputs, .. certificate.Outputs]);
        var byIndex = names.AreNumbers && names.MaxNumber < 1 << 28 && !certificate.Inputs.Intersect(certificate.Outputs).Any();
        int Port(int index) => 2 * (byIndex ? names.Number(new Variable(index)) : index + 1);
        var (inputCount, outputCount) = (certificate.Inputs.Count, certificate.Outputs.Count);
        var first = byIndex ? names.MaxNumber : inputCount;
        var literal = Numbering(aig, gates, Port, first);

        writer.WriteLine($"aag {first + gates.Count} {inputCount} 0 {outputCount} {gates.Count + (byIndex ? outputCount : 0)}");
        for (var index = 0; index < inputCount + outputCount; index++)
        {
            writer.WriteLine(byIndex || index < inputCount ? Port(index) : literal(certificate.Functions[index - inputCount]));
        }

        gates.ForEach(gate => writer.WriteLine($"{literal(gate)} {literal(aig.Right(gate))} {literal(aig.Left(gate))}"));
        for (var index = 0; byIndex && index < outputCount; index++)
        {
            writer.WriteLine($"{Port(inputCount + index)} {literal(certificate.Functions[index])} 1");
        }

        WriteSymbols(certificate, comment, writer);
    }

    public static void WriteBinary(CircuitCertificate certificate, Stream stream)
    {
        var (aig, gates, inputCount) = (certificate.Aig, certificate.Gates, certificate.Inputs.Count);
        var literal = Numbering(aig, gates, index => 2 * (index + 1), inputCount);
        using var writer = OutputFile.Text(stream);
        writer.WriteLine($"aig {inputCount + gates.Count} {inputCount} 0 {certificate.Outputs.Count} {gates.Count}");
        Array.ForEach(certificate.Functions, function => writer.WriteLine(literal(function)));
        writer.Flush();
        foreach (var gate in gates)
        {
            var (left, right) = (literal(aig.Left(gate)), literal(aig.Right(gate)));
            stream.WritePacked(literal(gate) - Math.Max(left, right));
            stream.WritePacked(Math.Abs(left - right));
        }

        WriteSymbols(certificate, Stamp.For(certificate.Answer), writer);
    }

    private static Func<Signal, int> Numbering(Aig aig, List<Signal> gates, Func<int, int> inputLiteral, int lastUsed)
    {
        var literals = new int[aig.Count];
        gates.ForEach(gate => literals[gate.Node] = 2 * ++lastUsed);
        return signal => (aig.IsInput(signal) ? inputLiteral(aig.VariableOf(signal).Index) : literals[signal.Node]) | (signal.Code & 1);
    }

    private static void WriteSymbols(CircuitCertificate certificate, string comment, TextWriter writer)
    {
        foreach (var (kind, names) in new[] { ('i', certificate.Inputs), ('o', certificate.Outputs) })
        {
            foreach (var (index, name) in names.Index())
            {
                writer.WriteLine($"{kind}{index} {name}");
            }
        }

        writer.WriteLine($"c\n{comment}");
    }
}
