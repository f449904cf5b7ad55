namespace SymbSk.Words;

/// <summary>Values for some variables, and when they are played. A value may read the variables before its own.</summary>
internal sealed record WordCase(Term Condition, Term[] Values);

/// <summary>
/// One player's variables take the values of the first case whose condition holds, or else those of the last. Every rule and engine
/// on words leaves such steps. The winner's are its functions, and for the loser's a checker proves that no other move is better.
/// </summary>
internal sealed record WordStep(Term[] Variables, WordCase[] Cases)
{
    public IEnumerable<Term> Roots => Variables.Concat(Cases.SelectMany(option => option.Values.Prepend(option.Condition)));

    /// <summary>A step with one case.</summary>
    public static WordStep Of(Terms terms, IReadOnlyCollection<(Term Variable, Term Value)> values) =>
        new([.. values.Select(pair => pair.Variable)], [new WordCase(terms.True, [.. values.Select(pair => pair.Value)])]);

    /// <summary>The same step in the terms of a table.</summary>
    public WordStep In(TermTable table)
    {
        var adopted = Roots.Zip(table.Adopt([.. Roots])).DistinctBy(pair => pair.First).ToDictionary();
        Term[] Adopt(Term[] terms) => Array.ConvertAll(terms, term => adopted[term]);
        var cases = Array.ConvertAll(Cases, option => new WordCase(adopted[option.Condition], Adopt(option.Values)));
        return new WordStep(Adopt(Variables), cases);
    }

    /// <summary>What the variable with this index plays.</summary>
    public Term FunctionOf(int index, Terms terms) => Choose(terms, Array.ConvertAll(Cases, option => option.Values[index]));

    /// <summary>The goal after these moves: its instance for each case, chosen by the conditions.</summary>
    public Term Instantiate(Term goal, Terms terms)
    {
        var replacements = Array.ConvertAll(Cases, option => ReplacementFor(option.Values, terms));
        var untouched = new List<Term>();
        var touched = new List<Term>();
        foreach (var conjunct in goal.WithoutNot.Conjuncts())
        {
            (Array.TrueForAll(replacements, replacement => replacement.Of(conjunct) == conjunct) ? untouched : touched).Add(conjunct);
        }

        // The operands of a conjunction or a disjunction that do not read the variables stay outside the cases.
        Term Signed(Term term) => terms.NotIf(goal.Operator == Operator.Not, term);
        var instances = Array.ConvertAll(replacements, replacement => Signed(terms.And(touched.ConvertAll(replacement.Of).AsSpan())));
        return Signed(terms.And([.. untouched, Signed(Choose(terms, instances))]));
    }

    /// <summary>Puts these values in the place of the variables.</summary>
    public Replacement ReplacementFor(Term[] values, Terms terms)
    {
        var replacement = new Replacement(terms);
        for (var index = 0; index < Variables.Length; index++)
        {
            replacement.Set(Variables[index], replacement.Of(values[index]));
        }

        return replacement;
    }

    private Term Choose(Terms terms, Term[] byCase)
    {
        var chosen = byCase[^1];
        for (var index = Cases.Length - 2; index >= 0; index--)
        {
            chosen = terms.Ite(Cases[index].Condition, byCase[index], chosen);
        }

        return chosen;
    }
}
