namespace SymbSk;

/// <summary>Clauses over the signals of an AIG. They lie end to end, since there can be millions.</summary>
internal sealed class Disjunctions(int signalCount = 0)
{
    private readonly List<Signal> signals = new(signalCount);
    private readonly List<int> starts = [0];

    public int Count => starts.Count - 1;

    /// <summary>Those of all clauses, with repeats.</summary>
    public List<Signal> Signals => signals;

    public ReadOnlySpan<Signal> this[int index] => signals.AsSpan()[starts[index]..starts[index + 1]];

    /// <summary>One clause for each signal.</summary>
    public static Disjunctions Each(IEnumerable<Signal> conjuncts)
    {
        var units = new Disjunctions();
        foreach (var conjunct in conjuncts)
        {
            units.Add(conjunct);
        }

        return units;
    }

    /// <summary>The clauses with a signal for each variable, and room for so many more signals.</summary>
    public static Disjunctions Of(ClauseList clauses, Func<Variable, Signal> value, Budget budget, int room = 0)
    {
        var images = new Disjunctions(clauses.LiteralCount + room);
        foreach (var clause in clauses)
        {
            budget.Spend(clause.Length);
            foreach (var literal in clause)
            {
                images.signals.Add(value(literal.Variable) ^ literal.IsNegative);
            }

            images.starts.Add(images.signals.Count);
        }

        return images;
    }

    public void Add(params ReadOnlySpan<Signal> disjunction)
    {
        signals.AddRange(disjunction);
        starts.Add(signals.Count);
    }

    public void Clear()
    {
        signals.Clear();
        starts.Truncate(1);
    }

    /// <summary>Adds other clauses with an image for each signal, only for the plays in which all the conditions hold.</summary>
    public Disjunctions AddImages(Disjunctions others, Func<Signal, Signal> image, params ReadOnlySpan<Signal> conditions)
    {
        for (var index = 0; index < others.Count; index++)
        {
            foreach (var signal in others[index])
            {
                signals.Add(image(signal));
            }

            foreach (var condition in conditions)
            {
                signals.Add(image(~condition));
            }

            starts.Add(signals.Count);
        }

        return this;
    }
}
