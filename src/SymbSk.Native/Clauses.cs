using SymbSk.Solving.Incremental;

namespace SymbSk.Native;

/// <summary>QIPASIR's input, numbers one at a time, on its way into a ledger.</summary>
internal sealed class Clauses
{
    private readonly Dictionary<int, Variable> variables = [];
    private readonly List<Literal> clause = [];
    private readonly List<Literal> assumed = [];

    public Ledger Ledger { get; } = new();

    public Variable Declare(int number, int level)
    {
        if (number <= 0 || level < 0)
        {
            throw new UsageException($"variable {number} on level {level}: variables start at 1, and levels at 0");
        }

        var variable = variables.GetOrAdd(number, () => Ledger.Declare($"{number}", level));
        return Ledger.Level(variable) == level
            ? variable
            : throw new UsageException($"variable {number} is on level {Ledger.Level(variable)}, and cannot move to level {level}");
    }

    public void Add(int number)
    {
        if (number != 0)
        {
            clause.Add(Enter(number));
            return;
        }

        Ledger.Require(clause.ToArray());
        clause.Clear();
    }

    public void Assume(int number) => assumed.Add(Enter(number));

    /// <summary>Null for a variable that was never named.</summary>
    public Literal? Find(int number) => number is 0 or int.MinValue
        ? throw new UsageException($"{number} is no literal")
        : variables.TryGetValue(Math.Abs(number), out var variable) ? variable.Is(number > 0) : null;

    /// <summary>The ledger, once it has all that was added.</summary>
    public Ledger Closed() => clause.Count == 0 ? Ledger : throw new UsageException("the last clause does not end with 0");

    /// <summary>The assumptions so far, which are then forgotten.</summary>
    public (Signal[] Assumptions, Literal[] Givens) TakeAssumptions()
    {
        var byPlayer = assumed.Distinct().ToLookup(literal => Ledger.IsUniversal(literal.Variable));
        assumed.Clear();
        return byPlayer[true].GroupBy(literal => literal.Variable).FirstOrDefault(group => group.Count() > 1) is { } both
            ? throw new UsageException($"the universal {Ledger.Name(both.Key)} is assumed with both values")
            : ([.. byPlayer[false].Select(Ledger.Aig.Input)], [.. byPlayer[true]]);
    }

    private Literal Enter(int number) => Find(number) ?? Declare(Math.Abs(number), 0).Is(number > 0);
}
