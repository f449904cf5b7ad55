namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>
/// The existentials that have one dependency set, and the values that they may still take at each of its points. That bound is a
/// conjunction, which is kept in its factors: in a safety game the whole is fifty times as large as the winning region.
/// </summary>
internal sealed class Group(HashSet<int> universals, List<int> members, DiagramStore store)
{
    /// <summary>The latest factor from each source. A source only ever gets stricter, so its earlier ones are implied.</summary>
    private Dictionary<object, Held> factors = [];
    private Dictionary<Hazard, Reached> rounds = [];

    public HashSet<int> Universals => universals;

    public List<int> Members => members;

    /// <summary>The groups whose sets lie within this one's, and this one. Their factors hold here too.</summary>
    public List<Group> Within { get; } = [];

    /// <summary>The universals, and all existentials that see no others. The bound reads only these.</summary>
    public HashSet<int> Known { get; } = [.. universals];

    public IEnumerable<Held> Factors => factors.Values;

    /// <summary>How the hazard's factor came about.</summary>
    public Reached RoundOf(Hazard hazard) => rounds[hazard];

    public IEnumerable<int> KnownExistentials => Known.Except(universals);

    /// <summary>Takes the diagram over, and says whether it is news.</summary>
    public bool Narrow(object source, Held factor)
    {
        var old = factors.GetValueOrDefault(source, Held.True);
        factors[source] = factor;
        store.Release(old);
        return factor.Edge != old.Edge;
    }

    /// <summary>The same for what a hazard forbids.</summary>
    public bool Avoid(Hazard hazard, Reached reached)
    {
        rounds[hazard] = reached;
        return Narrow(hazard, ~reached.Diagram);
    }

    /// <summary>The whole bound, held for the caller.</summary>
    public Held Bound() => store.All(Within.SelectMany(group => group.Factors));

    /// <summary>What puts the factors back as they are now.</summary>
    public Action Save()
    {
        var saved = factors.ToDictionary(pair => pair.Key, pair => store.Hold(pair.Value));
        var savedRounds = rounds.ToDictionary();
        return () =>
        {
            rounds = savedRounds.ToDictionary();
            foreach (var factor in Factors)
            {
                store.Release(factor);
            }

            factors = saved.ToDictionary(pair => pair.Key, pair => store.Hold(pair.Value));
        };
    }
}
