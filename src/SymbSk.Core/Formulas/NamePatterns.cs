using System.IO.Enumeration;

namespace SymbSk;

/// <summary>
/// Names as a user lists them, where * matches any text and ? any one character. A word that is itself a name means that name
/// alone. A pattern that matches nothing is a <see cref="UsageException"/>, with the caller's complaint and then the pattern.
/// </summary>
internal static class NamePatterns
{
    /// <summary>The names that the patterns give, in the patterns' order. The name of a bus gives its bits.</summary>
    public static string[] Select(IReadOnlyList<string> names, IEnumerable<string> patterns, string complaint, Labels? labels = null)
    {
        labels ??= Labels.None;
        var search = Searcher<string>(names, labels, Find, labels.NameOf);
        return [.. patterns.SelectMany(pattern => Require(search(pattern), pattern, complaint)).Distinct()];
    }

    /// <summary>The same for one pattern, but with nothing for one that matches nothing.</summary>
    public static string[] Find(IReadOnlyList<string> names, HashSet<string> known, string pattern) =>
        Matches(names, known, pattern) is [_, ..] found ? found : [.. names.Where(name => IsBitOf(pattern, name))];

    /// <summary>
    /// The bits of a word, called <c>word[3]</c> or else <c>word_3</c>, each with its binary place. The lowest has place 0.
    /// </summary>
    public static List<(string Name, int Place)> BitsOf(IReadOnlyList<string> names, string word)
    {
        foreach (var (before, after) in new[] { ($"{word}[", "]"), ($"{word}_", "") })
        {
            var bits = new List<(string Name, int Index)>();
            foreach (var name in names.Where(name => name.StartsWith(before, StringComparison.Ordinal)))
            {
                if (name.EndsWith(after, StringComparison.Ordinal)
                    && short.TryParse(name.AsSpan()[before.Length..^after.Length], out var index))
                {
                    bits.Add((name, index));
                }
            }

            if (bits.Count > 0)
            {
                var lowest = bits.Min(bit => bit.Index);
                return [.. bits.OrderBy(bit => bit.Index).Select(bit => (bit.Name, bit.Index - lowest))];
            }
        }

        return [];
    }

    /// <summary>A value for each name that a pattern gives. A bus is not taken: its "= 1" could mean a number, or every bit.</summary>
    public static Dictionary<string, bool> Assign(
        IReadOnlyList<string> names, IReadOnlyDictionary<string, bool> values, string complaint, Labels? labels = null)
    {
        labels ??= Labels.None;
        var search = Searcher<string>(names, labels, Matches, labels.NameOf);
        var assigned = new Dictionary<string, bool>();
        foreach (var (pattern, value) in values)
        {
            foreach (var name in Require(search(pattern), pattern, complaint))
            {
                if (assigned.GetOrAdd(name, () => value) != value)
                {
                    throw new UsageException($"{Source.Quote(name)} is given both values");
                }
            }
        }

        return assigned;
    }

    /// <summary>A search in which a pattern that gives no name is tried on the labels.</summary>
    /// <param name="names">Where to search.</param>
    /// <param name="labels">Theirs, if they have any.</param>
    /// <param name="find">What a pattern gives among some words, which come as a list and as a set.</param>
    /// <param name="unlabel">The same find, with the name in place of its label.</param>
    public static Func<string, T[]> Searcher<T>(
        IReadOnlyList<string> names, Labels labels, Func<IReadOnlyList<string>, HashSet<string>, string, T[]> find, Converter<T, T> unlabel)
    {
        var known = names.ToHashSet();
        if (labels.IsEmpty)
        {
            return pattern => find(names, known, pattern);
        }

        string[] labelled = [.. names.Select(labels.LabelOf)];
        var knownLabels = labelled.ToHashSet();
        return pattern => find(names, known, pattern) is [_, ..] found
            ? found
            : Array.ConvertAll(find(labelled, knownLabels, pattern), unlabel);
    }

    /// <summary>The same where the name of a bus gives nothing.</summary>
    public static string[] Matches(IReadOnlyList<string> names, HashSet<string> known, string pattern) => known.Contains(pattern)
        ? [pattern]
        : [.. names.Where(name => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false))];

    private static string[] Require(string[] found, string pattern, string complaint) =>
        found.Length > 0 ? found : throw new UsageException($"{complaint} {Source.Quote(pattern)}");

    private static bool IsBitOf(string bus, string name) =>
        name.StartsWith(bus, StringComparison.Ordinal) && name[bus.Length..] is ['[', .. var index, ']'] && int.TryParse(index, out _);
}
