using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>
/// The checkers' own BDDs, so that "valid" does not rest on the package that found the answer. They have a fixed order and
/// no collector: to free nodes, a checker starts a new table.
/// </summary>
internal sealed class Diagrams(Action<long> spend)
{
    private readonly List<LogNode> nodes = [new(int.MaxValue, Edge.True, Edge.True)];
    private readonly Dictionary<LogNode, int> numbers = [];

    /// <summary>An empty entry says that true and true is true.</summary>
    private (Edge First, Edge Second, Edge Result)[] conjunctions = new (Edge, Edge, Edge)[256];

    public int Count => nodes.Count;

    public Edge Literal(int level, bool value) => Make(level, Edge.False, Edge.True) ^ !value;

    public Edge Or(Edge first, Edge second) => ~And(~first, ~second);

    public bool Implies(Edge first, Edge second) => And(first, ~second).IsFalse;

    public Edge Choose(int level, Edge low, Edge high) => level < Math.Min(Level(low), Level(high))
        ? Make(level, low, high)
        : Or(And(Literal(level, false), low), And(Literal(level, true), high));

    public Edge And(Edge first, Edge second)
    {
        (first, second) = first.Code < second.Code ? (first, second) : (second, first);
        if (first.IsConstant || first.Node == second.Node)
        {
            return first.IsTrue || first == second ? second : Edge.False;
        }

        if (Slot(first, second) is var known && known.First == first && known.Second == second)
        {
            return known.Result;
        }

        DeepStack.Guard();
        spend(2);
        var level = Math.Min(Level(first), Level(second));
        Edge Side(bool value) => And(Branch(first, level, value), Branch(second, level, value));
        var result = Make(level, Side(false), Side(true));
        Slot(first, second) = (first, second, result);
        return result;
    }

    public Edge Cofactor(Edge root, int level, bool value) => Fold(
        root, level, [], edge => edge, (at, low, high) => at != level ? Make(at, low, high) : value ? high : low);

    public Edge Exists(Edge root, HashSet<int> levels) => Fold(
        root, levels.Append(-1).Max(), [], edge => edge, (at, low, high) => levels.Contains(at) ? Or(low, high) : Make(at, low, high));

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

    /// <summary>Joins the results for the two branches of each node down to a level, and keeps those that it knows.</summary>
    public T Fold<T>(Edge root, int deepest, Dictionary<Edge, T> known, Func<Edge, T> leaf, Func<int, T, T, T> join)
    {
        DeepStack.Guard();
        spend(2);
        var level = Level(root);
        T Side(bool value) => Fold(Branch(root, level, value), deepest, known, leaf, join);
        return level > deepest ? leaf(root) : known.TryGetValue(root, out var result) ? result
            : known[root] = join(level, Side(false), Side(true));
    }

    private int Level(Edge edge) => nodes[edge.Node].Level;

    private Edge Branch(Edge edge, int level, bool value) =>
        nodes[edge.Node] is var node && node.Level == level ? (value ? node.High : node.Low).Below(edge) : edge;

    private ref (Edge First, Edge Second, Edge Result) Slot(Edge first, Edge second) =>
        ref conjunctions[(int)(((((ulong)first.Code << 32) | (uint)second.Code) * 0x9E3779B97F4A7C15) >> 33) & (conjunctions.Length - 1)];

    private Edge Make(int level, Edge low, Edge high)
    {
        var node = new LogNode(level, low.Below(high), high.Regular);
        if (low != high && numbers.TryAdd(node, Count))
        {
            nodes.Add(node);
            conjunctions = Count > conjunctions.Length ? new (Edge, Edge, Edge)[4 * conjunctions.Length] : conjunctions;
        }

        return low == high ? low : new Edge(2 * numbers[node]).Below(high);
    }
}
