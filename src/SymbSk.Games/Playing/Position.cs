namespace SymbSk.Games;

/// <summary>A game after some moves. It never changes, so undoing is going back to an earlier one.</summary>
public sealed class Position
{
    internal Position(Game game, Signal[] state, int[] history, int? reachedGoal)
    {
        (Game, State, History) = (game, state, history);
        var (aig, goesOn) = (new Aig(), reachedGoal is null && Plies < game.Depth);
        Legal = goesOn ? [.. Enumerable.Range(0, Names.Length).Where(move => game.IsLegal(aig, state, move, Plies) == Signal.True)] : [];
        Victor = goesOn && Legal.Length == 0 ? 1 - Mover : reachedGoal;
    }

    /// <summary>Whose position it is.</summary>
    public Game Game { get; }

    /// <summary>The moves so far, both players'.</summary>
    public IReadOnlyList<string> Moves => [.. History.Select((move, ply) => Game.Moves(Game.Mover(ply))[move])];

    /// <summary>What may be played here, which is nothing once the game is over.</summary>
    public IReadOnlyList<string> LegalMoves => Array.ConvertAll(Legal, move => Names[move]);

    /// <summary>Whose turn it is: X or O, or in a game from a file Black or White. Null once the game is over.</summary>
    public string? ToMove => IsOver ? null : Game.NameOf(Mover);

    /// <summary>Who has won, or null if the game goes on or is drawn.</summary>
    public string? Winner => Victor is { } player ? Game.NameOf(player) : null;

    internal bool IsOver => Legal.Length == 0;

    internal Signal[] State { get; }

    internal int[] History { get; }

    internal int[] Legal { get; }

    internal int? Victor { get; }

    internal int Plies => History.Length;

    internal int Mover => Game.Mover(Plies);

    internal string[] Names => Game.Moves(Mover);

    /// <summary>The position after these further moves.</summary>
    /// <exception cref="NotSupportedException">One of them is not legal.</exception>
    public Position After(params IEnumerable<string> moves) => moves.Aggregate(this, (position, word) => position.After(
        position.Find(word) ?? throw new UsageException($"move {position.Plies + 1}, {Source.Quote(word)}, is not legal: "
            + (position.IsOver ? "the game is over" : $"{position.ToMove} has {string.Join(' ', position.LegalMoves)}"))));

    /// <summary>What a stored strategy for the whole game plays here. Nothing is solved, and nothing checked.</summary>
    /// <exception cref="NotSupportedException">
    /// It is not the strategy's turn, it would not have come here, or it is for another game.
    /// </exception>
    public string Reply(Certificate strategy)
    {
        var (player, position) = (new CertificatePlayer(Game, strategy), Game.Start);
        foreach (var move in History)
        {
            position = position.Mover != player.Side || player.Reply(position) is var own && own == move
                ? position.After(move)
                : throw new UsageException($"the strategy does not come here: as move {position.Plies + 1} it plays "
                    + $"{position.Names[player.Reply(position)]}, and not {position.Names[move]}");
        }

        return IsOver ? throw new UsageException("the game is over")
            : Mover == player.Side ? Names[player.Reply(this)]
            : throw new UsageException($"it is {ToMove}'s turn, and the strategy is {Game.NameOf(player.Side)}'s");
    }

    /// <summary>The board as text. An empty square shows its name if a move fills it next, and else a dot.</summary>
    public override string ToString()
    {
        var (rows, filled) = (Game.Rows, new Dictionary<int, Signal[]>());
        bool Fills(Cell cell) => Game.MovesAt(cell, Mover).Intersect(Legal)
            .Any(move => filled.GetOrAdd(move, () => Apply(move))[Mover == 0 ? cell.First : cell.Second] == Signal.True);
        string Show(Cell cell) => cell == Cell.None ? ""
            : cell.Second < 0 ? (State[cell.First] == Signal.True ? "." : "o")
            : State[cell.First] == Signal.True ? "X"
            : State[cell.Second] == Signal.True ? "O"
            : Game is DescribedGame || Fills(cell) ? cell.Name
            : ".";
        var width = Math.Max(1, rows.SelectMany(row => row).Select(cell => cell.Name.Length).DefaultIfEmpty().Max()) + 2;
        return string.Join('\n', rows.Select((row, index) =>
            (new string(' ', Game.IsSlanted ? index * width / 2 : 0) + string.Concat(row.Select(cell => Show(cell).PadLeft(width))))
                .TrimEnd()));
    }

    /// <summary>The legal move of this name, in any case if that leaves no doubt.</summary>
    internal int? Find(string word) =>
        (Array.FindAll(Legal, move => Names[move] == word) is [_] exact
            ? exact
            : Array.FindAll(Legal, move => Names[move].Equals(word, StringComparison.OrdinalIgnoreCase))) is [var only] ? only : null;

    internal Position After(int move)
    {
        var state = Apply(move);
        return new Position(Game, state, [.. History, move], Game.HasWon(new Aig(), state, Plies) == Signal.True ? Mover : null);
    }

    private Signal[] Apply(int move) => Game.Apply(new Aig(), State, [.. Names.Select((_, other) => Signal.Of(other == move))], Mover);
}
