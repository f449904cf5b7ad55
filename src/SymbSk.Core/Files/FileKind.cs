using System.Text;

namespace SymbSk;

internal enum FileKind
{
    Dimacs,
    Qcir,
    Aiger,
    Blif,
    Dddmp,
    Log,
    ResolutionProof,

    /// <summary>Lines of numbers without a header. Where a formula is expected, they are read as one.</summary>
    RatProof,
}

/// <summary>Tells formats apart by their first telling line.</summary>
internal static class FileKinds
{
    public static FileKind Of(Source source)
    {
        var sawHash = false;
        foreach (var line in Encoding.Latin1.GetString(source.Head).AsSpan().EnumerateLines())
        {
            var words = line[..Math.Min(line.Length, 200)].ToString().ToLowerInvariant()
                .Split([' ', '\t', '\0'], 4, StringSplitOptions.RemoveEmptyEntries);
            switch (words)
            {
                case [['#', ..], ..]:
                    sawHash = true;
                    continue;
                case ["aag" or "aig", ..]:
                    return FileKind.Aiger;
                case ["symbsk-log", ..]:
                    return FileKind.Log;
                case [".model" or ".inputs", ..]:
                    return FileKind.Blif;
                case [['.', ..], ..]:
                    return FileKind.Dddmp;
                case ["p", "qrp" or "bqrp" or "qir", ..]:
                    return FileKind.ResolutionProof;
                case ["p", ..]:
                    return FileKind.Dimacs;
                case [] or ["c", ..]:
                    continue;
                case [['c', ..], ..] when !sawHash:
                    continue;
                default:
                    return sawHash || line.Contains('(') ? FileKind.Qcir : FileKind.RatProof;
            }
        }

        return sawHash ? FileKind.Qcir : FileKind.RatProof;
    }

    public static string Describe(this FileKind kind) => kind switch
    {
        FileKind.Dimacs or FileKind.Qcir => "a formula",
        FileKind.Aiger => "an AIGER circuit",
        FileKind.Blif => "a BLIF circuit",
        FileKind.Dddmp => "a DDDMP forest",
        FileKind.Log => "an inference log",
        _ => "a proof",
    };
}
