namespace SymbSk.Solving.Rewriting.Shrinking;

/// <summary>
/// Uses that functions matter only where a condition holds. There each conjunct of the condition is true, and the two
/// sides of one that is an equivalence are the same. So such nodes are replaced, and for each of them the new condition
/// says that the replacement is right. By induction from the inputs upwards, it holds just where the old one does.
/// </summary>
/// <remarks>Under "r and a = b", the function "r ? (a xor b) : c" becomes "a xor a", which is false.</remarks>
internal static class DontCares
{
    public static Conditional Use(Conditional circuit, Budget budget)
    {
        var (source, target, conjuncts) = (circuit.Aig, new Aig(), circuit.Aig.Conjuncts(circuit.Condition));
        var (known, images, facts) = (Known(source, conjuncts), new Signal[source.Count], new List<Signal>());
        Signal Image(Signal signal) => images[signal.Node] ^ signal.IsNegated;
        foreach (var node in source.Cone([.. circuit.Functions, .. conjuncts]))
        {
            budget.Spend(8);
            images[node.Node] = source.IsInput(node)
                ? target.Input(source.VariableOf(node))
                : target.And(Image(source.Left(node)), Image(source.Right(node)));
            if (known[node.Node] is { } other)
            {
                facts.Add(~target.Xor(images[node.Node], Image(other)));
                images[node.Node] = Image(other);
            }
        }

        var condition = target.All([.. facts.Concat(conjuncts.Select(Image)).Distinct()]);
        return new Conditional(target, Array.ConvertAll(circuit.Functions, Image), condition);
    }

    /// <summary>By node, the constant or the earlier signal that it equals where the conjuncts hold.</summary>
    private static Signal?[] Known(Aig aig, List<Signal> conjuncts)
    {
        var known = new Signal?[aig.Count];
        foreach (var conjunct in conjuncts.Where(conjunct => !conjunct.IsConstant))
        {
            known[conjunct.Node] = Signal.True ^ conjunct.IsNegated;
            if (aig.IsEquivalence(conjunct, out var a, out var b))
            {
                var (late, early) = a.Node > b.Node ? (a, b) : (b, a);
                known[late.Node] ??= early ^ late.IsNegated;
            }
        }

        return known;
    }
}
