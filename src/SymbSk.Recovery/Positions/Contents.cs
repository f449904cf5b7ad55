namespace SymbSk.Recovery.Positions;

/// <summary>
/// Finds the board in a lifted encoding. "The square keeps its contents unless the move names it" is a constraint on the last
/// block's variables; here it becomes their function of the square and the moves. Each square's copy of those gates is then
/// a signal of the position.
/// </summary>
internal sealed class Contents(Horizon horizon)
{
    private readonly Aig aig = horizon.Aig;
    private readonly Dictionary<Signal, Signal> prunings = [];

    /// <summary>The contents that the conjuncts of the moves so far leave no choice for, with their functions.</summary>
    public Dictionary<Variable, Signal> Determined(Signal rest)
    {
        var (found, ready) = (new Dictionary<Variable, Signal>(), Ready(rest));
        var isImpossible = new Lazy<Func<Signal[], bool>>(() => horizon.Given(aig.All(ready.AsSpan())));
        foreach (var (variable, constraint) in Constraints(ready))
        {
            var function = ForcedTrue(variable, constraint);
            if (isImpossible.Value([aig.Input(variable), ~function]))
            {
                found[variable] = function;
            }
        }

        return found;
    }

    /// <summary>
    /// A function for a variable that this move constrains but does not fix, such as the colour of an empty square. It is
    /// false wherever it can be, which may cost the existential player a win.
    /// </summary>
    public Dictionary<Variable, Signal> Guess(Signal rest, Variable[] move)
    {
        bool ReadsMove(Signal conjunct) => horizon.Below(conjunct, _ => true).Where(aig.IsInput).Select(aig.VariableOf).Any(move.Contains);
        var ready = Ready(rest);
        var (moved, reads) = (ready.Where(ReadsMove).SelectMany(ContentsOf).ToHashSet(), ready.ConvertAll(ContentsOf));
        while (reads.Find(read => moved.Overlaps(read) && !moved.IsSupersetOf(read)) is { } linked)
        {
            moved.UnionWith(linked);
        }

        // The earlier of two times is tied to both its neighbours, and the later one to the earlier alone.
        return Constraints(ready).Where(pair => moved.Contains(pair.Variable))
            .OrderByDescending(pair => aig.Conjuncts(pair.Constraint).Count).Take(1)
            .ToDictionary(pair => pair.Variable, pair => ForcedTrue(pair.Variable, pair.Constraint));
    }

    public List<Variable> ContentsOf(Signal signal) => horizon.Open(signal).FindAll(horizon.IsContents);

    /// <summary>
    /// Without the conjuncts that the functions have made true on every square. They would tie each position to all of them.
    /// </summary>
    public Signal WithoutTautologies(Signal rest)
    {
        var conjuncts = aig.Conjuncts(rest);
        var pruned = conjuncts.ConvertAll(conjunct =>
            horizon.ReadsSquare(conjunct) && horizon.NextLevel(conjunct) == Horizon.None && !horizon.ReadsContents(conjunct)
                ? prunings.GetOrAdd(conjunct, () => Pruned(conjunct))
                : conjunct);
        return pruned.SequenceEqual(conjuncts) ? rest : aig.All(pruned.AsSpan());
    }

    /// <summary>Of "this action implies a and b", each part may hold by itself.</summary>
    private Signal Pruned(Signal conjunct)
    {
        var sides = aig.Conjuncts(~conjunct).ToLookup(horizon.IsSettled);
        var guard = aig.All([.. sides[true]]);
        var parts = aig.Conjuncts(~aig.All([.. sides[false]]));
        return parts.RemoveAll(part => horizon.IsImpossible(aig.And(guard, ~part))) > 0
            ? aig.Or(~guard, aig.All(parts.AsSpan()))
            : conjunct;
    }

    private List<Signal> Ready(Signal rest) =>
        aig.Conjuncts(rest).FindAll(conjunct => horizon.NextLevel(conjunct) == Horizon.None && horizon.ReadsContents(conjunct));

    private IEnumerable<(Variable Variable, Signal Constraint)> Constraints(List<Signal> conjuncts) =>
        from conjunct in conjuncts
        from variable in ContentsOf(conjunct)
        group conjunct by variable into readers
        orderby readers.Key.Index
        select (readers.Key, aig.All([.. readers]));

    /// <summary>
    /// Where the constraint fails because the variable is false, whatever the other contents are, as three-valued logic sees
    /// it. A precondition that stands beside the effect is left out, so that the function says what a move does, legal or not.
    /// </summary>
    private Signal ForcedTrue(Variable variable, Signal constraint)
    {
        var (failing, blamed) = (new Dictionary<Signal, Signal>(), new Dictionary<Signal, Signal>());
        Signal Fails(Signal signal) => failing.GetValueOrDefault(signal, ~signal);
        foreach (var node in horizon.Below(constraint, horizon.ReadsContents))
        {
            if (aig.IsInput(node))
            {
                failing[node] = blamed[node] = Signal.Of(aig.VariableOf(node) == variable);
                failing[~node] = blamed[~node] = Signal.False;
                continue;
            }

            var (left, right) = (aig.Left(node), aig.Right(node));
            (failing[node], failing[~node]) = (aig.Or(Fails(left), Fails(right)), aig.And(Fails(~left), Fails(~right)));
            blamed[node] = aig.Or(blamed.GetValueOrDefault(left), blamed.GetValueOrDefault(right));
            blamed[~node] = !blamed.ContainsKey(left) ? aig.And(left, blamed[~right])
                : !blamed.ContainsKey(right) ? aig.And(right, blamed[~left])
                : failing[~node];
        }

        // Conjuncts that contradict each other have folded to a constant, for which no variable is to blame.
        return blamed.GetValueOrDefault(constraint);
    }
}
