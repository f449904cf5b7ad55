using System.IO.Enumeration;

namespace SymbSk;

/// <summary>Names as a user lists them, where * matches any text and ? any one character.</summary>
internal static class NamePatterns
{
    /// <summary>The names that the patterns give, in the patterns' order. A word that is itself a name means that name alone.</summary>
    /// <exception cref="UsageException">A pattern matches nothing. The message is the complaint, followed by the pattern.</exception>
    public static string[] Select(IReadOnlyList<string> names, IEnumerable<string> patterns, string complaint)
    {
        var known = names.ToHashSet();
        string[] Matches(string pattern) => known.Contains(pattern) ? [pattern]
            : names.Where(name => Fits(pattern, name)).ToArray() is { Length: > 0 } found ? found
            : throw new UsageException($"{complaint} {Source.Quote(pattern)}");
        return [.. patterns.SelectMany(Matches).Distinct()];
    }

    public static bool Fits(string pattern, string name) =>
        pattern == name || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);
}
