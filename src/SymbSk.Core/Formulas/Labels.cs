using System.Text.RegularExpressions;

namespace SymbSk;

/// <summary>What the comments of a DIMACS file call its variables, as in <c>c 19 key[0]</c>.</summary>
/// <remarks>
/// A variable's name stays its number, since other tools know evidence and V lines by those. A label is what people read in its
/// place, and may type. No label is a number, and no two are the same.
/// </remarks>
internal sealed partial class Labels
{
    private readonly Dictionary<string, string> labels = [];
    private readonly Dictionary<string, string> names = [];

    public static Labels None { get; } = new();

    public bool IsEmpty => labels.Count == 0;

    /// <summary>The number and the word of a comment that has just those.</summary>
    public static (string Name, string Label)? InComment(string line) =>
        Comment().Match(line) is { Success: true } match && !long.TryParse(match.Groups[2].Value, out _)
            ? (match.Groups[1].Value, match.Groups[2].Value)
            : null;

    /// <summary>One such comment alone is more likely a remark, such as "c 20 variables". What is said twice counts for nothing.</summary>
    public static Labels Of(List<(string Name, string Label)> comments, Names variables)
    {
        var said = comments.Distinct().Where(comment => variables.Find(comment.Name) is not null).ToList();
        var (byName, byLabel) = (said.ToLookup(comment => comment.Name), said.ToLookup(comment => comment.Label));
        var found = new Labels();
        foreach (var (name, label) in said.Where(comment => byName[comment.Name].Count() == 1 && byLabel[comment.Label].Count() == 1))
        {
            found.labels[name] = label;
            found.names[label] = name;
        }

        return found.labels.Count > 1 ? found : None;
    }

    /// <summary>The name itself if it has no label.</summary>
    public string LabelOf(string name) => labels.GetValueOrDefault(name, name);

    /// <summary>The word itself if it is no label.</summary>
    public string NameOf(string label) => names.GetValueOrDefault(label, label);

    [GeneratedRegex(@"^[cC]\s+([1-9][0-9]*)\s+([^\s\p{C}\uFFFD]+)\s*$")]
    private static partial Regex Comment();
}
