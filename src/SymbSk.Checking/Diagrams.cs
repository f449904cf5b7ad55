using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>The checkers' own BDDs, so that "valid" does not rest on the package that found the answer.</summary>
/// <remarks>
/// These are the diagrams of Brace, Rudell and Bryant (1990), and no more: a table that keeps nodes unique, complemented edges,
/// and a cache of results. Level 0 is at the top. The order is fixed and nothing is collected: to free nodes, or to change the
/// order, a checker copies what it needs into a new table.
/// </remarks>
internal sealed class Diagrams(Action<long> spend)
{
    private const int StepsPerReport = 64;

    /// <summary>
    /// The third key in the cache tells the operations apart. That of an if-then-else is an edge. That of a conjunction is -1. A product
    /// has an odd one below that, made from its cube, and a composition an even one, made from its level.
    /// </summary>
    private const int AndKey = -1;

    private LogNode[] nodes = [new(int.MaxValue, Edge.True, Edge.True)];

    /// <summary>For each node, the first two whose later branch it is. Most have no more, and these lie close in memory.</summary>
    private int[] parents = new int[2];

    /// <summary>The numbers of all other nodes.</summary>
    private readonly Dictionary<LogNode, int> others = [];

    /// <summary>An empty entry has a constant as its first key, which is never asked for.</summary>
    private Result[] cache = new Result[256];
    private int steps;

    public int Count { get; private set; } = 1;

    public Edge Literal(int level, bool value) => Make(level, Edge.False, Edge.True) ^ !value;

    public Edge Or(Edge first, Edge second) => ~And(~first, ~second);

    public bool Implies(Edge first, Edge second) => And(first, ~second).IsFalse;

    /// <summary>If the level's variable then high, else low. They may read any levels, as those of a file may.</summary>
    public Edge Choose(int level, Edge low, Edge high) => Ite(Literal(level, true), high, low);

    public Edge And(Edge first, Edge second)
    {
        // The constants have the lowest codes, so only the first needs to be tested.
        (first, second) = first.Code < second.Code ? (first, second) : (second, first);
        if (first.IsConstant || first.Node == second.Node)
        {
            return first.IsTrue || first == second ? second : Edge.False;
        }

        if (IsKnown(first, second, AndKey, out var known))
        {
            return known;
        }

        var level = Math.Min(Level(first), Level(second));
        var low = And(Branch(first, level, false), Branch(second, level, false));
        var high = And(Branch(first, level, true), Branch(second, level, true));
        return Keep(first, second, AndKey, Make(level, low, high));
    }

    public Edge Ite(Edge test, Edge then, Edge otherwise)
    {
        if (test.IsConstant || then == otherwise)
        {
            return test.IsTrue ? then : otherwise;
        }

        if (then.IsConstant || then == test)
        {
            return then.IsFalse ? And(~test, otherwise) : Or(test, otherwise);
        }

        if (otherwise.IsConstant || otherwise == test)
        {
            return otherwise.IsTrue ? Or(~test, then) : And(test, then);
        }

        if (IsKnown(test, then, otherwise.Code, out var known))
        {
            return known;
        }

        var level = Math.Min(Level(test), Math.Min(Level(then), Level(otherwise)));
        var low = Ite(Branch(test, level, false), Branch(then, level, false), Branch(otherwise, level, false));
        var high = Ite(Branch(test, level, true), Branch(then, level, true), Branch(otherwise, level, true));
        return Keep(test, then, otherwise.Code, Make(level, low, high));
    }

    /// <summary>Where some values of these levels make both diagrams true.</summary>
    public Edge AndExists(Edge first, Edge second, IEnumerable<int> levels)
    {
        var cube = Edge.True;
        foreach (var level in levels.Distinct().OrderDescending())
        {
            cube = Make(level, Edge.False, cube);
        }

        return Product(first, second, cube);
    }

    public Edge Exists(Edge root, IEnumerable<int> levels) => AndExists(root, Edge.True, levels);

    public Edge Cofactor(Edge root, int level, bool value) => Product(root, Literal(level, value), Literal(level, true));

    /// <summary>The function with another in place of one level.</summary>
    public Edge Compose(Edge function, int level, Edge value)
    {
        if (Level(function) >= level)
        {
            return Ite(value, Branch(function, level, true), Branch(function, level, false));
        }

        if (IsKnown(function.Regular, value, -2 * (level + 1), out var known))
        {
            return known.Below(function);
        }

        var top = Math.Min(Level(function), Level(value));
        var low = Compose(Branch(function.Regular, top, false), level, Branch(value, top, false));
        var high = Compose(Branch(function.Regular, top, true), level, Branch(value, top, true));
        return Keep(function.Regular, value, -2 * (level + 1), Make(top, low, high)).Below(function);
    }

    /// <summary>A diagram of any table as one of this table, with a diagram in place of each of its levels.</summary>
    /// <param name="source">The table that holds the root.</param>
    /// <param name="root">The diagram.</param>
    /// <param name="image">What stands for a level.</param>
    /// <param name="known">The images of the nodes so far, which several calls may share.</param>
    public Edge Copy(Diagrams source, Edge root, Func<int, Edge> image, Dictionary<int, Edge> known)
    {
        if (root.IsConstant)
        {
            return root;
        }

        if (!known.TryGetValue(root.Node, out var result))
        {
            Step();
            var node = source.nodes[root.Node];
            var low = Copy(source, node.Low, image, known);
            var high = Copy(source, node.High, image, known);
            known[root.Node] = result = Ite(image(node.Level), high, low);
        }

        return result.Below(root);
    }

    public HashSet<int> Support(Edge root)
    {
        var levels = new HashSet<int>();
        var seen = new HashSet<int>();
        var pending = new Stack<int>([root.Node]);
        while (pending.TryPop(out var number))
        {
            if (number != 0 && seen.Add(number))
            {
                Step();
                levels.Add(nodes[number].Level);
                pending.Push(nodes[number].Low.Node);
                pending.Push(nodes[number].High.Node);
            }
        }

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
    /// <param name="known">The results so far, which several calls may share.</param>
    /// <param name="leaf">The result for a constant.</param>
    /// <param name="join">The result for a node, from its level and the results for its low and high branch.</param>
    public T Fold<T>(Edge root, Dictionary<Edge, T> known, Func<Edge, T> leaf, Func<int, T, T, T> join)
    {
        if (root.IsConstant)
        {
            return leaf(root);
        }

        if (!known.TryGetValue(root, out var result))
        {
            Step();
            var level = Level(root);
            var low = Fold(Branch(root, level, false), known, leaf, join);
            var high = Fold(Branch(root, level, true), known, leaf, join);
            known[root] = result = join(level, low, high);
        }

        return result;
    }

    private static int Hash(int first, int second, int third)
    {
        var key = (((ulong)(uint)first << 32) | (uint)second) + ((uint)third * 0xD6E8FEB86659FD93);
        return (int)((key * 0x9E3779B97F4A7C15) >> 33);
    }

    /// <summary>The relational product: the conjunction, with the levels of a cube of positive literals quantified.</summary>
    private Edge Product(Edge first, Edge second, Edge cube)
    {
        (first, second) = first.Code > second.Code ? (first, second) : (second, first);
        var level = Math.Min(Level(first), Level(second));
        while (Level(cube) < level)
        {
            cube = nodes[cube.Node].High;
        }

        if (cube.IsTrue || second.IsFalse || first == ~second)
        {
            return And(first, second);
        }

        if (IsKnown(first, second, AndKey - cube.Code, out var known))
        {
            return known;
        }

        var isQuantified = Level(cube) == level;
        var low = Product(Branch(first, level, false), Branch(second, level, false), cube);
        var high = isQuantified && low.IsTrue ? low : Product(Branch(first, level, true), Branch(second, level, true), cube);
        return Keep(first, second, AndKey - cube.Code, isQuantified ? Or(low, high) : Make(level, low, high));
    }

    private int Level(Edge edge) => nodes[edge.Node].Level;

    /// <summary>The diagram with a value for a level that is not below its root.</summary>
    private Edge Branch(Edge edge, int level, bool value)
    {
        var node = nodes[edge.Node];
        return node.Level == level ? (value ? node.High : node.Low).Below(edge) : edge;
    }

    /// <summary>A result that is not known has to be worked out, which counts as a step.</summary>
    private bool IsKnown(Edge first, Edge second, int third, out Edge result)
    {
        var entry = cache[Hash(first.Code, second.Code, third) & (cache.Length - 1)];
        result = entry.Value;
        if (entry.First == first && entry.Second == second && entry.Third == third)
        {
            return true;
        }

        Step();
        return false;
    }

    private Edge Keep(Edge first, Edge second, int third, Edge result)
    {
        cache[Hash(first.Code, second.Code, third) & (cache.Length - 1)] = new Result(first, second, third, result);
        return result;
    }

    private void Step()
    {
        if (++steps == StepsPerReport)
        {
            steps = 0;
            DeepStack.Guard();
            spend(2 * StepsPerReport);
        }
    }

    /// <summary>A node's high edge is never complemented, so that each function has one form.</summary>
    private Edge Make(int level, Edge low, Edge high)
    {
        Debug.Assert(level < Level(low) && level < Level(high), "A node lies above its branches.");
        if (low == high)
        {
            return low;
        }

        var node = new LogNode(level, low.Below(high), high.Regular);
        return new Edge(2 * NumberOf(node)).Below(high);
    }

    private int NumberOf(LogNode node)
    {
        var first = 2 * Math.Max(node.Low.Node, node.High.Node);
        for (var slot = first; slot < first + 2; slot++)
        {
            if (parents[slot] == 0)
            {
                parents[slot] = Count;
                return Append(node);
            }

            if (nodes[parents[slot]] == node)
            {
                return parents[slot];
            }
        }

        return others.TryAdd(node, Count) ? Append(node) : others[node];
    }

    private int Append(LogNode node)
    {
        Spans.Reach(ref nodes, Count);
        Spans.Reach(ref parents, (2 * Count) + 1);
        nodes[Count] = node;

        // Beyond the processor's own cache, a larger one costs more in misses than it saves.
        if (Count > cache.Length * (cache.Length < 1 << 16 ? 1L : 8L))
        {
            cache = new Result[2 * cache.Length];
        }

        return Count++;
    }

    private readonly record struct Result(Edge First, Edge Second, int Third, Edge Value);
}
