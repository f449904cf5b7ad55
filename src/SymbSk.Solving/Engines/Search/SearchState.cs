using System.Diagnostics;

namespace SymbSk.Solving.Engines.Search;

/// <summary>
/// A clause that its owner must satisfy. The existential player owns the matrix and the learned clauses; the universal
/// player owns the negation's clauses and the learned cubes, negated. So one propagation and one analysis serve both.
/// </summary>
internal sealed class Constraint(Literal[] literals, int owner, int proofStep)
{
    public Literal[] Literals { get; } = literals;

    /// <summary>The parity of the owner's levels.</summary>
    public int Owner { get; } = owner;

    public int ProofStep { get; } = proofStep;

    public int Glue { get; init; }

    public long LastUsed { get; set; }

    public bool IsRemoved { get; set; }
}

/// <summary>
/// The trail and propagation. A constraint watches two of its owner's literals, or one with an opponent's literal that
/// is played before it. Watches move only to such a pair, so backtracking always restores one.
/// </summary>
internal sealed class SearchState
{
    private readonly List<Watch>[] watches;
    private readonly sbyte[] values;
    private readonly List<int> decisionStarts = [];
    private readonly bool reducesInPropagation;
    private readonly Budget budget;
    private int propagated;

    /// <param name="levels">The prefix level of each variable.</param>
    /// <param name="reducesInPropagation">
    /// Whether open literals of the opponent that are deeper than the last own one are ignored. That propagates more,
    /// and needs long-distance steps to learn from.
    /// </param>
    /// <param name="budget">Charged per constraint visited.</param>
    public SearchState(int[] levels, bool reducesInPropagation, Budget budget)
    {
        (Levels, this.reducesInPropagation, this.budget) = (levels, reducesInPropagation, budget);
        values = new sbyte[2 * levels.Length];
        watches = Array.ConvertAll(values, _ => new List<Watch>());
        (Depths, Reasons) = (new int[levels.Length], new Constraint?[levels.Length]);
    }

    public int[] Levels { get; }

    /// <summary>The number of decisions before each assigned variable, its own included.</summary>
    public int[] Depths { get; }

    public Constraint?[] Reasons { get; }

    public List<Literal> Trail { get; } = [];

    public int Depth => decisionStarts.Count;

    public int this[Literal literal] => values[literal.Code];

    public bool IsOwn(Literal literal, int owner) => (Levels[literal.Index] & 1) == owner;

    /// <summary>Whether an open literal of the opponent keeps the own one from being forced.</summary>
    public bool Holds(Literal opposing, Literal own) => !reducesInPropagation || Levels[opposing.Index] < Levels[own.Index];

    public void Decide(Literal literal)
    {
        decisionStarts.Add(Trail.Count);
        Assign(literal, null);
    }

    public void Assign(Literal literal, Constraint? reason)
    {
        Debug.Assert(this[literal] == 0, "A variable is assigned only once.");
        Debug.Assert(reason is null || IsOwn(literal, reason.Owner), "A constraint forces only its owner's literals.");
        (values[literal.Code], values[literal.Code ^ 1]) = (1, -1);
        (Depths[literal.Index], Reasons[literal.Index]) = (Depth, reason);
        Trail.Add(literal);
    }

    public void Backtrack(int depth, Action<Literal> release)
    {
        if (depth < Depth)
        {
            foreach (var literal in Trail.AsSpan()[decisionStarts[depth]..])
            {
                values[literal.Code] = values[literal.Code ^ 1] = 0;
                release(literal);
            }

            Trail.Truncate(propagated = decisionStarts[depth]);
            decisionStarts.Truncate(depth);
        }
    }

    /// <summary>Watches the first two literals.</summary>
    public void Attach(Constraint constraint)
    {
        watches[constraint.Literals[0].Code].Add(new Watch(constraint, constraint.Literals[1]));
        watches[constraint.Literals[1].Code].Add(new Watch(constraint, constraint.Literals[0]));
    }

    public void Sweep() => Array.ForEach(watches, list => list.RemoveAll(watch => watch.Constraint.IsRemoved));

    /// <summary>Returns a constraint that its owner can no longer satisfy, or null at the fixed point.</summary>
    public Constraint? Propagate()
    {
        Constraint? conflict = null;
        while (propagated < Trail.Count && conflict is null)
        {
            var falsified = ~Trail[propagated++];
            var list = watches[falsified.Code].AsSpan();
            var (kept, work) = (0, 2 + (list.Length / 4));
            foreach (var watch in list)
            {
                list[kept++] = watch;
                if (conflict is null && this[watch.Blocker] <= 0)
                {
                    work += 3 + (watch.Constraint.Literals.Length / 16);
                    kept -= Visit(ref list[kept - 1], falsified, ref conflict) ? 0 : 1;
                }
            }

            watches[falsified.Code].Truncate(kept);
            budget.Spend(work);
        }

        return conflict;
    }

    /// <summary>Returns whether the watch stays.</summary>
    private bool Visit(ref Watch watch, Literal falsified, ref Constraint? conflict)
    {
        var (literals, owner) = (watch.Constraint.Literals, watch.Constraint.Owner);
        Debug.Assert(literals[0] == falsified || literals[1] == falsified, "A constraint is watched by its first two literals.");
        var other = new Literal(literals[0].Code ^ literals[1].Code ^ falsified.Code);
        (literals[0], literals[1]) = (other, falsified);
        var (own, opposing) = (-1, -1);
        for (var at = 0; at < literals.Length; at++)
        {
            var literal = literals[at];
            if (this[literal] != 0)
            {
                if (this[literal] > 0)
                {
                    watch.Blocker = literal;
                    return true;
                }

                continue;
            }

            if (!IsOwn(literal, owner))
            {
                opposing = opposing < 0 || Levels[literal.Index] < Levels[literals[opposing].Index] ? at : opposing;
            }
            else if (own < 0)
            {
                own = at;
            }
            else
            {
                return Move(watch.Constraint, own, at);
            }

            if (own >= 0 && opposing >= 0 && Holds(literals[opposing], literals[own]))
            {
                return Move(watch.Constraint, Math.Min(own, opposing), Math.Max(own, opposing));
            }
        }

        if (own < 0)
        {
            conflict = watch.Constraint;
        }
        else
        {
            Assign(literals[own], watch.Constraint);
        }

        return true;
    }

    private bool Move(Constraint constraint, int first, int second)
    {
        var literals = constraint.Literals;
        if (first != 0)
        {
            var old = watches[literals[0].Code];
            var at = old.Count - 1;
            while (old[at].Constraint != constraint)
            {
                at--;
            }

            old[at] = old[^1];
            old.RemoveAt(old.Count - 1);
            (literals[0], literals[first]) = (literals[first], literals[0]);
            watches[literals[0].Code].Add(new Watch(constraint, literals[second]));
        }

        (literals[1], literals[second]) = (literals[second], literals[1]);
        watches[literals[1].Code].Add(new Watch(constraint, literals[0]));
        return false;
    }

    private record struct Watch(Constraint Constraint, Literal Blocker);
}
