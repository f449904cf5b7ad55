using System.Diagnostics;
using SymbSk.Solving;

namespace SymbSk.Jobs;

/// <summary>What a run has promised, and what has become of each piece so far. Any thread may take a snapshot.</summary>
internal sealed class Pieces
{
    /// <summary>The name of the piece that stands for a check of the answer.</summary>
    public const string Check = "the check";

    /// <summary>A piece that is still to come is missing, and has no reason yet. This is also their lock.</summary>
    private readonly OrderedDictionary<string, Piece> pieces = [];

    public void Promise(PieceKind kind, string name, bool isFile = false)
    {
        lock (pieces)
        {
            pieces.TryAdd(name, new Piece(kind, name) { IsFile = isFile });
        }
    }

    public void Deliver(string name, bool isVerified, Evidence? evidence = null) =>
        Settle(name, isVerified ? PieceState.Verified : PieceState.Unverified, Shortfall.None, null, evidence);

    public void Miss(string name, Shortfall shortfall, string reason) => Settle(name, PieceState.Missing, shortfall, reason, null);

    public void MissAll(Shortfall shortfall, string reason, params IEnumerable<string?> names)
    {
        foreach (var name in names.OfType<string>())
        {
            Miss(name, shortfall, reason);
        }
    }

    /// <summary>
    /// Does the work that delivers a piece, and returns whether it ran to its end. A failed write or a lack of memory costs this
    /// piece alone. A cancellation and a fault end the job.
    /// </summary>
    public bool Attempt(string name, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UsageException)
        {
            Miss(name, Shortfall.Failure, exception.Message);
        }
        catch (Exception exception) when (exception is not OperationCanceledException && Limits.ReasonOf(exception) is { } reason)
        {
            Miss(name, Shortfall.Limit, reason);
        }

        return false;
    }

    /// <summary>The pieces as they stand. Those that are still to come are missing because the run has stopped.</summary>
    public List<Piece> Snapshot(string? stopReason, Shortfall shortfall)
    {
        lock (pieces)
        {
            var reason = stopReason ?? pieces.Values.FirstOrDefault(piece => piece.Shortfall == Shortfall.Limit)?.Reason;
            return [.. pieces.Values.Select(piece => piece is { State: PieceState.Missing, Reason: null }
                ? piece with { Shortfall = shortfall, Reason = reason ?? Limits.Interrupted }
                : piece)];
        }
    }

    /// <summary>A piece that nobody asked for stays off the list.</summary>
    private void Settle(string name, PieceState state, Shortfall shortfall, string? reason, Evidence? evidence)
    {
        Debug.Assert((state == PieceState.Missing) == (reason is not null), "Just the missing pieces have a reason.");
        lock (pieces)
        {
            if (pieces.TryGetValue(name, out var piece))
            {
                pieces[name] = piece with { State = state, Shortfall = shortfall, Reason = reason, Evidence = evidence };
            }
        }
    }
}
