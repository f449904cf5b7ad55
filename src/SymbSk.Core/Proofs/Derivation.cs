namespace SymbSk;

/// <summary>
/// A leaf or one resolution, with the reduction that follows it. Literals are numbered by their place in the prefix and
/// sorted, so reducing a clause is cutting off its end. The left parent holds the pivot, the right one its complement.
/// </summary>
internal sealed class Inference(Literal[] full, int kept, Inference? left, Inference? right, Literal pivot)
{
    public Literal[] Full => full;

    public ReadOnlySpan<Literal> Clause => full.AsSpan(0, kept);

    public ReadOnlySpan<Literal> Reduced => full.AsSpan(kept);

    public Inference? Left => left;

    public Inference? Right => right;

    public Literal Pivot => pivot;

    /// <summary>The place in the last derivation that took this node in.</summary>
    public int Index { get; set; } = -1;

    public bool Has(Literal literal) => System.Runtime.InteropServices.MemoryMarshal.Cast<Literal, int>(Clause).Contains(literal.Code);
}

/// <summary>
/// A valid proof as single resolutions, each reduced at once and in full. That is the form that strategy extraction
/// needs: a proof that reduces an outer literal before an inner one (the thesis's Example 4.9) gives cyclic functions.
/// </summary>
internal sealed class Derivation
{
    private readonly Variable[] order;
    private readonly int[] ranks;

    private Derivation(Prefix prefix, bool isOnCubes)
    {
        (Prefix, IsOnCubes, order, ranks) = (prefix, isOnCubes, [.. prefix.Variables], new int[prefix.VariableCount]);
        foreach (var (rank, variable) in order.Index())
        {
            ranks[variable.Index] = rank;
        }
    }

    public Prefix Prefix { get; }

    public bool IsOnCubes { get; }

    /// <summary>Parents first; the last one's clause is empty.</summary>
    public List<Inference> Nodes { get; private set; } = [];

    /// <param name="prefix">Of the formula.</param>
    /// <param name="steps">Trimmed to their core.</param>
    /// <param name="isOnCubes">Whether the pivots are universal and the reduced literals existential.</param>
    /// <param name="complete">Gives back the literals that were reduced from a leaf before it was written.</param>
    /// <param name="budget">Charged per literal.</param>
    public static Derivation Of(Prefix prefix, ProofSteps steps, bool isOnCubes, Func<Literal[], Literal[]> complete, Budget budget)
    {
        var (derivation, made) = (new Derivation(prefix, isOnCubes), new Inference[steps.Count]);
        for (var step = 0; step < steps.Count; step++)
        {
            var from = steps.Antecedents(step);
            var node = from.IsEmpty ? derivation.Leaf(derivation.Ranked(complete(steps.Clauses[step].ToArray()))) : made[from[0]];
            foreach (var next in from[Math.Min(1, from.Length)..])
            {
                // The stated clauses may be weaker than the derived ones, and only they are sure to show the pivot.
                var pivot = from.Length == 2
                    ? FindPivot(derivation.Ranked(steps.Clauses[from[0]]), derivation.Ranked(steps.Clauses[next]))
                    : FindPivot(node.Clause, made[next].Clause);
                node = derivation.Resolve(
                    node,
                    made[next],
                    pivot.IsNone ? throw new UsageException($"step {steps.Ids[step]} of the proof has no pivot") : pivot)!;
                budget.Spend(8 + (node.Full.Length / 2));
            }

            made[step] = node;
        }

        return derivation.WithRoot(made.FirstOrDefault(node => node.Clause.IsEmpty)
            ?? throw new UsageException("the proof does not derive the empty clause"));
    }

    /// <summary>The formula's literal for one of the derivation's.</summary>
    public Literal Unranked(Literal literal) => order[literal.Index].Is(!literal.IsNegative);

    /// <summary>Whether the literal belongs to the player whose literals are resolved on, and who loses.</summary>
    public bool IsLosers(Literal literal) => Prefix.IsUniversal(order[literal.Index]) == IsOnCubes;

    /// <summary>Table 1 of Goultiaeva, Van Gelder and Bacchus: resolution where a parent may be true (null) or lack the pivot.</summary>
    public Inference? Resolve(Inference? left, Inference? right, Literal pivot)
    {
        var (leftLacks, rightLacks) = (left?.Has(pivot) == false, right?.Has(~pivot) == false);
        if (leftLacks || rightLacks)
        {
            return leftLacks && !(rightLacks && right!.Clause.Length < left!.Clause.Length) ? left : right;
        }

        if (left is null || right is null)
        {
            return null;
        }

        ReadOnlySpan<Literal> a = left.Clause, b = right.Clause;
        var merged = a.Length + b.Length < 512 ? stackalloc Literal[a.Length + b.Length] : new Literal[a.Length + b.Length];
        var (i, j, length) = (0, 0, 0);
        while (i < a.Length || j < b.Length)
        {
            var next = j == b.Length || (i < a.Length && a[i].Code <= b[j].Code) ? a[i++] : b[j];
            j += j < b.Length && b[j] == next ? 1 : 0;
            merged[length] = next;
            length += next.Index == pivot.Index ? 0 : 1;
        }

        return Make(merged[..length].ToArray(), left, right, pivot);
    }

    /// <summary>The proof after some variables got values, up to its first node without a literal of the loser.</summary>
    public Derivation Restrict(Func<Variable, bool?> value)
    {
        var made = new Inference?[Nodes.Count];
        Renumber();
        foreach (var node in Nodes)
        {
            made[node.Index] = node.Left is not null ? Resolve(made[node.Left.Index], made[node.Right!.Index], node.Pivot)
                : node.Full.Any(literal => value(order[literal.Index]) == !literal.IsNegative) ? null
                : Leaf(Array.FindAll(node.Full, literal => value(order[literal.Index]) is null));
            if (made[node.Index] is { Clause.IsEmpty: true } root)
            {
                return WithRoot(root);
            }
        }

        throw new UsageException("the proof does not survive this play; is it valid?");
    }

    /// <summary>The derivation, over the same prefix, of one node.</summary>
    public Derivation WithRoot(Inference root)
    {
        var (nodes, seen, pending) =
            (new List<Inference>(), new HashSet<Inference>(), new Stack<(Inference Node, bool IsDone)>([(root, false)]));
        while (pending.TryPop(out var next))
        {
            if (next.IsDone)
            {
                nodes.Add(next.Node);
            }
            else if (seen.Add(next.Node))
            {
                pending.Push((next.Node, true));
                if (next.Node.Left is { } left)
                {
                    pending.Push((next.Node.Right!, false));
                    pending.Push((left, false));
                }
            }
        }

        var derivation = (Derivation)MemberwiseClone();
        derivation.Nodes = nodes;
        derivation.Renumber();
        return derivation;
    }

    /// <summary>How many resolutions read each node.</summary>
    public int[] CountUses()
    {
        var uses = new int[Nodes.Count];
        Renumber();
        foreach (var node in Nodes.Where(node => node.Left is not null))
        {
            uses[node.Left!.Index]++;
            uses[node.Right!.Index]++;
        }

        return uses;
    }

    /// <summary>The steps to store. Condensed, a resolvent that only starts the next resolution is left out.</summary>
    public ProofSteps ToSteps(bool condensed)
    {
        var (steps, uses, ids, isInner) = (new ProofSteps(), CountUses(), new int[Nodes.Count], new bool[Nodes.Count]);
        Literal[] Stored(ReadOnlySpan<Literal> literals) => Array.ConvertAll(literals.ToArray(), Unranked);
        foreach (var node in Nodes)
        {
            if (node.Left is { } left)
            {
                isInner[left.Index] = condensed && uses[left.Index] == 1 && left.Left is not null;
            }
            else
            {
                ids[node.Index] = steps.Add(Stored(node.Full), []);
            }
        }

        foreach (var node in Nodes.Where(node => !isInner[node.Index] && (node.Left is not null || !node.Reduced.IsEmpty)))
        {
            var (chain, link) = (new List<int>(), node);
            for (; link.Left is not null && (link == node || isInner[link.Index]); link = link.Left)
            {
                chain.Add(ids[link.Right!.Index]);
            }

            chain.Add(ids[link.Index]);
            chain.Reverse();
            ids[node.Index] = steps.Add(Stored(node.Clause), chain.AsSpan());
        }

        return steps;
    }

    private void Renumber()
    {
        for (var index = 0; index < Nodes.Count; index++)
        {
            Nodes[index].Index = index;
        }
    }

    private Inference Leaf(Literal[] literals) => Make(literals, null, null, Literal.None);

    private Inference Make(Literal[] full, Inference? left, Inference? right, Literal pivot)
    {
        var kept = full.Length;
        while (kept > 0 && !IsLosers(full[kept - 1]))
        {
            kept--;
        }

        return new Inference(full, kept, left, right, pivot);
    }

    private Literal[] Ranked(ReadOnlySpan<Literal> literals)
    {
        var ranked = Array.ConvertAll(literals.ToArray(), literal => new Variable(ranks[literal.Index]).Is(!literal.IsNegative));
        System.Runtime.InteropServices.MemoryMarshal.Cast<Literal, int>(ranked.AsSpan()).Sort();
        return ranked.Where((literal, at) => at == 0 || ranked[at - 1] != literal).ToArray();
    }

    /// <summary>Literals may only merge behind the pivot, so the pivot is the outermost clash.</summary>
    private static Literal FindPivot(ReadOnlySpan<Literal> left, ReadOnlySpan<Literal> right)
    {
        var at = 0;
        foreach (var literal in left)
        {
            while (at < right.Length && right[at].Index < literal.Index)
            {
                at++;
            }

            if (at < right.Length && right[at] == ~literal)
            {
                return literal;
            }
        }

        return Literal.None;
    }
}
