using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Which universals each existential sees, D(e) in the rules, as universals retire and splitting adds copies.</summary>
internal abstract class Scopes
{
    private readonly List<Variable> origins;
    private readonly int[] bddLevels;
    private readonly bool[] isRetired;

    protected Scopes(Prefix prefix, Variable[] order)
    {
        (Prefix, Order) = (prefix, order);
        origins = [.. Variable.Range(prefix.VariableCount)];
        bddLevels = new int[prefix.VariableCount];
        isRetired = new bool[order.Length];
        LiveUniversals = order.Length;
        foreach (var (level, universal) in order.Index())
        {
            bddLevels[universal.Index] = level;
        }
    }

    public Prefix Prefix { get; }

    /// <summary>The universal of each BDD level. It follows the prefix.</summary>
    public Variable[] Order { get; }

    public int VariableCount => origins.Count;

    public int LiveUniversals { get; private set; }

    public static Scopes For(Prefix prefix, Variable[] order, Kernel kernel) =>
        prefix.HasDependencySets ? new DependencyScopes(prefix, order, kernel) : new NestedScopes(prefix, order, kernel);

    public int BddLevel(Variable universal) => bddLevels[universal.Index];

    public bool IsRetired(int bddLevel) => isRetired[bddLevel];

    /// <summary>The variable of the input that this one is, or is a copy of.</summary>
    public Variable Origin(Variable variable) => origins[variable.Index];

    public bool Sees(Variable existential, int bddLevel) => Prefix.Sees(Origin(existential), Order[bddLevel]);

    public virtual Variable AddCopy(Variable variable)
    {
        origins.Add(Origin(variable));
        return new Variable(origins.Count - 1);
    }

    /// <summary>Takes a universal out of every scope. Says whether that may make scopes equal that were not.</summary>
    public virtual bool Retire(int bddLevel)
    {
        isRetired[bddLevel] = true;
        LiveUniversals--;
        return true;
    }

    /// <summary>Whether the second variable sees every universal that the first sees.</summary>
    public abstract bool IsWithin(Variable inner, Variable outer);

    /// <summary>A number that variables of one scope share.</summary>
    public abstract int Key(Variable variable);

    /// <summary>The scopes whose variables may have gained on their neighbours when this universal retired, or null for all.</summary>
    public abstract int[]? KeysFreedBy(int bddLevel);

    /// <summary>Quantifies away the universals that none of the literals sees.</summary>
    public abstract Edge Project(Edge set, params ReadOnlySpan<Literal> literals);

    /// <summary>The universals that may be split on.</summary>
    public abstract IEnumerable<int> Splittable();

    /// <summary>Whether eliminating the variable brings the end nearer, and so is worth growth.</summary>
    public abstract bool IsInnermost(Variable variable);
}

/// <summary>The scopes of a QBF form a chain. When a universal block is gone, the blocks on either side become one.</summary>
internal sealed class NestedScopes : Scopes
{
    private readonly Kernel kernel;
    private readonly List<int> levels;
    private readonly int[] liveInBlock;
    private readonly int[] mergedInto;

    /// <summary>For each prefix level, the first BDD level of the deeper universals.</summary>
    private readonly int[] cuts;

    public NestedScopes(Prefix prefix, Variable[] order, Kernel kernel)
        : base(prefix, order)
    {
        this.kernel = kernel;
        levels = [.. Enumerable.Range(0, prefix.VariableCount).Select(index => prefix.Level(new Variable(index)))];
        liveInBlock = Array.ConvertAll(prefix.Blocks, block => block.Length);
        mergedInto = [.. Enumerable.Range(0, liveInBlock.Length + 1)];
        cuts = new int[liveInBlock.Length];
        for (var level = 1; level < cuts.Length; level++)
        {
            cuts[level] = cuts[level - 1] + (level % 2 * liveInBlock[level]);
        }
    }

    public override Variable AddCopy(Variable variable)
    {
        levels.Add(levels[variable.Index]);
        return base.AddCopy(variable);
    }

    public override bool Retire(int bddLevel)
    {
        base.Retire(bddLevel);
        var level = Prefix.Level(Order[bddLevel]);
        if (--liveInBlock[level] == 0)
        {
            mergedInto[level + 1] = level - 1;
        }

        return liveInBlock[level] == 0;
    }

    public override bool IsWithin(Variable inner, Variable outer) =>
        levels[inner.Index] <= levels[outer.Index] || Key(inner) == Key(outer);

    public override int Key(Variable variable) => Find(levels[variable.Index]);

    public override int[]? KeysFreedBy(int bddLevel) =>
        [Find(Prefix.Level(Order[bddLevel]) - 1), Prefix.Level(Order[bddLevel]) + 1];

    public override Edge Project(Edge set, params ReadOnlySpan<Literal> literals)
    {
        if (set.IsConstant)
        {
            return set;
        }

        var deepest = 0;
        foreach (var literal in literals)
        {
            deepest = Math.Max(deepest, levels[literal.Index]);
        }

        return deepest == cuts.Length - 1 && deepest > 0 ? set : kernel.ExistsFrom(set, cuts[deepest]);
    }

    public override IEnumerable<int> Splittable() => Find(Prefix.InnermostExistentialLevel) is > 0 and var level
        ? Prefix.Blocks[level - 1].Select(BddLevel).Where(bddLevel => !IsRetired(bddLevel))
        : [];

    public override bool IsInnermost(Variable variable) => Key(variable) == Find(Prefix.InnermostExistentialLevel);

    private int Find(int level)
    {
        while (mergedInto[level] != level)
        {
            level = mergedInto[level] = mergedInto[mergedInto[level]];
        }

        return level;
    }
}
