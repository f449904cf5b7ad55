namespace SymbSk.Recovery.Proving;

/// <summary>Proposes a script for a strategy that brings none: a diagram for each gate, up to those of the obligations.</summary>
/// <remarks>
/// The variables are ordered as a depth-first walk meets them, with the deeper operand first (Malik et al., 1988), and each new one
/// goes on top. That interleaves the words of an adder from the lowest bit, and a carry's diagram then shares the one before it.
/// </remarks>
internal sealed class GateScript
{
    private readonly Aig aig;
    private readonly Script script = new();
    private readonly Operand?[] steps;
    private readonly int[] depths;

    private GateScript(Aig aig)
    {
        this.aig = aig;
        steps = new Operand?[aig.Count];
        steps[Signal.False.Node] = Operand.False;
        depths = new int[aig.Count];
    }

    /// <summary>It concludes each obligation, so it fails if one does not hold.</summary>
    public static Script Propose(Aig aig, Disjunctions obligations, Budget budget)
    {
        var proposal = new GateScript(aig);
        budget.Spend(8L * aig.Count);
        proposal.OrderVariables(obligations.Signals);
        foreach (var obligation in obligations)
        {
            var fails = Operand.True;
            foreach (var signal in obligation)
            {
                fails = proposal.script.Add(ScriptRule.And, [fails, ~proposal.StepFor(signal)]);
            }

            proposal.script.Add(ScriptRule.Conclude, [~fails]);
        }

        return proposal.script;
    }

    private void OrderVariables(List<Signal> roots)
    {
        foreach (var gate in aig.Cone(roots).Where(aig.IsGate))
        {
            depths[gate.Node] = 1 + Math.Max(depths[aig.Left(gate).Node], depths[aig.Right(gate).Node]);
        }

        var order = new List<Operand>();
        var isMet = new bool[aig.Count];
        var pending = new Stack<Signal>(roots.OrderBy(root => depths[root.Node]));
        while (pending.TryPop(out var signal))
        {
            if (signal.IsConstant || isMet[signal.Node])
            {
                continue;
            }

            isMet[signal.Node] = true;
            if (aig.IsInput(signal))
            {
                order.Add(script.Add(ScriptRule.Variable, [], signal.Regular));
                steps[signal.Node] = order[^1];
                continue;
            }

            var (left, right) = (aig.Left(signal), aig.Right(signal));
            var isLeftDeeper = depths[left.Node] > depths[right.Node];
            pending.Push(isLeftDeeper ? right : left);
            pending.Push(isLeftDeeper ? left : right);
        }

        order.Reverse();
        script.Add(ScriptRule.Order, order.AsSpan());
    }

    private Operand StepFor(Signal signal)
    {
        Bdd.DeepStack.Guard();
        var step = steps[signal.Node] ??= script.Add(ScriptRule.And, [StepFor(aig.Left(signal)), StepFor(aig.Right(signal))]);
        return step ^ signal.IsNegated;
    }
}
