namespace SymbSk;

internal static class AigerWriter
{
    /// <summary>
    /// Where the names are numbers, variable v is literal 2v, as QBFcert requires, and has a symbol as well, as the
    /// other checkers require.
    /// </summary>
    public static void WriteAscii(CircuitCertificate certificate, Stream stream, string? comment = null)
    {
        using var writer = new NumberWriter(stream);
        certificate = certificate.Explained ?? certificate;
        var (aig, gates) = (certificate.Aig, certificate.Gates);
        var names = new Names([.. certificate.Inputs, .. certificate.Outputs]);
        var byIndex = names.AreNumbers && names.MaxNumber < 1 << 28 && !certificate.Inputs.Intersect(certificate.Outputs).Any();
        int Port(int index) => 2 * (byIndex ? names.Number(new Variable(index)) : index + 1);
        var (inputCount, outputCount) = (certificate.Inputs.Count, certificate.Outputs.Count);
        var first = byIndex ? names.MaxNumber : inputCount;
        var literals = Numbering(aig, gates, Port, first);
        int Literal(Signal signal) => literals[signal.Node] | (signal.Code & 1);

        writer.WriteText($"aag {first + gates.Count} {inputCount} 0 {outputCount} {gates.Count + (byIndex ? outputCount : 0)}\n");
        for (var index = 0; index < inputCount + outputCount; index++)
        {
            writer.WriteLine(byIndex || index < inputCount ? Port(index) : Literal(certificate.Functions[index - inputCount]));
        }

        gates.ForEach(gate => writer.WriteLine(Literal(gate), Literal(aig.Right(gate)), Literal(aig.Left(gate))));
        for (var index = 0; byIndex && index < outputCount; index++)
        {
            writer.WriteLine(Port(inputCount + index), Literal(certificate.Functions[index]), 1);
        }

        WriteSymbols(certificate, comment ?? Stamp.For(certificate.Answer), writer);
        LemmaSection.Write(certificate, literals, first + gates.Count, writer);
    }

    public static void WriteBinary(CircuitCertificate certificate, Stream stream)
    {
        certificate = certificate.Explained ?? certificate;
        var (aig, gates, inputCount) = (certificate.Aig, certificate.Gates, certificate.Inputs.Count);
        var literals = Numbering(aig, gates, index => 2 * (index + 1), inputCount);
        int Literal(Signal signal) => literals[signal.Node] | (signal.Code & 1);
        using var writer = new NumberWriter(stream);
        writer.WriteText($"aig {inputCount + gates.Count} {inputCount} 0 {certificate.Outputs.Count} {gates.Count}\n");
        Array.ForEach(certificate.Functions, function => writer.WriteLine(Literal(function)));
        writer.IsPacked = true;
        foreach (var gate in gates)
        {
            var (left, right) = (Literal(aig.Left(gate)), Literal(aig.Right(gate)));
            writer.Write(Literal(gate) - Math.Max(left, right), Math.Abs(left - right));
        }

        writer.IsPacked = false;
        WriteSymbols(certificate, Stamp.For(certificate.Answer), writer);
        LemmaSection.Write(certificate, literals, inputCount + gates.Count, writer);
    }

    private static int[] Numbering(Aig aig, List<Signal> gates, Func<int, int> inputLiteral, int lastUsed)
    {
        var literals = new int[aig.Count];
        gates.ForEach(gate => literals[gate.Node] = 2 * ++lastUsed);
        foreach (var input in Enumerable.Range(0, aig.Count).Select(Signal.OfNode).Where(aig.IsInput))
        {
            literals[input.Node] = inputLiteral(aig.VariableOf(input).Index);
        }

        return literals;
    }

    private static void WriteSymbols(CircuitCertificate certificate, string comment, NumberWriter writer)
    {
        foreach (var (kind, names) in new[] { ('i', certificate.Inputs), ('o', certificate.Outputs) })
        {
            foreach (var (index, name) in names.Index())
            {
                writer.WriteText($"{kind}{index} {name}\n");
            }
        }

        writer.WriteText($"c\n{comment}\n");
        if (certificate.Blocks is { } blocks)
        {
            writer.WriteText($"{Stamp.ForBlocks(blocks)}\n");
        }

        if (certificate.WordSteps is { } rounds)
        {
            writer.WriteText(Words.WordStepText.Write(rounds));
        }
    }
}
