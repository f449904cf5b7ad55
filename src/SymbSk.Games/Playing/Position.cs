namespace SymbSk.Games;

/// <summary>A game after some moves. It never changes, so undoing is going back to an earlier one.</summary>
internal sealed record Position(Game Game, Signal[] State, int[] History, int? Winner)
{
    public int Mover => History.Length % 2;

    public bool IsOver => Winner is not null || History.Length == Game.MaxPlies;

    public static Position Start(Game game) => new(game, new Signal[game.StateBits], [], null);

    public static char Mark(int player) => player == 0 ? 'X' : 'O';

    public bool Allows(int move) => move >= 0 && move < Game.Moves.Length && Game.IsLegal(new Aig(), State, move) == Signal.True;

    public Position After(int move)
    {
        var state = Game.Apply(new Aig(), State, [.. Game.Moves.Select((_, other) => Signal.Of(other == move))], Mover);
        return new Position(Game, state, [.. History, move], Game.Wins(new Aig(), state, Mover) == Signal.True ? Mover : null);
    }

    /// <summary>The board. An empty square shows the move that fills it next, or a dot.</summary>
    public override string ToString()
    {
        string Show(Cell cell) => cell.Move < 0 ? (State[cell.First] == Signal.True ? "." : "o")
            : State[cell.First] == Signal.True ? "X"
            : State[cell.Second] == Signal.True ? "O"
            : !IsOver && Allows(cell.Move) && After(cell.Move).State[Mover == 0 ? cell.First : cell.Second] == Signal.True
                ? Game.Moves[cell.Move]
            : ".";
        return string.Join('\n', Game.Rows.Select(row => string.Concat(row.Select(cell => Show(cell).PadLeft(Game.Moves[^1].Length + 2)))));
    }
}

/// <summary>Plays one side of a game by asking a certificate of its formula, and nothing else.</summary>
internal sealed class CertificatePlayer
{
    private readonly Game game;
    private readonly Certificate certificate;
    private readonly HashSet<string> ports;

    public CertificatePlayer(Game game, Certificate certificate)
    {
        (this.game, this.certificate, ports) = (game, certificate, [.. certificate.Inputs, .. certificate.Outputs]);
        Side = certificate.Outputs.Contains(Name(0, 0)) ? 0 : 1;
        if (!ports.Contains(Name(0, game.MoveBits - 1)))
        {
            throw new UsageException($"this is not a strategy for {game.Title}");
        }
    }

    public int Side { get; }

    /// <summary>A certificate of the QDIMACS form has numbers, which follow the moves.</summary>
    public string Name(int ply, int bit) =>
        ports.Contains(GameEncoding.BitName(0, 0)) ? GameEncoding.BitName(ply, bit) : $"{(ply * game.MoveBits) + bit + 1}";

    public int Reply(Position position)
    {
        // A function reads no later move, so those may as well be zero.
        var values = certificate.Inputs.ToDictionary(name => name, _ => false);
        foreach (var (ply, move) in position.History.Index().Where(pair => pair.Index % 2 != Side))
        {
            Enumerable.Range(0, game.MoveBits).Where(bit => ports.Contains(Name(ply, bit)))
                .ToList().ForEach(bit => values[Name(ply, bit)] = (move >> bit & 1) == 1);
        }

        var reply = certificate.Query(values).Values;
        var chosen = Enumerable.Range(0, game.MoveBits)
            .Sum(bit => reply.GetValueOrDefault(Name(position.History.Length, bit)) ? 1 << bit : 0);
        return ports.Contains(Name(position.History.Length, 0)) && position.Allows(chosen)
            ? chosen
            : throw new UsageException(
                $"the strategy has no legal move here: it is for another game than {game.Title}, or for fewer moves");
    }
}
