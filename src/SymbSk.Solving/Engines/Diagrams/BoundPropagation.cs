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
    private readonly BoundsRecord record;
    private readonly HashSet<Group> changed = [];
    private readonly Circuit circuit;
    private int rounds;

    /// <summary>A diagram that holds wherever the matrix does, and has come out as false.</summary>
    private Operand contradiction;

    public BoundPropagation(Circuit formula, Turn turn)
    {
        this.turn = turn;
        circuit = Substitution.Compacted(formula);
        store = new DiagramStore(variable => circuit.Aig.Input(new Variable(variable)), turn.Keeps(Yields.Strategy), turn.Budget);
        record = new BoundsRecord(circuit.Aig, store);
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

        var parts = new PartDiagrams(circuit, store, turn.Budget);
        requirements = [.. groups.Where(group => groups.Count(other => other.Within.Contains(group)) == 1)
            .Select(group => new Requirement(parts, group, groups, turn.Budget))];
        parts.Build();
    }

    public Verdict? Solve()
    {
        if (!Propagate(requirements.SelectMany(requirement => requirement.Hazards)))
        {
            return new Verdict(Answer.False) { Refutation = store.Trace is null ? null : Refute };
        }

        // Only a requirement that skips nothing shows that the functions satisfy the matrix. Once all other groups have functions,
        // any values within its own bound will do.
        if (requirements.FindLast(requirement => requirement.IsExact) is not { Target: var last } exact)
        {
            return null;
        }

        var restorers = groups.ConvertAll(group => group.Save());
        var guessing = last == groups[^1] ? groups[..^1] : groups;
        foreach (var value in (bool[])[true, false])
        {
            if (guessing.TrueForAll(group => group.Members.TrueForAll(variable => Decide(group, variable, value))))
            {
                var together = guessing != groups && turn.Keeps(Yields.Strategy) ? ChooseWithin(exact) : [];
                return new Verdict(Answer.True) { Strategy = later => record.Extract(exact, together, later) };
            }

            record.Functions.Clear();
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
        Note(group, group.Narrow(variable, store.Ite(possible ^ !value, store.Hold(own), ~own)));
        return Propagate([]);
    }

    /// <summary>Each member is true where the later ones can still meet the bound. It may read the existentials before it.</summary>
    /// <returns>The hazards that had a say.</returns>
    private HashSet<Hazard> ChooseWithin(Requirement requirement)
    {
        var (group, first) = (requirement.Target, record.Functions.Count);
        var hazards = requirement.Hazards.FindAll(hazard => store.Reads(group.RoundOf(hazard).Diagram, group.Members));
        var bound = store.All(hazards.Select(hazard => ~group.RoundOf(hazard).Diagram));
        foreach (var variable in group.Members)
        {
            var high = store.Cofactor(store.Hold(bound), variable, true);
            Play(variable, high);
            store.Release(high);
            bound = store.Exists(bound, [variable]);
        }

        record.Functions.Reverse(first, group.Members.Count);
        return [.. hazards];
    }

    private void Play(int variable, Held function) => record.Functions.Add((variable, store.Freeze(function)));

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
                Note(hazard.Target, hazard.Target.Avoid(hazard, hazard.Reach(store)));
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
                Note(smaller, smaller.Narrow(larger, Replied(larger, smaller)));
            }
        }

        if (group.Within.Count > 1)
        {
            return true;
        }

        var everywhere = ForAll(store.Exists(group.Bound(), group.Members), group.Universals);
        contradiction = everywhere.Origin;
        return everywhere.Edge.IsTrue;
    }

    /// <summary>For a diagram that holds in every play, and reads no existential that sees these universals.</summary>
    private Held ForAll(Held diagram, IEnumerable<int> universals) => ~store.Exists(~diagram, universals, Signal.False);

    /// <summary>The smaller group's values that leave the larger a reply at all of its points.</summary>
    private Held Replied(Group larger, Group smaller)
    {
        List<int> replies = [.. larger.KnownExistentials.Except(smaller.Known)];
        var factors = larger.Within.Except(smaller.Within).SelectMany(group => group.Factors)
            .ToLookup(factor => store.Reads(factor, replies));
        List<int> unseen = [.. larger.Universals.Except(smaller.Universals)];
        var replied = Held.True;
        if (factors[true].OrderBy(store.Size).ToList() is [.. var others, var largest])
        {
            replied = ForAll(store.AndExists(store.All(others), store.Hold(largest), replies), unseen);
        }

        return factors[false].Aggregate(replied, (all, factor) => store.And(all, ForAll(store.Hold(factor), unseen)));
    }

    private void Note(Group group, bool isNarrowed)
    {
        if (isNarrowed)
        {
            turn.Budget.Count(Narrowings);
            changed.Add(group);
        }
    }

    /// <summary>Every bound follows from the matrix, so the refutation repeats the rounds that the contradiction rests on.</summary>
    private Refutation Refute(Budget budget)
    {
        var refutation = new Refutation(circuit.Prefix.VariableCount, circuit.Aig);
        var writer = new ScriptWriter(store.Trace!, circuit.Aig, refutation.Script, budget) { Reduces = true };
        writer.Conclude(~contradiction);
        writer.Write();
        return refutation;
    }
}
