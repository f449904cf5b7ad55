namespace SymbSk.Solving.Structure;

/// <summary>Orders for BDD variables, from the formula's structure alone.</summary>
internal static class VariableOrder
{
    /// <summary>
    /// Maximum cardinality search: next comes the variable most tied to those already placed, short clauses and recent
    /// ties counting for more. Variables that work together end up together, whatever their numbers.
    /// </summary>
    public static List<Variable> ByProximity(Cnf cnf, int seed, Budget budget)
    {
        var (count, occurrences, heap) = (cnf.Prefix.VariableCount, new OccurrenceIndex(cnf), new VariableHeap());
        var random = seed == 0 ? null : new Random(seed);
        for (var index = 0; index < count; index++)
        {
            heap.Declare(new Variable(index));
            heap.SetScore(new Variable(index), -1e-9 * (random?.NextDouble() ?? (double)index / count));
            heap.Insert(new Variable(index));
        }

        var (order, isReached) = (new List<Variable>(count), new bool[cnf.Clauses.Count]);
        while (heap.Count > 0)
        {
            order.Add(heap.Pop());
            budget.Spend(8 + (4 * occurrences[order[^1]].Length));
            var recency = 1 + (1e-3 * order.Count / count);
            foreach (var index in occurrences[order[^1]])
            {
                var clause = isReached[index] ? [] : cnf.Clauses[index];
                isReached[index] = true;
                foreach (var literal in clause)
                {
                    heap.SetScore(
                        literal.Variable,
                        heap.Score(literal.Variable) + (recency / clause.Length / occurrences[literal.Variable].Length));
                }
            }
        }

        return order;
    }
}
