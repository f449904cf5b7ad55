namespace SymbSk.Checking;

/// <summary>Confirms the steps of a proof that the SAT solver proposes.</summary>
/// <remarks>
/// The rule is that of LRAT (Cruz-Filipe and others, 2017). The clause to confirm is taken to be false. Each hint names a known
/// clause, in which all signals but one must be false, so that this one is true. The last hint has only false signals, which is a
/// contradiction. So every clause that is stored here follows from the gates and the granted clauses.
///
/// A hint of 0 or more names one of the clauses of a gate. The stored clauses are -1, -2 and so on.
/// </remarks>
internal sealed class Replay(Aig aig, Budget budget) : IInferences
{
    private readonly Disjunctions clauses = new();

    /// <summary>For each signal, the last step in which it was true. So nothing has to be cleared between the steps.</summary>
    private readonly long[] trueInStep = new long[2 * aig.Count];
    private long step;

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

    public bool Follows(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        Span<Signal> room = stackalloc Signal[3];
        budget.Spend(1 + hints.Length);
        step++;
        foreach (var signal in clause)
        {
            // Then the clause holds the signal's negation too.
            if (IsTrue(signal))
            {
                return true;
            }

            MakeTrue(~signal);
        }

        foreach (var hint in hints)
        {
            if (hint < -clauses.Count)
            {
                return false;
            }

            var reason = hint < 0 ? clauses[-hint - 1] : GateClauses.Read(aig, hint, room);
            Signal? unit = null;
            foreach (var signal in reason)
            {
                if (IsTrue(~signal))
                {
                    continue;
                }

                if (unit is not null && unit != signal)
                {
                    return false;
                }

                unit = signal;
            }

            if (unit is null)
            {
                return true;
            }

            MakeTrue(unit.Value);
        }

        return false;
    }

    private bool IsTrue(Signal signal) => trueInStep[signal.Code] == step;

    private void MakeTrue(Signal signal) => trueInStep[signal.Code] = step;
}

/// <summary>What was proposed does not hold. That is a fault of ours, and says nothing about the evidence.</summary>
internal sealed class UnconfirmedException() : Exception("the SAT core's answer was not confirmed; please report this as a bug");
