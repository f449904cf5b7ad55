using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Games;

/// <summary>What a player can force, from the worst to the best.</summary>
public enum Prospect
{
    /// <summary>The opponent can force a win.</summary>
    Loss,

    /// <summary>Neither can force a win before the game's depth ends it.</summary>
    Draw,

    /// <summary>It can force a win.</summary>
    Win,
}

/// <summary>What a move did to the prospect of the player who made it.</summary>
public sealed class MoveReview
{
    internal MoveReview(Prospect before, Prospect after, IReadOnlyList<string> better) => (Before, After, Better) = (before, after, better);

    /// <summary>With best play instead.</summary>
    public Prospect Before { get; }

    /// <summary>With best play from then on.</summary>
    public Prospect After { get; }

    /// <summary>The moves that would have kept the prospect, if this one did not.</summary>
    public IReadOnlyList<string> Better { get; }

    /// <summary>Whether it gave away a win or a draw. A slower win is no mistake.</summary>
    public bool IsMistake => After < Before;
}

/// <summary>Answers a player's questions. Each answer rests on formulas that are solved, and whose certificates are checked.</summary>
public sealed class Analyst
{
    private readonly Func<Formula, Certificate> certify;

    /// <summary>The options' limits hold for each formula. One that strikes is an <see cref="OperationCanceledException"/>.</summary>
    public Analyst(SolveOptions? options = null, CancellationToken cancellation = default)
        : this(formula => Run.Require(options ?? new JobOptions(), run => run.SolveAndVerify(formula, options), cancellation))
    {
    }

    /// <param name="certify">Gives the winner's strategy, which it has checked.</param>
    internal Analyst(Func<Formula, Certificate> certify) => this.certify = certify;

    /// <summary>A best move: one that wins, or else holds the draw, or else loses as late as can be.</summary>
    /// <exception cref="NotSupportedException">The game is over.</exception>
    public string Reply(Position position)
    {
        var mover = Going(position).Mover;
        var move = FirstMove(position, new Goal(mover, MustWin: true)) ?? FirstMove(position, new Goal(mover, MustWin: false))
            ?? Resist(position, Distance(position, [1 - mover])!.Value.Plies);
        return position.Names[move];
    }

    /// <summary>The moves after which the player to move can force a win.</summary>
    public IReadOnlyList<string> WinningMoves(Position position) =>
        !position.IsOver && Wins(position, position.Mover) ? MovesFor(position, Prospect.Win) : [];

    /// <summary>Judges a move from this position.</summary>
    /// <exception cref="NotSupportedException">It is not legal.</exception>
    public MoveReview Review(Position position, string move)
    {
        var after = ProspectOf(position.After(move), position.Mover);
        var before = after == Prospect.Win ? after : ProspectOf(position, position.Mover);
        return new MoveReview(before, after, after < before ? MovesFor(position, before) : []);
    }

    /// <summary>The end of a play in which the winner hurries and the loser holds out, or null if neither can force a win.</summary>
    public Position? LongestResistance(Position position)
    {
        if ((Wins(position, 0) ? 0 : Wins(position, 1) ? 1 : (int?)null) is not { } winner)
        {
            return null;
        }

        for (var plies = Distance(position, [winner])!.Value.Plies; !position.IsOver; plies--)
        {
            position = position.After(position.Mover == winner
                ? FirstMove(position, new Goal(winner, MustWin: true), plies)!.Value
                : Resist(position, plies));
        }

        return position;
    }

    /// <summary>
    /// The game with the least depth at which one of these players can force a win, or null if none can within its depth.
    /// </summary>
    internal Game? Shortest(Game game, int[] players) =>
        Distance(game.Start, players) is var (_, plies) ? game.WithDepth(Math.Max(1, plies)) : null;

    internal bool Wins(Position position, int player, int plies = int.MaxValue) => position.IsOver
        ? position.Victor == player
        : certify(GameEncoding.Encode(position, new Goal(player, MustWin: true), plies)).Answer == Answer.True;

    private static Position Going(Position position) => position.IsOver ? throw new UsageException("the game is over") : position;

    private Prospect ProspectOf(Position position, int player) =>
        Wins(position, player) ? Prospect.Win : Wins(position, 1 - player) ? Prospect.Loss : Prospect.Draw;

    /// <summary>The moves that keep a win, or that keep a draw.</summary>
    private string[] MovesFor(Position position, Prospect prospect) =>
    [
        .. position.Legal
            .Where(move => prospect == Prospect.Win
                ? Wins(position.After(move), position.Mover)
                : !Wins(position.After(move), 1 - position.Mover))
            .Select(move => position.Names[move]),
    ];

    /// <summary>The first of these players who can force a win as the search goes deeper, and in how many moves of both.</summary>
    private (int Player, int Plies)? Distance(Position position, int[] players)
    {
        var game = position.Game;
        var tries = position.IsOver ? players.Select(player => (player, 0))
            : from plies in Enumerable.Range(1, game.Depth - position.Plies)
              from player in players
              where game.MayGetStuck || game.Mover(position.Plies + plies - 1) == player
              select (player, plies);
        return tries.Cast<(int Player, int Plies)?>().FirstOrDefault(one => Wins(position, one!.Value.Player, one.Value.Plies));
    }

    /// <summary>A move of one who loses in so many, after which it does not lose sooner.</summary>
    private int Resist(Position position, int plies) => FirstMove(position, new Goal(position.Mover, MustWin: false), plies - 1)!.Value;

    /// <summary>The move with which the player to move reaches its goal within so many, if it can.</summary>
    private int? FirstMove(Position position, Goal goal, int plies = int.MaxValue)
    {
        if (certify(GameEncoding.Encode(position, goal, plies)) is not { Answer: Answer.True } strategy)
        {
            return null;
        }

        var values = strategy.Query(strategy.Inputs.ToDictionary(name => name, _ => false)).Values;
        return GameEncoding.BitNames(position.Game, position.Plies).Select((name, bit) => values[name] ? 1 << bit : 0).Sum();
    }
}
