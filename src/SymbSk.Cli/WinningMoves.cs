using System.Collections.Concurrent;
using SymbSk.Solving;
using SymbSk.Solving.Incremental;

namespace SymbSk.Cli;

/// <summary>
/// The lines of <c>--all-moves</c>. For JSON the moves are kept, and a limit may report those so far from another thread.
/// </summary>
internal sealed class WinningMoves(Session session, Formula formula, bool checks)
{
    private readonly ConcurrentQueue<IReadOnlyDictionary<string, bool>> moves = new();
    private volatile string? claim;

    public static string Literals(IEnumerable<KeyValuePair<string, bool>> move) =>
        $"V {string.Concat(move.Select(pair => $"{(pair.Value ? "" : "-")}{pair.Key} "))}0";

    /// <summary>Under <c>--check</c> each move is proved to win before it counts, and for a QBF so is that there is no other.</summary>
    public void Find(SolveOptions options, Answer winner)
    {
        var openings = new Openings(formula, options);
        foreach (var move in formula.Prefix.HasDependencySets ? formula.WinningMoves(options, session.Token) : openings.Find(session.Token))
        {
            if (checks && session.CertifyAsFound(formula.Assume(move)).Answer != winner)
            {
                throw new InvalidOperationException($"the move {Literals(move)} does not win");
            }

            if (session.Options.AsJson)
            {
                moves.Enqueue(move);
            }
            else
            {
                session.PrintEarly($"{Literals(move)}\n");
            }
        }

        if (checks && openings.End is { } end)
        {
            Verifier.Require(session, end.Question.Formula, end.Certificate(options, session.Token), Answer.False);
        }

        claim = checks ? $"each move wins{(openings.End is null ? "" : ", and no other does")}" : null;
    }

    public void AddClaimTo(Report report)
    {
        if (claim is not null)
        {
            report.Line($"c verified: {claim}");
        }
    }

    public void AddTo(Report report) => report.Field("moves", moves.ToList());
}
