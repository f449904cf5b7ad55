namespace SymbSk.Recovery.Positions;

/// <summary>The value of a signal under best play, as a function of the moves so far, and that play.</summary>
internal sealed record Resolved(Signal Value, Dictionary<Variable, Signal> Moves);

/// <summary>Works out what is left once the game has ended, such as "there is a line in which every square is black".</summary>
internal sealed class Endgame(Horizon horizon, Contents contents)
{
    private readonly Aig aig = horizon.Aig;

    /// <summary>The settled conjuncts of g in "g implies something", or none if the signal has another form.</summary>
    public List<Signal> GuardOf(Signal conjunct) => aig.IsGate(conjunct) && conjunct.IsNegated
        ? [.. aig.Conjuncts(~conjunct).Where(horizon.IsSettled).DistinctBy(signal => signal.Node)]
        : [];

    /// <summary>The signal where the guard holds.</summary>
    public Signal Assume(Signal rest, List<Signal> guard) => new Cofactors(horizon, rest, [.. guard]).At(_ => Signal.True);

    public Signal Substitute(Signal rest, Dictionary<Variable, Signal> functions)
    {
        var values = functions.Values.ToArray();
        return new Cofactors(horizon, rest, functions.Keys).At(index => values[index]);
    }

    /// <summary>The other conjuncts, where the guard of this one fails.</summary>
    public Signal Without(Signal rest, Signal conjunct, List<Signal> guard)
    {
        var others = aig.All(aig.Conjuncts(rest).FindAll(other => other != conjunct).AsSpan());
        return guard is [var only] && !others.IsConstant ? Assume(others, [~only]) : others;
    }

    /// <summary>Eliminates every variable that is not yet played, innermost first.</summary>
    public Resolved Resolve(Signal rest)
    {
        Bdd.DeepStack.Guard();
        var moves = new Dictionary<Variable, Signal>();
        while (contents.Determined(rest) is { Count: > 0 } functions)
        {
            rest = Substitute(rest, functions);
            Add(moves, functions);
        }

        if (TrySplit(rest) is { } split)
        {
            Add(moves, split.Moves);
            return split with { Moves = moves };
        }

        while (!horizon.IsSettled(rest = contents.WithoutTautologies(rest)))
        {
            var block = horizon.Open(rest).GroupBy(horizon.Prefix.Level).MaxBy(level => level.Key)!.ToArray();
            var isUniversal = horizon.Prefix.IsUniversal(block[0]);
            var parts = aig.Conjuncts(rest).ToLookup(conjunct => horizon.Open(conjunct).Intersect(block).Any());
            var witnesses = new Witnesses(horizon, aig.All([.. parts[true]]) ^ isUniversal, block);
            rest = aig.All([.. parts[false], witnesses.Exists() ^ isUniversal]);
            Add(moves, witnesses.Choose());
        }

        return new Resolved(rest, moves);
    }

    private static void Add(Dictionary<Variable, Signal> moves, Dictionary<Variable, Signal> more)
    {
        foreach (var (variable, value) in more)
        {
            moves[variable] = value;
        }
    }

    /// <summary>Contents that are fixed only under a guard, such as "if White has stopped", need the two cases apart.</summary>
    private Resolved? TrySplit(Signal rest)
    {
        int ContentsOf(Signal conjunct) => contents.ContentsOf(conjunct).Count;
        if (!horizon.ReadsContents(rest)
            || aig.Conjuncts(rest).Where(conjunct => horizon.ReadsContents(conjunct) && GuardOf(conjunct).Count > 0).ToList()
                is not [_, ..] guarded
            || guarded.MaxBy(ContentsOf) is var conjunct && ContentsOf(conjunct) <= horizon.Budget[Tunables.UnsplitContents])
        {
            return null;
        }

        var guard = GuardOf(conjunct);
        var (then, otherwise, test) = (Resolve(Assume(rest, guard)), Resolve(Without(rest, conjunct, guard)), aig.All(guard.AsSpan()));
        Signal Either(Variable variable) => aig.Ite(
            test, then.Moves.GetValueOrDefault(variable), otherwise.Moves.GetValueOrDefault(variable));
        return new Resolved(
            aig.Ite(test, then.Value, otherwise.Value), then.Moves.Keys.Union(otherwise.Moves.Keys).ToDictionary(key => key, Either));
    }
}
