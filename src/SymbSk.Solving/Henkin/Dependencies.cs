using SymbSk.Solving.Structure;

namespace SymbSk.Solving;

/// <summary>Transformations of a formula's dependency sets that keep its value.</summary>
internal static class Dependencies
{
    /// <summary>
    /// For each universal, the existentials that see it fall into parts that share no clause. A part whose clauses never
    /// mention the universal can do with the functions that it has where the universal is false. This replaces
    /// Propositions 4 and 5 of the Henkin paper, which do not hold as printed.
    /// </summary>
    public static Formula Localize(Formula formula)
    {
        var (prefix, clauses) = formula.Cnf;
        var sets = Sets(prefix).Select(set => set is null ? null : new List<Variable>()).ToArray();
        foreach (var universal in prefix.Universals.OrderBy(variable => variable.Index))
        {
            var parts = new DisjointSets(prefix.VariableCount);
            foreach (var clause in clauses)
            {
                var tied = clause.ToArray().Where(literal => literal.Variable == universal
                    || (!prefix.IsUniversal(literal) && prefix.Sees(literal.Variable, universal))).ToList();
                tied.ForEach(literal => parts.Union(tied[0].Index, literal.Index));
            }

            prefix.Existentials.Where(variable => parts.Find(variable.Index) == parts.Find(universal.Index))
                .ToList().ForEach(variable => sets[variable.Index]!.Add(universal));
        }

        return new Formula(new Cnf(Prefix.FromDependencies([.. sets.Select(set => set?.ToArray())]), clauses), formula.Numbers);
    }

    public static Formula Expand(Formula formula, Budget budget)
    {
        var cnf = formula.Cnf;
        while (cnf.Prefix.HasDependencySets)
        {
            // Of two incomparable sets, the smaller difference has to go. The universal in most of those goes first.
            var sets = Sets(cnf.Prefix).OfType<Variable[]>().Distinct().ToList();
            var differences = sets.SelectMany(a => sets.Select(b => (Own: a.Except(b).ToList(), Other: b.Except(a).Count())))
                .Where(pair => pair.Own.Count <= pair.Other);
            cnf = ExpandOn(
                cnf,
                differences.SelectMany(pair => pair.Own).CountBy(universal => universal).MaxBy(pair => pair.Value).Key,
                budget);
        }

        return new Formula(cnf, formula.Numbers.Numbered(cnf.Prefix.VariableCount));
    }

    private static Variable[]?[] Sets(Prefix prefix) =>
        [.. Enumerable.Range(0, prefix.VariableCount)
            .Select(index => prefix.IsUniversal(new Variable(index)) ? null : prefix.Dependencies(new Variable(index)))];

    /// <summary>The universal stays in the prefix, unused, so that all other variables keep their indices.</summary>
    private static Cnf ExpandOn(Cnf cnf, Variable universal, Budget budget)
    {
        var (sets, copies, clauses, smaller) = (Sets(cnf.Prefix).ToList(),
            new Dictionary<Variable, Variable>(), new ClauseList(), new Dictionary<Variable[], Variable[]>());
        foreach (var variable in cnf.Prefix.Existentials.Where(variable => cnf.Prefix.Sees(variable, universal)))
        {
            var set = sets[variable.Index]!;
            copies[variable] = new Variable(sets.Count);
            sets.Add(sets[variable.Index] = smaller.GetOrAdd(set, () => Array.FindAll(set, other => other != universal)));
        }

        foreach (var clause in cnf.Clauses)
        {
            budget.Spend(clause.Length);
            var rest = Array.FindAll(clause.ToArray(), literal => literal.Variable != universal);
            var renamed =
                Array.ConvertAll(rest, literal => copies.GetValueOrDefault(literal.Variable, literal.Variable).Is(!literal.IsNegative));
            if (!clause.Contains(universal.Negative))
            {
                clauses.Add(rest);
            }

            if (!clause.Contains(universal.Positive) && (rest.Length < clause.Length || !LiteralsComparer.Same(rest, renamed)))
            {
                clauses.Add(renamed);
            }
        }

        return new Cnf(Prefix.FromDependencies([.. sets]), clauses);
    }
}
