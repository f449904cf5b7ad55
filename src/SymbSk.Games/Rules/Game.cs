using SymbSk.Checking;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Games;

/// <summary>A square of a board.</summary>
/// <param name="First">The state bit that shows a piece of player 0.</param>
/// <param name="Second">The same for player 1, or -1 if the square holds a marble until its first bit is set.</param>
/// <param name="Name">What it is called where it is empty.</param>
internal readonly record struct Cell(int First, int Second, string Name)
{
    /// <summary>A hole in the grid.</summary>
    public static Cell None => new(-1, -1, "");
}

/// <summary>
/// A game for two players who both see everything. Whoever reaches its goal with a move of its own wins, and whoever has no
/// legal move loses. After <see cref="Depth"/> moves the game is a draw.
/// </summary>
/// <remarks>
/// The rules are stated once, on signals. With inputs for signals they give the formula, and with constants they run a real
/// game. Player 0 is X, or Black.
/// </remarks>
public abstract class Game
{
    internal const string Usage = "tic-tac-toe [M N K], connect4 W H [K], marbles N, a .pg file, or an .ig problem [and its domain]";

    private protected Game(int depth) => Depth = depth;

    /// <summary>The most moves that are played, counting both players'.</summary>
    public int Depth { get; private set; }

    /// <summary>The position before the first move.</summary>
    public Position Start => new(this, Opening, [], null);

    internal static IReadOnlyList<string> Names { get; } = ["tic-tac-toe", "connect4", "marbles"];

    /// <summary>The words that name this game on the command line.</summary>
    internal abstract string Title { get; }

    /// <summary>One line from which <see cref="FromRecipe"/> makes the game again.</summary>
    internal virtual string Recipe => Title;

    /// <summary>The state before the first move.</summary>
    internal abstract Signal[] Opening { get; }

    /// <summary>The board, top row first.</summary>
    internal abstract Cell[][] Rows { get; }

    /// <summary>Whether each row is drawn half a square to the right of the one above, as in Hex.</summary>
    internal virtual bool IsSlanted => false;

    /// <summary>Whether a player may be left without a legal move, and so lose on its own turn.</summary>
    internal virtual bool MayGetStuck => false;

    /// <summary>Whether the depth ends plays that could go on. Those are open, and no draws.</summary>
    internal bool IsCutOff => Depth < LongestPlay;

    /// <summary>What to call a play that nobody has won by its end.</summary>
    internal string NoWin => IsCutOff ? $"no win{Within}" : "a draw";

    /// <summary>The limit on a claim about this game, with a blank before it, if there is one.</summary>
    internal string Within => IsCutOff ? $" within {Depth} move{(Depth == 1 ? "" : "s")}" : "";

    /// <summary>No play can be longer than this, whatever the depth.</summary>
    private protected abstract int LongestPlay { get; }

    /// <summary>
    /// A built-in game: <c>tic-tac-toe</c> with no sizes or M N K, <c>connect4</c> with W H and perhaps K, or <c>marbles</c>
    /// with N.
    /// </summary>
    /// <exception cref="NotSupportedException">There is no such game, or the sizes do not fit it.</exception>
    public static Game Create(string name, params int[] sizes) => (name, sizes) switch
    {
        _ when sizes.Any(size => size is < 1 or > 10_000) || (name != "marbles" && sizes.Any(size => size > 19)) =>
            throw new UsageException("a board has sides of 1 to 19, and a heap 1 to 10000 marbles"),
        ("tic-tac-toe", []) => new LineGame(3, 3, 3, hasGravity: false),
        ("tic-tac-toe", [var width, var height, var run]) => new LineGame(width, height, run, hasGravity: false),
        ("connect4", [var width, var height, .. var rest]) when rest.Length < 2 =>
            new LineGame(width, height, rest is [var run] ? run : 4, hasGravity: true),
        ("marbles", [var count]) => new Marbles(count),
        _ => throw new UsageException($"the games are: {Usage}"),
    };

    /// <summary>Reads a positional game or a BDDL problem. The content decides which.</summary>
    /// <param name="path">The description.</param>
    /// <param name="domain">For a BDDL problem without actions, the file that has them; by default domain.ig in its folder.</param>
    /// <param name="options">Where warnings go.</param>
    /// <exception cref="InputException">A file cannot be read, or has a mistake.</exception>
    public static Game Read(string path, string? domain = null, ReadOptions? options = null) =>
        Description.Read(path, domain, options).ToGame();

    /// <summary>The same game, ended as a draw after this many moves, or when the board is full if that is sooner.</summary>
    public Game WithDepth(int depth)
    {
        var game = (Game)MemberwiseClone();
        game.Depth = depth > 0 ? Math.Min(depth, LongestPlay) : throw new UsageException("the depth goes from 1");
        return game;
    }

    /// <summary>The formula that says that this player can force a win. Its variables are the moves, in binary.</summary>
    /// <param name="player">first, second, black or white. In a built-in game Black is X, and moves first.</param>
    /// <exception cref="NotSupportedException">That is no player.</exception>
    public Formula Wins(string player) => GameEncoding.Encode(Start, new Goal(Side(player), MustWin: true));

    /// <summary>Checks that a strategy wins this game within its depth, or else does not lose it. The message says which.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, or met a limit of the options.</exception>
    public CheckResult Check(Certificate strategy, JobOptions? options = null, CancellationToken cancellation = default) =>
        Run.Require(options ?? new JobOptions(), run => StrategyFit.Of(run, this, strategy).VerdictFor(this), cancellation);

    /// <summary>The facts that describe it, as <see cref="Summary"/> gives them for other files.</summary>
    internal List<(string Name, object Value)> Describe() =>
    [
        ("kind", this is GridGame ? "BDDL game" : "positional game"),
        ("squares", Rows.Sum(row => row.Count(cell => cell != Cell.None))),
        ("depth", Depth),
        ("first", NameOf(Mover(0))),
        ("blackMoves", Moves(0).Length),
        ("whiteMoves", Moves(1).Length),
    ];

    /// <summary>The game of a <see cref="Recipe"/>, which may be any text.</summary>
    internal static Game FromRecipe(string recipe) => recipe.Split(' ') is [[not '#', ..] name, .. var sizes]
        ? Create(name, Array.ConvertAll(sizes, Size))
        : Description.FromRecipe(recipe).ToGame();

    /// <summary>
    /// The game that these words of a command line name: a built-in one with its sizes, or a description with its domain.
    /// </summary>
    internal static Game Named(string name, string[] details, ReadOptions options) =>
        Names.Contains(name) || !FileKinds.IsGame(name) ? Create(name, Array.ConvertAll(details, Size))
        : details.Length < 2 ? Read(name, details.FirstOrDefault(), options)
        : throw new UsageException("a game is described in one file, or in a problem and its domain");

    internal static int Size(string word) =>
        int.TryParse(word, out var size) ? size : throw new UsageException($"{Source.Quote(word)} is not a size");

    internal int Side(string word) => word switch
    {
        "first" or "second" => Mover(0) ^ (word == "first" ? 0 : 1),
        "black" or "white" => word == "black" ? 0 : 1,
        _ => throw new UsageException($"{Source.Quote(word)} is no player; the players are first, second, black and white"),
    };

    internal virtual string NameOf(int player) => player == 0 ? "X" : "O";

    internal virtual int Mover(int ply) => ply % 2;

    /// <summary>What a person types for each move of this player's.</summary>
    internal abstract string[] Moves(int player);

    /// <summary>The moves that a click on a square may mean.</summary>
    internal abstract IEnumerable<int> MovesAt(Cell cell, int player);

    /// <summary>The bits in which a move is chosen.</summary>
    internal int MoveBits(int ply) => Math.Max(1, int.Log2(Math.Max(1, (2 * Moves(Mover(ply)).Length) - 1)));

    /// <summary>Only the first ply may have rules of its own. Of the others, a player's last one has the rules for all of its.</summary>
    internal abstract Signal IsLegal(Aig aig, Signal[] state, int move, int ply);

    /// <summary>The state after a legal move, of which exactly one is chosen.</summary>
    internal abstract Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player);

    /// <summary>Whether the player who has just made this ply has won.</summary>
    internal abstract Signal HasWon(Aig aig, Signal[] state, int ply);
}
