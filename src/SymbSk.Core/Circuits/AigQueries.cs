namespace SymbSk;

/// <summary>Questions about an AIG's shape. They stand apart from it because no checker's verdict rests on them.</summary>
internal static class AigQueries
{
    private const int MostSharedOpened = 100;

    /// <summary>A multiplexer's test and two branches, or else the gate's two operands.</summary>
    public static Signal[] Operands(this Aig aig, Signal gate) =>
        aig.IsIte(gate, out var test, out var then, out var otherwise) ? [test, then, otherwise] : [aig.Left(gate), aig.Right(gate)];

    /// <summary>Whether the signal, with its sign, says that two others are equal. An exclusive or says so with one negated.</summary>
    public static bool IsEquivalence(this Aig aig, Signal signal, out Signal a, out Signal b)
    {
        var isEquivalence = aig.IsIte(signal, out a, out b, out var otherwise) && b == ~otherwise;
        b ^= signal.IsNegated;
        return isEquivalence;
    }

    /// <summary>The operands of a wide conjunction, from left to right: the gate's own, with some and-gates replaced by theirs.</summary>
    public static Signal[] WideOperands(this Aig aig, Signal gate, Func<Signal, bool> opens)
    {
        var (operands, pending) = (new List<Signal>(), new Stack<Signal>([aig.Right(gate), aig.Left(gate)]));
        while (pending.TryPop(out var signal))
        {
            if (!signal.IsNegated && aig.IsGate(signal) && opens(signal))
            {
                pending.Push(aig.Right(signal));
                pending.Push(aig.Left(signal));
            }
            else
            {
                operands.Add(signal);
            }
        }

        return [.. operands];
    }

    /// <summary>The signals whose disjunction this is. Below a shared gate, which may be read very often, few are opened.</summary>
    public static List<Signal> Disjuncts(this Aig aig, Signal root)
    {
        var sinceShared = 0;
        bool Opens(Signal gate)
        {
            sinceShared += sinceShared > 0 || (aig.IsShared(gate) && gate != ~root) ? 1 : 0;
            return sinceShared <= MostSharedOpened;
        }

        return [.. aig.Conjuncts(~root, Opens).Select(part => ~part).Distinct()];
    }

    /// <summary>A disjunction without one of its literals. The parts that do not hold that literal stay the gates that they are.</summary>
    public static Signal Without(this Aig aig, Signal disjunction, Signal literal)
    {
        var images = new Dictionary<Signal, Signal> { [literal] = Signal.False };
        Signal Image(Signal signal)
        {
            Bdd.DeepStack.Guard();
            return images.GetOrAdd(signal, () =>
                aig.IsGate(signal) && signal.IsNegated ? aig.Or(Image(~aig.Left(signal)), Image(~aig.Right(signal))) : signal);
        }

        return Image(disjunction);
    }

    /// <summary>How often each node is a root, or one of the <see cref="Operands"/> of a gate that the roots read in that way.</summary>
    public static int[] CountReaders(this Aig aig, IEnumerable<Signal> roots)
    {
        var readers = new int[aig.Count];
        foreach (var root in roots)
        {
            readers[root.Node]++;
        }

        for (var node = aig.Count - 1; node > 0; node--)
        {
            if (readers[node] > 0 && aig.IsGate(Signal.OfNode(node)))
            {
                foreach (var operand in aig.Operands(Signal.OfNode(node)))
                {
                    readers[operand.Node]++;
                }
            }
        }

        return readers;
    }

    /// <summary>The most gates on a path from an input to a root.</summary>
    public static int Depth(this Aig aig, IEnumerable<Signal> roots)
    {
        var depths = new int[aig.Count];
        foreach (var gate in aig.Cone(roots).Where(aig.IsGate))
        {
            depths[gate.Node] = 1 + Math.Max(depths[aig.Left(gate).Node], depths[aig.Right(gate).Node]);
        }

        return depths.Max();
    }

    /// <summary>The gates that the roots read without passing a leaf, and any inputs that they reach so, in topological order.</summary>
    public static List<Signal> Between(this Aig aig, IEnumerable<Signal> leaves, IEnumerable<Signal> roots)
    {
        var nodes = leaves.Select(leaf => leaf.Node).ToHashSet();
        return aig.Between(roots, signal => nodes.Contains(signal.Node));
    }

    /// <summary>The same with a test for leaves.</summary>
    public static List<Signal> Between(this Aig aig, IEnumerable<Signal> roots, Func<Signal, bool> isLeaf)
    {
        var seen = new HashSet<int>();
        return aig.Walk(roots, enters: signal => !isLeaf(signal) && seen.Add(signal.Node));
    }

    /// <summary>The nodes that a walk down from the roots enters, in topological order. The test must let no node in twice.</summary>
    public static List<Signal> Walk(this Aig aig, IEnumerable<Signal> roots, Func<Signal, bool> enters)
    {
        var (found, pending) = (new List<Signal>(), new Stack<Signal>(roots));
        while (pending.TryPop(out var signal))
        {
            if (!signal.IsConstant && enters(signal))
            {
                found.Add(signal.Regular);
                if (aig.IsGate(signal))
                {
                    pending.Push(aig.Left(signal));
                    pending.Push(aig.Right(signal));
                }
            }
        }

        found.Sort((a, b) => a.Code - b.Code);
        return found;
    }
}
