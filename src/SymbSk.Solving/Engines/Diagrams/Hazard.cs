namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>Where a hazard can be made to fail, and the results of the trace with which working that out began.</summary>
/// <param name="Diagram">It is held.</param>
/// <param name="Fails">Where the parts that read replies are all true.</param>
/// <param name="FailsAnyway">Where they are with every reply that is allowed.</param>
/// <param name="Replies">The existentials that were quantified for that.</param>
internal sealed record Reached(Held Diagram, Operand Fails, Operand FailsAnyway, int[] Replies);

/// <summary>A conjunct of the matrix, as one group sees it. It fails where all of its parts are true.</summary>
/// <param name="parts">Has the parts' diagrams.</param>
/// <param name="target">The group that must avoid it.</param>
/// <param name="replied">The parts that read existentials which the target does not know.</param>
/// <param name="others">The other parts.</param>
/// <param name="repliers">The groups of those existentials.</param>
internal sealed class Hazard(PartDiagrams parts, Group target, List<Signal> replied, List<Signal> others, List<Group> repliers)
{
    private List<Equation>? equations;

    /// <summary>For each of the other parts, and for the end: that not all parts from there on are true.</summary>
    private Signal[] rests = [];

    public Group Target => target;

    public bool ReadsTarget => replied.Concat(others).SelectMany(parts.Inputs).Any(target.Known.Contains);

    /// <summary>Whether a change of the group's factors may change <see cref="Reach"/>.</summary>
    public bool Reads(Group group) => repliers.Exists(replier => replier.Within.Contains(group));

    /// <summary>Where the other universals can make all parts true. Each goes as soon as no part that is left reads it.</summary>
    public Reached Reach(DiagramStore store)
    {
        var allowed = repliers.Aggregate(Held.True, (all, group) => store.And(all, group.Bound()));
        var fails = replied.Aggregate(Held.True, (all, part) => store.And(all, store.Hold(parts[part])));
        int[] replies = [.. repliers.SelectMany(group => group.Known).Where(IsReply).Distinct()];
        var failsAnyway = ~store.AndExists(allowed, ~fails, replies);
        var reached = store.Substitute(failsAnyway, equations ??= TakeEquations(store), rests[0]);
        var readers = others.SelectMany(parts.Inputs).CountBy(variable => variable).ToDictionary();
        bool IsDue(int variable) => !target.Known.Contains(variable) && readers.GetValueOrDefault(variable) == 0;
        reached = store.Exists(reached, store.Support(reached, out _).Where(IsDue), rests[0]);
        foreach (var (index, part) in others.Index())
        {
            Array.ForEach(parts.Inputs(part), variable => readers[variable]--);
            reached = store.AndExists(reached, store.Hold(parts[part]), parts.Inputs(part).Where(IsDue), rests[index + 1]);
        }

        return new Reached(reached, fails.Origin, failsAnyway.Origin, replies);
    }

    /// <summary>Takes out the parts that say "u equals this function" of a universal that no other part reads.</summary>
    private List<Equation> TakeEquations(DiagramStore store)
    {
        var readers = others.SelectMany(parts.Inputs).CountBy(variable => variable).ToDictionary();
        var found = new List<Equation>();
        bool Defines(Signal part, int variable)
        {
            var high = store.Cofactor(store.Hold(parts[part]), variable, true);
            var low = store.Cofactor(store.Hold(parts[part]), variable, false);
            store.Release(low);
            if (high.Edge != ~low.Edge)
            {
                store.Release(high);
                return false;
            }

            found.Add(new Equation(variable, parts[part], high));
            return true;
        }

        others.RemoveAll(part =>
            parts.Inputs(part).Any(variable => readers[variable] == 1 && !target.Known.Contains(variable) && Defines(part, variable)));
        rests = new Signal[others.Count + 1];
        for (var index = others.Count - 1; index >= 0; index--)
        {
            rests[index] = parts.Aig.Or(~others[index], rests[index + 1]);
        }

        return found;
    }

    private bool IsReply(int variable) => !target.Known.Contains(variable) && !parts.IsUniversal(variable);
}
