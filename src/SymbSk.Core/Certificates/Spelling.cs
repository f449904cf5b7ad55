using System.Text;

namespace SymbSk;

/// <summary>
/// Users' names in BLIF, Verilog and DDDMP. A name is written as it is wherever the format can hold it. A character that
/// it cannot hold is written as %XX, and a comment <c>symbsk-name WRITTEN NAME</c> says so. In a netlist with our stamp
/// %XX is always an escape, so there a name that only looks like one gets the comment too.
/// </summary>
internal sealed class Spelling(Source source, int newestVersion = Stamp.First)
{
    private const string Mark = "symbsk-name";

    private readonly Dictionary<string, string> meanings = [];
    private (Answer Answer, int Version)? stamp;

    /// <summary>What the stamp says, or null if the file has none.</summary>
    public Answer? Answer => stamp?.Answer;

    public int Version => stamp?.Version ?? Stamp.First;

    /// <summary>How each name is written, and the comments that belong with that.</summary>
    /// <param name="names">All names of one file.</param>
    /// <param name="isReserved">Whether the format cannot hold the character at this index of this name, beyond white space.</param>
    public static (Dictionary<string, string> Written, List<string> Comments) Choose(
        IEnumerable<string> names, Func<string, int, bool> isReserved)
    {
        var (written, comments, all) = (new Dictionary<string, string>(), new List<string>(), names.Distinct().ToList());
        var taken = all.ToHashSet();
        foreach (var name in all)
        {
            var word = string.Concat(name.Select((letter, at) => char.IsWhiteSpace(letter) || char.IsControl(letter) || isReserved(name, at)
                ? string.Concat(Encoding.UTF8.GetBytes([letter]).Select(code => $"%{code:X2}"))
                : $"{letter}"));
            while (word != name && !taken.Add(word))
            {
                word += "_";
            }

            written[name] = word;
            if (Uri.UnescapeDataString(word) != word)
            {
                comments.Add($"{Mark} {Uri.EscapeDataString(word)} {Uri.EscapeDataString(name)}");
            }
        }

        return (written, comments);
    }

    /// <summary>Takes in a comment of the file that is being read.</summary>
    public void Note(string comment)
    {
        stamp ??= Stamp.Read(comment, source, newestVersion);
        if (comment.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [Mark, var word, var name])
        {
            meanings[Uri.UnescapeDataString(word)] = Unescaped(name);
        }
    }

    /// <summary>The users' names of a netlist's ports.</summary>
    public string[] Ports(IEnumerable<string> words) => Restore(words, word => Answer is null ? word : Unescaped(word));

    /// <summary>The users' names of a forest's variables.</summary>
    public string[] Variables(IEnumerable<string> words) => Restore(words, word => word);

    /// <summary>No format could write a name with a line end, or with a blank at either end.</summary>
    private static string Unescaped(string word) =>
        Uri.UnescapeDataString(word) is var name && name.Trim(' ', '\t') == name && !name.AsSpan().ContainsAny("\n\r\0") ? name : word;

    private string[] Restore(IEnumerable<string> words, Func<string, string> otherwise)
    {
        string[] names = [.. words.Select(word => meanings.GetValueOrDefault(word) ?? otherwise(word))];
        var seen = new HashSet<string>();
        return Array.Find(names, name => !seen.Add(name)) is { } twice
            ? throw source.Fault(0, $"two ports are named {Source.Quote(twice)}")
            : names;
    }
}
