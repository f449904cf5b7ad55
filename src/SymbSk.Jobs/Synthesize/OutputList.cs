namespace SymbSk.Jobs;

/// <summary>The names and patterns by which a user chooses a relation's outputs, on the command line or in a file.</summary>
internal sealed class OutputList(IEnumerable<string> patterns)
{
    private static readonly char[] Separators = [' ', '\t', '\u00A0', '\u001A', ',', ';'];

    private readonly List<(string Pattern, Func<string, Exception> Fault)> entries =
        [.. patterns.Select(pattern => (pattern, (Func<string, Exception>)(cause => new UsageException(cause))))];

    public bool IsEmpty => entries.Count == 0;

    public IEnumerable<string> Patterns => entries.Select(entry => entry.Pattern);

    /// <summary>Adds the entries of a file, which blanks, commas, semicolons and line ends separate. A line may be a # comment.</summary>
    public void Read(Source source)
    {
        var before = entries.Count;
        for (var line = source.Line; source.ReadLine() is { } text; line = source.Line)
        {
            var at = line;
            var words = text.TrimStart().StartsWith('#')
                ? []
                : source.RequireText(text, at).Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            entries.AddRange(words.Select(word => (word, (Func<string, Exception>)(cause => source.Fault(at, cause)))));
        }

        if (entries.Count == before)
        {
            throw source.Fault(0, "the file names no output");
        }
    }

    /// <summary>The names that some entry fits, in their own order.</summary>
    public string[] Among(IReadOnlyList<string> names)
    {
        var (known, chosen) = (names.ToHashSet(), new HashSet<string>());
        foreach (var (pattern, fault) in entries)
        {
            var fitting = NamePatterns.Find(names, known, pattern);
            chosen.UnionWith(fitting.Length > 0 ? fitting : throw fault($"no output of the relation matches {Source.Quote(pattern)}"));
        }

        return [.. names.Where(chosen.Contains)];
    }
}
