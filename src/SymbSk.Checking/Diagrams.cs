using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>The checkers' own BDDs, so that "valid" does not rest on the package that found the answer.</summary>
/// <remarks>
/// These are the diagrams of Brace, Rudell and Bryant (1990), and no more: a table that keeps nodes unique, complemented edges,
/// and a cache of conjunctions. Level 0 is at the top. The order is fixed and nothing is collected: to free nodes, a checker
/// starts a new table.
/// </remarks>
internal sealed class Diagrams(Action<long> spend)
{
    private readonly List<LogNode> nodes = [new(int.MaxValue, Edge.True, Edge.True)];
    private readonly Dictionary<LogNode, int> numbers = [];

    /// <summary>An empty entry says that true and true is true.</summary>
    private Conjunction[] cache = new Conjunction[256];

    public int Count => nodes.Count;

    public Edge Literal(int level, bool value) => Make(level, Edge.False, Edge.True) ^ !value;

    public Edge Or(Edge first, Edge second) => ~And(~first, ~second);

    public bool Implies(Edge first, Edge second) => And(first, ~second).IsFalse;

    /// <summary>If the level's variable then high, else low. They may read any levels, as those of a file may.</summary>
    public Edge Choose(int level, Edge low, Edge high) => level < Math.Min(Level(low), Level(high))
        ? Make(level, low, high)
        : Or(And(Literal(level, false), low), And(Literal(level, true), high));

    public Edge And(Edge first, Edge second)
    {
        // The constants have the lowest codes, so only the first needs to be tested.
        (first, second) = first.Code < second.Code ? (first, second) : (second, first);
        if (first.IsConstant || first.Node == second.Node)
        {
            return first.IsTrue || first == second ? second : Edge.False;
        }

        var known = cache[Slot(first, second)];
        if (known.First == first && known.Second == second)
        {
            return known.Result;
        }

        DeepStack.Guard();
        spend(2);
        var level = Math.Min(Level(first), Level(second));
        var low = And(Branch(first, level, false), Branch(second, level, false));
        var high = And(Branch(first, level, true), Branch(second, level, true));
        var result = Make(level, low, high);
        cache[Slot(first, second)] = new Conjunction(first, second, result);
        return result;
    }

    public Edge Cofactor(Edge root, int level, bool value) =>
        Fold(root, level, [], edge => edge, (at, low, high) => at != level ? Make(at, low, high) : value ? high : low);

    public Edge Exists(Edge root, HashSet<int> levels) =>
        Fold(root, levels.Append(-1).Max(), [], edge => edge, (at, low, high) => levels.Contains(at) ? Or(low, high) : Make(at, low, high));

    public HashSet<int> Support(Edge root)
    {
        var levels = new HashSet<int>();
        Fold(root, int.MaxValue - 1, [], _ => false, (level, _, _) => levels.Add(level));
        return levels;
    }

    /// <summary>Values for some levels under which a diagram other than false is true.</summary>
    public IEnumerable<(int Level, bool Value)> Witness(Edge root)
    {
        while (!root.IsConstant)
        {
            var (level, value) = (Level(root), Branch(root, Level(root), false).IsFalse);
            yield return (level, value);
            root = Branch(root, level, value);
        }
    }

    /// <summary>Computes a result for a diagram from the bottom up.</summary>
    /// <param name="root">The diagram.</param>
    /// <param name="deepest">Below this level a diagram counts as a leaf.</param>
    /// <param name="known">The results so far, which several calls may share.</param>
    /// <param name="leaf">The result for a leaf.</param>
    /// <param name="join">The result for a node, from its level and the results for its low and high branch.</param>
    public T Fold<T>(Edge root, int deepest, Dictionary<Edge, T> known, Func<Edge, T> leaf, Func<int, T, T, T> join)
    {
        DeepStack.Guard();
        spend(2);
        var level = Level(root);
        if (level > deepest)
        {
            return leaf(root);
        }

        if (!known.TryGetValue(root, out var result))
        {
            var low = Fold(Branch(root, level, false), deepest, known, leaf, join);
            var high = Fold(Branch(root, level, true), deepest, known, leaf, join);
            known[root] = result = join(level, low, high);
        }

        return result;
    }

    private int Level(Edge edge) => nodes[edge.Node].Level;

    /// <summary>The diagram with a value for a level that is not below its root.</summary>
    private Edge Branch(Edge edge, int level, bool value)
    {
        var node = nodes[edge.Node];
        return node.Level == level ? (value ? node.High : node.Low).Below(edge) : edge;
    }

    private int Slot(Edge first, Edge second) =>
        (int)(((((ulong)first.Code << 32) | (uint)second.Code) * 0x9E3779B97F4A7C15) >> 33) & (cache.Length - 1);

    /// <summary>A node's high edge is never complemented, so that each function has one form.</summary>
    private Edge Make(int level, Edge low, Edge high)
    {
        Debug.Assert(level < Level(low) && level < Level(high), "A node lies above its branches.");
        if (low == high)
        {
            return low;
        }

        var node = new LogNode(level, low.Below(high), high.Regular);
        if (numbers.TryAdd(node, Count))
        {
            nodes.Add(node);
        }

        if (Count > cache.Length)
        {
            cache = new Conjunction[4 * cache.Length];
        }

        return new Edge(2 * numbers[node]).Below(high);
    }

    private readonly record struct Conjunction(Edge First, Edge Second, Edge Result);
}
