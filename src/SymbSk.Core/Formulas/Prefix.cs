using System.Diagnostics;

namespace SymbSk;

/// <summary>
/// The quantifier level of every variable. Even levels are existential and odd ones universal; only level 0 may be
/// empty. In a proper DQBF all universals are on level 1, and an existential on level 2 may have its own dependency set.
/// </summary>
internal sealed class Prefix
{
    private readonly int[] levels;
    private readonly Variable[]?[]? dependencies;

    /// <param name="levels">Any levels of the right parity; gaps are closed. The array is taken over.</param>
    /// <param name="dependencies">For a DQBF, the sorted set of each existential on level 2.</param>
    public Prefix(int[] levels, Variable[]?[]? dependencies = null)
    {
        Debug.Assert(dependencies is null || levels.All(level => level <= 2), "A DQBF has one universal block.");
        this.levels = levels;
        this.dependencies = dependencies;
        var sizes = new int[levels.Length == 0 ? 1 : levels.Max() + 1];
        foreach (var level in levels)
        {
            sizes[level]++;
        }

        var renamed = new int[sizes.Length];
        List<int> blockSizes = [0];
        for (var level = 0; level < sizes.Length; level++)
        {
            if (sizes[level] > 0 && level % 2 == blockSizes.Count % 2)
            {
                blockSizes.Add(0);
            }

            renamed[level] = blockSizes.Count - 1;
            blockSizes[^1] += sizes[level];
        }

        Blocks = [.. blockSizes.Select(size => new Variable[size])];
        for (var index = levels.Length - 1; index >= 0; index--)
        {
            levels[index] = renamed[levels[index]];
            Blocks[levels[index]][--blockSizes[levels[index]]] = new Variable(index);
        }
    }

    /// <summary>The variables of each level, in ascending order.</summary>
    public Variable[][] Blocks { get; }

    public int VariableCount => levels.Length;

    public bool HasDependencySets => dependencies is not null;

    /// <summary>Null for a DQBF, whose blocks say too little.</summary>
    public int[]? BlockSizes => HasDependencySets ? null : Array.ConvertAll(Blocks, block => block.Length);

    /// <summary>Whether every existential sees every universal.</summary>
    public bool IsForAllExists => !HasDependencySets && Blocks is [_] or [[], _] or [[], _, _];

    public IEnumerable<Variable> Variables => Blocks.SelectMany(block => block);

    public IEnumerable<Variable> Universals => Owned(Answer.False);

    public IEnumerable<Variable> Existentials => Owned(Answer.True);

    public int OutermostLevel => Blocks[0].Length == 0 && Blocks.Length > 1 ? 1 : 0;

    /// <summary>The deepest existential level, which may be one past the last block.</summary>
    public int InnermostExistentialLevel => Blocks.Length & ~1;

    /// <summary>The prefix that a file declares. An existential without a sorted set of its own sees the universals above it.</summary>
    public static Prefix Declared(List<int> levels, Dictionary<int, int[]> declaredSets)
    {
        if (declaredSets.Count == 0)
        {
            return new Prefix([.. levels]);
        }

        var shared = new Dictionary<string, Variable[]>();
        var byLevel = new Dictionary<int, Variable[]>();
        Variable[] Intern(int[] set) => shared.GetOrAdd(string.Join(' ', set), () => [.. set.Select(index => new Variable(index))]);
        int[] Above(int at) => [.. Enumerable.Range(0, levels.Count).Where(index => levels[index] % 2 == 1 && levels[index] < at)];
        return FromDependencies([.. levels.Select((at, index) =>
            at % 2 == 1 ? null
                : declaredSets.TryGetValue(index, out var set) ? Intern(set)
                : byLevel.GetOrAdd(at, () => Intern(Above(at))))]);
    }

    /// <summary>A prefix with these dependency sets, null standing for a universal. Nested sets give an ordinary QBF.</summary>
    public static Prefix FromDependencies(Variable[]?[] sets)
    {
        var distinct = sets.OfType<Variable[]>().Distinct().OrderBy(set => set.Length).ToArray();
        var isChain = distinct.Zip(distinct.Skip(1)).All(pair => pair.First.All(universal => Holds(pair.Second, universal)));
        if (!isChain)
        {
            return new Prefix([.. sets.Select(set => set is null ? 1 : set.Length == 0 ? 0 : 2)], sets);
        }

        int[] levels = [.. sets.Select(set => 2 * (set?.Length ?? sets.Length) + (set is null ? 1 : 0))];
        foreach (var set in distinct)
        {
            foreach (var universal in set)
            {
                levels[universal.Index] = Math.Min(levels[universal.Index], (2 * set.Length) - 1);
            }
        }

        return new Prefix(levels);
    }

    public int Level(Variable variable) => levels[variable.Index];

    public int Level(Literal literal) => levels[literal.Index];

    public bool IsUniversal(Variable variable) => (levels[variable.Index] & 1) != 0;

    public bool IsUniversal(Literal literal) => (levels[literal.Index] & 1) != 0;

    /// <summary>The answer if this variable's player wins.</summary>
    public Answer Owner(Variable variable) => Answers.ForLevel(Level(variable));

    /// <summary>The variables of the player who wins if this is the answer, outermost first.</summary>
    public IEnumerable<Variable> Owned(Answer answer) =>
        Blocks.Where((_, level) => Answers.ForLevel(level) == answer).SelectMany(block => block);

    /// <summary>Whether this answer comes with functions for its winner. A false DQBF need not have any.</summary>
    public bool HasFunctions(Answer answer) => answer == Answer.True || !HasDependencySets;

    /// <summary>The universals that an existential may depend on, in ascending order.</summary>
    public Variable[] Dependencies(Variable existential) =>
        dependencies?[existential.Index]
            ?? [.. Universals.TakeWhile(other => Level(other) < Level(existential)).OrderBy(other => other.Index)];

    /// <summary>Whether a function for the first variable may read the second.</summary>
    public bool Sees(Variable variable, Variable other) =>
        dependencies?[variable.Index] is { } set ? Holds(set, other) : Level(other) < Level(variable);

    /// <summary>This prefix with more existentials, each as far out as it can be while it sees the given level.</summary>
    public Prefix WithExistentials(IEnumerable<int> seenLevels)
    {
        int[] added = [.. seenLevels.Select(level => level + (level % 2))];
        return new(
            [.. levels, .. added],
            dependencies is null ? null : [.. dependencies, .. added.Select(level => level == 0 ? [] : Blocks[1])]);
    }

    /// <summary>The prefix whose variable i is quantified as the i-th of these is. The universals must keep their indices.</summary>
    public Prefix Like(IReadOnlyList<Variable> models) =>
        new([.. models.Select(Level)], dependencies is null ? null : [.. models.Select(model => dependencies[model.Index])]);

    /// <summary>The prefix of these variables alone, renumbered in this order.</summary>
    public Prefix Only(IReadOnlyList<Variable> kept)
    {
        if (dependencies is null)
        {
            return Like(kept);
        }

        var (renamed, sets) =
            (kept.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index)), new Dictionary<Variable[], Variable[]>());
        Variable[] Rename(Variable[] set) =>
            sets.GetOrAdd(set, () =>
                [.. set.Where(renamed.ContainsKey).Select(universal => renamed[universal]).OrderBy(universal => universal.Index)]);
        return FromDependencies([.. kept.Select(variable => IsUniversal(variable) ? null : Rename(Dependencies(variable)))]);
    }

    /// <summary>The linear prefix in which this player plays these variables, before all others.</summary>
    public Prefix OpenedBy(Answer player, IEnumerable<Variable> first)
    {
        var moved = Array.ConvertAll(levels, level => level + 2);
        foreach (var variable in first)
        {
            moved[variable.Index] = player == Answer.True ? 0 : 1;
        }

        return new Prefix(moved);
    }

    /// <summary>The prefix of the negated formula: every quantifier is switched.</summary>
    public Prefix Switched() => new([.. levels.Select(level => level + 1)]);

    private static bool Holds(Variable[] set, Variable variable) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<Variable, int>(set).BinarySearch(variable.Index) >= 0;
}
