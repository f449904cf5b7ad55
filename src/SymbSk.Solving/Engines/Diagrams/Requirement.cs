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

        // A conjunct that reads nothing of the group's only matters for being exact.
        Hazards.RemoveAll(hazard => !IsExact && !hazard.ReadsTarget);
    }

    public Group Target { get; }

    /// <summary>One for each conjunct that is not left out.</summary>
    public List<Hazard> Hazards { get; } = [];

    /// <summary>Whether no conjunct was left out.</summary>
    public bool IsExact { get; private set; } = true;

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
        var repliers = groups.FindAll(group => replies.Overlaps(group.Members));
        Hazards.Add(new Hazard(parts, Target, [.. byReply[true]], [.. byReply[false]], repliers));
    }
}
