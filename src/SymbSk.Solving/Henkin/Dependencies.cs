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

    /// <summary>Of two incomparable sets, the smaller difference has to go. This is the universal in most of those, if any.</summary>
    public static Variable? MostInTheWay(List<Variable[]> sets) => sets
        .SelectMany(a => sets.Select(b => (Own: a.Except(b).ToList(), Other: b.Except(a).Count())))
        .Where(difference => difference.Own.Count <= difference.Other).SelectMany(difference => difference.Own)
        .CountBy(universal => universal).OrderByDescending(pair => pair.Value).Select(pair => (Variable?)pair.Key).FirstOrDefault();

    /// <summary>Each variable's dependency set, and null for a universal.</summary>
    public static Variable[]?[] Sets(Prefix prefix) =>
        [.. Enumerable.Range(0, prefix.VariableCount)
            .Select(index => prefix.IsUniversal(new Variable(index)) ? null : prefix.Dependencies(new Variable(index)))];
}
