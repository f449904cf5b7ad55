namespace SymbSk;

/// <summary>A multiplexer (test, then, else) or a conjunction of any width, as recognised in an AIG.</summary>
internal sealed record WideGate(Signal Output, Signal[] Operands, bool IsIte)
{
    /// <summary>The gates that cover the cones of the roots, in topological order.</summary>
    public static List<WideGate> Of(Aig aig, Signal[] roots, bool findsMultiplexers = true)
    {
        var cone = aig.Cone(roots);
        var readers = new int[aig.Count];
        Array.ForEach(roots, root => readers[root.Node]++);
        foreach (var gate in cone.Where(aig.IsGate))
        {
            readers[aig.Left(gate).Node]++;
            readers[aig.Right(gate).Node]++;
        }

        bool IsPrivateAnd(Signal signal) => readers[signal.Node] == 1 && !aig.IsIte(signal, out _, out _, out _);
        var (gates, needed) = (new List<WideGate>(), new bool[aig.Count]);
        Array.ForEach(roots, root => needed[root.Node] = true);
        foreach (var gate in Enumerable.Reverse(cone).Where(signal => needed[signal.Node] && aig.IsGate(signal)))
        {
            var isIte = aig.IsIte(gate, out var test, out var then, out var otherwise) && findsMultiplexers;
            var operands = isIte ? [test, then, otherwise] : aig.WideOperands(gate, IsPrivateAnd);
            Array.ForEach(operands, operand => needed[operand.Node] = true);
            gates.Add(new WideGate(gate, operands, isIte));
        }

        gates.Reverse();
        return gates;
    }
}
