namespace SymbSk.Jobs;

/// <summary>Tells the files that a person may have made, and no run can make again, from our own evidence and pictures.</summary>
internal static class Originals
{
    /// <summary>What the file holds, or null if an output may simply replace it.</summary>
    public static string? Describe(string path)
    {
        try
        {
            using var source = Source.Open(path, new ReadOptions { Lenient = true });
            return FileKinds.Of(source) switch
            {
                FileKind.Empty => null,
                _ when FileKinds.IsGame(path) => "a game",
                var kind when kind.IsNetlist() || kind == FileKind.Pla => HasStamp(source) ? null : "a circuit that SymbSk did not write",
                _ when IsPicture(source.Head) || Stamp.Opens(source) => null,
                var kind when kind.IsFormula() => "a formula",

                // A formula that has lost its header looks like a proof.
                FileKind.RatProof or FileKind.Unknown when FormulaWriter.Handles(path) => "a formula",
                _ => null,
            };
        }
        catch (InputException)
        {
            return "something that SymbSk cannot read";
        }
    }

    /// <summary>A user's name in it may have brackets, and then a line looks like one of QCIR.</summary>
    private static bool IsPicture(ReadOnlySpan<byte> head) => head.StartsWith("<"u8) || head.StartsWith("digraph"u8);

    private static bool HasStamp(Source source)
    {
        while (source.ReadLine() is { } line)
        {
            if (Stamp.Read(line.TrimStart('#', '/'), source, newest: int.MaxValue) is not null)
            {
                return true;
            }
        }

        return false;
    }
}
