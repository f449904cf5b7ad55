namespace SymbSk.Solving.Proofs;

/// <summary>An existential of a DQRAT proof that equals another wherever some more universals have certain values.</summary>
/// <param name="Variable">Its input in the proof's AIG.</param>
/// <param name="Parent">That other one, or null for a variable of the formula.</param>
/// <param name="Given">Those values.</param>
/// <param name="Seen">The universals that it depends on.</param>
internal sealed record Copy(Variable Variable, Copy? Parent, Literal[] Given, Variable[] Seen)
{
    public int Depth { get; } = Parent is null ? 0 : Parent.Depth + 1;

    /// <summary>It, its parent, and so on to the formula's variable.</summary>
    public IEnumerable<Copy> Ancestors
    {
        get
        {
            for (var copy = this; copy is not null; copy = copy.Parent)
            {
                yield return copy;
            }
        }
    }
}

/// <summary>The copies of a formula's existentials, one for each variable and each set of values for its universals.</summary>
internal sealed class Copies(Prefix prefix, Budget budget)
{
    private readonly Dictionary<Variable, Copy> byVariable = [];
    private readonly Dictionary<Literal[], Copy> byValues = new(LiteralsComparer.Instance);
    private readonly Dictionary<int, Variable[]> seenByLevel = [];

    /// <summary>Without the formula's own variables. Parents come first.</summary>
    public List<Copy> All { get; } = [];

    public bool IsUniversal(Variable variable) => variable.Index < prefix.VariableCount && prefix.IsUniversal(variable);

    public Copy Of(Variable existential) => byVariable.GetOrAdd(existential, () =>
    {
        Variable[] Seen() => prefix.Dependencies(existential);
        return new Copy(existential, null, [], prefix.HasDependencySets ? Seen() : seenByLevel.GetOrAdd(prefix.Level(existential), Seen));
    });

    /// <summary>The copy under more values, or itself if it sees none of those universals.</summary>
    public Copy Under(Copy copy, Dictionary<Variable, Literal> values)
    {
        budget.Spend(8 + copy.Seen.Length);
        Literal[] given = [.. copy.Seen.Where(values.ContainsKey).Select(universal => values[universal])];
        if (given.Length == 0)
        {
            return copy;
        }

        Literal[] key = [copy.Ancestors.Last().Variable.Positive, .. copy.Ancestors.SelectMany(own => own.Given).Concat(given).Order()];
        return byValues.GetOrAdd(key, () =>
        {
            var seen = Array.FindAll(copy.Seen, universal => !values.ContainsKey(universal));
            All.Add(new Copy(new Variable(prefix.VariableCount + All.Count), copy, given, seen));
            return byVariable[All[^1].Variable] = All[^1];
        });
    }
}
