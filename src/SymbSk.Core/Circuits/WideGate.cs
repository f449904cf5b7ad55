namespace SymbSk;

/// <summary>A multiplexer (test, then, else) or a conjunction of any width, as recognised in an AIG.</summary>
internal sealed record WideGate(Signal Output, Signal[] Operands, bool IsIte)
{
    /// <summary>The gates that cover the cone of the root, in topological order.</summary>
    public static List<WideGate> Of(Aig aig, Signal root, bool findsMultiplexers = true)
    {
        var cone = aig.Cone([root]);
        var readers = new int[aig.Count];
        foreach (var gate in cone.Where(aig.IsGate))
        {
            readers[aig.Left(gate).Node]++;
            readers[aig.Right(gate).Node]++;
        }

        bool IsPrivateAnd(Signal signal) => readers[signal.Node] == 1 && !aig.IsIte(signal, out _, out _, out _);
        var (gates, needed) = (new List<WideGate>(), new bool[aig.Count]);
        needed[root.Node] = true;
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
