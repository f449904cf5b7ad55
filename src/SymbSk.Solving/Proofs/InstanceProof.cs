using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>A refutation's rules about universals, as steps that DQRAT has.</summary>
/// <remarks>
/// Both an instance and a play put something in the place of some inputs, and both have a guard: a gate under which each such input
/// equals what replaces it. Under the guard, gate by gate, a lemma implies its image. An instance does not depend on its universals,
/// so reduction then removes the guard. That of a play stays, as an assumption that the writer takes apart at the end.
/// </remarks>
internal sealed class InstanceProof(HintedProof proof, Copies copies, Budget budget)
{
    private readonly Aig aig = proof.Aig;
    private readonly Dictionary<int, Signal> images = [];
    private readonly Dictionary<Signal, int> implications = [];

    /// <summary>For each part of the guard, the step by which the guard implies it.</summary>
    private readonly Dictionary<Signal, int> guarded = [];
    private readonly Dictionary<(Variable Copy, bool Negate), int> definitions = [];
    private Dictionary<Variable, Literal> values = [];
    private Dictionary<Variable, Signal> functions = [];
    private Signal guard;

    /// <summary>The steps that define copies, which no hint justifies.</summary>
    public IEnumerable<(Variable Copy, int Step)> Definitions => definitions.Select(entry => (entry.Key.Copy, ~entry.Value));

    /// <summary>For each step that is a reduction of its one hint, the universal literals that go.</summary>
    public Dictionary<int, Signal[]> Reductions { get; } = [];

    /// <summary>The step that assumes the guard of the play, if there is one.</summary>
    public int? Assumption { get; private set; }

    /// <summary>Each universal of that play with its function, and the guard for those before it.</summary>
    public List<(Signal Universal, Signal Function, Signal Earlier)> Moves { get; } = [];

    /// <summary>Derives a clause with some universal literals in it, and then without them.</summary>
    public int Reduce(Signal[] universals, ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints)
    {
        var reduced = proof.Derive(clause, [proof.Derive([.. universals, .. clause], hints)]);
        Reductions[~reduced] = universals;
        return reduced;
    }

    /// <summary>A gate that says that all instances hold, and the step that proves it.</summary>
    public (Signal All, int Step) Instantiate(List<(Signal[] Clause, int Step)> lemmas, Signal[] literals)
    {
        values = literals.Select(aig.LiteralOf).ToDictionary(literal => literal.Variable);
        functions = values.ToDictionary(entry => entry.Key, entry => Signal.Of(!entry.Value.IsNegative));
        Begin(proof.Build(() => aig.All(literals), out var gates));
        Split(literals, GateClauses.Constant);
        var (all, step) = ImplyAll(lemmas);
        return (all, Reduce(Array.ConvertAll(literals, literal => ~literal), [all], [.. gates, step]));
    }

    /// <summary>The same for a play. The steps from here on hold only under its guard.</summary>
    public (Signal All, int Step) Play(List<(Signal[] Clause, int Step)> lemmas, Signal[] pairs)
    {
        values = [];
        functions = pairs.Chunk(2).ToDictionary(pair => aig.VariableOf(pair[0]), pair => pair[1] ^ pair[0].IsNegated);
        var holds = Signal.True;
        foreach (var pair in pairs.Chunk(2))
        {
            Moves.Add((pair[0], pair[1], holds));
            holds = aig.And(holds, ~aig.Xor(pair[0], pair[1]));
        }

        Begin(holds);
        var assumed = proof.Derive([guard], []);
        Assumption = ~assumed;
        var implied = GateClauses.Constant;
        foreach (var (universal, function, earlier) in Enumerable.Reverse(Moves))
        {
            proof.Build(() => aig.And(earlier, ~aig.Xor(universal, function)), out var gates);
            implications[universal] = proof.Derive([~guard, ~universal, function], [implied, .. gates]);
            implications[~universal] = proof.Derive([~guard, universal, ~function], [implied, .. gates]);
            implied = proof.Derive([~guard, earlier], [implied, .. gates]);
        }

        var (all, step) = ImplyAll(lemmas);
        return (all, proof.Derive([all], [assumed, step]));
    }

    private void Begin(Signal holds)
    {
        guard = holds;
        images.Clear();
        implications.Clear();
        guarded.Clear();
    }

    /// <summary>Goes down the guard's balanced conjunction, from the step by which the guard implies that of these literals.</summary>
    private void Split(ReadOnlySpan<Signal> literals, int step)
    {
        if (literals is [var only])
        {
            guarded[only] = step;
        }
        else if (literals.Length > 1)
        {
            var middle = literals.Length / 2;
            var (left, right) = (aig.All(literals[..middle]), aig.All(literals[middle..]));
            proof.Build(() => aig.And(left, right), out var gates);
            Split(literals[..middle], proof.Derive([~guard, left], [step, .. gates]));
            Split(literals[middle..], proof.Derive([~guard, right], [step, .. gates]));
        }
    }

    private (Signal All, int Step) ImplyAll(List<(Signal[] Clause, int Step)> lemmas)
    {
        var (instances, steps) = (new List<Signal>(), new List<int>());
        foreach (var (clause, step) in lemmas)
        {
            var image = Array.ConvertAll(clause, Image);
            instances.Add(proof.Build(() => aig.Any(image), out var gates));
            steps.Add(proof.Derive([~guard, instances[^1]], [.. gates, .. clause.Select(ToImage), step]));
        }

        var all = proof.Build(() => aig.All(instances.AsSpan()), out var conjunction);
        return (all, proof.Derive([~guard, all], [.. steps, .. conjunction]));
    }

    private Signal Image(Signal signal) =>
        signal.IsConstant ? signal : images.GetOrAdd(signal.Node, () => NewImage(signal.Regular)) ^ signal.IsNegated;

    private Signal NewImage(Signal node)
    {
        DeepStack.Guard();
        budget.Spend(8);
        if (aig.IsGate(node))
        {
            return Image(aig.Left(node)) == Signal.False ? Signal.False : aig.And(Image(aig.Left(node)), Image(aig.Right(node)));
        }

        var variable = aig.VariableOf(node);
        return copies.IsUniversal(variable)
            ? functions.GetValueOrDefault(variable, node)
            : aig.Input(copies.Under(copies.Of(variable), values).Variable);
    }

    /// <summary>The step that says that under the guard, a signal implies its image.</summary>
    private int ToImage(Signal signal) => Image(signal) == signal || Image(signal) == Signal.True
        ? GateClauses.Constant
        : implications.GetOrAdd(signal, () => proof.Derive([~guard, ~signal, Image(signal)], HintsFor(signal)));

    private int[] HintsFor(Signal signal)
    {
        DeepStack.Guard();
        if (aig.IsInput(signal))
        {
            return copies.IsUniversal(aig.VariableOf(signal)) ? [guarded[~signal]] : HintsForCopy(signal);
        }

        var (left, right) = (aig.Left(signal), aig.Right(signal));
        if (Image(left) == Signal.False)
        {
            return [GateClauses.Left(signal), ToImage(left)];
        }

        var (leftImage, rightImage) = (Image(left), Image(right));
        proof.Build(() => aig.And(leftImage, rightImage), out var gates);
        int[] own = [GateClauses.Left(signal), GateClauses.Right(signal), GateClauses.Both(signal)];
        return [.. own, .. gates, ToImage(left ^ signal.IsNegated), ToImage(right ^ signal.IsNegated)];
    }

    /// <summary>
    /// A copy that was first made from another variable is tied to this one by way of the formula's. That needs this one's own values
    /// too, and neither depends on those.
    /// </summary>
    private int[] HintsForCopy(Signal signal)
    {
        var (source, copy) = (copies.Of(aig.VariableOf(signal)), copies.Of(aig.VariableOf(Image(signal))));
        Signal[] given = [.. source.Seen.Where(values.ContainsKey).Select(universal => aig.Input(values[universal]))];
        if (ReferenceEquals(copy.Parent, source))
        {
            return [.. given.Select(literal => guarded[literal]), Definition(copy, signal.IsNegated)];
        }

        var upwards = source.Ancestors.SkipLast(1).Select(own => Definition(own, !signal.IsNegated));
        var downwards = copy.Ancestors.SkipLast(1).Select(own => Definition(own, signal.IsNegated));
        Signal[] earlier = [.. source.Ancestors.SelectMany(own => own.Given).Select(literal => aig.Input(~literal))];
        var tied = Reduce(earlier, [.. given.Select(literal => ~literal), ~signal, Image(signal)], [.. upwards, .. downwards]);
        return [.. given.Select(literal => guarded[literal]), tied];
    }

    /// <summary>The step by which a copy's parent implies it, or the parent's negation its negation.</summary>
    private int Definition(Copy copy, bool negate) => definitions.GetOrAdd((copy.Variable, negate), () =>
    {
        var otherValues = copy.Given.Select(literal => aig.Input(~literal));
        return proof.Derive([aig.Input(copy.Variable) ^ negate, ~aig.Input(copy.Parent!.Variable) ^ negate, .. otherValues], []);
    });
}
