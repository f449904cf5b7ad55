using System.Text.RegularExpressions;

namespace SymbSk;

/// <summary>The comment line by which our certificates state their format version and their answer.</summary>
internal static partial class Stamp
{
    private const int Version = 1;

    public static string For(Answer answer) => $"symbsk-certificate {Version} answer {answer.Word()}";

    /// <summary>The stated answer, or null if the comment is not a stamp.</summary>
    public static Answer? Read(string comment, Source source)
    {
        if (Pattern().Match(comment) is not { Success: true } match)
        {
            return null;
        }

        RequireVersion("certificate", match.Groups[1].Value, Version, source);
        return match.Groups[2].Value.ToLowerInvariant() switch
        {
            "true" => Answer.True,
            "false" => Answer.False,
            _ => Answer.Unknown,
        };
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
