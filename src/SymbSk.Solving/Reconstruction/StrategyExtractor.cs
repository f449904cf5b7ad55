namespace SymbSk.Solving.Reconstruction;

/// <summary>The optimisations of section 4.3 of Balabanov's thesis.</summary>
[Flags]
internal enum Optimizations
{
    None = 0,
    PureLiterals = 1,
    Alternations = 2,
    Postponing = 4,
    DontCares = 8,
    Sorting = 16,
    All = 31,
}

/// <summary>
/// ResQu, the thesis's Figures 4.1, 4.5 and 4.12: each reduction of a literal is an entry in its variable's list, "if the
/// reduced clause is false, falsify the literal", and the first entry that applies decides. The sign of a merged
/// literal is a phase function of the pivots that merged it. Time and size are linear in the proof.
/// </summary>
internal sealed class StrategyExtractor(Derivation derivation, Optimizations optimizations, Budget budget)
{
    private readonly Strategy strategy = new(Answers.Of(derivation.IsOnCubes));
    private readonly List<Inference> nodes = derivation.Nodes;

    /// <summary>For each node with merged literals, where each of them is positive.</summary>
    private readonly Dictionary<int, Signal>?[] phases = new Dictionary<int, Signal>?[derivation.Nodes.Count];
    private readonly List<(int Variable, Signal Value)>?[] reductions = new List<(int, Signal)>?[derivation.Nodes.Count];
    private readonly Signal?[] conditions = new Signal?[derivation.Nodes.Count];

    private Aig Aig => strategy.Aig;

    public Strategy Extract()
    {
        var uses = derivation.CountUses();
        foreach (var node in nodes)
        {
            budget.Spend(4 + node.Full.Length);
            TrackPhases(node);
            foreach (var literal in node.Reduced)
            {
                if (!IsRepeat(node, literal))
                {
                    (reductions[node.Index] ??= []).Add((literal.Index, ~Phase(node, literal)));
                }
            }

            if (node.Left is not null && Has(Optimizations.Postponing))
            {
                TakeOver(node, node.Left, node.Right!, uses);
                TakeOver(node, node.Right!, node.Left, uses);
            }
        }

        var order = Has(Optimizations.Alternations) ? FewestAlternations() : nodes.FindAll(node => reductions[node.Index] is not null);
        var lists = Lists(order);
        Build(order, lists);
        Explain(order, uses);
        var own = derivation.Prefix.Owned(strategy.Answer).ToList();
        return Has(Optimizations.DontCares)
            ? CareMinimizer.Close(strategy, own, CareSets(order, lists), budget)
            : strategy.Closed(own);
    }

    private bool Has(Optimizations optimization) => (optimizations & optimization) != 0;

    /// <summary>Whether this is the second half of a merged literal.</summary>
    private bool IsRepeat(Inference node, Literal literal) => literal.IsNegative && phases[node.Index]?.ContainsKey(literal.Index) == true;

    private Signal Input(Literal literal) => Aig.Input(derivation.Unranked(literal));

    private Signal Phase(Inference node, Literal literal) =>
        phases[node.Index]?.TryGetValue(literal.Index, out var phase) == true ? phase : Signal.Of(!literal.IsNegative);

    private void TrackPhases(Inference node)
    {
        for (var at = 1; at < node.Full.Length; at++)
        {
            if (node.Full[at] == ~node.Full[at - 1])
            {
                var positive = node.Full[at - 1];
                Signal? In(Inference parent) =>
                    parent.Has(positive) ? Phase(parent, positive) : parent.Has(~positive) ? Signal.False : null;
                var (left, right) = (In(node.Left!), In(node.Right!));
                (phases[node.Index] ??= [])[positive.Index] = Aig.Ite(Input(node.Pivot), (right ?? left)!.Value, (left ?? right)!.Value);
            }
        }
    }

    /// <summary>
    /// Moves a parent's reductions to its only child if they are all still possible there, so that equal ones fall together.
    /// Moving all or none keeps inner literals from outliving outer ones.
    /// </summary>
    private void TakeOver(Inference child, Inference parent, Inference sibling, int[] uses)
    {
        if (uses[parent.Index] > 1 || reductions[parent.Index] is not { } moved)
        {
            return;
        }

        var (outermost, own) = (moved.Min(entry => entry.Variable), reductions[child.Index] ?? []);
        budget.Spend(moved.Count + own.Count);
        var known = own.ToDictionary();
        var fits = (child.Clause.IsEmpty || child.Clause[^1].Index < outermost)
            && (sibling.Clause.IsEmpty || sibling.Clause[^1].Index < outermost || child.Pivot.Index > outermost);
        if (fits && moved.All(entry => known.GetValueOrDefault(entry.Variable, entry.Value) == entry.Value))
        {
            own.AddRange(moved.Where(entry => !known.ContainsKey(entry.Variable)));
            (reductions[child.Index], reductions[parent.Index]) = (own, null);
        }
    }

    /// <summary>A topological order of the reductions that greedily keeps each variable's value as it last was.</summary>
    private List<Inference> FewestAlternations()
    {
        var (children, waiting) = (new List<Inference>?[nodes.Count], new int[nodes.Count]);
        foreach (var node in nodes.Where(node => node.Left is not null))
        {
            waiting[node.Index] = 2;
            (children[node.Left!.Index] ??= []).Add(node);
            (children[node.Right!.Index] ??= []).Add(node);
        }

        var (order, ready, last) = (new List<Inference>(), new List<Inference>(), new Signal?[derivation.Prefix.VariableCount]);
        var (free, queued) = (new Stack<Inference>(nodes.Where(node => node.Left is null).Reverse()), new Queue<Inference>());
        void Pass(Inference node) => children[node.Index]?.FindAll(child => --waiting[child.Index] == 0).ForEach(free.Push);
        int Flips(Inference node) => reductions[node.Index]!.Count(entry => last[entry.Variable] is { } value && value != entry.Value);
        while (true)
        {
            while (free.TryPop(out var node))
            {
                (reductions[node.Index] is null ? Pass : (Action<Inference>)queued.Enqueue)(node);
            }

            while (ready.Count < budget[Tunables.ReductionLookahead] && queued.TryDequeue(out var node))
            {
                ready.Add(node);
            }

            if (ready.MinBy(Flips) is not { } best)
            {
                return order;
            }

            budget.Spend(ready.Count * reductions[best.Index]!.Count);
            ready.Remove(best);
            order.Add(best);
            reductions[best.Index]!.ForEach(entry => last[entry.Variable] = entry.Value);
            Pass(best);
        }
    }

    /// <summary>For each variable its entries, whose keys are places in the order.</summary>
    private Dictionary<Variable, List<(int Key, Signal Value)>> Lists(List<Inference> order)
    {
        var lists = new Dictionary<Variable, List<(int Key, Signal Value)>>();
        foreach (var (key, node) in order.Index())
        {
            foreach (var (rank, value) in reductions[node.Index]!)
            {
                lists.GetOrAdd(derivation.Unranked(new Variable(rank).Positive).Variable, () => []).Add((key, value));
            }
        }

        return lists;
    }

    private void Build(List<Inference> order, Dictionary<Variable, List<(int Key, Signal Value)>> lists)
    {
        foreach (var (variable, list) in lists)
        {
            // Where no entry applies any value will do, and the last entry's makes the whole last run needless.
            var isPure = list.TrueForAll(entry => entry.Value == list[0].Value);
            var otherwise = Has(Optimizations.DontCares) || (isPure && Has(Optimizations.PureLiterals)) ? list[^1].Value : Signal.False;
            var entries = list[..(list.FindLastIndex(entry => entry.Value != otherwise) + 1)].ConvertAll(entry =>
            {
                var applies = Applies(order[entry.Key]);
                return (entry.Key, (Sets: Aig.And(applies, entry.Value), Passes: entry.Value == Signal.True ? Signal.True : ~applies));
            });
            budget.Spend(8 * entries.Count);
            var (sets, passes) = Fold(entries.AsSpan(), (Sets: Signal.False, Passes: Signal.True), (first, second) =>
                (Aig.Or(first.Sets, Aig.And(first.Passes, second.Sets)), Aig.And(first.Passes, second.Passes)));
            strategy[variable] = Aig.Or(sets, Aig.And(passes, otherwise));
        }
    }

    /// <summary>
    /// A play is won if a leaf that needs no reduction is false, or else if the first reduction of all that applies is obeyed.
    /// So a variable matters only where an entry of its own applies (Proposition 4.12), and, as far as it can see, neither
    /// such a leaf (Proposition 4.11) nor an earlier reduction has decided the play already.
    /// </summary>
    private Func<Variable, Signal> CareSets(List<Inference> order, Dictionary<Variable, List<(int Key, Signal Value)>> lists)
    {
        var (prefix, firstByLevel) = (derivation.Prefix, new Dictionary<int, Signal[]>());
        Signal[] First(int level)
        {
            bool IsSeen(Inference node) => node.Clause.IsEmpty || prefix.Level(derivation.Unranked(node.Clause[^1])) < level;
            budget.Spend(nodes.Count);
            var decided = Aig.Any([.. nodes.Where(node => node.Left is null && node.Reduced.IsEmpty && IsSeen(node)).Select(Applies)]);
            return [.. order.Select(node =>
            {
                var applies = IsSeen(node) ? Applies(node) : Signal.False;
                (var first, decided) = (Aig.And(applies, ~decided), Aig.Or(decided, applies));
                return first;
            })];
        }

        return variable =>
        {
            var first = firstByLevel.GetOrAdd(prefix.Level(variable), () => First(prefix.Level(variable)));
            return Fold<Signal>([.. lists[variable].Select(entry => (entry.Key, first[entry.Key]))], Signal.False, Aig.Or);
        };
    }

    /// <summary>
    /// Unless the play is won, each clause of the proof holds: a resolvent by its parents, and a reduced clause because the functions
    /// would else have falsified the rest. So the lemmas follow the reductions' order. Propagation goes through a linear chain by itself.
    /// </summary>
    private void Explain(List<Inference> order, int[] uses)
    {
        var isMet = new bool[nodes.Count];
        var pending = new Stack<(Inference Node, bool IsReady)>();
        foreach (var root in order.Append(nodes[^1]))
        {
            pending.Push((root, false));
            while (pending.TryPop(out var next) && strategy.Lemmas.Clauses.Signals.Count < budget[Tunables.LemmaSignals])
            {
                var node = next.Node;
                if (next.IsReady && (reductions[node.Index] is not null || (uses[node.Index] > 1 && node.Left is not null)))
                {
                    budget.Spend(4 + node.Clause.Length);
                    strategy.AddLemma([.. FalseLiterals(node).Select(entry => ~entry.IsFalse)]);
                }
                else if (!isMet[node.Index])
                {
                    isMet[node.Index] = true;
                    pending.Push((node, true));
                    if (node.Left is not null)
                    {
                        pending.Push((node.Left, false));
                        pending.Push((node.Right!, false));
                    }
                }
            }
        }
    }

    private Signal Applies(Inference node) => conditions[node.Index] ??= Fold(FalseLiterals(node).AsSpan(), Signal.True, Aig.And);

    /// <summary>For each variable of the clause its rank, and where its literal is false.</summary>
    private List<(int Rank, Signal IsFalse)> FalseLiterals(Inference node)
    {
        var literals = new List<(int, Signal)>();
        foreach (var literal in node.Clause)
        {
            if (!IsRepeat(node, literal))
            {
                literals.Add((literal.Index, Aig.Xor(Input(literal.Variable.Positive), Phase(node, literal))));
            }
        }

        return literals;
    }

    /// <summary>
    /// Combines items in order. With sorting, a range is cut where the highest bit of its ascending keys changes. The
    /// tree is then shallow, and two sequences that agree on a range of keys get the same gates for it.
    /// </summary>
    private T Fold<T>(ReadOnlySpan<(int Key, T Item)> items, T empty, Func<T, T, T> combine)
    {
        if (items.Length < 2 || !Has(Optimizations.Sorting))
        {
            for (var at = items.Length - 1; at >= 0; at--)
            {
                empty = combine(items[at].Item, empty);
            }

            return empty;
        }

        var (bit, cut) = (int.Log2(items[0].Key ^ items[^1].Key), 1);
        while ((items[cut].Key >> bit & 1) == 0)
        {
            cut++;
        }

        return combine(Fold(items[..cut], empty, combine), Fold(items[cut..], empty, combine));
    }
}
