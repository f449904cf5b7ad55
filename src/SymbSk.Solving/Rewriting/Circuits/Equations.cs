namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Finds variables that have one sensible value. Take "for all s, exists t: not good(s), or t = next(s) and good(t)".
/// Here t matters only within a conjunction that its player wants true, and that holds t = next(s), so nothing is lost by
/// playing that. The same goes for a universal within a conjunction that only hurts, and for a variable of one sign.
/// </summary>
internal sealed class Equations(Circuit circuit, Substitution substitution, Budget budget)
{
    private readonly Aig aig = circuit.Aig;
    private readonly Dominators dominators = new(circuit.Aig, circuit.Matrix);
    private readonly HashSet<Signal> seen = [];
    private readonly HashSet<(Signal, Signal)> implications = [];
    private readonly Stack<Signal> pending = new();

    public void Find()
    {
        var cone = aig.Cone([circuit.Matrix]);
        var (dominatesInput, isHead) = (new bool[aig.Count], new bool[aig.Count]);
        isHead[circuit.Matrix.Node] = true;
        budget.Spend(4 * cone.Count);
        foreach (var node in cone)
        {
            dominatesInput[dominators.ParentOf(node.Node)] |= aig.IsInput(node) || dominatesInput[node.Node];
            if (aig.IsGate(node))
            {
                isHead[aig.Left(node).Node] |= aig.Left(node).IsNegated;
                isHead[aig.Right(node).Node] |= aig.Right(node).IsNegated;
            }
        }

        foreach (var node in cone.Where(node => aig.IsInput(node) || (isHead[node.Node] && dominatesInput[node.Node])))
        {
            if (dominators.OnlyHelps(node) || dominators.OnlyHelps(~node))
            {
                Search(node);
                Search(~node);
            }
        }
    }

    /// <summary>Goes through the conjuncts of a signal, for the player who wants it true.</summary>
    private void Search(Signal head)
    {
        seen.Clear();
        implications.Clear();
        pending.Push(head);
        while (pending.TryPop(out var signal))
        {
            budget.Spend(4);
            if (!seen.Add(signal))
            {
                continue;
            }

            if (aig.IsInput(signal))
            {
                Offer(head, signal, Signal.True);
            }
            else if (aig.IsEquivalence(signal, out var a, out var b))
            {
                Equate(head, a, b);
            }
            else if (!signal.IsNegated)
            {
                pending.Push(aig.Right(signal));
                pending.Push(aig.Left(signal));
            }
            else if (implications.Add((aig.Left(signal), aig.Right(signal)))
                && implications.Contains((~aig.Left(signal), ~aig.Right(signal))))
            {
                Equate(head, aig.Left(signal), ~aig.Right(signal));
            }
        }
    }

    private void Equate(Signal head, Signal first, Signal second)
    {
        Offer(head, first, second);
        Offer(head, second, first);
    }

    private void Offer(Signal head, Signal side, Signal value)
    {
        if (aig.IsInput(side) && aig.VariableOf(side) is var variable
            && circuit.Prefix.IsUniversal(variable) != dominators.OnlyHelps(head) && dominators.Dominates(head, side))
        {
            substitution.Propose(variable.Is(!side.IsNegated), value);
        }
    }
}
