namespace SymbSk;

/// <summary>Writes a proof, or a given derivation of it, as QRP, binary QRP or QIR.</summary>
internal static class QrpWriter
{
    public static void Write(QProof proof, Derivation? derivation, string extension, Stream stream)
    {
        var isQir = extension == ".qir";
        var spellsChains = derivation is null && proof.IsCondensed && !isQir;
        var steps = derivation is null && proof.IsCondensed
            ? proof.Steps
            : (derivation ?? Derivation.Of(proof.Prefix, proof.Steps, proof.IsOnCubes, leaf => leaf, Budget.Unlimited)).ToSteps(isQir);
        var (numbers, isBinary) = (proof.Numbers, extension == ".bqrp");
        if (isBinary && numbers.MaxNumber > Source.MaxVariable)
        {
            throw new UsageException($"binary QRP holds variables up to {Source.MaxVariable}; write .qrp instead");
        }

        using var writer = OutputFile.Text(stream);
        if (proof.RefutesNegation)
        {
            writer.WriteLine($"c {QrpReader.NegationMark} 1");
        }

        var format = isQir ? $"qir {QrpReader.QirVersion}" : extension[1..];
        var count = spellsChains ? ResolventWriter.CountSteps(proof) : steps.Count;
        writer.Write($"p {format} {numbers.MaxNumber} {count}{(isBinary ? '\0' : '\n')}");
        WritePrefix(proof, isBinary, writer);
        if (spellsChains)
        {
            new ResolventWriter(proof, isBinary, stream).Write();
        }
        else if (isBinary)
        {
            WriteBinary(proof, steps, stream);
        }
        else
        {
            WriteText(proof, steps, writer);
        }

        writer.Write(isBinary ? "\0" : "");
        writer.WriteLine(proof.IsOnCubes ? "r SAT" : "r UNSAT");
    }

    private static void WritePrefix(QProof proof, bool isBinary, StreamWriter writer)
    {
        if (!isBinary)
        {
            FormulaWriter.WritePrefix(proof.Prefix, proof.Numbers, writer);
        }

        writer.Flush();
        foreach (var block in proof.Prefix.Blocks.Where(block => isBinary && block.Length > 0))
        {
            writer.BaseStream.Write([0, (byte)(proof.Prefix.IsUniversal(block[0]) ? 'a' : 'e')]);
            Array.ForEach(block, variable => writer.BaseStream.WritePacked(proof.Numbers.Number(variable)));
            writer.BaseStream.WriteByte(0);
        }
    }

    private static void WriteText(QProof proof, ProofSteps steps, TextWriter writer)
    {
        for (var step = 0; step < steps.Count; step++)
        {
            FormulaWriter.WriteNumber(step + 1, writer);
            foreach (var literal in steps.Clauses[step])
            {
                FormulaWriter.WriteNumber(proof.Numbers.Number(literal ^ proof.IsOnCubes), writer);
            }

            writer.Write("0 ");
            foreach (var antecedent in steps.Antecedents(step))
            {
                FormulaWriter.WriteNumber(antecedent + 1, writer);
            }

            writer.WriteLine('0');
        }
    }

    private static void WriteBinary(QProof proof, ProofSteps steps, Stream stream)
    {
        for (var step = 0; step < steps.Count; step++)
        {
            stream.WritePacked(step + 1);
            foreach (var literal in steps.Clauses[step])
            {
                stream.WritePacked((2 * proof.Numbers.Number(literal.Variable)) + (literal.IsNegative != proof.IsOnCubes ? 1 : 0));
            }

            stream.WriteByte(0);
            foreach (var antecedent in steps.Antecedents(step))
            {
                stream.WritePacked(antecedent + 1);
            }

            stream.WriteByte(0);
        }
    }
}
