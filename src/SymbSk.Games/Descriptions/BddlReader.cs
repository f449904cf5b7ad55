namespace SymbSk.Games;

/// <summary>Reads Shaik and van de Pol's Board-game Domain Definition Language, and spells it out for every square.</summary>
internal sealed class BddlReader(Description description)
{
    private static readonly string[] Players = ["black", "white"];
    private static readonly string[] Fields = [":action", ":parameters", ":precondition", ":effect"];

    private Coordinates size;
    private Coordinates[] places = [];

    public Game Read()
    {
        description.RequireOnly(
            "BDDL", "#boardsize", "#init", "#depth", "#blackgoal", "#whitegoal", "#blackturn", "#blackactions", "#whiteactions");
        var sides = Numbers("#boardsize", 2, Coordinates.LongestSide);
        size = new Coordinates(sides[0], sides[1]);
        places = [.. from y in Enumerable.Range(1, size.Y) from x in Enumerable.Range(1, size.X) select new Coordinates(x, y)];

        // Where Black is second, the depth counts a move that it passes at the start.
        var passes = BlackIsSecond() ? 1 : 0;
        var depth = Numbers("#depth", 1, GridGame.MostPlies)[0] - passes;
        return depth < 1
            ? throw description.Require("#depth").Heading.Fault("where Black is second its pass counts, so the depth goes from 2")
            : new GridGame(description, Array.ConvertAll(places, place => place.ToString()), depth, Array.ConvertAll(Players, Moves))
            {
                Initial = Initial(),
                Goals = Array.ConvertAll(Players, Goals),
                FirstMover = passes,
            };
    }

    private static bool Contradicts(IEnumerable<Fact> facts) =>
        facts.Distinct().CountBy(fact => fact.Square).Any(square => square.Value > 1);

    private static string Key(IEnumerable<Fact> facts) =>
        string.Join(' ', facts.Select(fact => $"{fact.Square},{(int)fact.Piece},{fact.Holds}").Order());

    private int[] Numbers(string keyword, int count, int most)
    {
        var section = description.Require(keyword);
        int[] numbers = [.. section.Words.Select(pair => int.TryParse(pair.Word, out var number) && number <= most ? number : 0)];
        return numbers.Length == count && numbers.Min() > 0
            ? numbers
            : throw (section.Rows.FirstOrDefault() ?? section.Heading)
                .Fault($"{keyword} takes {(count == 1 ? "one number" : "two numbers")} from 1 to {most}");
    }

    private bool BlackIsSecond() => description["#blackturn"] is { } section && section.Words.Select(pair => pair.Word).ToList() switch
    {
        ["first"] => false,
        ["second"] => true,
        _ => throw (section.Rows.FirstOrDefault() ?? section.Heading).Fault("#blackturn is first or second"),
    };

    private int[][] Initial()
    {
        var facts = new List<Fact>();
        foreach (var pattern in description.RowsOf("#init").Select(row => new Pattern(row, row.Text, size)))
        {
            facts.AddRange(pattern is { HasNegation: false, HasParameters: false }
                ? pattern.At(default)!
                : throw pattern.Row.Fault("#init lists pieces on fixed squares, such as black(1,2)"));
            if (Contradicts(facts))
            {
                throw pattern.Row.Fault("a square is given two different contents");
            }
        }

        return [.. Players.Select((_, player) =>
            facts.Where(fact => (int)fact.Piece == player).Select(fact => fact.Square).Distinct().ToArray())];
    }

    private Fact[][] Goals(string player) =>
    [
        .. description.RowsOf($"#{player}goal").Where(row => !row.Text.Equals("false", StringComparison.OrdinalIgnoreCase))
            .Select(row => new Pattern(row, row.Text, size))
            .Select(goal => goal.IsEmpty ? throw goal.Row.Fault("this goal has no condition") : goal)
            .SelectMany(goal => (goal.HasParameters ? places : places[..1]).Select(goal.At))
            .OfType<Fact[]>().DistinctBy(Key),
    ];

    /// <summary>A move is called after its square. Where a square has several, the action's name follows, as in b2-forward.</summary>
    private GridMove[] Moves(string player)
    {
        var section = description.Require($"#{player}actions");
        var moves = Actions(section).SelectMany(action =>
                from place in places
                let move = (Precondition: action.Precondition.At(place), Effect: action.Effect.At(place))
                where move is (not null, not null) && !Contradicts(move.Effect)
                select new GridMove(action.Name, move.Precondition!, move.Effect!))
            .DistinctBy(move => (move.Name, Key(move.Precondition), Key(move.Effect))).OrderBy(move => move.Square).ToList();
        var (bySquare, taken) = (moves.ToLookup(move => move.Square), new Dictionary<string, int>());
        string Name(GridMove move)
        {
            var name = bySquare[move.Square].Count() == 1 ? $"{places[move.Square]}" : $"{places[move.Square]}-{move.Name}";
            return (taken[name] = taken.GetValueOrDefault(name) + 1) is > 1 and var count ? $"{name}.{count}" : name;
        }

        return moves.Count <= 1 << 16
            ? [.. moves.Select(move => move with { Name = Name(move) })]
            : throw section.Heading.Fault($"these actions make {moves.Count} moves on this board, and there may be {1 << 16}");
    }

    private IEnumerable<(string Name, Pattern Precondition, Pattern Effect)> Actions(Section section)
    {
        var names = new HashSet<string>();
        foreach (var fields in FieldsOf(section))
        {
            var (row, name) = fields[":action"];
            Pattern Field(string field) => fields.TryGetValue(field, out var found)
                ? new Pattern(found.Row, found.Text, size)
                : throw row.Fault($"the action {Source.Quote(name)} has no {field}");
            if (name.Length == 0 || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-') || !names.Add(name))
            {
                throw row.Fault("an action needs a name of its own, of letters, digits, '_' and '-'");
            }

            if (fields.TryGetValue(":parameters", out var listed)
                && listed.Text.Split(['(', ')', ',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Except(["?x", "?y"]).Any())
            {
                throw listed.Row.Fault("the parameters are ?x and ?y");
            }

            var (precondition, effect) = (Field(":precondition"), Field(":effect"));
            yield return effect.IsEmpty || effect.HasNegation
                ? throw effect.Row.Fault("an effect says what at least one square becomes, and has no NOT")
                : (name, precondition, effect);
        }
    }

    /// <summary>The fields of each action. A line without a field's name goes on with the one before.</summary>
    private static List<Dictionary<string, (Row Row, string Text)>> FieldsOf(Section section)
    {
        var (actions, field) = (new List<Dictionary<string, (Row Row, string Text)>>(), "");
        foreach (var row in section.Rows)
        {
            var start = row.Text[0] == ':' ? string.Concat(row.Text.Skip(1).TakeWhile(char.IsLetter).Prepend(':')) : "";
            field = start.Length == 0 ? field : start.ToLowerInvariant();
            if (start.Length > 0 && field == ":action")
            {
                actions.Add([]);
            }

            if (actions.Count == 0 || !Fields.Contains(field))
            {
                throw row.Fault($"an action has the lines {string.Join(", ", Fields)}, and starts with the first");
            }

            if (start.Length == 0)
            {
                actions[^1][field] = (actions[^1][field].Row, $"{actions[^1][field].Text} {row.Text}");
            }
            else if (!actions[^1].TryAdd(field, (row, row.Text[start.Length..].Trim())))
            {
                throw row.Fault($"this action has {field} twice");
            }
        }

        return actions;
    }
}
