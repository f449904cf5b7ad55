using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// What the matrix asks of one group: whatever the other universals do, the other existentials must have a reply within
/// their bounds. Each conjunct gets a reply of its own, which can only allow more, and is exact once the bounds are functions.
/// </summary>
internal sealed class Requirement
{
    private readonly PartDiagrams parts;
    private readonly List<Group> groups;
    private readonly Budget budget;
    private readonly List<Hazard> hazards = [];

    public Requirement(PartDiagrams parts, Group target, List<Group> groups, Budget budget)
    {
        (this.parts, Target, this.groups, this.budget) = (parts, target, groups, budget);
        var pending = new Stack<(Signal Body, Signal[] Context)>([(parts.Matrix, [])]);
        while (pending.TryPop(out var next))
        {
            foreach (var conjunct in parts.Aig.Conjuncts(next.Body))
            {
                // Known parts stand outside the quantifiers, so "a or (b and c)" gives the conjuncts "a or b" and "a or c".
                var byKnowledge = parts.Aig.Conjuncts(~conjunct).ToLookup(part => parts.Inputs(part).All(target.Known.Contains));
                budget.Spend(8 + next.Context.Length);
                if (byKnowledge[false].ToList() is [{ IsNegated: true } only] && parts.Aig.IsGate(only) && only != ~conjunct)
                {
                    pending.Push((~only, [.. next.Context, .. byKnowledge[true]]));
                }
                else
                {
                    Add([.. byKnowledge[false], .. byKnowledge[true], .. next.Context]);
                }
            }
        }
    }

    public Group Target { get; }

    /// <summary>Whether no conjunct was left out.</summary>
    public bool IsExact { get; private set; } = true;

    public bool Reads(Group group) => hazards.Exists(hazard => hazard.Repliers.Contains(group));

    public Edge Evaluate(DiagramStore store)
    {
        var allowed = Edge.True;
        foreach (var hazard in hazards)
        {
            allowed = store.And(allowed, ~Reach(hazard, store));
        }

        return allowed;
    }

    private bool IsReply(int variable) => !Target.Known.Contains(variable) && !parts.IsUniversal(variable);

    private void Add(List<Signal> failure)
    {
        // An equation comes as two implications, over the same inputs.
        Literal[] Key(Signal part) => [.. parts.Inputs(part).Order().Select(variable => new Variable(variable).Positive)];
        failure = [.. failure.GroupBy(Key, LiteralsComparer.Instance).Select(same => parts.Aig.All([.. same]))];
        var byReply = failure.ToLookup(part => parts.Inputs(part).Any(IsReply));

        // The parts that read replies must be conjoined first, and many of them make a whole transition relation.
        if (byReply[true].Count() > budget[Tunables.RepliedParts])
        {
            IsExact = false;
            return;
        }

        var replies = byReply[true].SelectMany(parts.Inputs).Where(IsReply).ToHashSet();
        failure.ForEach(parts.Request);
        hazards.Add(new Hazard([.. byReply[true]], [.. byReply[false]], groups.FindAll(group => replies.Overlaps(group.Members))));
    }

    /// <summary>Where the other universals can make all parts true. Each goes as soon as no part that is left reads it.</summary>
    private Edge Reach(Hazard hazard, DiagramStore store)
    {
        var allowed = hazard.Repliers.Aggregate(Edge.True, (edge, group) => store.And(edge, store.Hold(group.Bound)));
        var fails = hazard.Replied.Aggregate(Edge.True, (edge, part) => store.And(edge, store.Hold(parts[part])));
        var reached = ~store.AndExists(allowed, ~fails, hazard.Repliers.SelectMany(group => group.Known).Where(IsReply).Distinct());
        var equations = hazard.Equations ??= TakeEquations(hazard.Others, store);
        reached = store.Compose(reached, equations);
        var readers = hazard.Others.SelectMany(parts.Inputs).CountBy(variable => variable).ToDictionary();
        bool IsDue(int variable) => !Target.Known.Contains(variable) && readers.GetValueOrDefault(variable) == 0;
        reached = store.Exists(reached, store.Support(reached, out _).Where(IsDue));
        foreach (var part in hazard.Others)
        {
            Array.ForEach(parts.Inputs(part), variable => readers[variable]--);
            reached = store.AndExists(reached, store.Hold(parts[part]), parts.Inputs(part).Where(IsDue));
        }

        return reached;
    }

    /// <summary>Takes out the parts that say "u equals this function" of a universal that no other part reads.</summary>
    private Dictionary<int, Edge> TakeEquations(List<Signal> others, DiagramStore store)
    {
        var readers = others.SelectMany(parts.Inputs).CountBy(variable => variable).ToDictionary();
        var equations = new Dictionary<int, Edge>();
        bool Defines(Signal part, int variable)
        {
            var high = store.Cofactor(store.Hold(parts[part]), variable, true);
            var low = store.Cofactor(store.Hold(parts[part]), variable, false);
            store.Release(low);
            if (high != ~low)
            {
                store.Release(high);
            }

            return high == ~low && equations.TryAdd(variable, high);
        }

        others.RemoveAll(part =>
            parts.Inputs(part).Any(variable => readers[variable] == 1 && !Target.Known.Contains(variable) && Defines(part, variable)));
        return equations;
    }

    /// <summary>A conjunct of the matrix fails where all these parts are true.</summary>
    private sealed record Hazard(List<Signal> Replied, List<Signal> Others, List<Group> Repliers)
    {
        public Dictionary<int, Edge>? Equations { get; set; }
    }
}
