using SymbSk.Bdd;
using SymbSk.Solving.Rewriting.Circuits;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>The existentials that have one dependency set, and the values that they may still take at each of its points.</summary>
internal sealed class Group(HashSet<int> universals, List<int> members)
{
    public HashSet<int> Universals => universals;

    public List<int> Members => members;

    /// <summary>The universals, and all existentials that see no others. The bound reads only these.</summary>
    public HashSet<int> Known { get; } = [.. universals];

    public Edge Bound { get; set; } = Edge.True;

    public bool Includes(Group other) => Known.Contains(other.Members[0]);
}

/// <summary>
/// Unit propagation for a DQBF, at all points of its functions at once. Each dependency set has a diagram of the values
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

    public BoundPropagation(Circuit circuit, Turn turn)
    {
        (this.turn, store) = (turn, new DiagramStore(turn.Budget));
        var prefix = circuit.Prefix;
        groups = [.. prefix.Existentials
            .GroupBy(variable => Array.ConvertAll(prefix.Dependencies(variable), other => other.Positive), LiteralsComparer.Instance)
            .OrderBy(group => group.Key.Length)
            .Select(group => new Group([.. group.Key.Select(other => other.Index)], [.. group.Select(variable => variable.Index)]))];
        foreach (var group in groups)
        {
            group.Known.UnionWith(groups.Where(other => other.Universals.IsSubsetOf(group.Universals)).SelectMany(other => other.Members));
        }

        var parts = new PartDiagrams(Substitution.Compacted(circuit), store, turn.Budget);
        requirements = [.. groups.Where(group => groups.Count(other => other.Includes(group)) == 1)
            .Select(group => new Requirement(parts, group, groups, turn.Budget))];
        parts.Build();
    }

    public Verdict? Solve()
    {
        if (!Propagate(requirements))
        {
            return new Verdict(Answer.False);
        }

        // Only a requirement that skips nothing shows that the functions satisfy the matrix.
        var bounds = groups.ConvertAll(group => store.Hold(group.Bound));
        if (requirements.Exists(requirement => requirement.IsExact))
        {
            foreach (var value in (bool[])[true, false])
            {
                if (groups.TrueForAll(group => group.Members.TrueForAll(variable => Decide(group, variable, value))))
                {
                    return new Verdict(Answer.True) { Strategy = _ => Extract() };
                }

                functions.Clear();
                changed.Clear();
                foreach (var (group, bound) in groups.Zip(bounds))
                {
                    store.Release(group.Bound);
                    group.Bound = store.Hold(bound);
                }
            }
        }

        return null;
    }

    private bool Decide(Group group, int variable, bool value)
    {
        var possible = store.Exists(store.Cofactor(store.Hold(group.Bound), variable, value), group.Known.Except(group.Universals));
        functions.Add((variable, store.Freeze(possible ^ !value, other => target.Input(new Variable(other)))));
        var own = store.Variable(variable, DiagramStore.NoVariable);
        Narrow(group, store.Ite(possible ^ !value, store.Hold(own), ~own));
        return Propagate([]);
    }

    /// <summary>Says whether every point still has a value.</summary>
    private bool Propagate(List<Requirement> due)
    {
        var pending = due.ToList();
        while (true)
        {
            while (groups.FindLast(changed.Contains) is { } group)
            {
                changed.Remove(group);
                pending.AddRange([.. requirements.Where(requirement => requirement.Reads(group)).Except(pending)]);
                if (!IsTotal(group))
                {
                    return false;
                }

                groups.FindAll(other => other != group).ForEach(other => Pass(group, other));
            }

            if (pending is not [var next, ..])
            {
                return true;
            }

            pending.RemoveAt(0);
            Narrow(next.Target, next.Evaluate(store));
        }
    }

    private bool IsTotal(Group group)
    {
        var points = store.Exists(store.Hold(group.Bound), group.Known.Except(group.Universals));
        store.Release(points);
        return points.IsTrue;
    }

    /// <summary>A larger set takes a bound as it is. A smaller one keeps the values that leave the larger a reply everywhere.</summary>
    private void Pass(Group from, Group to)
    {
        if (to.Includes(from))
        {
            Narrow(to, store.Hold(from.Bound));
        }
        else if (from.Includes(to))
        {
            var replied = store.Exists(store.Hold(from.Bound), from.Known.Except(from.Universals).Except(to.Known));
            Narrow(to, ~store.Exists(~replied, from.Universals.Except(to.Universals)));
        }
    }

    private void Narrow(Group group, Edge condition)
    {
        var narrowed = store.And(store.Hold(group.Bound), condition);
        if (narrowed != group.Bound)
        {
            turn.Budget.Count(Narrowings);
            changed.Add(group);
        }

        store.Release(group.Bound);
        group.Bound = narrowed;
    }

    private Strategy Extract()
    {
        var strategy = new Strategy(Answer.True, target);
        functions.ForEach(entry => strategy[new Variable(entry.Variable)] = entry.Function.Build(target));
        return strategy;
    }
}
