using System.Text;

namespace SymbSk.Games;

/// <summary>A line of a description, without its comment, and where it stands.</summary>
internal sealed record Row(string File, long Line, string Text)
{
    public string[] Words => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public InputException Fault(string cause) => new(File, Line, cause);
}

/// <summary>A keyword such as #positions, and the lines up to the next one.</summary>
internal sealed record Section(string Keyword, Row Heading, List<Row> Rows)
{
    public IEnumerable<(string Word, Row Row)> Words => Rows.SelectMany(row => row.Words.Select(word => (word, row)));
}

/// <summary>
/// The sections of a game's files. Positional games and BDDL share this form: a keyword starts with #, and a comment with %.
/// </summary>
internal sealed class Description
{
    private readonly OrderedDictionary<string, Section> sections = [];
    private string file = "";

    private Description()
    {
    }

    public string Title => Path.GetFileName(file);

    /// <summary>All of it on one line. No valid description holds a semicolon.</summary>
    public string Recipe =>
        string.Join(';', sections.Values.SelectMany(section => section.Rows.Select(row => row.Text).Prepend(section.Keyword)));

    public Section? this[string keyword] => sections.GetValueOrDefault(keyword);

    /// <summary>The file that a problem's actions come from, if no other is named.</summary>
    public static string DomainBeside(string path) => Path.Combine(Path.GetDirectoryName(path) ?? "", "domain.ig");

    public static Description Read(string path, string? domain, ReadOptions? options)
    {
        var description = Read(Source.Open(path, options));
        if (domain is null && description["#boardsize"] is { } size && description["#blackactions"] is null)
        {
            domain = File.Exists(DomainBeside(path))
                ? DomainBeside(path)
                : throw size.Heading.Fault(
                    "this BDDL problem has no #blackactions; name its domain's file after it, or put domain.ig beside it");
        }

        if (domain is not null)
        {
            description.Add(Source.Open(domain, options));
        }

        return description;
    }

    public static Description Read(Source source)
    {
        var description = new Description();
        description.Add(source);
        return description;
    }

    public static Description FromRecipe(string recipe) =>
        Read(new Source("the game", new MemoryStream(Encoding.UTF8.GetBytes(recipe.Replace(';', '\n'))), new() { Lenient = true }));

    public Game ToGame() => this["#boardsize"] is not null || this["#blackactions"] is not null
        ? new BddlReader(this).Read()
        : new PositionalReader(this).Read();

    public Section Require(string keyword) => this[keyword] ?? throw new InputException(file, 0, $"the section {keyword} is missing");

    public IEnumerable<Row> RowsOf(string keyword) => this[keyword]?.Rows ?? [];

    public void RequireOnly(string kind, params string[] keywords)
    {
        if (sections.Values.FirstOrDefault(section => !keywords.Contains(section.Keyword)) is { } stranger)
        {
            throw stranger.Heading.Fault($"{kind} has no section {Source.Quote(stranger.Keyword)}; it has {string.Join(' ', keywords)}");
        }
    }

    private void Add(Source opened)
    {
        using var source = opened;
        var current = default(Section);
        for (var line = source.Line; source.ReadLine() is { } text; line = source.Line)
        {
            var row = new Row(source.Name, line, source.RequireText(text.Split('%')[0], line).Replace('\u001A', ' ').Trim());
            if (row.Words is [['#', ..] keyword, ..])
            {
                current = new Section(keyword.ToLowerInvariant(), row, []);
                row = sections.TryAdd(current.Keyword, current)
                    ? row with { Text = row.Text[keyword.Length..].Trim() }
                    : throw row.Fault(
                        $"{Source.Quote(keyword)} is there twice; the first is on line {sections[current.Keyword].Heading.Line}");
            }

            if (row.Text.Length > 0)
            {
                (current ?? throw row.Fault("a game's description starts with a section, such as #positions or #boardsize")).Rows.Add(row);
            }
        }

        if (current is null)
        {
            throw FileKinds.Mismatch(source, "a game");
        }

        // Most sections may be empty, but the public files end with no other that is.
        foreach (var empty in sections.Values.Where(section => section.Rows.Count == 0 && section.Heading.File == source.Name))
        {
            if (empty.Keyword is "#blackactions" or "#whiteactions" || (empty == current && empty.Keyword != "#whitegoal"))
            {
                var cause = $"the section {Source.Quote(empty.Keyword)} has no lines, so the file may be cut short";
                source.RefuseOrAssume(empty.Heading.Line, cause, "that it is meant to be empty");
            }
        }

        // Of a problem and its domain, in either order, the problem names the game.
        file = file.Length == 0 || this["#boardsize"]?.Heading.File == source.Name ? source.Name : file;
    }
}
