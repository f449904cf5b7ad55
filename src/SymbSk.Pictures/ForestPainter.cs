using System.Text.Json.Nodes;
using SymbSk.Drawing;
using SymbSk.Words;

namespace SymbSk.Pictures;

/// <summary>Hands a forest to the drawing library, which knows only diagrams with names, and says what it means.</summary>
internal static class ForestPainter
{
    private const int MaxGivenShown = 40;
    private const int LongestWordLine = 150;

    public static Picture Draw(Forest whole, DrawingOptions options, Budget budget)
    {
        var forest = options.Given.Count == 0 ? whole : After(whole, options, budget);
        var named = Named(forest, options.Chosen);
        named = options.Chosen.Length > 0 ? named : named with { Outputs = [.. Ranking(named, options).Select(at => named.Outputs[at])] };
        named = Labelled(named, options.Labels);
        var picture = options.Everything && forest is { IsLayered: false, Outputs.Count: > 0 }
            ? AsInThePaper(named, options)
            : AsOverview(whole, named, options);
        GC.KeepAlive(forest);
        return picture;
    }

    public static void WritePage(Forest forest, DrawingOptions options, TextWriter writer)
    {
        var named = Named(forest, options.Chosen);

        // A board knows its squares by the names.
        var shown = options.Board is null ? Labelled(named, options.Labels) : named;
        var data = Page.Describe(shown);
        data["heading"] = Heading(forest, options with { Given = new Dictionary<string, bool>() }).ToJson();
        data["ranking"] = Ranking(named, options).ToJson();
        data["given"] = Enumerable.Range(0, forest.Inputs.Count).Where(at => options.Given.GetValueOrDefault(forest.Inputs[at])).ToJson();
        data["game"] = options.Board;
        data["words"] = DescribeWords(shown, options);
        Page.WriteForest(data, writer);
    }

    public static string Title(Answer answer, DrawingOptions options) =>
        options.IsCondition ? "The condition under which the formula is true"
        : answer == Answer.Unknown ? "Boolean functions"
        : options.IsClaim ? $"The certificate claims that the formula is {answer.Word()}"
        : $"The formula is {answer.Word()}";

    /// <summary>Each word of several bits, with the places of those among the ports.</summary>
    private static JsonObject DescribeWords(NamedForest forest, DrawingOptions options)
    {
        JsonArray Describe(IReadOnlyList<string> ports, Func<Word, string?> termOf)
        {
            var places = ports.Index().DistinctBy(pair => pair.Item).ToDictionary(pair => pair.Item, pair => pair.Index);
            return new JsonArray([.. Vectors([.. places.Keys], options).Select(word => new JsonObject
            {
                ["name"] = word.Name,
                ["bits"] = word.Bits.Select(bit => places[bit]).ToJson(),
                ["term"] = termOf(word),
            })]);
        }

        return new JsonObject
        {
            ["inputs"] = Describe(forest.Inputs, _ => null),
            ["outputs"] = Describe([.. forest.Outputs.Select(output => output.Name)], word => TermOf(word, options)),
        };
    }

    /// <summary>A line with the words that are constants, or short terms.</summary>
    private static IEnumerable<string> WordLine(NamedForest forest, DrawingOptions options)
    {
        var constants = forest.Outputs.Where(output => output.Choice is { IsSink: true, IsTotal: true })
            .DistinctBy(output => output.Name).ToDictionary(output => output.Name, output => output.Choice.WhereTrue.IsTrue);
        var values = Vectors([.. forest.Outputs.Select(output => output.Name).Distinct()], options)
            .Select(word => (word.Name, Value: word.ValueIn(constants)?.ToString() ?? TermOf(word, options)))
            .Where(word => word.Value is not null);
        var line = string.Join("; ", values.Select(word => $"{word.Name} = {word.Value}"));
        return line.Length == 0 ? [] : [Wording.Abridged($"In words: {line}", LongestWordLine)];
    }

    private static IEnumerable<Word> Vectors(IReadOnlyList<string> ports, DrawingOptions options) =>
        WordNames.Of(ports, withUnderscores: options.Terms is null).Where(word => word.Width > 1);

    private static string? TermOf(Word word, DrawingOptions options) =>
        options.Terms?.Outputs.Find(function => function.Word == word) is { Phrase: { Verb: not Verb.Number } phrase }
            ? WordVerilog.Summary(phrase)
            : null;

    /// <summary>A flat forest stays flat, since fixing a variable adds no node. A layered one may become so.</summary>
    private static Forest After(Forest forest, DrawingOptions options, Budget budget)
    {
        var rails = forest.ToRails(options.Chosen.Except(forest.Outputs)).Given(options.Given);
        return ForestBuilder.Build(rails, new ForestShape(forest.IsLayered ? Layout.Either : Layout.Flat, forest.InputOrder), budget);
    }

    private static NamedForest Named(Forest forest, string[] chosen)
    {
        NamedChoice[] shared = [.. forest.Shared.Select(function => new NamedChoice(function.Name, Choice.Total(function.Diagram.Edge)))];
        NamedChoice[] outputs = [.. forest.Outputs.Zip(forest.Positive, forest.Negative)
            .Select(output => new NamedChoice(output.First, new Choice(output.Second.Edge, output.Third.Edge)))];
        var byName = outputs.Concat(shared).ToLookup(function => function.Name);
        return new NamedForest(
            forest.Manager, forest.Inputs, shared, chosen.Length == 0 ? outputs : [.. chosen.Select(name => byName[name].First())]);
    }

    private static NamedForest Labelled(NamedForest forest, Labels labels) => forest with
    {
        Inputs = [.. forest.Inputs.Select(labels.LabelOf)],
        Shared = Array.ConvertAll(forest.Shared, shared => shared with { Name = labels.LabelOf(shared.Name) }),
        Outputs = Array.ConvertAll(forest.Outputs, output => output with { Name = labels.LabelOf(output.Name) }),
    };

    private static IEnumerable<int> Ranking(NamedForest forest, DrawingOptions options) =>
        Enumerable.Range(0, forest.Outputs.Length).OrderBy(index => options.Gates.Contains(forest.Outputs[index].Name));

    private static Picture AsOverview(Forest whole, NamedForest forest, DrawingOptions options)
    {
        var extent = options.Everything ? Extent.All : options.Chosen.Length > 0 || options.IsCondition ? Extent.Chosen : Extent.Page;
        var picture = new Overview(forest, extent)
        {
            HowToOpen = options.IsForLibrary ? "Save it as an .html page, which unfolds on a click."
                : options.IsCondition ? "Add --given NAME=0 to fix a variable, or --all for everything. An .html page unfolds on a click."
                : (options.Chosen.Length > 0 ? "Add " : "Draw chosen functions with --variables NAME or 'PATTERN*', add ")
                    + "--given NAME=0 to fix a move of the opponent's, or --all for everything. An .html page unfolds on a click.",
        }.Draw(Heading(whole, options).Concat(WordLine(forest, options)));
        if (options.Legend)
        {
            picture.AddLegend(complements: false);
        }

        return picture;
    }

    /// <summary>One forest with shared nodes. With complemented arcs each function has its two roots.</summary>
    private static Picture AsInThePaper(NamedForest forest, DrawingOptions options)
    {
        var roots = forest.Outputs.SelectMany(output => options.Plain ? [output] : new NamedChoice[]
        {
            new($"{output.Name}+", Choice.Total(output.Choice.WhereTrue)),
            new($"{output.Name}\u2212", Choice.Total(output.Choice.WhereFalse)),
        });
        var style =
            new PictureOptions { VariableNames = forest.Inputs.Index().ToDictionary(), Plain = options.Plain, Legend = options.Legend };
        return Picture.Of(forest.Manager, [.. roots], style);
    }

    /// <summary>The certificate lists all of the opponent's variables, also those that come too late to be read.</summary>
    private static string Summary(Forest forest, DrawingOptions options)
    {
        var drawn = options.Chosen.Length > 0 ? options.Chosen : forest.Outputs;
        var rails = forest.ToRails(options.Chosen.Except(forest.Outputs));
        var isDrawn = drawn.ToHashSet();
        var roots = rails.Only([.. rails.Outputs.Index().Where(pair => isDrawn.Contains(pair.Item)).Select(pair => pair.Index)]).Roots;
        var read = rails.Aig.Cone(roots).Count(rails.Aig.IsInput);
        var (own, opposing) = forest.Answer switch
        {
            Answer.True => ("existential variable", "universal one"),
            Answer.False => ("universal variable", "existential one"),
            _ => ("output", "input"),
        };
        var set = $"These functions set {Wording.Count(forest.Outputs.Count(isDrawn.Contains), own)}";
        var reply = read == 0 ? " to constants" : $" in reply to {Wording.Count(read, opposing)}";
        return options.IsCondition ? $"It reads {read} of {Wording.Count(forest.Inputs.Count, "kept variable")}."
            : forest.Answer == Answer.Unknown || options.Chosen.Length > 0 ? $"{set}{reply}."
            : options.IsClaim ? $"{set}{reply}. Nothing has checked that they win."
            : $"{set}{reply}, and so make the matrix {forest.Answer.Word()} whatever the opponent plays.";
    }

    private static IEnumerable<string> Heading(Forest forest, DrawingOptions options)
    {
        yield return Title(forest.Answer, options);
        yield return Summary(forest, options);
        if (options.Chosen.Length == 0 && forest.Outputs.Count(options.Gates.Contains) is > 0 and var gates)
        {
            yield return $"The clauses define {Wording.Count(gates, "variable")} as gates, which only follow the others and come last.";
        }

        if (options.Given.Count > 0)
        {
            var moves = options.Given.Take(MaxGivenShown).Select(move => $"{options.Labels.LabelOf(move.Key)}={(move.Value ? 1 : 0)}");
            var when = options.IsCondition ? "for" : "after the opponent's";
            yield return $"Shown {when} {string.Join(' ', moves)}{(options.Given.Count > MaxGivenShown ? " and more" : "")}.";
        }
    }
}
