namespace SymbSk.Solving;

/// <summary>Q-resolution with reduction by dependency sets, run to saturation, shortest clauses first.</summary>
internal sealed class DqResolution(Formula formula, Budget budget)
{
    private readonly Prefix prefix = formula.Cnf.Prefix;
    private readonly RatProof proof = new(Answer.False);
    private readonly PriorityQueue<Literal[], int> waiting = new();
    private readonly HashSet<Literal[]> seen = new(LiteralsComparer.Instance);

    public RatProof? Refute()
    {
        foreach (var clause in formula.Cnf.Clauses)
        {
            Offer(clause.ToArray(), isDerived: false);
        }

        var active = new List<Literal[]>();
        while (waiting.TryDequeue(out var clause, out _))
        {
            budget.Spend(8L * active.Count);
            if (clause.Length == 0)
            {
                return proof;
            }

            if (active.Exists(other => other.All(clause.Contains)))
            {
                continue;
            }

            foreach (var pivot in clause.Where(literal => !prefix.IsUniversal(literal)))
            {
                active.FindAll(other => other.Contains(~pivot))
                    .ForEach(other => Offer([.. clause.Concat(other).Where(literal => literal.Index != pivot.Index)], isDerived: true));
            }

            active.Add(clause);
        }

        return null;
    }

    private void Offer(Literal[] literals, bool isDerived)
    {
        if (Literal.Normalized(literals) is not { } clause || !seen.Add(clause))
        {
            return;
        }

        if (isDerived)
        {
            proof.Add(RatStep.Add, Array.ConvertAll(clause, formula.Numbers.Number));
        }

        foreach (var universal in Array.FindAll(clause, literal => prefix.IsReducible(literal, clause)))
        {
            clause = Array.FindAll(clause, literal => literal != universal);
            proof.Add(RatStep.Reduce, [.. clause.Prepend(universal).Select(formula.Numbers.Number)]);
        }

        waiting.Enqueue(clause, clause.Length);
    }
}
