namespace SymbSk.Checking;

/// <summary>
/// Confirms what the SAT core proposes, by the rule of LRAT. With the clause taken to be false, each hint in turn must
/// leave one signal, which is then true, until one leaves none. So every clause here follows from the gates and the granted ones.
/// </summary>
internal sealed class Replay(Aig aig, Budget budget) : IInferences
{
    private readonly Disjunctions clauses = new();
    private readonly long[] heldAt = new long[2 * aig.Count];
    private long stamp;

    /// <summary>Takes a clause on trust. A proposer is handed the interface, which lacks this.</summary>
    public int Grant(ReadOnlySpan<Signal> clause)
    {
        clauses.Add(clause);
        return -clauses.Count;
    }

    public int Derive(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        Confirm(clause, hints);
        return Grant(clause);
    }

    public void Confirm(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        if (!Follows(clause, hints))
        {
            throw new UnconfirmedException();
        }
    }

    private bool Follows(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        Span<Signal> room = stackalloc Signal[3];
        budget.Spend(1 + hints.Length);
        stamp++;
        foreach (var signal in clause)
        {
            if (heldAt[signal.Code] == stamp)
            {
                return true;
            }

            heldAt[(~signal).Code] = stamp;
        }

        foreach (var hint in hints)
        {
            Signal? open = null;
            if (hint < -clauses.Count)
            {
                return false;
            }

            foreach (var signal in hint < 0 ? clauses[~hint] : GateClauses.Read(aig, hint, room))
            {
                if (heldAt[(~signal).Code] != stamp && (open ??= signal) != signal)
                {
                    return false;
                }
            }

            if (open is not { } unit)
            {
                return true;
            }

            heldAt[unit.Code] = stamp;
        }

        return false;
    }
}

/// <summary>What was proposed does not hold. That is a fault of ours, and says nothing about the evidence.</summary>
internal sealed class UnconfirmedException() : Exception("the SAT core's answer was not confirmed; please report this as a bug");
