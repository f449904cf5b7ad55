namespace SymbSk.Recovery.Proving;

/// <summary>
/// Unit propagation over a few clauses, or once over many, by going through them until nothing changes. It needs no index,
/// and passes in both directions carry values along a chain either way.
/// </summary>
internal sealed class Propagation(int nodeCount)
{
    private readonly (long Stamp, int Reason)[] held = new (long, int)[2 * nodeCount];
    private readonly List<int> trail = [];
    private readonly List<int> open = [];
    private long stamp;

    /// <summary>
    /// The places of the clauses that lead to a conflict, in order and without needless ones, or null if so many passes find none.
    /// </summary>
    /// <param name="clauses">To propagate over.</param>
    /// <param name="falsified">Taken to be false.</param>
    /// <param name="passes">The most.</param>
    /// <param name="budget">Charged per signal.</param>
    public List<int>? Refute(Disjunctions clauses, ReadOnlySpan<Signal> falsified, int passes, Budget budget)
    {
        held[Signal.True.Code] = (++stamp, -1);
        foreach (var signal in falsified)
        {
            held[(~signal).Code] = (stamp, -1);
        }

        trail.Clear();
        open.Clear();
        open.AddRange(Enumerable.Range(0, clauses.Count));
        for (var before = -1; trail.Count > before && passes-- > 0; open.Reverse())
        {
            (before, var kept) = (trail.Count, 0);
            budget.Spend(open.Count);
            foreach (var place in open.AsSpan())
            {
                if (Visit(clauses[place], place) is not { } isOpen)
                {
                    return Needed(clauses, place);
                }

                open.AsSpan()[kept] = place;
                kept += isOpen ? 1 : 0;
            }

            open.Truncate(kept);
        }

        return null;
    }

    /// <summary>Whether the clause may still become unit, or null at a conflict.</summary>
    private bool? Visit(ReadOnlySpan<Signal> clause, int place)
    {
        Signal? unit = null;
        foreach (var signal in clause)
        {
            if (held[signal.Code].Stamp == stamp)
            {
                return false;
            }

            if (held[(~signal).Code].Stamp != stamp && (unit ??= signal) != signal)
            {
                return true;
            }
        }

        if (unit is not { } forced)
        {
            return null;
        }

        held[forced.Code] = (stamp, trail.Count);
        trail.Add(place);
        return false;
    }

    private List<int> Needed(Disjunctions clauses, int conflict)
    {
        var (needed, isUsed) = (new List<int>(), new bool[trail.Count + 1]);
        trail.Add(conflict);
        isUsed[^1] = true;
        for (var at = trail.Count - 1; at >= 0; at--)
        {
            if (!isUsed[at])
            {
                continue;
            }

            needed.Add(trail[at]);
            foreach (var signal in clauses[trail[at]])
            {
                if (held[(~signal).Code] is var (when, reason) && when == stamp && reason >= 0)
                {
                    isUsed[reason] = true;
                }
            }
        }

        needed.Reverse();
        return needed;
    }
}
