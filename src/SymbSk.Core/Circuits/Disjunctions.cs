namespace SymbSk;

/// <summary>Clauses over the signals of an AIG.</summary>
internal sealed class Disjunctions(int signalCount = 0) : Rows<Signal>(signalCount)
{
    /// <summary>Those of all clauses, with repeats.</summary>
    public List<Signal> Signals => Items;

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
                images.Items.Add(value(literal.Variable) ^ literal.IsNegative);
            }

            images.EndRow();
        }

        return images;
    }

    /// <summary>Adds other clauses with an image for each signal, only for the plays in which all the conditions hold.</summary>
    public Disjunctions AddImages(Disjunctions others, Func<Signal, Signal> image, params ReadOnlySpan<Signal> conditions)
    {
        foreach (var clause in others)
        {
            foreach (var signal in clause)
            {
                Items.Add(image(signal));
            }

            foreach (var condition in conditions)
            {
                Items.Add(image(~condition));
            }

            EndRow();
        }

        return this;
    }
}
