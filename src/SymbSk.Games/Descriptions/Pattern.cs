using System.Text.RegularExpressions;

namespace SymbSk.Games;

/// <summary>BDDL's conditions on one line, such as <c>black(?x,?y) NOT(open(?x,?y+1))</c>, for a board of some size.</summary>
internal sealed partial class Pattern
{
    private readonly Coordinates size;
    private readonly List<(Piece Piece, bool Holds, Place X, Place Y)> conditions = [];

    public Pattern(Row row, string text, Coordinates size)
    {
        (Row, this.size) = (row, size);
        if (text.Count('(') != text.Count(')'))
        {
            throw row.Fault("the brackets do not match");
        }

        var end = 0;
        for (var match = Condition().Match(text); match.Success; match = match.NextMatch())
        {
            end = match.Index + match.Length;
            var piece = match.Groups["piece"].Value.ToLowerInvariant() switch
            {
                "black" => Piece.Black,
                "white" => Piece.White,
                "open" => Piece.Open,
                var other => throw row.Fault($"a square is black, white or open, and not {Source.Quote(other)}"),
            };
            conditions.Add((piece, !match.Groups["not"].Success, Read(match, 'x', size.X), Read(match, 'y', size.Y)));
        }

        if (text[end..].Trim('(', ')', ' ', '\t') is [_, ..] rest)
        {
            throw row.Fault($"expected a condition such as black(?x,?y+1) or NOT(open(1,2)), but found {Source.Quote(rest)}");
        }
    }

    public Row Row { get; }

    public bool IsEmpty => conditions.Count == 0;

    public bool HasNegation => conditions.Exists(condition => !condition.Holds);

    public bool HasParameters => conditions.Exists(condition => condition.X.Moves || condition.Y.Moves);

    /// <summary>The conditions with these values for ?x and ?y, or null if one of them is then off the board.</summary>
    public Fact[]? At(Coordinates place) => conditions.TrueForAll(one => one.X.Fits(place.X, size.X) && one.Y.Fits(place.Y, size.Y))
        ? [.. conditions.Select(one => new Fact(((one.Y.At(place.Y) - 1) * size.X) + one.X.At(place.X) - 1, one.Piece, one.Holds))
            .Distinct()]
        : null;

    [GeneratedRegex(@"\G[\s()]*(?<not>NOT\s*\(\s*)?(?<piece>\w+)\s*\((?<x>[^(),]*),(?<y>[^(),]*)\)(?(not)\s*\))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Condition();

    [GeneratedRegex(@"^(?<base>\?[xy]|[xy]min|[xy]max|[0-9]{1,6})(?<offset>[+-][0-9]{1,6})?$")]
    private static partial Regex Term();

    private Place Read(Match condition, char axis, int most)
    {
        var text = string.Concat(condition.Groups[$"{axis}"].Value.Where(letter => !char.IsWhiteSpace(letter)));
        var term = Term().Match(text);
        var (start, offset) = (term.Groups["base"].Value, int.TryParse(term.Groups["offset"].Value, out var added) ? added : 0);
        var place = start == $"?{axis}" ? new Place(Moves: true, offset)
            : start == $"{axis}min" || start == $"{axis}max" ? new Place(Moves: false, (start.EndsWith('n') ? 1 : most) + offset)
            : int.TryParse(start, out var number) ? new Place(Moves: false, number + offset)
            : throw Row.Fault(
                $"{Source.Quote(text)} is no {axis} coordinate; one is ?{axis}, {axis}min, {axis}max or a number, perhaps with +N or -N");
        return place.Moves || place.Fits(0, most)
            ? place
            : throw Row.Fault($"{axis} = {place.Offset} is off the board, which has 1 to {most}");
    }

    /// <summary>A coordinate: a number, or the parameter plus a number.</summary>
    private readonly record struct Place(bool Moves, int Offset)
    {
        public int At(int parameter) => Offset + (Moves ? parameter : 0);

        public bool Fits(int parameter, int most) => At(parameter) >= 1 && At(parameter) <= most;
    }
}
