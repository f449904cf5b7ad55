using System.Text;

namespace SymbSk;

internal enum FileKind
{
    Dimacs,
    Qcir,
    Aiger,
    Blif,
    Verilog,
    Dddmp,
    Log,
    ResolutionProof,

    /// <summary>Lines of numbers without a header. Where a formula is expected, they are read as one.</summary>
    RatProof,
}

/// <summary>Tells formats apart by their first telling line.</summary>
internal static class FileKinds
{
    private const int TellingLength = 200;

    public static FileKind Of(Source source)
    {
        var (start, sawHash) = (0, false);
        while (true)
        {
            // Only these two bytes end a line. As text, 0x85 would too, and it is part of many UTF-8 letters.
            var length = source.Head[start..].IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0 && (source.Head.Length - start < TellingLength || Tell(source.Head[start..], ref sawHash) is null)
                && source.LookFurther())
            {
                continue;
            }

            if (Tell(length < 0 ? source.Head[start..] : source.Head.Slice(start, length), ref sawHash) is { } kind)
            {
                return kind;
            }

            if (length < 0)
            {
                return sawHash ? FileKind.Qcir : FileKind.RatProof;
            }

            start += length + 1;
        }
    }

    public static string Describe(this FileKind kind) => kind switch
    {
        FileKind.Dimacs or FileKind.Qcir => "a formula",
        FileKind.Aiger => "an AIGER circuit",
        FileKind.Blif => "a BLIF circuit",
        FileKind.Verilog => "a Verilog circuit",
        FileKind.Dddmp => "a DDDMP forest",
        FileKind.Log => "an inference log",
        _ => "a proof",
    };

    public static bool IsNetlist(this FileKind kind) => kind is FileKind.Aiger or FileKind.Blif or FileKind.Verilog;

    /// <summary>Null for a comment or an empty line.</summary>
    private static FileKind? Tell(ReadOnlySpan<byte> line, ref bool sawHash)
    {
        line = line.TrimStart(" \t"u8);
        var words = Encoding.Latin1.GetString(line[..Math.Min(line.Length, TellingLength)]).ToLowerInvariant()
            .Split([' ', '\t', '\0'], 4, StringSplitOptions.RemoveEmptyEntries);
        sawHash |= words is [['#', ..], ..];
        return words switch
        {
            [] or [['#', ..], ..] or ["c", ..] => null,
            ["aag" or "aig", ..] => FileKind.Aiger,
            ["symbsk-log", ..] => FileKind.Log,
            [".model" or ".inputs" or ".outputs" or ".names", ..] => FileKind.Blif,
            [['.', ..], ..] => FileKind.Dddmp,
            ["p", "qrp" or "bqrp" or "qir", ..] => FileKind.ResolutionProof,
            ["p", ..] => FileKind.Dimacs,
            _ when sawHash => FileKind.Qcir,
            ["module"] or ["module", [not '=', ..], ..] or [['/', '/' or '*', ..] or ['(', '*', ..] or ['`', ..], ..] => FileKind.Verilog,
            [['c', ..], ..] => null,
            _ => line.Contains((byte)'(') ? FileKind.Qcir : FileKind.RatProof,
        };
    }
}
