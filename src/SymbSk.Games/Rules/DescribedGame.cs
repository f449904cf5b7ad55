namespace SymbSk.Games;

/// <summary>A game from a file: Black and White have pieces on named squares. State bit i is Black's on square i; White's follow.</summary>
internal abstract class DescribedGame(Description description, string[] squares, int depth) : Game(depth)
{
    /// <summary>For each player, the squares that it holds at the start.</summary>
    public required int[][] Initial { get; init; }

    internal override string Title => description.Title;

    internal override string Recipe => description.Recipe;

    internal override Signal[] Opening =>
        [.. Initial.SelectMany(held => Enumerable.Range(0, squares.Length).Select(square => Signal.Of(held.Contains(square))))];

    /// <summary>Squares called a1, b1 and so on make a grid, and others are listed in rows.</summary>
    internal override Cell[][] Rows
    {
        get
        {
            Cell[] cells = [.. squares.Select((name, square) => new Cell(Bit(0, square), Bit(1, square), name))];
            if (!IsGrid || cells.Length == 0)
            {
                return [.. cells.Chunk(Math.Max(1, (int)Math.Ceiling(Math.Sqrt(cells.Length))))];
            }

            var places = cells.ToDictionary(cell => Coordinates.Of(cell.Name)!.Value);
            return
            [
                .. Enumerable.Range(1, places.Keys.Max(place => place.Y)).Select(y => Enumerable.Range(1, places.Keys.Max(place => place.X))
                    .Select(x => places.GetValueOrDefault(new Coordinates(x, y), Cell.None)).ToArray()),
            ];
        }
    }

    protected string[] Squares => squares;

    protected bool IsGrid => squares.All(name => Coordinates.Of(name) is not null);

    internal override string NameOf(int player) => player == 0 ? "Black" : "White";

    protected int Bit(int player, int square) => (player * squares.Length) + square;

    protected Signal IsOpen(Aig aig, Signal[] state, int square) => aig.And(~state[Bit(0, square)], ~state[Bit(1, square)]);
}

/// <summary>A square as chess names it, a1 being the top left one. After z the columns go on with aa.</summary>
internal readonly record struct Coordinates(int X, int Y)
{
    public const int LongestSide = 100;

    public static Coordinates? Of(string name)
    {
        var letters = name.TakeWhile(char.IsAsciiLetterLower).Take(2).ToArray();
        var x = letters.Aggregate(0, (sum, letter) => (26 * sum) + letter - 'a' + 1);
        return int.TryParse(name.AsSpan(letters.Length), out var y) && x is > 0 and <= LongestSide && y is > 0 and <= LongestSide
            && new Coordinates(x, y) is var place && place.ToString() == name
            ? place
            : null;
    }

    public override string ToString() => $"{(X > 26 ? (char)('a' + ((X - 27) / 26)) : "")}{(char)('a' + ((X - 1) % 26))}{Y}";
}
