namespace SymbSk.Games;

/// <summary>Reads a positional game: Mayer-Eichberger and Saffidine's format, with the graphs that Q-sage adds for Hex.</summary>
internal sealed class PositionalReader(Description description)
{
    private const int MostSquares = 4096;

    private Dictionary<string, int> squares = [];

    public Game Read()
    {
        description.RequireOnly(
            "a positional game", "#positions", "#times", "#blackturns", "#blackwins", "#whitewins", "#blackinitials", "#whiteinitials",
            "#firstmoves", "#neighbours", "#startboarder", "#endboarder", "#edges", "#source", "#target", "#distances", "#unreachablepairs",
            "#version");
        if (description["#version"]?.Words.FirstOrDefault(pair => pair.Word is not ("1" or "1.0")) is (string version, var row))
        {
            throw row.Fault($"this is version {Source.Quote(version)} of the format, and only 1.0 is known");
        }

        squares = Declare("#positions");
        var (initial, connection) = (Initial(), ReadConnection());
        var free = Enumerable.Range(0, squares.Count).Except(initial.SelectMany(held => held)).ToList();
        var firstMoves = description["#firstmoves"] is { Rows: [_, ..] } ? SquaresOf("#firstmoves") : null;
        if (squares.Count > 0 && !free.Intersect(firstMoves ?? [.. free]).Any())
        {
            throw description.Require(firstMoves is null ? "#positions" : "#firstmoves").Heading.Fault("none of these positions is free");
        }

        int[][] Sets(string keyword) => [.. description.RowsOf(keyword).Select(set => Squares(set.Words, set))];
        return description["#blackwins"] is null && description["#whitewins"] is null && connection is null
            ? throw description.Require("#positions").Heading.Fault(
                "nobody can win: there is no #blackwins, #whitewins, #neighbours or #edges")
            : new PositionalGame(description, [.. squares.Keys], Turns(), free.Count)
            {
                Initial = initial,
                WinningSets = [Sets("#blackwins"), Sets("#whitewins")],
                Connection = connection,
                FirstMoves = firstMoves,
            };
    }

    private static int Find(Dictionary<string, int> declared, string keyword, string word, Row row) =>
        declared.TryGetValue(word, out var number) ? number : throw row.Fault($"{Source.Quote(word)} is not among the {keyword}");

    private Dictionary<string, int> Declare(string keyword)
    {
        var (section, declared) = (description.Require(keyword), new Dictionary<string, int>());
        foreach (var (word, row) in section.Words)
        {
            var problem = !word.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.') || word[0] == '-'
                    ? "is no name: one has letters, digits, '_', '.' and after the start '-'"
                : !declared.TryAdd(word, declared.Count) ? $"is among the {keyword} twice"
                : declared.Count > MostSquares ? $"is one too many: there may be {MostSquares} {keyword}"
                : null;
            if (problem is not null)
            {
                throw row.Fault($"{Source.Quote(word)} {problem}");
            }
        }

        // Where a Hex board is reduced to the squares that matter, none may be left.
        return declared.Count > 0 || keyword == "#positions" ? declared : throw section.Heading.Fault($"{keyword} is empty");
    }

    private int[] Squares(IEnumerable<string> words, Row row) =>
        [.. words.Select(word => Find(squares, "#positions", word, row)).Distinct()];

    private int[] SquaresOf(string keyword) => [.. description.RowsOf(keyword).SelectMany(row => Squares(row.Words, row)).Distinct()];

    private int[] Turns()
    {
        var times = Declare("#times");
        var black = description.Require("#blackturns").Words.Select(pair => Find(times, "#times", pair.Word, pair.Row)).ToHashSet();
        return [.. times.Values.Select(time => black.Contains(time) ? 0 : 1)];
    }

    private int[][] Initial()
    {
        var (black, white) = (SquaresOf("#blackinitials"), SquaresOf("#whiteinitials"));
        return description["#whiteinitials"]?.Words.FirstOrDefault(pair => black.Contains(squares[pair.Word])) is (string both, var row)
            ? throw row.Fault($"{Source.Quote(both)} is among the #blackinitials too")
            : [black, white];
    }

    private Connection? ReadConnection()
    {
        var links = new List<(int From, int To)>();
        if (description["#edges"] is { } edges)
        {
            return description["#neighbours"] is null
                ? ReadEdges(edges)
                : throw edges.Heading.Fault("a game has #edges or #neighbours, not both");
        }

        if (description["#neighbours"] is null && description["#startboarder"] is null && description["#endboarder"] is null)
        {
            return null;
        }

        foreach (var row in description.Require("#neighbours").Rows)
        {
            var listed = Squares(row.Words, row);
            links.AddRange(listed.Skip(1).Select(other => (listed[0], other)));
        }

        return Connect(
            links, SquaresOf(description.Require("#startboarder").Keyword), SquaresOf(description.Require("#endboarder").Keyword));
    }

    /// <summary>The source and the target are the borders, and no squares.</summary>
    private Connection ReadEdges(Section edges)
    {
        const int From = -1;
        const int To = -2;
        string End(string keyword) =>
            description.Require(keyword) is var section && section.Words.ToList() is [var (word, _)] && !squares.ContainsKey(word)
                ? word
                : throw section.Heading.Fault($"{keyword} should be one name that is not among the #positions");
        var (source, target) = (End("#source"), End("#target"));
        int Node(string word, Row row) => word == source ? From : word == target ? To : Find(squares, "#positions", word, row);
        var links = edges.Rows.ConvertAll(row => row.Words is not [var a, var b] ? throw row.Fault("an edge is two names")
            : (From: Node(a, row), To: Node(b, row)) is var link && Math.Max(link.From, link.To) >= 0 ? link
            : throw row.Fault("an edge must have a position at one end"));
        links.AddRange([.. links.Select(link => (link.To, link.From))]);
        int[] Beside(int end) => [.. links.Where(link => link.From == end).Select(link => link.To)];
        return Connect(links.FindAll(link => Math.Min(link.From, link.To) >= 0), Beside(From), Beside(To));
    }

    private Connection Connect(List<(int From, int To)> links, int[] from, int[] to)
    {
        var neighbours = links.Union(links.Select(link => (From: link.To, To: link.From))).ToLookup(link => link.From, link => link.To);
        return new Connection([.. squares.Values.Select(square => neighbours[square].ToArray())], from, to);
    }
}
