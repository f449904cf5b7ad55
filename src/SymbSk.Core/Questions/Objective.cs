using System.Numerics;

namespace SymbSk;

/// <summary>The sum of the weights of those variables and outputs that are true, which is to be least or greatest.</summary>
/// <remarks>
/// A value is worked with as its cost, which is its distance from the ideal. So every objective becomes a sum of positive
/// weights that is to be small.
/// </remarks>
internal sealed record Objective(bool Maximizes, (string Name, BigInteger Weight)[] Terms)
{
    /// <summary>The value if every term went the right way.</summary>
    private BigInteger Ideal =>
        Terms.Where(term => (term.Weight > 0) == Maximizes).Aggregate(BigInteger.Zero, (sum, term) => sum + term.Weight);

    public BigInteger CostOf(BigInteger value) => Maximizes ? Ideal - value : value - Ideal;

    public BigInteger ValueOf(BigInteger cost) => Maximizes ? Ideal - cost : Ideal + cost;

    /// <summary>Whether it reads only the outermost block, so that the move alone decides its value.</summary>
    public bool IsOfMove(Formula formula) => Array.TrueForAll(Terms, term =>
        formula.Names.Find(term.Name) is { } variable && formula.Prefix.Level(variable) == formula.Prefix.OutermostLevel);

    /// <summary>Who pursues it: the outermost block's player if it is of that move, and else the existential one.</summary>
    public Answer Player(Formula formula) => IsOfMove(formula) ? Answers.ForLevel(formula.Prefix.OutermostLevel) : Answer.True;

    /// <summary>
    /// Whether the player could get any value for nothing. Plays that break a circuit's constraints do not count, and so the
    /// existential player must have no say in those.
    /// </summary>
    public bool CanBeEvaded(Formula formula) => !IsOfMove(formula) && formula.Parts is { } parts
        && parts.Aig.Cone([parts.Waiver]).Where(parts.Aig.IsInput).Any(input => !formula.Prefix.IsUniversal(parts.Aig.VariableOf(input)));

    /// <summary>The formula that the player must win. Outputs that are measured need not be true, unless a goal says so.</summary>
    public Formula Subject(Formula formula)
    {
        var outputs = Terms.Select(term => term.Name).Where(name => formula.Names.Find(name) is null).ToHashSet();
        if (outputs.Count == 0 || formula.Parts is not { HasDefaultGoal: true })
        {
            return formula;
        }

        var conjuncts = new Conjuncts(formula);
        return conjuncts.Only([.. Enumerable.Range(0, conjuncts.Count).Where(index => !outputs.Contains(conjuncts.Name(index)))]);
    }

    /// <summary>The signals that add to the cost, in an AIG whose input i is variable i. Where constraints fail, none is true.</summary>
    public (Signal Signal, BigInteger Weight)[] Penalties(Formula formula, Aig aig)
    {
        var parts = formula.Parts ?? new NamedParts(new Aig(), []);
        var copier = new AigCopier(parts.Aig, aig, aig.Input);
        var counts = IsOfMove(formula) ? Signal.True : ~copier.Copy(parts.Waiver);
        var penalties = new List<(Signal, BigInteger)>();
        foreach (var (name, weight) in Terms.Where(term => term.Weight != 0))
        {
            var signal = formula.Names.Find(name) is { } variable ? aig.Input(variable) : copier.Copy(parts.Outputs[name]);
            var isWanted = (weight > 0) == Maximizes;
            penalties.Add((aig.And(counts, signal ^ isWanted), BigInteger.Abs(weight)));
        }

        return [.. penalties];
    }

    /// <summary>The plays that cost no more than this.</summary>
    public Predicate CostsAtMost(Formula formula, BigInteger cost)
    {
        var aig = new Aig();
        return new Predicate(aig, new WeightedSum(aig, Penalties(formula, aig)).AtMost(cost));
    }
}
