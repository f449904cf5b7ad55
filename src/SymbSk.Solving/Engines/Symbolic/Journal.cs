using System.Diagnostics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>Numbers the engine's clauses and, if there is a log, writes its steps there with their index sets.</summary>
internal sealed class Journal(InferenceLog? log, NodeTable table)
{
    private int[] exported = [];
    private int generation;
    private int nextId;

    public void Step(Rule rule, Literal literal, Edge set, ReadOnlySpan<int> premises, ReadOnlySpan<int> extras) =>
        log?.AddStep(rule, literal, Export(set), premises, extras);

    /// <summary>Adds a clause to those that the last step makes.</summary>
    public Draft Make(Literal[] literals, Edge set)
    {
        Debug.Assert(log is null || log.Clauses.Count == nextId, "A clause's id is its place in the log.");
        log?.AddClause(literals, Export(set));
        return new Draft(literals, set, nextId++);
    }

    public Draft Derive(Literal[] literals, Edge set, params ReadOnlySpan<int> premises)
    {
        Step(Rule.Derive, Literal.None, Edge.True, premises, []);
        return Make(literals, set);
    }

    public void Delete(int id, params ReadOnlySpan<int> impliedBy) => Step(Rule.Delete, Literal.None, Edge.True, [id], impliedBy);

    private Edge Export(Edge edge)
    {
        DeepStack.Guard();
        if (edge.IsConstant)
        {
            return edge;
        }

        if (generation != table.Generation)
        {
            Array.Clear(exported);
            generation = table.Generation;
        }

        Spans.Reach(ref exported, table.Extent);
        if (exported[edge.Node] == 0)
        {
            var node = table[edge.Node];
            log!.Nodes.Add(new LogNode(node.Level, Export(node.Low), Export(node.High)));
            exported[edge.Node] = log.Nodes.Count - 1;
        }

        return new Edge(exported[edge.Node] << 1).Below(edge);
    }
}

/// <summary>A clause that the log knows, but that is not yet in the formula.</summary>
internal readonly record struct Draft(Literal[] Literals, Edge Set, int Id);
