using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>
/// Writes steps for a checker whose propagation is incomplete. dqrat-check can lose one watch of a clause that has been unit, and
/// then finds its conflicts but not its units; and it overlooks a contradiction unless a unit clause brings it about. So each
/// resolution gets a line, whose only needed unit comes from the line above, and each literal that becomes fixed gets a line too.
/// </summary>
internal sealed class StepwiseLines(HintedProof proof, Action<Signal[]> write, Budget budget)
{
    private readonly OrderedHints ordered = new(proof, budget);
    private readonly bool[] isTrue = new bool[2 * proof.Aig.Count];
    private readonly List<Signal[]>?[] occurrences = new List<Signal[]>?[2 * proof.Aig.Count];
    private readonly Queue<Signal[]> touched = new();

    /// <summary>Whether the empty clause is written.</summary>
    public bool IsDone { get; private set; }

    /// <summary>Writes the resolvents that lead to a step, from its conflict backwards.</summary>
    public void Write(int step)
    {
        Span<Signal> room = stackalloc Signal[3];
        var hints = ordered.Of(step, _ => true);
        var clause = new List<Signal>(proof.Read(hints[^1], room).ToArray().Distinct());

        // The first resolution has no line above. If both its clauses are long enough to have lost a watch, one is written anew.
        if (hints.Count > 1 && proof.Read(hints[^2], room).Length > 2 && clause.Count > 2 && Open([.. clause]) is { Length: > 1 } first)
        {
            write(first);
        }

        for (var at = hints.Count - 2; at >= 0 && !IsDone; at--)
        {
            foreach (var signal in proof.Read(hints[at], room).ToArray().Distinct())
            {
                if (!clause.Remove(~signal) && !clause.Contains(signal))
                {
                    clause.Add(signal);
                }
            }

            if (Open([.. clause]) is { } open)
            {
                if (open.Length > 1)
                {
                    write(open);
                }

                Keep(open);
            }
        }
    }

    /// <summary>Takes in a clause that the checker has, and writes the units that follow, or the empty clause.</summary>
    public void Keep(Signal[] clause)
    {
        Array.ForEach(clause, signal => (occurrences[signal.Code] ??= []).Add(clause));
        touched.Enqueue(clause);
        while (!IsDone && touched.TryDequeue(out var next))
        {
            if (Open(next) is not { Length: < 2 } open)
            {
                continue;
            }

            write(open);
            IsDone = open.Length == 0;
            foreach (var unit in open)
            {
                isTrue[unit.Code] = true;
                occurrences[(~unit).Code]?.ForEach(touched.Enqueue);
            }
        }
    }

    /// <summary>The signals that are not fixed, or null if one is true.</summary>
    public Signal[]? Open(Signal[] clause)
    {
        budget.Spend(4 + clause.Length);
        bool IsTrue(Signal signal) => signal == Signal.True || isTrue[signal.Code];
        return Array.Exists(clause, IsTrue) ? null : [.. clause.Where(signal => !IsTrue(~signal)).Distinct()];
    }
}
