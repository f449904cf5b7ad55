namespace SymbSk.Solving.Structure;

/// <summary>
/// A tree decomposition of a graph, by eliminating the vertex with the fewest neighbours again and again. Deeper levels go first, as
/// quantifiers must. A vertex's bag is its neighbours at that moment, and no diagram of a bucket need read more.
/// </summary>
internal sealed class TreeDecomposition(Budget budget)
{
    private readonly List<HashSet<int>> neighbours = [];
    private readonly List<int> levels = [];

    /// <summary>Of a circuit's nodes. The gates that only join the matrix's conjuncts are left out.</summary>
    public static TreeDecomposition Of(Circuit circuit, Budget budget)
    {
        var (graph, aig) = (new TreeDecomposition(budget), circuit.Aig);
        var (levels, vertices) = (new NodeLevels(aig, circuit.Prefix.Level), new int[aig.Count]);
        foreach (var node in aig.Cone(aig.Conjuncts(circuit.Matrix)))
        {
            vertices[node.Node] = graph.AddVertex(levels[node]);
            if (aig.IsGate(node))
            {
                graph.Connect([vertices[node.Node], vertices[aig.Left(node).Node], vertices[aig.Right(node).Node]]);
            }
        }

        return graph;
    }

    public int AddVertex(int level)
    {
        neighbours.Add([]);
        levels.Add(level);
        return levels.Count - 1;
    }

    /// <summary>Makes the vertices neighbours of each other.</summary>
    public void Connect(ReadOnlySpan<int> clique)
    {
        budget.Spend(2 * clique.Length * clique.Length);
        foreach (var vertex in clique)
        {
            foreach (var other in clique)
            {
                if (other != vertex)
                {
                    neighbours[vertex].Add(other);
                }
            }
        }
    }

    /// <summary>The size of the largest bag, or null if that is more than this. It uses the graph up.</summary>
    public int? Width(int mostWidth)
    {
        (int, int, int) Priority(int vertex) => (-levels[vertex], neighbours[vertex].Count, vertex);
        var queue = new PriorityQueue<int, (int, int, int)>(Enumerable.Range(0, levels.Count).Select(vertex => (vertex, Priority(vertex))));
        var (width, isGone) = (0, new bool[levels.Count]);
        while (queue.TryDequeue(out var vertex, out var priority))
        {
            if (isGone[vertex] || priority != Priority(vertex))
            {
                continue;
            }

            int[] bag = [.. neighbours[vertex]];
            if (bag.Length > mostWidth)
            {
                return null;
            }

            isGone[vertex] = true;
            width = Math.Max(width, bag.Length);
            Connect(bag);
            foreach (var other in bag)
            {
                neighbours[other].Remove(vertex);
                queue.Enqueue(other, Priority(other));
            }

            budget.Spend(16 * bag.Length);
        }

        return width;
    }
}
