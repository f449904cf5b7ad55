namespace SymbSk.Recovery.Proving;

/// <summary>
/// Proves a disjunction of signals from the few gates next to them. Most clauses of a formula define a gate that the
/// certificate holds too, and a SAT call for each would propagate through the whole circuit, which is quadratic.
/// For g = p AND u, the clause (g, not p, not u) is assumed false: p and u hold, so g does, which is the conflict.
/// </summary>
internal sealed class LocalProof(Aig aig, Budget budget)
{
    private const int BaseSteps = 128;
    private const int StepsPerSignal = 16;

    private int[] heldAt = new int[2 * aig.Count];
    private readonly List<Signal> held = [];
    private readonly List<int> hints = [];

    /// <summary>Gates that are false, and of whose operands none is known to be.</summary>
    private readonly List<Signal> unexplained = [];
    private int stamp;
    private long steps;
    private bool hasConflict;

    /// <summary>After a success, the gates' clauses that lead to the conflict, in order.</summary>
    public ReadOnlySpan<int> Hints => hints.AsSpan();

    /// <summary>True only if one of the signals is true in every play. False says nothing.</summary>
    public bool Proves(ReadOnlySpan<Signal> disjunction)
    {
        Spans.Reach(ref heldAt, (2 * aig.Count) - 1);
        stamp++;
        held.Clear();
        unexplained.Clear();
        hints.Clear();
        hasConflict = false;
        steps = BaseSteps + ((long)StepsPerSignal * disjunction.Length);
        budget.Spend(disjunction.Length + 4);
        foreach (var signal in disjunction)
        {
            if (!Hold(~signal, null))
            {
                return true;
            }
        }

        if (heldAt[Signal.False.Code] == stamp)
        {
            return !Hold(Signal.True, GateClauses.Constant);
        }

        // A balanced gate over the clause's signals is this deep.
        var depth = int.Log2(disjunction.Length) + 1;
        for (var next = 0; next < held.Count && steps > 0;)
        {
            for (var end = held.Count; next < end; next++, steps--)
            {
                if (!Open(held[next]))
                {
                    return true;
                }
            }

            if (!Explain(depth))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes a signal to be true. Here and below, false means a conflict.</summary>
    private bool Hold(Signal signal, int? reason)
    {
        if (heldAt[signal.Code] != stamp)
        {
            heldAt[signal.Code] = stamp;
            held.Add(signal);
            if (reason is { } hint)
            {
                hints.Add(hint);
            }
        }

        return heldAt[(~signal).Code] != stamp;
    }

    private bool Open(Signal signal)
    {
        if (aig.IsGate(signal) && signal.IsNegated)
        {
            unexplained.Add(signal);
        }

        return !aig.IsGate(signal) || signal.IsNegated
            || (Hold(aig.Left(signal), GateClauses.Left(signal)) && Hold(aig.Right(signal), GateClauses.Right(signal)));
    }

    /// <summary>Where one operand of a false gate is true, the other is false.</summary>
    private bool Explain(int depth)
    {
        var kept = 0;
        foreach (var gate in unexplained.AsSpan())
        {
            var (left, right) = (aig.Left(gate), aig.Right(gate));
            Signal? blamed = IsTrue(left, depth) ? right : IsTrue(right, depth) ? left : null;
            if (blamed is not { } operand)
            {
                unexplained.AsSpan()[kept++] = gate;
            }
            else if (hasConflict || !Hold(~operand, GateClauses.Both(gate)))
            {
                return false;
            }
        }

        unexplained.Truncate(kept);
        return !hasConflict;
    }

    private bool IsTrue(Signal signal, int depth)
    {
        steps--;
        if (heldAt[signal.Code] == stamp || depth == 0 || steps <= 0 || !aig.IsGate(signal))
        {
            return heldAt[signal.Code] == stamp;
        }

        var (left, right) = (aig.Left(signal), aig.Right(signal));
        int? reason = !signal.IsNegated ? (IsTrue(left, depth - 1) && IsTrue(right, depth - 1) ? GateClauses.Both(signal) : null)
            : IsTrue(~left, depth - 1) ? GateClauses.Left(signal)
            : IsTrue(~right, depth - 1) ? GateClauses.Right(signal)
            : null;
        hasConflict |= reason is not null && !Hold(signal, reason);
        return reason is not null;
    }
}
