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

        using var writer = new NumberWriter(stream) { IsPacked = isBinary };
        var format = isQir ? $"qir {QrpReader.QirVersion}" : extension[1..];
        var count = spellsChains ? ResolventWriter.CountSteps(proof) : steps.Count;
        writer.WriteText(proof.RefutesNegation ? $"c {QrpReader.NegationMark} 1\n" : "");
        writer.WriteText($"p {format} {numbers.MaxNumber} {count}{(isBinary ? '\0' : '\n')}");
        FormulaWriter.WritePrefix(proof.Prefix, numbers, writer);
        if (spellsChains)
        {
            new ResolventWriter(proof, writer).Write();
        }
        else
        {
            WriteSteps(proof, steps, writer);
        }

        writer.WriteText($"{(isBinary ? "\0" : "")}r {(proof.IsOnCubes ? "SAT" : "UNSAT")}\n");
    }

    /// <summary>A literal's number in the file. Packed, the sign is its lowest bit.</summary>
    public static int NumberOf(Literal literal, QProof proof, NumberWriter writer)
    {
        var number = proof.Numbers.Number(literal ^ proof.IsOnCubes);
        return writer.IsPacked ? (2 * Math.Abs(number)) + (number < 0 ? 1 : 0) : number;
    }

    private static void WriteSteps(QProof proof, ProofSteps steps, NumberWriter writer)
    {
        for (var step = 0; step < steps.Count; step++)
        {
            writer.Write(step + 1);
            foreach (var literal in steps.Clauses[step])
            {
                writer.Write(NumberOf(literal, proof, writer));
            }

            writer.Write(0);
            foreach (var antecedent in steps.Antecedents(step))
            {
                writer.Write(antecedent + 1);
            }

            writer.WriteLine(0);
        }
    }
}
