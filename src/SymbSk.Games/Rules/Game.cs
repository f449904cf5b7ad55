namespace SymbSk.Games;

/// <summary>
/// A square of a board: the state bits that show a piece of either player (-1 for none), and the move that a click on it
/// makes.
/// </summary>
internal readonly record struct Cell(int First, int Second, int Move);

/// <summary>
/// The rules of a two-player game, stated once on signals. With inputs for signals they give the formula, and with
/// constants they run a real game. A state starts with all its bits false. Player 0 moves first.
/// </summary>
internal abstract class Game
{
    /// <summary>The words that name this game on the command line.</summary>
    public abstract string Title { get; }

    /// <summary>What a person types for each move.</summary>
    public abstract string[] Moves { get; }

    /// <summary>Until then there is always a legal move, unless the game is won.</summary>
    public abstract int MaxPlies { get; }

    public abstract int StateBits { get; }

    /// <summary>The board, top row first.</summary>
    public abstract Cell[][] Rows { get; }

    /// <summary>The bits in which a move is chosen.</summary>
    public int MoveBits => Math.Max(1, int.Log2((2 * Moves.Length) - 1));

    public static IReadOnlyList<string> Names { get; } = ["tic-tac-toe", "connect4", "marbles"];

    public static Game Create(string name, int[] sizes) => (name, sizes) switch
    {
        _ when sizes.Any(size => size is < 1 or > 10_000) || (name != "marbles" && sizes.Any(size => size > 19)) =>
            throw new UsageException("a board has sides of 1 to 19, and a heap 1 to 10000 marbles"),
        ("tic-tac-toe", []) => new LineGame(3, 3, 3, hasGravity: false),
        ("tic-tac-toe", [var width, var height, var run]) => new LineGame(width, height, run, hasGravity: false),
        ("connect4", [var width, var height, .. var rest]) when rest.Length < 2 =>
            new LineGame(width, height, rest is [var run] ? run : 4, hasGravity: true),
        ("marbles", [var count]) => new Marbles(count),
        _ => throw new UsageException("the games are: tic-tac-toe [M N K], connect4 W H [K], marbles N"),
    };

    public abstract Signal IsLegal(Aig aig, Signal[] state, int move);

    /// <summary>The state after a legal move, of which exactly one is chosen.</summary>
    public abstract Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player);

    /// <summary>Whether the player who has just moved has won.</summary>
    public abstract Signal Wins(Aig aig, Signal[] state, int player);
}
