using System.Text.RegularExpressions;

namespace SymbSk;

/// <summary>The comment line by which our certificates state their format version and their answer.</summary>
internal static partial class Stamp
{
    /// <summary>All certificates but layered forests keep this version, so that every release reads them.</summary>
    public const int First = 1;

    private const string BlocksMark = "symbsk-blocks";

    public static string For(Answer answer, int version = First) => $"symbsk-certificate {version} answer {answer.Word()}";

    /// <summary>Whether an SMT-LIB file starts with a stamp, and so is a certificate of ours and no script.</summary>
    public static bool Opens(Source source) => source.IsSmtLib && source.Head.StartsWith("; symbsk-certificate "u8);

    /// <summary>The comment for <see cref="CircuitCertificate.Blocks"/>.</summary>
    public static string ForBlocks(int[] sizes) => $"{BlocksMark} {string.Join(' ', sizes)}";

    /// <summary>Null for any other comment.</summary>
    public static int[]? ReadBlocks(string comment)
    {
        var fields = comment.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        var sizes = fields.Skip(1).Select(field => int.TryParse(field, out var size) ? size : -1).ToArray();
        return fields is [BlocksMark, ..] && Array.TrueForAll(sizes, size => size >= 0) ? sizes : null;
    }

    /// <summary>What the comment states, or null if it is not a stamp.</summary>
    public static (Answer Answer, int Version)? Read(string comment, Source source, int newest = First)
    {
        if (Pattern().Match(comment) is not { Success: true } match)
        {
            return null;
        }

        RequireVersion("certificate", match.Groups[1].Value, newest, source);
        var answer = match.Groups[2].Value.ToLowerInvariant() switch
        {
            "true" => Answer.True,
            "false" => Answer.False,
            _ => Answer.Unknown,
        };
        return (answer, int.Parse(match.Groups[1].Value));
    }

    public static void RequireVersion(string format, string found, int newest, Source source)
    {
        if (!int.TryParse(found, out var version) || version < 1 || version > newest)
        {
            throw source.Fault(0, $"this {format} has format version {Source.Quote(found)}, and this SymbSk reads versions up to {newest}");
        }
    }

    [GeneratedRegex(@"^\s*symbsk-certificate\s+(\S+)(?:\s+answer\s+(\w+))?", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
