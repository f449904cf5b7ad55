namespace SymbSk.Checking;

/// <summary>Disjunctions of signals, each of which must hold in every play. They lie end to end, since there can be millions.</summary>
internal sealed class Obligations(int signalCount = 0)
{
    private readonly List<Signal> signals = new(signalCount);
    private readonly List<int> starts = [0];

    public int Count => starts.Count - 1;

    public ReadOnlySpan<Signal> this[int index] => signals.AsSpan()[starts[index]..starts[index + 1]];

    /// <summary>One obligation for each signal.</summary>
    public static Obligations Each(IEnumerable<Signal> conjuncts)
    {
        var obligations = new Obligations();
        foreach (var conjunct in conjuncts)
        {
            obligations.Add(conjunct);
        }

        return obligations;
    }

    /// <summary>One obligation for each clause, with a signal for each variable.</summary>
    public static Obligations Of(ClauseList clauses, Func<Variable, Signal> value, Budget budget)
    {
        var obligations = new Obligations(clauses.LiteralCount);
        foreach (var clause in clauses)
        {
            budget.Spend(clause.Length);
            foreach (var literal in clause)
            {
                obligations.signals.Add(value(literal.Variable) ^ literal.IsNegative);
            }

            obligations.starts.Add(obligations.signals.Count);
        }

        return obligations;
    }

    /// <summary>Adds these to others, only for the plays in which all the conditions hold, with an image for each signal.</summary>
    public Obligations AddWhere(Obligations weaker, List<Signal> conditions, Func<Signal, Signal> image)
    {
        for (var index = 0; index < Count; index++)
        {
            weaker.Add([.. this[index].ToArray().Concat(conditions.Select(condition => ~condition)).Select(image)]);
        }

        return weaker;
    }

    public void Add(params ReadOnlySpan<Signal> disjunction)
    {
        signals.AddRange(disjunction);
        starts.Add(signals.Count);
    }
}
