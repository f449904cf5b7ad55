using System.Collections;

namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>Which signals of a circuit are known by the time that a variable is played, so that its function may read them.</summary>
internal sealed class Sight(Prefix prefix, Aig aig)
{
    private readonly List<int> levels = [0];
    private readonly List<BitArray> sets = [new(0)];
    private readonly Dictionary<Variable[], int> setOfDependencies = [];
    private readonly Dictionary<(int, int), int> unions = [];

    /// <summary>In a DQBF only constants are open to a universal, since existentials may read it.</summary>
    public bool Allows(Variable variable, Signal signal)
    {
        var (own, other) = (RankOf(aig.Input(variable)), RankOf(signal));
        return !prefix.HasDependencySets ? other <= own : prefix.IsUniversal(variable) ? signal.IsConstant : Union(own, other) == own;
    }

    /// <summary>The deepest level that the signal reads or, in a DQBF, the index of the set of universals that it depends on.</summary>
    private int RankOf(Signal signal)
    {
        while (levels.Count <= signal.Node && Signal.OfNode(levels.Count) is var node)
        {
            levels.Add(aig.IsInput(node) ? RankOf(aig.VariableOf(node)) : Union(levels[aig.Left(node).Node], levels[aig.Right(node).Node]));
        }

        return levels[signal.Node];
    }

    private int RankOf(Variable variable)
    {
        if (!prefix.HasDependencySets)
        {
            return prefix.Level(variable);
        }

        var universals = prefix.IsUniversal(variable) ? [variable] : prefix.Dependencies(variable);
        return setOfDependencies.GetOrAdd(universals, () =>
        {
            sets.Add(new BitArray(prefix.Blocks[1][^1].Index + 1));
            Array.ForEach(universals, universal => sets[^1][universal.Index] = true);
            return sets.Count - 1;
        });
    }

    /// <summary>The first itself, if it holds the second.</summary>
    private int Union(int first, int second) => !prefix.HasDependencySets ? Math.Max(first, second)
        : first == second || second == 0 ? first
        : first == 0 ? second
        : unions.GetOrAdd((first, second), () =>
        {
            var union = new BitArray(sets[first]).Or(sets[second]);
            bool Equals(int set) => !new BitArray(union).Xor(sets[set]).HasAnySet();
            if (Equals(first) || Equals(second))
            {
                return Equals(first) ? first : second;
            }

            sets.Add(union);
            return sets.Count - 1;
        });
}
