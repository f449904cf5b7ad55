using QuikGraph;
using QuikGraph.Algorithms;
using SymbSk.Recovery;

namespace SymbSk.Solving.Structure;

/// <summary>
/// Orders the variables of an encoded circuit from its inputs to its outputs, by structure alone. An equivalence or an
/// exclusive or can be read in any direction, so gates are first peeled off from the outputs, where only one reading is
/// left. The rest goes by strongly connected components, and within one, variables that look like inputs come first.
/// </summary>
internal static class SignalFlow
{
    public static Variable[] Order(Cnf cnf, Budget budget)
    {
        var gates = GateRecovery.Candidates(cnf, budget);
        var byOutput = gates.ToLookup(gate => gate.Output.Index);
        var peeled = Peel(cnf, gates, byOutput);
        var rest = Enumerable.Range(0, cnf.Prefix.VariableCount).Except(peeled).ToList();

        var graph = new AdjacencyGraph<int, Edge<int>>();
        graph.AddVertexRange(rest);
        graph.AddEdgeRange(rest.SelectMany(index => byOutput[index].SelectMany(gate => gate.Operands)
            .Where(operand => graph.ContainsVertex(operand.Index)).Select(operand => new Edge<int>(index, operand.Index))));
        var componentOf = new Dictionary<int, int>();
        graph.StronglyConnectedComponents(componentOf);
        return [.. rest.OrderBy(index => (componentOf[index], byOutput[index].Any(IsOneWay)))
            .Concat(Enumerable.Reverse(peeled)).Select(index => new Variable(index))];
    }

    private static bool IsOneWay(GateDefinition gate) =>
        gate.IsChoice ? gate.Operands[1] != ~gate.Operands[2] : gate.Operands.Length > 1;

    /// <summary>Takes away, again and again, a gate whose output no other gate's clause holds.</summary>
    private static List<int> Peel(Cnf cnf, List<GateDefinition> gates, ILookup<int, GateDefinition> byOutput)
    {
        var (isLeft, counts) = (new bool[cnf.Clauses.Count], new int[cnf.Prefix.VariableCount]);
        var (queue, peeled) = (new WorkQueue(), new List<int>());
        void Mark(int[] clauses, bool left)
        {
            foreach (var index in clauses)
            {
                if (isLeft[index] == left)
                {
                    continue;
                }

                isLeft[index] = left;
                foreach (var literal in cnf.Clauses[index])
                {
                    counts[literal.Index] += left ? 1 : -1;
                    queue.Add(literal.Index);
                }
            }
        }

        bool IsOnTop(GateDefinition gate) => gate.Clauses.Length == counts[gate.Output.Index] && IsWhole(gate);
        bool IsWhole(GateDefinition gate) => gate.Clauses.All(index => isLeft[index])
            && gate.Operands.All(operand => cnf.Prefix.Level(operand) <= cnf.Prefix.Level(gate.Output));
        Func<GateDefinition, bool> isOnTop = IsOnTop;
        gates.ForEach(gate => Mark(gate.Clauses, true));
        while (queue.TryTake(out var variable))
        {
            if (byOutput[variable].FirstOrDefault(isOnTop).Clauses is { } clauses)
            {
                Mark(clauses, false);
                peeled.Add(variable);
            }
        }

        return peeled;
    }
}
