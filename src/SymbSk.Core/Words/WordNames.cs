using System.Numerics;

namespace SymbSk.Words;

/// <summary>Finds the words among plain names: bits called <c>x[0]</c>, <c>x[1]</c> and so on, or <c>x_0</c>, <c>x_1</c>.</summary>
internal static class WordNames
{
    /// <summary>The word and the index in a bit's name, if it has that form.</summary>
    public static (string Word, int Index)? Split(string name, char opening, string closing)
    {
        var at = name.LastIndexOf(opening);
        if (at < 1 || !name.EndsWith(closing, StringComparison.Ordinal))
        {
            return null;
        }

        var digits = name[(at + 1)..^closing.Length];
        return int.TryParse(digits, out var index) && index >= 0 && $"{index}" == digits ? (name[..at], index) : null;
    }

    /// <summary>All the names as words, in the order of their first bits. One that is no part of a whole row is a truth value.</summary>
    /// <param name="names">No two are the same.</param>
    /// <param name="withUnderscores">Whether the second form counts, which it does not where words were declared.</param>
    public static List<Word> Of(IReadOnlyList<string> names, bool withUnderscores)
    {
        var words = new Dictionary<string, Word>();
        var taken = names.ToHashSet();
        void Gather(char opening, string closing, int leastWidth)
        {
            var bits = names.Select(name => (Name: name, Part: Split(name, opening, closing))).Where(bit => bit.Part is not null);
            foreach (var group in bits.GroupBy(bit => bit.Part!.Value.Word, bit => (bit.Name, bit.Part!.Value.Index)))
            {
                var row = group.OrderBy(bit => bit.Index).ToList();
                if (row.Count >= leastWidth && row[^1].Index - row[0].Index == row.Count - 1 && taken.Add(group.Key))
                {
                    var word = new Word(group.Key, [.. row.Select(bit => bit.Name)]);
                    row.ForEach(bit => words[bit.Name] = word);
                }
            }
        }

        Gather('[', "]", leastWidth: 1);
        if (withUnderscores)
        {
            Gather('_', "", leastWidth: 2);
        }

        return [.. names.Select(name => words.GetValueOrDefault(name) ?? Word.Boolean(name)).Distinct()];
    }

    /// <summary>The word's number, if all its bits have a value.</summary>
    public static BigInteger? ValueIn(this Word word, IReadOnlyDictionary<string, bool> values) =>
        Array.TrueForAll(word.Bits, values.ContainsKey) ? Arithmetic.FromBits(word.Width, bit => values[word.Bits[bit]]) : null;
}
