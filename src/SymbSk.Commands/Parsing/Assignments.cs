using SymbSk.Words;

namespace SymbSk.Commands;

/// <summary>Values of variables as words: <c>a=1</c>, or in QDIMACS <c>V 1 -2 0</c>.</summary>
internal static class Assignments
{
    public static string Format(KeyValuePair<string, bool> pair) => $"{pair.Key}={(pair.Value ? 1 : 0)}";

    public static string VLine(IEnumerable<KeyValuePair<string, bool>> move) =>
        $"V {string.Concat(move.Select(pair => $"{(pair.Value ? "" : "-")}{pair.Key} "))}0";

    /// <summary>The same with a number for each word, as in <c>V key=12 valid=1 0</c>.</summary>
    public static string VLine(IEnumerable<Word> words, IReadOnlyDictionary<string, bool> move) => $"V {Format(words, move)} 0";

    public static string Format(IEnumerable<Word> words, IReadOnlyDictionary<string, bool> values) =>
        string.Join(' ', words.Select(word => $"{word.Name}={word.ValueIn(values)}"));

    public static Dictionary<string, bool> Parse(IEnumerable<string> words)
    {
        var parsed = new Dictionary<string, bool>();
        foreach (var word in words)
        {
            var (name, value) = word is [_, .., '=', '0' or '1']
                ? (word[..^2], word[^1] == '1')
                : throw new UsageException($"{Source.Quote(word)} should be NAME=0 or NAME=1");
            if (parsed.GetOrAdd(name, () => value) != value)
            {
                throw new UsageException($"{Source.Quote(name)} is given both values");
            }
        }

        return parsed;
    }
}
