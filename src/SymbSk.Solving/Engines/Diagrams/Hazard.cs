using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A conjunct of the matrix, as one group sees it. It fails where all of its parts are true.</summary>
/// <param name="parts">Has the parts' diagrams.</param>
/// <param name="target">The group that must avoid it.</param>
/// <param name="replied">The parts that read existentials which the target does not know.</param>
/// <param name="others">The other parts.</param>
/// <param name="repliers">The groups of those existentials.</param>
internal sealed class Hazard(PartDiagrams parts, Group target, List<Signal> replied, List<Signal> others, List<Group> repliers)
{
    private Dictionary<int, Edge>? equations;

    public Group Target => target;

    public bool ReadsTarget => replied.Concat(others).SelectMany(parts.Inputs).Any(target.Known.Contains);

    /// <summary>Whether a change of the group's factors may change <see cref="Reach"/>.</summary>
    public bool Reads(Group group) => repliers.Exists(replier => replier.Within.Contains(group));

    /// <summary>Where the other universals can make all parts true. Each goes as soon as no part that is left reads it.</summary>
    public Edge Reach(DiagramStore store)
    {
        var allowed = repliers.Aggregate(Edge.True, (edge, group) => store.And(edge, group.Bound()));
        var fails = replied.Aggregate(Edge.True, (edge, part) => store.And(edge, store.Hold(parts[part])));
        var reached = ~store.AndExists(allowed, ~fails, repliers.SelectMany(group => group.Known).Where(IsReply).Distinct());
        reached = store.Compose(reached, equations ??= TakeEquations(store));
        var readers = others.SelectMany(parts.Inputs).CountBy(variable => variable).ToDictionary();
        bool IsDue(int variable) => !target.Known.Contains(variable) && readers.GetValueOrDefault(variable) == 0;
        reached = store.Exists(reached, store.Support(reached, out _).Where(IsDue));
        foreach (var part in others)
        {
            Array.ForEach(parts.Inputs(part), variable => readers[variable]--);
            reached = store.AndExists(reached, store.Hold(parts[part]), parts.Inputs(part).Where(IsDue));
        }

        return reached;
    }

    /// <summary>Takes out the parts that say "u equals this function" of a universal that no other part reads.</summary>
    private Dictionary<int, Edge> TakeEquations(DiagramStore store)
    {
        var readers = others.SelectMany(parts.Inputs).CountBy(variable => variable).ToDictionary();
        var found = new Dictionary<int, Edge>();
        bool Defines(Signal part, int variable)
        {
            var high = store.Cofactor(store.Hold(parts[part]), variable, true);
            var low = store.Cofactor(store.Hold(parts[part]), variable, false);
            store.Release(low);
            if (high != ~low)
            {
                store.Release(high);
            }

            return high == ~low && found.TryAdd(variable, high);
        }

        others.RemoveAll(part =>
            parts.Inputs(part).Any(variable => readers[variable] == 1 && !target.Known.Contains(variable) && Defines(part, variable)));
        return found;
    }

    private bool IsReply(int variable) => !target.Known.Contains(variable) && !parts.IsUniversal(variable);
}
