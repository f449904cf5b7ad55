using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Matching;

/// <summary>
/// Lays a circuit with holes over a circuit without. The holes are one player's variables. A signal that reads a hole is a pattern,
/// and one that reads none is a term. Where the player wants a pattern to equal a term, the two are walked down together, and each
/// hole gets the term that it comes to lie on.
/// </summary>
/// <remarks>
/// The two circuits are seldom built exactly alike, and a gate's operands may come in either order. So each pair gets a likeness
/// from 0 to 1, and the walk follows the likest operands.
/// </remarks>
internal sealed class Alignment(Aig aig, Func<Signal, bool> isPattern, Budget budget)
{
    /// <summary>A hole fits any term, so it says less than two equal terms do.</summary>
    private const double HoleLikeness = 0.6;

    /// <summary>What two gates of one kind have in common, whatever their operands are.</summary>
    private const double KindLikeness = 0.05;

    private readonly Dictionary<Pair, double> likenesses = [];

    /// <summary>The pairs with one best way down go first, since they tell the others which to choose.</summary>
    private readonly PriorityQueue<List<(Pair, Pair)>, (int Ways, double Unlikeness)> pending = new();

    /// <summary>The term on which each node of the patterns lies.</summary>
    public Dictionary<Signal, Signal> Terms { get; } = [];

    /// <summary>How often a node came to lie on a second term.</summary>
    public int Clashes { get; private set; }

    /// <summary>Aligns all that the goal wants equal.</summary>
    public void Align(Signal goal)
    {
        WantedEqual(goal).ForEach(Lay);
        while (pending.TryDequeue(out var ways, out _))
        {
            var (first, second) = ways.MaxBy(way => Agreement(way.Item1) + Agreement(way.Item2));
            Lay(first);
            Lay(second);
        }
    }

    /// <summary>The two sides of each comparison that the goal reaches through conjunctions and disjunctions alone.</summary>
    private List<Pair> WantedEqual(Signal goal)
    {
        var (pairs, seen, wanted) = (new List<Pair>(), new HashSet<Signal>(), new Stack<Signal>([goal]));
        while (wanted.TryPop(out var signal))
        {
            budget.Spend(4);
            if (!isPattern(signal) || aig.IsInput(signal) || !seen.Add(signal))
            {
                continue;
            }

            if (!aig.IsEquivalence(signal, out var a, out var b))
            {
                wanted.Push(aig.Left(signal) ^ signal.IsNegated);
                wanted.Push(aig.Right(signal) ^ signal.IsNegated);
            }
            else if (isPattern(a) != isPattern(b))
            {
                pairs.Add(isPattern(a) ? Pair.Of(a, b) : Pair.Of(b, a));
            }
        }

        return pairs;
    }

    private void Lay(Pair pair)
    {
        if (!isPattern(pair.Pattern) || Likeness(pair) == 0)
        {
            return;
        }

        if (!Terms.TryAdd(pair.Pattern, pair.Term))
        {
            Clashes += Terms[pair.Pattern] == pair.Term ? 0 : 1;
        }
        else if (aig.IsGate(pair.Pattern))
        {
            var best = WaysDown(pair).FindAll(way => Likeness(way) == Likeness(pair));
            pending.Enqueue(best, (best.Count, -Likeness(pair)));
        }
    }

    private int Agreement(Pair pair)
    {
        if (!Terms.TryGetValue(pair.Pattern, out var term))
        {
            return 0;
        }

        return term == pair.Term ? 1 : -1;
    }

    private double Likeness(Pair pair)
    {
        if (!isPattern(pair.Pattern))
        {
            return pair.Pattern == pair.Term ? 1 : 0;
        }

        if (aig.IsInput(pair.Pattern))
        {
            return HoleLikeness;
        }

        if (!likenesses.TryGetValue(pair, out var likeness))
        {
            DeepStack.Guard();
            budget.Spend(12);
            foreach (var way in WaysDown(pair))
            {
                likeness = Math.Max(likeness, Likeness(way));
            }

            likenesses[pair] = likeness;
        }

        return likeness;
    }

    private double Likeness((Pair First, Pair Second) way) =>
        KindLikeness + ((1 - KindLikeness) * (Likeness(way.First) + Likeness(way.Second)) / 2);

    /// <summary>The ways to pair the operands of two gates. There is none if the gates are of different kinds.</summary>
    private List<(Pair, Pair)> WaysDown(Pair pair)
    {
        var (pattern, term) = pair;
        if (aig.IsEquivalence(pattern, out var a, out var b) && aig.IsEquivalence(term, out var c, out var d))
        {
            return [Way(a, c, b, d), Way(a, ~c, b, ~d), Way(a, d, b, c), Way(a, ~d, b, ~c)];
        }

        if (!aig.IsGate(term) || term.IsNegated)
        {
            return [];
        }

        (a, b, c, d) = (aig.Left(pattern), aig.Right(pattern), aig.Left(term), aig.Right(term));
        return [Way(a, c, b, d), Way(a, d, b, c)];
    }

    private static (Pair, Pair) Way(Signal first, Signal firstTerm, Signal second, Signal secondTerm) =>
        (Pair.Of(first, firstTerm), Pair.Of(second, secondTerm));

    /// <summary>Any negation is on the term's side.</summary>
    private readonly record struct Pair(Signal Pattern, Signal Term)
    {
        public static Pair Of(Signal pattern, Signal term) => new(pattern.Regular, term ^ pattern.IsNegated);
    }
}
