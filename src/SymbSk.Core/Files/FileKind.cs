using System.Text;

namespace SymbSk;

internal enum FileKind
{
    /// <summary>Nothing but blanks and comments. That is a whole QRAT proof, if the formula needs no step.</summary>
    Empty,
    Unknown,
    Dimacs,
    Qcir,
    SmtLib,
    Aiger,
    Blif,
    Verilog,
    Bench,
    Pla,
    Dddmp,
    Log,
    Refutation,
    QuestionEvidence,
    ResolutionProof,

    /// <summary>Lines of numbers without a header. Where a formula is expected, they are one that has lost its header.</summary>
    RatProof,
    BinaryDrat,
}

/// <summary>
/// Tells formats apart by their first telling line. If that starts no format, a later one decides, so that the right reader
/// gets to say what is wrong with the first.
/// </summary>
internal static class FileKinds
{
    private const int TellingLength = 200;
    private const int MostUnknownLines = 5;

    private static readonly char[] Blanks = [' ', '\t', '\0', '\u00A0', '\u001A'];
    private static readonly string[] GameExtensions = ["pg", "ig", "bddl"];

    private static readonly string[] OtherExtensions =
    [
        "qdimacs", "dqdimacs", "dimacs", "cnf", "qcir", "dqcir", "qaig", "aag", "aig", "blif", "bench", "v", "sv", "dddmp", "sklog",
        "qrp", "bqrp", "qir", "qrat", "dqrat", "drat", "skref", "dot", "svg", "html", "smt2",
    ];

    /// <summary>Nothing is consumed.</summary>
    public static FileKind Of(Source source)
    {
        if (source.IsSmtLib)
        {
            return FileKind.SmtLib;
        }

        if (IsBinaryDrat(source.Head))
        {
            return FileKind.BinaryDrat;
        }

        // So it is with UTF-16 that lacks its byte-order mark.
        if (source.Head is [0, ..] or [_, 0, ..])
        {
            throw source.NoText(1);
        }

        var unknownLines = 0;
        var sawHash = false;
        foreach (var line in LineStarts(source))
        {
            sawHash |= line.StartsWith('#');
            var kind = Tell(line);
            if (kind is not (FileKind.Empty or FileKind.Unknown))
            {
                return kind == FileKind.RatProof && sawHash ? FileKind.Qcir : kind;
            }

            if (kind == FileKind.Unknown && ++unknownLines == MostUnknownLines)
            {
                break;
            }
        }

        return unknownLines == 0 ? FileKind.Empty : sawHash ? FileKind.Qcir : FileKind.Unknown;
    }

    /// <summary>
    /// Whether this is the name of a game's description. What is made from one is often named after it, as
    /// <c>hex.pg.qdimacs.gz</c> is, so the last extension that we know decides.
    /// </summary>
    public static bool IsGame(string path)
    {
        var extensions = Path.GetFileName(path).ToLowerInvariant().Split('.').Skip(1);
        return GameExtensions.Contains(extensions.LastOrDefault(part => GameExtensions.Contains(part) || OtherExtensions.Contains(part)));
    }

    public static bool IsFormula(this FileKind kind) => kind is FileKind.Dimacs or FileKind.Qcir or FileKind.SmtLib;

    public static bool IsNetlist(this FileKind kind) => kind is FileKind.Aiger or FileKind.Blif or FileKind.Verilog or FileKind.Bench;

    /// <summary>The refusal of a file that is not what the caller wants, such as "a formula".</summary>
    public static InputException Mismatch(Source source, string wanted)
    {
        var kind = Of(source);
        if (kind == FileKind.Unknown)
        {
            source.SkipSpace();
            return source.Fault($"{Source.Quote(source.ReadWord())} starts no format that SymbSk reads");
        }

        return source.Fault(0, kind switch
        {
            FileKind.Empty => $"the file is empty, apart from any comments, and should hold {wanted}",
            FileKind.Pla => "this is a PLA table, which is not read; ABC's read_pla and write_blif make BLIF of it",
            _ => $"this is {Describe(kind)}, not {wanted}",
        });
    }

    private static string Describe(FileKind kind) => kind switch
    {
        FileKind.Dimacs or FileKind.Qcir => "a formula",
        FileKind.SmtLib => "an SMT-LIB script",
        FileKind.Aiger => "an AIGER circuit",
        FileKind.Blif => "a BLIF circuit",
        FileKind.Verilog => "a Verilog circuit",
        FileKind.Bench => "an ISCAS circuit",
        FileKind.Dddmp => "a DDDMP file of diagrams",
        FileKind.Log => "an inference log",
        FileKind.Refutation => "a refutation",
        FileKind.QuestionEvidence => "the evidence for a question",
        _ => "a proof",
    };

    /// <summary>Each step starts with one of two letters, and ends with a zero byte. An empty one is the last.</summary>
    private static bool IsBinaryDrat(ReadOnlySpan<byte> head)
    {
        if (head is not [(byte)'a' or (byte)'d', ..] || head.StartsWith("aig "u8) || head.StartsWith("aag "u8))
        {
            return false;
        }

        var end = head.IndexOf((byte)0);
        return end == head.Length - 1 || (end > 1 && head[end + 1] is (byte)'a' or (byte)'d');
    }

    /// <summary>The start of each line, in lower case and without leading blanks.</summary>
    private static IEnumerable<string> LineStarts(Source source)
    {
        var start = 0;
        while (start <= source.Head.Length)
        {
            var length = source.Head[start..].IndexOfAny((byte)'\n', (byte)'\r');
            var line = source.Head.Slice(start, length < 0 ? source.Head.Length - start : length).TrimStart(" \t"u8);
            var text = Encoding.UTF8.GetString(line[..Math.Min(line.Length, TellingLength)]).TrimStart().ToLowerInvariant();
            var tellsEnough = length >= 0 || (line.Length >= TellingLength && Tell(text) != FileKind.Empty);
            if (!tellsEnough && source.LookFurther())
            {
                continue;
            }

            yield return text;
            start = length < 0 ? int.MaxValue : start + length + 1;
        }
    }

    /// <summary>A comment counts as empty.</summary>
    private static FileKind Tell(string line) => line.Split(Blanks, 4, StringSplitOptions.RemoveEmptyEntries) switch
    {
        [] or [['#', ..], ..] or ["c", ..] => FileKind.Empty,
        ["aag" or "aig", ..] => FileKind.Aiger,
        ["symbsk-log", ..] => FileKind.Log,
        [RefutationFile.Mark, ..] => FileKind.Refutation,
        [QuestionFile.Mark, ..] => FileKind.QuestionEvidence,
        [".model" or ".inputs" or ".outputs" or ".names", ..] => FileKind.Blif,
        [".i" or ".o" or ".ilb" or ".type", ..] => FileKind.Pla,
        [".ver" or ".mode" or ".varinfo" or ".nnodes", ..] => FileKind.Dddmp,
        ["p", "qrp" or "bqrp" or "qir", ..] => FileKind.ResolutionProof,
        ["p", ..] => FileKind.Dimacs,
        ["module"] or ["module", [not '=', ..], ..] or [['/', '/' or '*', ..] or ['(', '*', ..] or ['`', ..], ..] => FileKind.Verilog,
        [var first, ..] when first.StartsWith("input(", StringComparison.Ordinal) => FileKind.Bench,
        ["input", ['(', ..], ..] => FileKind.Bench,
        [['c', ..], ..] => FileKind.Empty,
        [['(' or ';' or '.', ..], ..] => FileKind.Unknown,
        _ when line.Contains('(') => FileKind.Qcir,
        [[(>= '0' and <= '9') or '-' or '+', ..] or "a" or "e" or "d" or "u", ..] => FileKind.RatProof,
        _ => FileKind.Unknown,
    };
}
