using SymbSk.Games;

namespace SymbSk.Tests.Games;

/// <summary>A move as a referee knows it, with the board after it.</summary>
/// <param name="Square">What it is called.</param>
/// <param name="Action">What follows that, where a square has several moves.</param>
/// <param name="Board">One letter per square: B, W or a dot.</param>
internal sealed record RefereedMove(string Square, string Action, string Board)
{
    public bool IsCalled(string name) => name == Square || name == $"{Square}-{Action}";
}

/// <summary>
/// A game's rules on strings, which share nothing with the product's. A referee makes up a small game, and the product gets
/// only the text of its description.
/// </summary>
internal abstract class Referee
{
    private readonly Dictionary<(string, int), (int? Winner, int Plies)> known = [];

    public string Text { get; protected init; }

    public string Start { get; protected init; }

    public int Depth { get; protected init; }

    public static Referee Draw(string kind, Random random) =>
        kind == "bddl" ? new BddlReferee(random) : new PositionalReferee(kind, random);

    public abstract int Mover(int ply);

    public abstract List<RefereedMove> Moves(string board, int ply);

    public abstract bool HasWon(string board, int player);

    /// <summary>The board after the move that the product calls by this name.</summary>
    public string After(string board, int ply, string name) => Moves(board, ply).Single(move => move.IsCalled(name)).Board;

    public Game Read()
    {
        using var scratch = new Scratch();
        return Game.Read(scratch.Write("game", Text));
    }

    /// <summary>Whether the game is over before this ply, and who has won if anyone has.</summary>
    public bool IsOver(string board, int ply, out int? winner)
    {
        winner = ply > 0 && HasWon(board, Mover(ply - 1)) ? Mover(ply - 1)
            : ply < Depth && Moves(board, ply).Count == 0 ? 1 - Mover(ply)
            : null;
        return winner is not null || ply == Depth;
    }

    /// <summary>Who wins with best play, and after how many more moves if the winner hurries and the loser holds out.</summary>
    public (int? Winner, int Plies) Minimax(string board, int ply) => known.GetOrAdd((board, ply), () =>
        IsOver(board, ply, out var winner) ? (winner, 0) : Moves(board, ply).Select(move => Minimax(move.Board, ply + 1))
            .Select(later => (later.Winner, Plies: later.Plies + 1))
            .MaxBy(end => end.Winner is null ? 0 : (end.Winner == Mover(ply) ? 1 : -1) * (1000 - end.Plies)));

    protected static string Put(string board, int square, char piece) => $"{board[..square]}{piece}{board[(square + 1)..]}";

    protected static string RandomBoard(Random random, int squares, int pieces) => Enumerable.Range(0, pieces)
        .Aggregate(new string('.', squares), (board, _) => Put(board, random.Next(squares), "BW"[random.Next(2)]));
}

/// <summary>Players claim squares. The kind says how Black wins: by "sets", or by a path through "neighbours" or "edges".</summary>
internal sealed class PositionalReferee : Referee
{
    private readonly int[] turns;
    private readonly int[] firstMoves;
    private readonly int[][][] sets = [[], []];
    private readonly (int A, int B)[] links = [];
    private readonly int[] from = [];
    private readonly int[] to = [];

    public PositionalReferee(string kind, Random random)
    {
        var count = random.Next(5, 9);
        int[] Some(int size) => [.. Enumerable.Range(0, count).OrderBy(_ => random.Next()).Take(size)];
        Start = RandomBoard(random, count, random.Next(3));
        var (first, isIrregular) = (random.Next(4) / 3, random.Next(4) == 0);
        turns = [.. Enumerable.Range(0, random.Next(3, 8)).Select(ply => isIrregular ? random.Next(2) : (first + ply) % 2)];
        (Depth, firstMoves) = (Math.Min(turns.Length, Start.Count('.')), random.Next(4) == 0 ? Some(3) : []);
        IEnumerable<int> Held(char piece) => Enumerable.Range(0, count).Where(square => Start[square] == piece);
        string Times(Func<int, bool> counts) => string.Join(' ', Enumerable.Range(0, turns.Length).Where(counts).Select(ply => $"t{ply}"));
        Text = $"#positions\n{Names(Enumerable.Range(0, count))}\n#times\n{Times(_ => true)}\n"
            + $"#blackturns\n{Times(ply => turns[ply] == 0)}\n"
            + $"#blackinitials\n{Names(Held('B'))}\n#whiteinitials\n{Names(Held('W'))}\n#firstmoves\n{Names(firstMoves)}\n";
        if (kind == "sets")
        {
            sets = [.. sets.Select(_ => Enumerable.Range(0, random.Next(1, 6)).Select(_ => Some(random.Next(2, 4))).ToArray())];
            Text += $"#blackwins\n{string.Join('\n', sets[0].Select(Names))}\n#whitewins\n{string.Join('\n', sets[1].Select(Names))}\n";
            return;
        }

        links = [.. Enumerable.Range(0, random.Next(count, 2 * count)).Select(_ => Some(2)).Select(pair => (pair[0], pair[1]))];
        (from, to) = Some(4) is var ends ? (ends[..2], ends[2..]) : default;
        var lines = string.Concat(links.Select(link => $"{Names([link.A, link.B])}\n"));
        Text += kind == "neighbours"
            ? $"#neighbours\n{lines}#startboarder\n{Names(from)}\n#endboarder\n{Names(to)}\n"
            : $"#source\ntop\n#target\nbottom\n#edges\n{lines}top s{from[0]}\ns{from[1]} top\nbottom s{to[0]}\ns{to[1]} bottom\n";
    }

    public override int Mover(int ply) => turns[ply];

    public override List<RefereedMove> Moves(string board, int ply) =>
    [
        .. Enumerable.Range(0, board.Length)
            .Where(square => board[square] == '.' && (ply > 0 || firstMoves.Length == 0 || firstMoves.Contains(square)))
            .Select(square => new RefereedMove($"s{square}", "", Put(board, square, "BW"[Mover(ply)]))),
    ];

    public override bool HasWon(string board, int player)
    {
        var seen = new HashSet<int>();
        bool Leads(int square) => board[square] == 'B' && seen.Add(square)
            && (to.Contains(square) || links.Any(link => (link.A == square && Leads(link.B)) || (link.B == square && Leads(link.A))));
        return sets[player].Any(set => set.All(square => board[square] == "BW"[player])) || (player == 0 && from.Any(Leads));
    }

    private static string Names(IEnumerable<int> squares) => string.Join(' ', squares.Select(square => $"s{square}"));
}

/// <summary>Pieces are put, moved and captured by random actions, and a random shape wins.</summary>
internal sealed class BddlReferee : Referee
{
    private readonly int width;
    private readonly int height;
    private readonly int first;
    private readonly (Term[] Precondition, Term[] Effect)[][] actions;
    private readonly Term[][][] goals;

    public BddlReferee(Random random)
    {
        (width, height, first, Depth) = (random.Next(2, 4), random.Next(2, 4), random.Next(4) / 3, random.Next(2, 6));
        Start = RandomBoard(random, width * height, random.Next(5));
        Term Beside(char piece) => random.Next(3) == 0
            ? new Term((2 * random.Next(2)) - 1, random.Next(-1, 2), piece)
            : new Term(random.Next(2), (2 * random.Next(2)) - 1, piece);
        (Term[], Term[]) Action(char own, Term other) => random.Next(5) switch
        {
            0 => ([new(0, 0, '.')], [new(0, 0, own)]),
            1 => ([new(0, 0, '.'), other with { IsNegated = random.Next(3) > 0 }], [new(0, 0, own)]),
            2 => ([new(0, 0, '.'), other with { Piece = '.' }], [new(0, 0, own), other with { Piece = own }]),
            3 => ([new(0, 0, own), other with { Piece = own, IsNegated = true }], [new(0, 0, '.'), other with { Piece = own }]),
            _ => ([new(0, 0, own, IsNegated: true)], [new(0, 0, own), other]),
        };
        Term[] Goal(char own) => random.Next(4) switch
        {
            0 => [new(0, 0, own, IsOnLastRow: true), new(0, 0, own, IsNegated: true)],
            1 => [new(0, 0, own), Beside(own), Beside('.') with { IsNegated = true }],
            _ => [new(0, 0, own), Beside(own)],
        };
        actions = [.. "BW".Select(own =>
            Enumerable.Range(0, random.Next(1, 3)).Select(_ => Action(own, Beside("BW."[random.Next(3)]))).ToArray())];
        goals = [.. "BW".Select(own => Enumerable.Range(0, random.Next(3)).Select(_ => Goal(own)).ToArray())];
        var pieces = Start.Select((piece, at) => piece == '.' ? "" : $"{Term.Word(piece)}({(at % width) + 1},{(at / width) + 1}) ");
        Text = $"#boardsize\n{width} {height}\n#init\n{string.Concat(pieces)}\n#depth\n{Depth + first}\n"
            + $"#blackturn\n{(first == 0 ? "first" : "second")}\n{Sections("black", 0)}{Sections("white", 1)}";
    }

    private IEnumerable<(int X, int Y)> Places => from y in Enumerable.Range(0, height) from x in Enumerable.Range(0, width) select (x, y);

    public override int Mover(int ply) => (first + ply) % 2;

    public override List<RefereedMove> Moves(string board, int ply) =>
    [
        .. from action in actions[Mover(ply)].Index()
           from place in Places
           where Holds(action.Item.Precondition, board, place) && action.Item.Effect.All(term => Square(term, place) >= 0)
           let after = action.Item.Effect.Aggregate(board, (changed, term) => Put(changed, Square(term, place), term.Piece))
           select new RefereedMove($"{(char)('a' + place.X)}{place.Y + 1}", $"act{action.Index}", after),
    ];

    public override bool HasWon(string board, int player) => goals[player].Any(goal => Places.Any(place => Holds(goal, board, place)));

    private string Sections(string name, int player) =>
        $"#{name}goal\n{string.Concat(goals[player].Select(goal => $"{string.Join(' ', goal)}\n"))}#{name}actions\n"
        + string.Concat(actions[player].Select((action, index) => $":action act{index}\n:parameters (?x,?y)\n"
            + $":precondition ({string.Join(' ', action.Precondition)})\n:effect ({string.Join(' ', action.Effect)})\n"));

    private int Square(Term term, (int X, int Y) place) =>
        (place.X + term.X, term.IsOnLastRow ? height - 1 : place.Y + term.Y) is var (x, y) && x >= 0 && x < width && y >= 0 && y < height
            ? x + (y * width)
            : -1;

    private bool Holds(Term[] terms, string board, (int X, int Y) place) =>
        terms.All(term => Square(term, place) is >= 0 and var square && (board[square] == term.Piece) != term.IsNegated);

    private readonly record struct Term(int X, int Y, char Piece, bool IsNegated = false, bool IsOnLastRow = false)
    {
        public static string Word(char piece) => piece switch { 'B' => "black", 'W' => "white", _ => "open" };

        public override string ToString() => $"{Word(Piece)}(?x{X:+0;-0;''},{(IsOnLastRow ? "ymax" : $"?y{Y:+0;-0;''}")})" is var plain
            && IsNegated ? $"NOT({plain})" : plain;
    }
}
