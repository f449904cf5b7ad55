using QuikGraph;
using QuikGraph.Algorithms;
using Edge = SymbSk.Bdd.Edge;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Finds equivalent literals as the strongly connected components of the binary clauses that hold in every scenario,
/// and substitutes the outermost one for the others. A substitution is an elimination whose gate is the equivalence.
/// </summary>
internal sealed class Equivalences(SymbolicFormula formula, Resolver resolver)
{
    private static readonly Counter Classes = new("equivalenceClasses");

    public bool Step()
    {
        if (formula.Agenda.Implications.Count == 0)
        {
            return false;
        }

        var graph = ReachFromNewClauses();
        var componentOf = new Dictionary<int, int>();
        graph.StronglyConnectedComponents(componentOf);
        foreach (var component in componentOf.GroupBy(pair => pair.Value, pair => pair.Key).Where(group => group.Count() > 1))
        {
            // Components come in complementary pairs, and one of each will do.
            if (component.Min() % 2 == 0 && !formula.IsRefuted)
            {
                Substitute([.. component.Select(code => new Literal(code))]);
            }
        }

        return true;
    }

    /// <summary>A new cycle runs through a new clause, so only what those imply is explored.</summary>
    private AdjacencyGraph<int, Edge<int>> ReachFromNewClauses()
    {
        var graph = new AdjacencyGraph<int, Edge<int>>();
        var pending = new Stack<Literal>();
        void Visit(Literal literal)
        {
            if (graph.AddVertex(literal.Code))
            {
                pending.Push(literal);
            }
        }

        while (formula.Agenda.Implications.TryTake(out var code))
        {
            if (IsInner(new Literal(code)))
            {
                Visit(new Literal(code));
            }
        }

        while (pending.TryPop(out var literal))
        {
            foreach (var (implied, _) in Implied(literal).Where(pair => IsInner(pair.Literal)))
            {
                Visit(implied);
                graph.AddEdge(new Edge<int>(literal.Code, implied.Code));
            }
        }

        formula.Budget.Spend(40L * (graph.VertexCount + graph.EdgeCount));
        return graph;
    }

    private bool IsInner(Literal literal) => formula[literal].Count > 0 && formula[~literal].Count > 0;

    private IEnumerable<(Literal Literal, SymbolicClause Clause)> Implied(Literal literal) =>
        formula.Implications(literal).Where(pair => pair.Clause.Set.IsTrue);

    private void Substitute(HashSet<Literal> component)
    {
        var root = component.Aggregate((best, literal) => formula.Scopes.IsWithin(best.Variable, literal.Variable) ? best : literal);
        formula.Budget.Count(Classes);
        DeriveImplications(root, component);
        DeriveImplications(~root, [.. component.Select(literal => ~literal)]);
        formula.Commit();
        foreach (var literal in component.Where(literal => literal.Index != root.Index
            && formula.Scopes.IsWithin(root.Variable, literal.Variable)))
        {
            if (Binary(literal, ~root) is { Set.IsTrue: true } one && Binary(~literal, root) is { Set.IsTrue: true } other)
            {
                resolver.TryEliminate(literal, [one, other], int.MaxValue, int.MaxValue);
            }
        }
    }

    private SymbolicClause? Binary(Literal a, Literal b) => formula.Find(a.Code < b.Code ? [a, b] : [b, a]);

    /// <summary>Derives (not root, x) for each member x, from the same clause for its predecessor.</summary>
    private void DeriveImplications(Literal root, HashSet<Literal> members)
    {
        var reached = new HashSet<Literal> { root };
        var pending = new Queue<(Literal Literal, int Id)>([(root, -1)]);
        while (pending.TryDequeue(out var from))
        {
            foreach (var (literal, clause) in Implied(from.Literal)
                .Where(pair => members.Contains(pair.Literal) && reached.Add(pair.Literal)))
            {
                var id = clause.Id;
                if (from.Id >= 0)
                {
                    Literal[] literals = literal == ~root ? [literal] : literal.Index < root.Index ? [literal, ~root] : [~root, literal];
                    var draft = formula.Journal.Derive(literals, Edge.True, from.Id, clause.Id);
                    formula.Stage(draft);
                    id = draft.Id;
                }

                pending.Enqueue((literal, id));
            }
        }
    }
}
