namespace SymbSk.Solving.Rewriting;

/// <summary>
/// Puts a formula in the narrow form that other tools assume without saying so: universals numbered from 1 in the
/// prefix's order, then the existentials; no tautology, repeated literal, repeated clause or reducible universal.
/// </summary>
internal static class Normalizer
{
    public static Formula Normalize(Formula formula)
    {
        var (prefix, original) = formula.Cnf;
        var reduced = original.Copies().Select(clause => Literal.Normalized(clause)).OfType<Literal[]>()
            .Select(clause => Reduced(prefix, clause));
        var clauses = ClauseList.Of(reduced.Distinct(LiteralsComparer.Instance));
        if (clauses.Count == 0 || clauses.Copies().Any(clause => clause.Length == 0))
        {
            return Constant(isTrue: clauses.Count == 0);
        }

        var numbers = UniversalsFirst(prefix);
        string[] names = [.. Enumerable.Range(0, prefix.VariableCount)
            .Select(index => index < formula.Names.Count ? formula.Names[new Variable(index)] : $"(gate {numbers[index]})")];
        return new Formula(new Cnf(prefix, clauses), new Names(names)) { Numbers = new Names(numbers) };
    }

    /// <summary>The same numbering for a formula that is to be written as a circuit, whose gates need not become variables.</summary>
    public static Formula NormalizeCircuit(Formula formula) =>
        new(formula.Circuit, formula.Names) { Numbers = new Names(UniversalsFirst(formula.Prefix)) };

    /// <summary>Whether dqrat-check, which takes a universal's number for its position, reads the formula rightly.</summary>
    public static bool HasUniversalsFirst(Formula formula) => formula.Prefix.Universals.OrderBy(universal => universal.Index).Index()
        .All(entry => entry.Item.Index == entry.Index && formula.Numbers.Number(entry.Item) == entry.Index + 1);

    private static int[] UniversalsFirst(Prefix prefix)
    {
        var numbers = new int[prefix.VariableCount];
        foreach (var (place, variable) in prefix.Universals.Concat(prefix.Existentials).Index())
        {
            numbers[variable.Index] = place + 1;
        }

        return numbers;
    }

    private static Literal[] Reduced(Prefix prefix, Literal[] clause) =>
        Array.FindAll(clause, literal => !prefix.IsReducible(literal, clause));

    /// <summary>Several checkers crash on an empty clause or an empty matrix, so a constant gets a variable.</summary>
    private static Formula Constant(bool isTrue) => Formula.Parse(isTrue ? "p cnf 1 1\ne 1 0\n1 0\n" : "p cnf 1 2\ne 1 0\n1 0\n-1 0\n");
}
