using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SymbSk.Bdd;

/// <summary>
/// The recursive operations, on bare edges and levels. Each has the same shape: terminal cases, normalise the operands,
/// cache, cofactors, recurse, reduce, store. Any of them may be left by an exception without harm to the table.
/// </summary>
internal sealed class Kernel(int capacity = 1 << 10)
{
    private const int AndTag = -1;
    private const int XorTag = -2;
    private const int ExistsTag = -3;
    private const int RestrictTag = -4;
    private const int CofactorTag = -5;
    private const int TruncateTag = -6;
    private const int IntersectsTag = -7;
    private const int AndExistsTag = -8;
    private const int ComposeTag = int.MinValue;
    private const int StepsPerPoll = 256;
    private const int StepsPerReport = 16 * StepsPerPoll;

    private int steps;

    public NodeTable Table { get; } = new(capacity);

    /// <summary>Told of work as it is done, in cache misses. It may throw to stop the operation.</summary>
    public Action<long>? OnWork { get; set; }

    public Edge Literal(int level, bool value) => Table.Make(level, Edge.False, Edge.True) ^ !value;

    /// <summary>The conjunction of the given levels, as the quantifiers take it.</summary>
    public Edge PositiveCube(IEnumerable<int> levels) =>
        levels.Distinct().OrderDescending().Aggregate(Edge.True, (below, level) => Table.Make(level, Edge.False, below));

    public Edge Or(Edge f, Edge g) => ~And(~f, ~g);

    public bool Implies(Edge f, Edge g) => !Intersects(f, ~g);

    public Edge And(Edge f, Edge g)
    {
        if (f.Code > g.Code)
        {
            (f, g) = (g, f);
        }

        if (f.IsConstant)
        {
            return f.IsTrue ? g : f;
        }

        if (f.Node == g.Node)
        {
            return f == g ? f : Edge.False;
        }

        var table = Table;
        if (table.Cache.TryGet(f, g.Code, AndTag, out var result))
        {
            return result;
        }

        Step();
        var level = Math.Min(table.Level(f), table.Level(g));
        var (f0, f1) = table.Branches(f, level);
        var (g0, g1) = table.Branches(g, level);
        table.Prefetch(f1, g1, AndTag);
        return table.Cache.Put(f, g.Code, AndTag, table.Make(level, And(f0, g0), And(f1, g1)));
    }

    public Edge Xor(Edge f, Edge g)
    {
        var complement = f.IsComplemented != g.IsComplemented;
        (f, g) = f.Code < g.Code ? (f.Regular, g.Regular) : (g.Regular, f.Regular);
        if (f == g)
        {
            return Edge.False ^ complement;
        }

        if (f.IsTrue)
        {
            return ~g ^ complement;
        }

        var table = Table;
        if (table.Cache.TryGet(f, g.Code, XorTag, out var result))
        {
            return result ^ complement;
        }

        Step();
        var level = Math.Min(table.Level(f), table.Level(g));
        var (f0, f1) = table.Branches(f, level);
        var (g0, g1) = table.Branches(g, level);
        table.Prefetch(f1.Regular, g1.Regular, XorTag);
        return table.Cache.Put(f, g.Code, XorTag, table.Make(level, Xor(f0, g0), Xor(f1, g1))) ^ complement;
    }

    public Edge Ite(Edge f, Edge g, Edge h)
    {
        if (f.IsComplemented)
        {
            (f, g, h) = (~f, h, g);
        }

        if (f.IsTrue || g == h)
        {
            return g;
        }

        if (g.IsConstant || g.Node == f.Node)
        {
            return g.IsComplemented ? And(~f, h) : Or(f, h);
        }

        if (h.IsConstant || h.Node == f.Node)
        {
            return h.IsFalse || h == f ? And(f, g) : Or(~f, g);
        }

        if (g == ~h)
        {
            return Xor(f, h);
        }

        var mark = g;
        (g, h) = (g.Regular, h.Below(mark));
        var table = Table;
        if (table.Cache.TryGet(f, g.Code, h.Code, out var result))
        {
            return result.Below(mark);
        }

        Step();
        var level = Math.Min(table.Level(f), Math.Min(table.Level(g), table.Level(h)));
        var (f0, f1) = table.Branches(f, level);
        var (g0, g1) = table.Branches(g, level);
        var (h0, h1) = table.Branches(h, level);
        return table.Cache.Put(f, g.Code, h.Code, table.Make(level, Ite(f0, g0, h0), Ite(f1, g1, h1))).Below(mark);
    }

    /// <summary>Whether the conjunction is satisfiable. Makes no node.</summary>
    public bool Intersects(Edge f, Edge g)
    {
        if (f.Code > g.Code)
        {
            (f, g) = (g, f);
        }

        if (f.IsConstant)
        {
            return f.IsTrue && !g.IsFalse;
        }

        if (f.Node == g.Node)
        {
            return f == g;
        }

        if (Table.Cache.TryGet(f, g.Code, IntersectsTag, out var result))
        {
            return result.IsTrue;
        }

        Step();
        var level = Math.Min(Table.Level(f), Table.Level(g));
        var (f0, f1) = Table.Branches(f, level);
        var (g0, g1) = Table.Branches(g, level);
        return Table.Cache.Put(f, g.Code, IntersectsTag, Edge.False ^ (Intersects(f0, g0) || Intersects(f1, g1))).IsTrue;
    }

    public Edge Exists(Edge f, Edge cube)
    {
        if (f.IsConstant)
        {
            return f;
        }

        var table = Table;
        var level = table.Level(f);
        cube = SkipAbove(cube, level);
        if (cube.IsTrue)
        {
            return f;
        }

        if (table.Cache.TryGet(f, cube.Code, ExistsTag, out var result))
        {
            return result;
        }

        Step();
        var low = Exists(table.Low(f), cube);
        if (table.Level(cube) != level)
        {
            result = table.Make(level, low, Exists(table.High(f), cube));
        }
        else
        {
            result = low.IsTrue ? low : Or(low, Exists(table.High(f), cube));
        }

        return table.Cache.Put(f, cube.Code, ExistsTag, result);
    }

    public Edge AndExists(Edge f, Edge g, Edge cube)
    {
        if (f.Code > g.Code)
        {
            (f, g) = (g, f);
        }

        if (f.IsConstant || f.Node == g.Node)
        {
            return Exists(And(f, g), cube);
        }

        var table = Table;
        var level = Math.Min(table.Level(f), table.Level(g));
        cube = SkipAbove(cube, level);
        if (cube.IsTrue)
        {
            return And(f, g);
        }

        if (table.Cache.TryGet(f, g.Code, AndExistsTag - cube.Code, out var result))
        {
            return result;
        }

        Step();
        var (f0, f1) = table.Branches(f, level);
        var (g0, g1) = table.Branches(g, level);
        table.Prefetch(f1, g1, AndExistsTag - cube.Code);
        var low = AndExists(f0, g0, cube);
        if (table.Level(cube) != level)
        {
            result = table.Make(level, low, AndExists(f1, g1, cube));
        }
        else
        {
            result = low.IsTrue || low == f1 || low == g1 ? low : Or(low, AndExists(f1, g1, cube));
        }

        return table.Cache.Put(f, g.Code, AndExistsTag - cube.Code, result);
    }

    /// <summary>Quantifies existentially every level from <paramref name="cut"/> down. The result is never larger.</summary>
    public Edge ExistsFrom(Edge f, int cut)
    {
        var level = Table.Level(f);
        if (level >= cut)
        {
            return f.IsFalse ? f : Edge.True;
        }

        if (Table.Cache.TryGet(f, cut, TruncateTag, out var result))
        {
            return result;
        }

        Step();
        result = Table.Make(level, ExistsFrom(Table.Low(f), cut), ExistsFrom(Table.High(f), cut));
        return Table.Cache.Put(f, cut, TruncateTag, result);
    }

    public Edge Cofactor(Edge f, int target, bool value)
    {
        var level = Table.Level(f);
        if (level >= target)
        {
            return level > target ? f : value ? Table.High(f) : Table.Low(f);
        }

        var regular = f.Regular;
        var key = (2 * target) + (value ? 1 : 0);
        if (Table.Cache.TryGet(regular, key, CofactorTag, out var result))
        {
            return result.Below(f);
        }

        Step();
        result = Table.Make(level, Cofactor(Table.Low(regular), target, value), Cofactor(Table.High(regular), target, value));
        return Table.Cache.Put(regular, key, CofactorTag, result).Below(f);
    }

    /// <summary>Puts <paramref name="g"/>, which must not read the level, in its place.</summary>
    public Edge Compose(Edge f, int target, Edge g)
    {
        var table = Table;
        var level = table.Level(f);
        if (level >= target)
        {
            return level > target ? f : Ite(g, table.High(f), table.Low(f));
        }

        var regular = f.Regular;
        if (table.Cache.TryGet(regular, g.Code, ComposeTag + target, out var result))
        {
            return result.Below(f);
        }

        Step();
        level = Math.Min(level, table.Level(g));
        var (f0, f1) = table.Branches(regular, level);
        var (g0, g1) = table.Branches(g, level);
        result = table.Make(level, Compose(f0, target, g0), Compose(f1, target, g1));
        return table.Cache.Put(regular, g.Code, ComposeTag + target, result).Below(f);
    }

    /// <summary>Replaces the variables of several levels at once. The results for inner nodes go into <paramref name="known"/>.</summary>
    public Edge ComposeAll(Edge f, Dictionary<int, Edge> functions, Dictionary<int, Edge> known)
    {
        if (f.IsConstant)
        {
            return f;
        }

        if (!known.TryGetValue(f.Node, out var result))
        {
            DeepStack.Guard();
            var (level, low, high) = (Table[f.Node].Level, Table[f.Node].Low, Table[f.Node].High);
            var test = functions.TryGetValue(level, out var function) ? function : Literal(level, true);
            known[f.Node] = result = Ite(test, ComposeAll(high, functions, known), ComposeAll(low, functions, known));
        }

        return result.Below(f);
    }

    /// <summary>Coudert and Madre's restrict: agrees with <paramref name="f"/> on the care set, and is usually smaller.</summary>
    public Edge Restrict(Edge f, Edge care)
    {
        if (care.IsConstant || f.IsConstant)
        {
            return f;
        }

        if (f.Node == care.Node)
        {
            return Edge.True ^ (f != care);
        }

        if (Table.Cache.TryGet(f, care.Code, RestrictTag, out var result))
        {
            return result;
        }

        Step();
        var level = Math.Min(Table.Level(f), Table.Level(care));
        var (f0, f1) = Table.Branches(f, level);
        var (care0, care1) = Table.Branches(care, level);
        if (f0 == f1)
        {
            result = Restrict(f, Or(care0, care1));
        }
        else if (care0.IsFalse || care1.IsFalse)
        {
            result = care0.IsFalse ? Restrict(f1, care1) : Restrict(f0, care0);
        }
        else
        {
            result = Table.Make(level, Restrict(f0, care0), Restrict(f1, care1));
        }

        return Table.Cache.Put(f, care.Code, RestrictTag, result);
    }

    private Edge SkipAbove(Edge cube, int level)
    {
        while (Table.Level(cube) < level)
        {
            Debug.Assert(Table.Low(cube).IsFalse, "The levels to quantify come as a cube of positive literals.");
            cube = Table[cube.Node].High;
        }

        return cube;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step()
    {
        if ((++steps & (StepsPerPoll - 1)) == 0)
        {
            Poll();
        }
    }

    // Every frame takes a step, and the reserve that the runtime guarantees holds far more than StepsPerPoll frames.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Poll()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if ((steps & (StepsPerReport - 1)) == 0)
        {
            OnWork?.Invoke(StepsPerReport);
        }
    }
}
