namespace SymbSk.Native;

/// <summary>QIPASIR's input, numbers one at a time, on its way into an assertion stack.</summary>
internal sealed class Clauses
{
    private readonly Dictionary<int, Variable> variables = [];
    private readonly List<Literal> clause = [];
    private readonly List<Literal> assumed = [];

    public AssertionStack Stack { get; } = new();

    public Variable Declare(int number, int level)
    {
        if (number <= 0 || level < 0)
        {
            throw new UsageException($"variable {number} on level {level}: variables start at 1, and levels at 0");
        }

        var variable = variables.GetOrAdd(number, () => Stack.Declare($"{number}", level));
        return Stack.Level(variable) == level
            ? variable
            : throw new UsageException($"variable {number} is on level {Stack.Level(variable)}, and cannot move to level {level}");
    }

    public void Add(int number)
    {
        if (number != 0)
        {
            clause.Add(Enter(number));
            return;
        }

        Stack.Require(clause.ToArray());
        clause.Clear();
    }

    public void Assume(int number) => assumed.Add(Enter(number));

    /// <summary>Null for a variable that was never named.</summary>
    public Literal? Find(int number) => number is 0 or int.MinValue
        ? throw new UsageException($"{number} is no literal")
        : variables.TryGetValue(Math.Abs(number), out var variable) ? variable.Is(number > 0) : null;

    /// <summary>The assertion stack, once it has all that was added.</summary>
    public AssertionStack Closed() => clause.Count == 0 ? Stack : throw new UsageException("the last clause does not end with 0");

    /// <summary>The assumptions so far, which are then forgotten.</summary>
    public (Signal[] Assumptions, Literal[] Givens) TakeAssumptions()
    {
        var byPlayer = assumed.Distinct().ToLookup(literal => Stack.IsUniversal(literal.Variable));
        assumed.Clear();
        return byPlayer[true].GroupBy(literal => literal.Variable).FirstOrDefault(group => group.Count() > 1) is { } both
            ? throw new UsageException($"the universal {Stack.Name(both.Key)} is assumed with both values")
            : ([.. byPlayer[false].Select(Stack.Aig.Input)], [.. byPlayer[true]]);
    }

    private Literal Enter(int number) => Find(number) ?? Declare(Math.Abs(number), 0).Is(number > 0);
}
