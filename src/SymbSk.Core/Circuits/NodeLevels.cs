namespace SymbSk;

/// <summary>For each node of an AIG, the deepest level among the inputs that it reads. The AIG may go on growing.</summary>
internal sealed class NodeLevels(Aig aig, Func<Variable, int> levelOfInput)
{
    private readonly List<int> levels = [0];

    public int this[Signal signal]
    {
        get
        {
            while (levels.Count <= signal.Node)
            {
                var node = Signal.OfNode(levels.Count);
                levels.Add(aig.IsInput(node)
                    ? levelOfInput(aig.VariableOf(node))
                    : Math.Max(levels[aig.Left(node).Node], levels[aig.Right(node).Node]));
            }

            return levels[signal.Node];
        }
    }
}
