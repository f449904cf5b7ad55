using System.Text;

namespace SymbSk;

/// <summary>
/// Users' names in BLIF, Verilog, DDDMP and QCIR. A name is written as it is wherever the format can hold it. A character that
/// it cannot hold is written as %XX, and a comment <c>symbsk-name WRITTEN NAME</c> says so. In a netlist with our stamp
/// %XX is always an escape, so there a name that only looks like one gets the comment too.
/// </summary>
internal sealed class Spelling(Source source, int newestVersion = Stamp.First)
{
    public const string Mark = "symbsk-name";

    /// <summary>CUDD reads a word or a comment into 500 bytes. With words and pieces of this length, ours stay below that.</summary>
    private const int ShortLength = 40;
    private const int MaxShortComment = 400;

    /// <summary>The names, still encoded, by the words that stand for them.</summary>
    private readonly Dictionary<string, string> meanings = [];
    private (Answer Answer, int Version)? stamp;

    /// <summary>What the stamp says, or null if the file has none.</summary>
    public Answer? Answer => stamp?.Answer;

    public int Version => stamp?.Version ?? Stamp.First;

    /// <summary>How each name is written, and the comments that belong with that.</summary>
    /// <param name="names">All names of one file.</param>
    /// <param name="isReserved">Whether the format cannot hold the character at this index of this name, beyond white space.</param>
    /// <param name="keepsLinesShort">Whether a long name gets a short word, and several comments that each hold a piece of it.</param>
    /// <param name="holdsBlanks">Whether the format can quote a name with a blank.</param>
    public static (Dictionary<string, string> Written, List<string> Comments) Choose(
        IEnumerable<string> names, Func<string, int, bool> isReserved, bool keepsLinesShort = false, bool holdsBlanks = false)
    {
        bool EndsWord(char letter) => letter == ' ' ? !holdsBlanks : char.IsWhiteSpace(letter) || char.IsControl(letter);
        var (written, comments, all) = (new Dictionary<string, string>(), new List<string>(), names.Distinct().ToList());
        var taken = all.ToHashSet();
        foreach (var name in all)
        {
            var word = string.Concat(name.Select((letter, at) => EndsWord(letter) || isReserved(name, at)
                ? string.Concat(Encoding.UTF8.GetBytes([letter]).Select(code => $"%{code:X2}"))
                : $"{letter}"));
            var encoded = Uri.EscapeDataString(name);
            var isLong = keepsLinesShort && Uri.EscapeDataString(word).Length + (word == name ? 0 : encoded.Length) > MaxShortComment;
            if (isLong)
            {
                word = $"{string.Concat(word.Where(char.IsAsciiLetterOrDigit).Take(ShortLength))}~{written.Count}";
            }

            while (word != name && !taken.Add(word))
            {
                word += "_";
            }

            written[name] = word;
            if (isLong)
            {
                comments.AddRange(encoded.Chunk(MaxShortComment - (2 * ShortLength)).Select(piece => $"{Mark} {word} {new string(piece)}"));
            }
            else if (Uri.UnescapeDataString(word) != word && (word != name || !keepsLinesShort))
            {
                comments.Add($"{Mark} {Uri.EscapeDataString(word)} {encoded}");
            }
        }

        return (written, comments);
    }

    /// <summary>Yosys puts a backslash before a name that starts with a digit or a $, as one of its own might.</summary>
    public static string WithoutYosysEscape(string word) => word is ['\\', (>= '0' and <= '9') or '$', ..] ? word[1..] : word;

    /// <summary>Takes in a comment of the file that is being read.</summary>
    public void Note(string comment)
    {
        stamp ??= Stamp.Read(comment, source, newestVersion);
        if (Words(comment) is [Mark, var word, var piece])
        {
            var written = Uri.UnescapeDataString(word);
            meanings[written] = meanings.GetValueOrDefault(written) + piece;
        }
    }

    /// <summary>The word and the whole name that a single comment gives, if it gives any.</summary>
    public static (string Word, string Name)? Meaning(string comment) =>
        Words(comment) is [Mark, var word, var name] ? (Uri.UnescapeDataString(word), Unescaped(name)) : null;

    /// <summary>The users' names of a netlist's ports.</summary>
    public string[] Ports(IEnumerable<string> words) => Restore(words, word => Answer is null ? WithoutYosysEscape(word) : Unescaped(word));

    /// <summary>The users' names of a forest's variables.</summary>
    public string[] Variables(IEnumerable<string> words) => Restore(words, word => word);

    private static string[] Words(string comment) => comment.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>No format could write a name with a line end, or with a blank at either end.</summary>
    private static string Unescaped(string word) =>
        Uri.UnescapeDataString(word) is var name && name.Trim(' ', '\t') == name && !name.AsSpan().ContainsAny("\n\r\0") ? name : word;

    private string[] Restore(IEnumerable<string> words, Func<string, string> otherwise)
    {
        string[] names = [.. words.Select(word => meanings.TryGetValue(word, out var name) ? Unescaped(name) : otherwise(word))];
        var seen = new HashSet<string>();
        return Array.Find(names, name => !seen.Add(name)) is { } twice
            ? throw source.Fault(0, $"two ports are named {Source.Quote(twice)}")
            : names;
    }
}
