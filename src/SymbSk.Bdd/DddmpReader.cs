using System.Globalization;

namespace SymbSk.Bdd;

internal sealed class DddmpReader(TextReader reader, BddManager manager)
{
    private const int MaxVariables = 1 << 24;
    private const int MaxGaps = 1 << 16;

    private readonly Dictionary<string, (int Line, string[] Words)> header = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> comments = [];
    private readonly List<Diagram> nodes = [];
    private int line;

    /// <summary>Whether to number the variables afresh if their ids are far apart. Each then keeps its id as a name.</summary>
    public bool ClosesGaps { get; init; }

    public Dddmp Read()
    {
        for (var words = NextLine(); !Is(words[0], ".nodes"); words = NextLine())
        {
            if (words[0][0] != '.' || !header.TryAdd(words[0], (line, words[1..])))
            {
                throw Fault($"'{words[0]}' is not a header keyword, or is repeated");
            }
        }

        if (Words(".mode") is not ["A" or "a"])
        {
            throw Fault("only text mode (.mode A) is supported");
        }

        var ids = Numbers(".ids", Numbers(".nsuppvars", 1)[0]);
        var levels = Numbers(".permids", ids.Length);
        if (ids.Any(id => id is < 0 or >= MaxVariables) || ids.Distinct().Count() != ids.Length)
        {
            throw new DddmpException(header[".ids"].Line, $"variable ids must be distinct and below {MaxVariables}");
        }

        var (given, listed) = (ids, header.GetValueOrDefault(".orderedvarnames").Words?.Length ?? ids.Length);
        ids = ClosesGaps && ids.Any(id => id > listed + MaxGaps) ? [.. Enumerable.Range(0, ids.Length)] : ids;
        int[] byLevel = [.. ids.Zip(levels).OrderBy(pair => pair.Second).Select(pair => pair.First)];
        manager.AdoptOrder(byLevel);
        ReadNodes([.. byLevel.Select(manager.Variable)]);
        if (nodes.Count != Numbers(".nnodes", 1)[0])
        {
            throw Fault($"the file has {nodes.Count} nodes, which is not what .nnodes says");
        }

        var rootIds = Numbers(".rootids", Numbers(".nroots", 1)[0]);
        var names = VariableNames(ids);
        if (ids != given)
        {
            foreach (var (id, original) in ids.Zip(given))
            {
                names.TryAdd(id, $"{original}");
            }
        }

        var rootNames = Names(".rootnames", rootIds.Length) ?? [];
        line = header[".rootids"].Line;
        return new Dddmp([.. rootIds.Select(Arc)])
        {
            RootNames = rootNames,
            VariableNames = names,
            Comments = comments,
        };
    }

    /// <summary>The line of a header keyword, or 0 if the file has none.</summary>
    public int LineOf(string key) => header.GetValueOrDefault(key).Line;

    private static bool Is(string word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    // The file gives no ids for variables outside the support, so they take the unused ids in their order.
    private Dictionary<int, string> VariableNames(int[] ids)
    {
        var names = ids.Zip(Names(".suppvarnames", ids.Length) ?? Names(".varnames", ids.Length) ?? []).ToDictionary();
        var id = 0;
        foreach (var name in header.TryGetValue(".orderedvarnames", out var all) && names.Count == ids.Length
            ? all.Words.Except(names.Values).ToArray()
            : [])
        {
            while (!names.TryAdd(id, name))
            {
                id++;
            }

            manager.Declare(id);
        }

        return names;
    }

    private void ReadNodes(Diagram[] variables)
    {
        for (var words = NextLine(); !Is(words[0], ".end"); words = NextLine())
        {
            if (words.Length is not (4 or 5) || Number(words[0]) != nodes.Count + 1)
            {
                throw Fault($"expected node {nodes.Count + 1}, as ID [VARINFO] INDEX THEN ELSE");
            }

            var (high, low) = (Number(words[^2]), Number(words[^1]));
            if (high == 0 && low == 0)
            {
                nodes.Add(Sink(words[^3]));
                continue;
            }

            var position = Number(words[^3]);
            if ((uint)position < (uint)variables.Length)
            {
                nodes.Add(variables[position].Ite(Arc(high), Arc(low)));
            }
            else
            {
                throw Fault($"variable index {position} is outside the support");
            }
        }
    }

    /// <summary>CUDD's BDDs have one sink. Its ADDs, and packages without complemented arcs, have one for each value.</summary>
    private Diagram Sink(string value) => value.ToUpperInvariant() switch
    {
        "T" => manager.True,
        "F" => manager.False,
        _ when double.TryParse(value, CultureInfo.InvariantCulture, out var number) && number is 0 or 1 =>
            number == 1 ? manager.True : manager.False,
        _ => throw Fault($"a sink has the value '{value}', and only 0 and 1 are read"),
    };

    private Diagram Arc(int id) => id == 0 || id < -nodes.Count || id > nodes.Count
        ? throw Fault($"node {id} is not defined before its use")
        : id < 0 ? ~nodes[-id - 1] : nodes[id - 1];

    private string[] NextLine()
    {
        while (reader.ReadLine() is { } text)
        {
            line++;
            text = text.Trim();
            if (text.StartsWith('#'))
            {
                comments.Add(text[1..].Trim());
            }
            else if (text.Length > 0)
            {
                return text.Split([' ', '\t', '\f', '\v'], StringSplitOptions.RemoveEmptyEntries);
            }
        }

        throw Fault("the file ends before .end");
    }

    private string[] Words(string key) => header.TryGetValue(key, out var entry) ? entry.Words : throw Fault($"the header has no {key}");

    private string[]? Names(string key, int count) => header.ContainsKey(key) ? Exactly(key, count) : null;

    private string[] Exactly(string key, int count) =>
        Words(key).Length == count ? Words(key) : throw new DddmpException(header[key].Line, $"{key} should have {count} entries");

    private int[] Numbers(string key, int count) => [.. Exactly(key, count).Select(word => Number(word, header[key].Line))];

    private int Number(string word) => Number(word, line);

    private static int Number(string word, int line) =>
        int.TryParse(word, out var value) ? value : throw new DddmpException(line, $"'{word}' is not a number");

    private DddmpException Fault(string cause) => new(line, cause);
}
