using SymbSk.Bdd;
using SymbSk.Solving.Rewriting.Circuits;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// Unit propagation for a DQBF, at all points of its functions at once. Each dependency set has diagrams of the values
/// that its existentials may still take. The matrix narrows the bounds of the largest sets, those narrow their subsets',
/// and so on to a fixed point. A point without a value refutes the formula. Else each variable in turn takes one value
/// wherever it may, which cannot fail if the formula is Horn, as an inductive invariant or a safety game is.
/// </summary>
internal sealed class BoundPropagation
{
    private static readonly Counter Narrowings = new("narrowings");

    private readonly Turn turn;
    private readonly DiagramStore store;
    private readonly List<Group> groups;
    private readonly List<Requirement> requirements;
    private readonly List<(int Variable, FrozenDiagram Function)> functions = [];
    private readonly HashSet<Group> changed = [];
    private readonly Aig target = new();
    private int rounds;

    public BoundPropagation(Circuit circuit, Turn turn)
    {
        (this.turn, store) = (turn, new DiagramStore(turn.Budget));
        var prefix = circuit.Prefix;
        groups = [.. prefix.Existentials
            .GroupBy(variable => Array.ConvertAll(prefix.Dependencies(variable), other => other.Positive), LiteralsComparer.Instance)
            .OrderBy(group => group.Key.Length)
            .Select(group => new Group([.. group.Key.Select(other => other.Index)], [.. group.Select(member => member.Index)], store))];
        foreach (var group in groups)
        {
            group.Within.AddRange(groups.Where(other => other.Universals.IsSubsetOf(group.Universals)));
            group.Known.UnionWith(group.Within.SelectMany(other => other.Members));
        }

        var parts = new PartDiagrams(Substitution.Compacted(circuit), store, turn.Budget);
        requirements = [.. groups.Where(group => groups.Count(other => other.Within.Contains(group)) == 1)
            .Select(group => new Requirement(parts, group, groups, turn.Budget))];
        parts.Build();
    }

    public Verdict? Solve()
    {
        if (!Propagate(requirements.SelectMany(requirement => requirement.Hazards)))
        {
            return new Verdict(Answer.False);
        }

        // Only a requirement that skips nothing shows that the functions satisfy the matrix. Once all other groups have functions,
        // any values within its own bound will do.
        if (requirements.FindLast(requirement => requirement.IsExact)?.Target is not { } last)
        {
            return null;
        }

        var restorers = groups.ConvertAll(group => group.Save());
        var guessing = last == groups[^1] ? groups[..^1] : groups;
        foreach (var value in (bool[])[true, false])
        {
            if (guessing.TrueForAll(group => group.Members.TrueForAll(variable => Decide(group, variable, value))))
            {
                if (guessing != groups && turn.Keeps(Yields.Strategy))
                {
                    ChooseWithin(last);
                }

                return new Verdict(Answer.True) { Strategy = _ => Extract() };
            }

            functions.Clear();
            changed.Clear();
            restorers.ForEach(restore => restore());
        }

        return null;
    }

    private bool Decide(Group group, int variable, bool value)
    {
        var possible = store.Exists(store.Cofactor(group.Bound(), variable, value), group.KnownExistentials);
        Play(variable, possible ^ !value);
        var own = store.Variable(variable, DiagramStore.NoVariable);
        Narrow(group, variable, store.Ite(possible ^ !value, store.Hold(own), ~own));
        return Propagate([]);
    }

    /// <summary>Each member is true where the later ones can still meet the bound. It may read the existentials before it.</summary>
    private void ChooseWithin(Group group)
    {
        var (bound, first) = (store.All(group.Factors.Where(factor => store.Reads(factor, group.Members))), functions.Count);
        foreach (var variable in group.Members)
        {
            var high = store.Cofactor(store.Hold(bound), variable, true);
            Play(variable, high);
            store.Release(high);
            bound = store.Exists(bound, [variable]);
        }

        functions.Reverse(first, group.Members.Count);
    }

    private void Play(int variable, Edge function) =>
        functions.Add((variable, store.Freeze(function, other => target.Input(new Variable(other)))));

    /// <summary>Says whether every point still has a value.</summary>
    private bool Propagate(IEnumerable<Hazard> due)
    {
        var pending = due.ToList();
        while (true)
        {
            while (groups.FindLast(changed.Contains) is { } group)
            {
                changed.Remove(group);
                var hazards = requirements.SelectMany(requirement => requirement.Hazards);
                pending.AddRange([.. hazards.Where(hazard => hazard.Reads(group)).Except(pending)]);
                if (!Spread(group))
                {
                    return false;
                }
            }

            if (pending is not [var next, ..])
            {
                return true;
            }

            turn.Report(rounds / (rounds + 8.0));
            rounds++;
            foreach (var hazard in pending.FindAll(hazard => hazard.Target == next.Target))
            {
                pending.Remove(hazard);
                Narrow(hazard.Target, hazard, ~hazard.Reach(store));
            }
        }
    }

    /// <summary>Passes a change on. Says whether every point has a value, as far as a group without smaller ones shows that.</summary>
    private bool Spread(Group group)
    {
        foreach (var larger in groups.Where(other => other.Within.Contains(group)))
        {
            // What a smaller group takes over from a larger one does not depend on that group's own factors.
            foreach (var smaller in larger.Within.Where(other => other != larger && !other.Within.Contains(group)))
            {
                Narrow(smaller, larger, Replied(larger, smaller));
            }
        }

        if (group.Within.Count > 1)
        {
            return true;
        }

        var points = store.Exists(group.Bound(), group.Members);
        store.Release(points);
        return points.IsTrue;
    }

    /// <summary>The smaller group's values that leave the larger a reply at all of its points.</summary>
    private Edge Replied(Group larger, Group smaller)
    {
        List<int> replies = [.. larger.KnownExistentials.Except(smaller.Known)];
        var factors = larger.Within.Except(smaller.Within).SelectMany(group => group.Factors)
            .ToLookup(factor => store.Reads(factor, replies));
        Edge ForAll(Edge edge) => ~store.Exists(~edge, larger.Universals.Except(smaller.Universals));
        var replied = Edge.True;
        if (factors[true].OrderBy(store.Size).ToList() is [.. var others, var largest])
        {
            replied = ForAll(store.AndExists(store.All(others), store.Hold(largest), replies));
        }

        return factors[false].Aggregate(replied, (all, factor) => store.And(all, ForAll(store.Hold(factor))));
    }

    private void Narrow(Group group, object source, Edge factor)
    {
        if (group.Narrow(source, factor))
        {
            turn.Budget.Count(Narrowings);
            changed.Add(group);
        }
    }

    private Strategy Extract()
    {
        var strategy = new Strategy(Answer.True, target);
        functions.ForEach(entry => strategy[new Variable(entry.Variable)] = entry.Function.Build(target));
        return strategy.Closed(functions.Select(entry => new Variable(entry.Variable)));
    }
}
