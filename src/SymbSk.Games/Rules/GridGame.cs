namespace SymbSk.Games;

/// <summary>What is on a square. The first two are the players' numbers.</summary>
internal enum Piece
{
    Black,
    White,
    Open,
}

/// <summary>That a square holds this piece, or does not.</summary>
internal readonly record struct Fact(int Square, Piece Piece, bool Holds = true);

/// <summary>An action at one place of the board.</summary>
internal sealed record GridMove(string Name, Fact[] Precondition, Fact[] Effect)
{
    /// <summary>The square that the move is named after: where a piece is put, or from where it moves.</summary>
    public int Square => Effect[0].Square;
}

/// <summary>A BDDL game, with its actions and goals spelled out for every place on the board.</summary>
internal sealed class GridGame(Description description, string[] squares, int depth, GridMove[][] moves)
    : DescribedGame(description, squares, depth)
{
    public const int MostPlies = 10_000;

    private readonly string[][] names = Array.ConvertAll(moves, own => Array.ConvertAll(own, move => move.Name));

    /// <summary>For each player, the patterns of which it needs one.</summary>
    public required Fact[][][] Goals { get; init; }

    public int FirstMover { get; init; }

    internal override bool MayGetStuck => true;

    private protected override int LongestPlay => MostPlies;

    internal override int Mover(int ply) => (FirstMover + ply) % 2;

    internal override string[] Moves(int player) => names[player];

    internal override IEnumerable<int> MovesAt(Cell cell, int player) =>
        Enumerable.Range(0, moves[player].Length).Where(move => moves[player][move].Square == cell.First);

    internal override Signal IsLegal(Aig aig, Signal[] state, int move, int ply) => Holds(aig, state, moves[Mover(ply)][move].Precondition);

    internal override Signal[] Apply(Aig aig, Signal[] state, Signal[] chosen, int player)
    {
        var effects = moves[player].Zip(chosen).Where(pair => pair.Second != Signal.False)
            .SelectMany(pair => pair.First.Effect.Select(fact => (Fact: fact, Move: pair.First, Chosen: pair.Second)));
        Signal[] next = [.. state];
        foreach (var square in effects.GroupBy(effect => effect.Fact.Square))
        {
            foreach (var piece in (ReadOnlySpan<Piece>)[Piece.Black, Piece.White])
            {
                // A legal move cannot take away a piece that its precondition rules out, and fewer gates make results that
                // hold for more positions.
                bool RulesOut(Fact fact) => fact.Square == square.Key && (fact.Holds ? fact.Piece != piece : fact.Piece == piece);
                var puts = square.Where(effect => effect.Fact.Piece == piece).Select(effect => effect.Chosen);
                var takes = square.Where(effect => effect.Fact.Piece != piece && !effect.Move.Precondition.Any(RulesOut))
                    .Select(effect => effect.Chosen);
                var bit = Bit((int)piece, square.Key);
                next[bit] = aig.Or(aig.Any([.. puts]), aig.And(state[bit], ~aig.Any([.. takes])));
            }
        }

        return next;
    }

    internal override Signal HasWon(Aig aig, Signal[] state, int ply) =>
        aig.Any([.. Goals[Mover(ply)].Select(goal => Holds(aig, state, goal))]);

    private Signal Holds(Aig aig, Signal[] state, Fact[] facts) => aig.All(
    [
        .. facts.Select(fact =>
            (fact.Piece == Piece.Open ? IsOpen(aig, state, fact.Square) : state[Bit((int)fact.Piece, fact.Square)]) ^ !fact.Holds),
    ]);
}
