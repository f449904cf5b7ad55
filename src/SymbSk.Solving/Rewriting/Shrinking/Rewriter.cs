namespace SymbSk.Solving.Rewriting.Shrinking;

/// <summary>
/// Copies a circuit gate by gate, and builds each anew where that saves gates, by rewriting and
/// resubstitution. A window grows below the gate, to six leaves. The gate's function over these is looked
/// for in <see cref="SmallCircuits"/>, and among the gates nearby. Gates that stay in use anyway cost nothing.
/// </summary>
internal sealed class Rewriter(SmallCircuits circuits, Budget budget)
{
    private const int MostSteps = 16;
    private const int MostDivisors = 40;

    private readonly CountedAig counted = new();
    private readonly List<Signal> leaves = [];
    private readonly List<Signal> inner = [];
    private readonly List<Signal> divisors = [];
    private (int Stamp, TruthTable Table)[] tables = [];
    private int stamp;

    public Aig Aig => counted.Aig;

    /// <summary>The roots' images in <see cref="Aig"/>. Once <paramref name="goesOn"/> fails, gates are just copied.</summary>
    public Signal[] Run(Aig source, Signal[] roots, Func<bool> goesOn)
    {
        var (cone, readers, images) = (source.Cone(roots), new int[source.Count], new Signal[source.Count]);
        Signal Image(Signal signal) => images[signal.Node] ^ signal.IsNegated;
        foreach (var read in cone.Where(source.IsGate).SelectMany(gate => (Signal[])[source.Left(gate), source.Right(gate)]).Concat(roots))
        {
            readers[read.Node]++;
        }

        foreach (var node in cone)
        {
            if (source.IsInput(node))
            {
                images[node.Node] = Aig.Input(source.VariableOf(node));
                continue;
            }

            // The readers that are still to come count as users already.
            var (left, right) = (Image(source.Left(node)), Image(source.Right(node)));
            var gate = Aig.And(left, right);
            var isNew = !counted.IsUsed(gate);
            counted.Use(gate, 1);
            counted.Use(left, Aig.IsGate(left) ? -1 : 0);
            counted.Use(right, Aig.IsGate(right) ? -1 : 0);
            var price = counted.Use(gate, -1);
            images[node.Node] = isNew && goesOn() ? Improve(gate.Regular, price) ^ gate.IsNegated : gate;
            counted.Use(images[node.Node], readers[node.Node]);
            budget.Spend(8 + (2 * price));
        }

        return Array.ConvertAll(roots, Image);
    }

    /// <summary>The gate is out of use here, and its price is the number of gates that using it would bring in.</summary>
    private Signal Improve(Signal gate, int price)
    {
        leaves.Clear();
        inner.Clear();
        leaves.Add(gate);
        var (best, tabled) = (gate, false);
        void Offer(Signal other)
        {
            var cost = counted.Use(other, 1);
            counted.Use(other, -1);
            budget.Spend(2 * cost);
            (best, price) = cost < price ? (other, cost) : (best, price);
        }

        for (var step = 0; step < MostSteps && Grow(); step++)
        {
            var freed = inner.Count(node => !counted.IsUsed(node));
            tabled = step > 0 && leaves.Count <= budget[Tunables.RewrittenLeaves] && freed > Math.Max(1, leaves.Count - 2);
            if (tabled && circuits.RecipeOf(Tabulate(gate)) is var recipe && Follow(recipe, builds: false).Added < freed)
            {
                Offer(Follow(recipe, builds: true).Output);
            }
        }

        if (Resubstitute(tabled ? TableOf(gate) : Tabulate(gate), mayAddGate: price > 1) is { } found)
        {
            Offer(found);
        }

        return best;
    }

    /// <summary>Replaces the leaf that adds the fewest new ones by its operands.</summary>
    private bool Grow()
    {
        var (chosen, least) = (-1, int.MaxValue);
        bool IsNew(Signal operand) => !leaves.Contains(operand.Regular) && !inner.Contains(operand.Regular);
        for (var at = 0; at < leaves.Count; at++)
        {
            var leaf = leaves[at];
            var added = Aig.IsGate(leaf) ? (IsNew(Aig.Left(leaf)) ? 1 : 0) + (IsNew(Aig.Right(leaf)) ? 1 : 0) : int.MaxValue / 2;
            var rank = (2 * added) + (counted.IsUsed(leaf) ? 1 : 0);
            var fits = leaves.Count - 1 + added <= TruthTable.MostOperands;
            (chosen, least) = fits && (rank < least || (rank == least && leaf.Code > leaves[chosen].Code)) ? (at, rank) : (chosen, least);
        }

        budget.Spend(2 * leaves.Count);
        if (chosen < 0)
        {
            return false;
        }

        var gate = leaves[chosen];
        leaves.RemoveAt(chosen);
        inner.Add(gate);
        foreach (var operand in (ReadOnlySpan<Signal>)[Aig.Left(gate), Aig.Right(gate)])
        {
            if (IsNew(operand))
            {
                leaves.Add(operand.Regular);
            }
        }

        return true;
    }

    private TruthTable Tabulate(Signal gate)
    {
        stamp++;
        Spans.Reach(ref tables, Aig.Count);
        for (var at = 0; at < leaves.Count; at++)
        {
            tables[leaves[at].Node] = (stamp, TruthTable.Operand(at));
        }

        budget.Spend(4 + inner.Count);
        return TableOf(gate);
    }

    private TruthTable TableOf(Signal signal)
    {
        if (tables[signal.Node].Stamp != stamp)
        {
            tables[signal.Node] = (stamp, TableOf(Aig.Left(signal)) & TableOf(Aig.Right(signal)));
        }

        return tables[signal.Node].Table ^ signal.IsNegated;
    }

    /// <summary>The gates of the recipe that are not in use yet. Its output is meaningful only if it is built.</summary>
    private (int Added, Signal Output) Follow(Recipe recipe, bool builds)
    {
        Span<Signal?> nodes = stackalloc Signal?[Recipe.FirstGate + recipe.Gates.Length];
        for (var at = 0; at < Recipe.FirstGate; at++)
        {
            nodes[at] = at > 0 && at <= leaves.Count ? leaves[at - 1] : Signal.False;
        }

        var added = 0;
        for (var at = 0; at < recipe.Gates.Length; at++)
        {
            var (left, right) = recipe.Gates[at];
            var gate = (nodes[left.Node] ^ left.IsNegated, nodes[right.Node] ^ right.IsNegated) is ({ } a, { } b)
                ? (builds ? Aig.And(a, b) : Aig.FindAnd(a, b))
                : null;
            added += gate is { } known && counted.IsUsed(known) ? 0 : 1;
            nodes[Recipe.FirstGate + at] = gate;
        }

        budget.Spend(8 + (2 * recipe.Gates.Length));
        return (added, (nodes[recipe.Output.Node] ^ recipe.Output.IsNegated) ?? Signal.False);
    }

    /// <summary>A signal in use that has this table over the leaves, or else one gate over two such signals.</summary>
    private Signal? Resubstitute(TruthTable wanted, bool mayAddGate)
    {
        if (wanted.IsConstant)
        {
            return Signal.Of(wanted == TruthTable.True);
        }

        GatherDivisors();
        Span<Signal> covering = stackalloc Signal[2 * divisors.Count];
        foreach (var negate in (ReadOnlySpan<bool>)[false, true])
        {
            var count = 0;
            for (var at = 0; at < 2 * divisors.Count; at++)
            {
                var divisor = divisors[at / 2] ^ (at % 2 == 1);
                if (TableOf(divisor) == wanted)
                {
                    return divisor;
                }

                covering[count] = divisor;
                count += mayAddGate && (wanted ^ negate).Implies(TableOf(divisor)) ? 1 : 0;
            }

            for (var second = 1; second < count; second++)
            {
                foreach (var first in covering[..second])
                {
                    if ((TableOf(first) & TableOf(covering[second])) == (wanted ^ negate))
                    {
                        return Aig.And(first, covering[second]) ^ negate;
                    }
                }
            }

            budget.Spend(divisors.Count + (count * count / 8));
        }

        return null;
    }

    /// <summary>The leaves, and the gates in use that read nothing else, inside the window or beside it.</summary>
    private void GatherDivisors()
    {
        Spans.Reach(ref tables, Aig.Count);
        divisors.Clear();
        divisors.AddRange(leaves);
        divisors.AddRange(inner.Where(counted.IsUsed));
        Span<Signal> readers = stackalloc Signal[MostSteps];
        bool IsTabled(Signal signal) => tables[signal.Node].Stamp == stamp;
        for (var at = 0; at < divisors.Count && divisors.Count < MostDivisors; at++)
        {
            foreach (var reader in readers[..counted.Readers(divisors[at], readers)])
            {
                budget.Spend(1);
                if (!IsTabled(reader) && IsTabled(Aig.Left(reader)) && IsTabled(Aig.Right(reader)) && counted.IsUsed(reader))
                {
                    TableOf(reader);
                    divisors.Add(reader);
                }
            }
        }
    }
}
