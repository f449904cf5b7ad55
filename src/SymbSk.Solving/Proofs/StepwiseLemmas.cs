namespace SymbSk.Solving.Proofs;

/// <summary>
/// Writes a SAT refutation for a checker whose propagation is incomplete. dqrat-check can lose one watch of a clause that
/// has been unit, and then finds its conflicts but not its units; and it overlooks a contradiction unless a unit clause
/// brings it about. So each resolution gets a line, whose only needed unit comes from the line above, and each literal
/// that becomes fixed gets a line too.
/// </summary>
internal sealed class StepwiseLemmas(int variableCount, Action<Literal[]> write, Budget budget)
{
    private readonly bool[] isTrue = new bool[2 * variableCount];
    private readonly List<Literal[]>?[] occurrences = new List<Literal[]>?[2 * variableCount];
    private readonly Queue<Literal[]> touched = new();
    private bool isRefuted;

    public void Write(ResolutionProof resolution, List<int> core)
    {
        foreach (var id in core.Where(id => resolution.Chain(id).IsEmpty))
        {
            Keep(resolution.Literals(id).ToArray());
        }

        foreach (var id in core)
        {
            Literal[] clause = [];
            foreach (var link in resolution.Chain(id))
            {
                clause = [.. clause.Union(resolution.Literals(link.Clause).ToArray()).Where(literal => literal.Index != link.Pivot.Index)];
                if (!isRefuted && Open(clause) is { } open)
                {
                    if (open.Length > 1)
                    {
                        write(open);
                    }

                    Keep(open);
                }
            }
        }
    }

    /// <summary>The literals that are not fixed, or null if one is true.</summary>
    private Literal[]? Open(Literal[] clause)
    {
        budget.Spend(4 + clause.Length);
        return Array.Exists(clause, literal => isTrue[literal.Code]) ? null : Array.FindAll(clause, literal => !isTrue[(~literal).Code]);
    }

    /// <summary>Takes in a clause, and writes the units that follow, or the empty clause.</summary>
    private void Keep(Literal[] clause)
    {
        Array.ForEach(clause, literal => (occurrences[literal.Code] ??= []).Add(clause));
        touched.Enqueue(clause);
        while (!isRefuted && touched.TryDequeue(out var next))
        {
            if (Open(next) is not { Length: < 2 } open)
            {
                continue;
            }

            write(open);
            isRefuted = open.Length == 0;
            foreach (var unit in open)
            {
                isTrue[unit.Code] = true;
                occurrences[(~unit).Code]?.ForEach(touched.Enqueue);
            }
        }
    }
}
