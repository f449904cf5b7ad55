namespace SymbSk;

/// <summary>For each node of an AIG, the deepest level among the inputs that it reads. The AIG may go on growing.</summary>
internal sealed class NodeLevels(Aig aig, Func<Variable, int> levelOfInput)
{
    private int[] levels = [0];
    private int known = 1;

    public int this[Signal signal] => signal.Node < known ? levels[signal.Node] : Extend(signal.Node);

    private int Extend(int last)
    {
        Spans.Reach(ref levels, last);
        for (; known <= last; known++)
        {
            var node = Signal.OfNode(known);
            levels[known] = aig.IsInput(node)
                ? levelOfInput(aig.VariableOf(node))
                : Math.Max(levels[aig.Left(node).Node], levels[aig.Right(node).Node]);
        }

        return levels[last];
    }
}
