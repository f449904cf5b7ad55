namespace SymbSk.Solving.Incremental;

/// <summary>One call on an assertion stack as it stood then. It stays the same whatever is added or popped later.</summary>
/// <param name="stack">Holds the formula.</param>
/// <param name="assumptions">Signals of the assertion stack's AIG that are required in this call alone.</param>
/// <param name="givens">Universal literals that the opponent has to play in this call. No two have the same variable.</param>
internal sealed class Question(AssertionStack stack, Signal[] assumptions, Literal[] givens)
{
    private readonly int variableCount = stack.VariableCount;
    private readonly Assertion? last = stack.Last;

    public Signal[] Assumptions => assumptions;

    public Literal[] Givens => givens;

    /// <summary>The question as a closed formula, with all of the assertion stack's variables under their own indices.</summary>
    public Formula Formula => field ??= After([]);

    /// <summary>The same once these values are played. Their variables stay in the prefix, but nothing reads them.</summary>
    public Formula After(Literal[] move)
    {
        Variable[] variables = [.. Variable.Range(variableCount)];
        var ranks = variables.Select(stack.Level).Distinct().Order().Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var prefix = stack.HenkinPrefix
            ?? new Prefix([.. variables.Select(stack.Level).Select(level => (2 * ranks[level]) + (level % 2))]);
        var (names, entries) = (new Names(Array.ConvertAll(variables, stack.Name)), Assertion.Between(null, last));
        var played = new bool?[variableCount];
        Array.ForEach([.. move, .. givens], literal => played[literal.Index] = !literal.IsNegative);
        if (entries.TrueForAll(entry => entry.Clause is not null) && Array.TrueForAll(assumptions, stack.Aig.IsInput))
        {
            return new Formula(new Cnf(prefix, Clauses(entries, played)), names);
        }

        var aig = new Aig();
        Signal Input(Variable variable) => played[variable.Index] is { } value ? Signal.Of(value) : aig.Input(variable);
        var copier = new AigCopier(stack.Aig, aig, Input);
        var matrix = aig.And(Matrix(aig, copier, Input), aig.All(Array.ConvertAll(assumptions, copier.Copy)));
        return new Formula(new Circuit(prefix, aig, matrix), names);
    }

    /// <summary>The matrix without the assumptions, in the AIG that the copier writes to.</summary>
    public Signal Matrix(Aig aig, AigCopier copier, Func<Variable, Signal> input) =>
        aig.All([.. Assertion.Between(null, last).Select(entry => entry.Clause is { } clause
            ? aig.Any(Array.ConvertAll(clause, literal => input(literal.Variable) ^ literal.IsNegative))
            : copier.Copy(entry.Signal))]);

    private ClauseList Clauses(List<Assertion> entries, bool?[] played)
    {
        var units = assumptions.Select(signal => new[] { stack.Aig.LiteralOf(signal) });
        return ClauseList.Of(entries.Select(entry => entry.Clause!).Concat(units)).Under(variable => played[variable.Index]);
    }
}
