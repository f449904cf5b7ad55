using SymbSk.Bdd;

namespace SymbSk;

/// <summary>Conversions between diagrams and gates.</summary>
internal static class BddBridge
{
    /// <summary>One multiplexer per node.</summary>
    public static Signal[] ToGates(Walker walker, NodeTable table, ReadOnlySpan<Edge> roots, Aig aig, Func<int, Signal> inputAtLevel)
    {
        var signals = new Dictionary<int, Signal> { [0] = Signal.True };
        Signal Of(Edge edge) => signals[edge.Node] ^ edge.IsComplemented;
        foreach (var index in walker.Nodes(roots))
        {
            var node = table[index];
            signals[index] = aig.Ite(inputAtLevel(node.Level), Of(node.High), Of(node.Low));
        }

        return [.. roots.ToArray().Select(Of)];
    }

    /// <summary>Builds the roots gate by gate, and lets go of each diagram after its last reader.</summary>
    public static Diagram[] ToDiagrams(Aig aig, IReadOnlyList<Signal> roots, BddManager manager)
    {
        var readers = new int[aig.Count];
        foreach (var root in roots)
        {
            readers[root.Node]++;
        }

        var cone = aig.Cone(roots);
        foreach (var gate in Enumerable.Reverse(cone).Where(signal => aig.IsGate(signal) && readers[signal.Node] > 0))
        {
            Array.ForEach(Operands(aig, gate), operand => readers[operand.Node]++);
        }

        var diagrams = new Diagram[aig.Count];
        diagrams[0] = manager.False;
        Diagram Take(Signal signal)
        {
            var held = diagrams[signal.Node];
            var copy = manager.Wrap(held.Edge ^ signal.IsNegated);
            if (--readers[signal.Node] == 0)
            {
                held.Dispose();
            }

            return copy;
        }

        foreach (var signal in cone.Where(signal => readers[signal.Node] > 0))
        {
            if (aig.IsInput(signal))
            {
                diagrams[signal.Node] = manager.Variable(aig.VariableOf(signal).Index);
                continue;
            }

            var operands = Array.ConvertAll(Operands(aig, signal), Take);
            diagrams[signal.Node] = operands.Length == 3 ? operands[0].Ite(operands[1], operands[2]) : operands[0] & operands[1];
            Array.ForEach(operands, operand => operand.Dispose());
        }

        return [.. roots.Select(Take)];
    }

    private static Signal[] Operands(Aig aig, Signal gate) =>
        aig.IsIte(gate, out var test, out var then, out var otherwise) ? [test, then, otherwise] : [aig.Left(gate), aig.Right(gate)];
}
