using SymbSk.Bdd;

namespace SymbSk.Solving.Rewriting;

/// <summary>
/// Turns an LQ proof into a Q proof by the two rules of the thesis's section 3.2.2: a long-distance resolution is put
/// off, later resolutions are applied to each of its two parents, and it is carried out once nothing merges. Pending
/// resolutions form a decision tree, outermost pivot on top. The proof can grow exponentially, and sometimes must.
/// </summary>
internal sealed class LongDistanceRewriter(Derivation derivation, Budget budget)
{
    private readonly HashSet<Literal> assumed = [];

    public Derivation Rewrite()
    {
        var made = new Dictionary<Inference, Pending>();
        foreach (var node in derivation.Nodes)
        {
            // Branches in which the resolvent is true are of no use to it.
            assumed.Clear();
            assumed.UnionWith(node.Full.Where(derivation.IsLosers).Select(literal => ~literal));
            made[node] = node.Left is null ? new Pending(node)
                : derivation.IsLosers(node.Pivot) ? Resolve(made[node.Left], made[node.Right!], node.Pivot)
                : throw new UsageException("only Q and LQ proofs can be rewritten, and this one resolves on the winner's variables");
        }

        return derivation.WithRoot(made[derivation.Nodes[^1]].Node is { Clause.IsEmpty: true } root
            ? root
            : throw new UsageException("the proof is not a valid LQ proof"));
    }

    private static int Top(Pending tree) => tree.Node is null ? tree.Pivot.Index : int.MaxValue;

    private bool IsAssumed(Literal literal) => assumed.Contains(literal) || assumed.Contains(~literal);

    private Pending Select(Pending tree)
    {
        while (tree.Node is null && IsAssumed(tree.Pivot))
        {
            tree = assumed.Contains(tree.Pivot) ? tree.Right! : tree.Left!;
        }

        return tree;
    }

    /// <summary>The tree without the branches that the assumed literals rule out.</summary>
    private Pending Prune(Pending tree)
    {
        DeepStack.Guard();
        return (tree = Select(tree)).Node is null ? Join(Prune(tree.Left!), Prune(tree.Right!), tree.Pivot) : tree;
    }

    private Pending Resolve(Pending left, Pending right, Literal pivot)
    {
        DeepStack.Guard();
        budget.Spend(32);
        (left, right) = (Select(left), Select(right));
        if (IsAssumed(pivot))
        {
            return Prune(assumed.Contains(pivot) ? right : left);
        }

        if (Math.Min(Top(left), Top(right)) is not int.MaxValue and var top)
        {
            if (pivot.Index < top)
            {
                return Join(Prune(left), Prune(right), pivot);
            }

            var split = new Variable(top).Positive;
            return Join(Under(~split, left, right, pivot), Under(split, left, right, pivot), split);
        }

        var resolvent = derivation.Resolve(left.Node, right.Node, pivot)!;
        return resolvent.Full.Zip(resolvent.Full.Skip(1)).Any(pair => pair.First == ~pair.Second)
            ? new Pending(null, pivot, left, right)
            : new Pending(resolvent);
    }

    private Pending Join(Pending left, Pending right, Literal pivot) =>
        Math.Min(Top(left), Top(right)) is var below && below > pivot.Index && below != int.MaxValue
        ? new Pending(null, pivot, left, right)
        : Resolve(left, right, pivot);

    private Pending Under(Literal literal, Pending left, Pending right, Literal pivot)
    {
        assumed.Add(literal);
        var result = Resolve(left, right, pivot);
        assumed.Remove(literal);
        return result;
    }

    /// <summary>A derived clause, or a resolution that waits: the left side holds the pivot.</summary>
    private sealed record Pending(Inference? Node, Literal Pivot = default, Pending? Left = null, Pending? Right = null);
}
