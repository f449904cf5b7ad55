namespace SymbSk.Recovery.Proving;

/// <summary>
/// Where a strategy's moves are fixed, the matrix is the very circuit that the solver got by writing those moves into it.
/// SAT is slow to see that two copies of a circuit agree, so this shows it gate by gate. All gates are hashed anew with
/// constants for the moves, and each that meets an earlier one is proved equal to it, from their operands' equalities.
/// </summary>
/// <remarks>
/// Take g = u and a, h = g and b, and the solver's copy k = a and b, where u is true. Then g hashes to a, so h hashes to k.
/// </remarks>
internal sealed class Congruence(Aig aig, IInferences inferences, Budget budget)
{
    private readonly Propagation propagation = new(aig.Count);
    private readonly Signal[] images = new Signal[aig.Count];

    /// <summary>For each node the first that has its image, and for each of its signals, the step by which it implies that one.</summary>
    private readonly Signal[] equals = new Signal[aig.Count];
    private readonly int[] steps = new int[2 * aig.Count];
    private readonly Disjunctions candidates = new();
    private readonly List<int> numbers = [];
    private Signal guard;

    /// <summary>Those that the AIG had when this was made.</summary>
    public int NodeCount => images.Length;

    /// <param name="excuse">A signal that every equality has as a way out.</param>
    /// <param name="moves">Signals that are true unless the excuse is, each with the step that says so.</param>
    /// <param name="found">Told of each implication between equal signals, with its step.</param>
    public void Merge(Signal excuse, List<(Signal Move, int Step)> moves, Action<Signal, Signal, int> found)
    {
        var (scratch, firsts, inputs) = (new Aig(), new List<Signal> { Signal.False }, 0);
        guard = excuse;
        Array.Clear(steps);
        budget.Spend(4L * aig.Count);
        foreach (var (move, step) in moves)
        {
            (images[move.Node], equals[move.Node]) = (Signal.Of(!move.IsNegated), Signal.Of(!move.IsNegated));
            (steps[(~move).Code], steps[move.Code]) = (step, inferences.Derive([~move, Signal.True], [GateClauses.Constant]));
        }

        for (var node = Signal.OfNode(1); node.Node < images.Length; node = Signal.OfNode(node.Node + 1))
        {
            if (steps[node.Code] != 0)
            {
                continue;
            }

            var image = aig.IsGate(node)
                ? scratch.And(Image(aig.Left(node)), Image(aig.Right(node)))
                : scratch.Input(new Variable(inputs++));
            if (image.Node < firsts.Count && !Equate(node, firsts[image.Node] ^ image.IsNegated, found))
            {
                image = scratch.Input(new Variable(inputs++));
            }

            images[node.Node] = image;
            if (image.Node == firsts.Count)
            {
                firsts.Add(equals[node.Node] = node);
            }
        }
    }

    private Signal Image(Signal signal) => images[signal.Node] ^ signal.IsNegated;

    private Signal Equal(Signal signal) => equals[signal.Node] ^ signal.IsNegated;

    /// <summary>Where hashing has looked into an operand, the proof must look one gate deeper too.</summary>
    private bool Equate(Signal node, Signal first, Action<Signal, Signal, int> found)
    {
        for (var depth = 1; depth <= 2; depth++)
        {
            candidates.Truncate(0);
            numbers.Clear();
            Cite([Signal.True], GateClauses.Constant);
            CiteGate(node, depth);
            CiteGate(first, depth);
            if (Prove(node, first) is { } forth && Prove(~node, ~first) is { } back)
            {
                (equals[node.Node], steps[node.Code], steps[(~node).Code]) = (first, forth, back);
                found(node, first, forth);
                found(~node, ~first, back);
                return true;
            }
        }

        return false;
    }

    private int? Prove(Signal premise, Signal conclusion)
    {
        ReadOnlySpan<Signal> clause = [guard, ~premise, conclusion];
        var places = conclusion == Signal.True ? [0] : propagation.Refute(candidates, clause, int.MaxValue, budget);
        return places is null ? null : inferences.Derive(clause, [GateClauses.Constant, .. places.Select(place => numbers[place])]);
    }

    private void CiteGate(Signal gate, int depth)
    {
        if (depth == 0 || !aig.IsGate(gate))
        {
            return;
        }

        Span<Signal> room = stackalloc Signal[3];
        for (var number = GateClauses.Left(gate); number <= GateClauses.Both(gate); number++)
        {
            Cite(GateClauses.Read(aig, number, room), number);
        }

        foreach (var operand in (ReadOnlySpan<Signal>)[aig.Left(gate), aig.Right(gate)])
        {
            if (steps[operand.Code] != 0)
            {
                Cite([guard, ~operand, Equal(operand)], steps[operand.Code]);
                Cite([guard, operand, ~Equal(operand)], steps[(~operand).Code]);
            }

            CiteGate(Equal(operand), depth - 1);
        }
    }

    private void Cite(ReadOnlySpan<Signal> clause, int number)
    {
        candidates.Add(clause);
        numbers.Add(number);
    }
}
