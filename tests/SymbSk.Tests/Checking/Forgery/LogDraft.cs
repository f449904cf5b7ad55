using SymbSk.Bdd;

namespace SymbSk.Tests.Checking.Forgery;

/// <summary>Writes any steps into a log, justified or not, with sets given as truth tables. It starts with the formula's clauses.</summary>
internal sealed class LogDraft
{
    private readonly Dictionary<int, Edge> edges = new() { [0] = Edge.False, [Scenarios.All] = Edge.True };

    public LogDraft(Formula formula)
    {
        Universals = [.. formula.Prefix.Universals];
        Log = new InferenceLog(Fingerprints.Of(formula.Cnf), [.. Universals]) { Ending = new Strategy(Answer.True) };
        Step(Rule.Skolemize, Literal.None, [], [], [.. Scenarios.Clauses(formula).Select(clause => (
            clause.Where(literal => !formula.Prefix.IsUniversal(literal)).Order().ToArray(), Scenarios.Falsifying(clause, Universals)))]);
    }

    public List<Variable> Universals { get; }

    public InferenceLog Log { get; }

    public List<(Literal[] Literals, int Set)> Clauses { get; } = [];

    public void Step(Rule rule, Literal literal, int[] premises, int[] extras, (Literal[], int)[] made, int set = Scenarios.All)
    {
        Log.AddStep(rule, literal, EdgeOf(set), premises, extras);
        foreach (var (literals, scenarios) in made)
        {
            Log.AddClause(literals, EdgeOf(scenarios));
            Clauses.Add((literals, scenarios));
        }
    }

    public void Truncate(int steps)
    {
        Log.Truncate(steps);
        Clauses.Truncate(Log.Sets.Count);
    }

    private Edge EdgeOf(int set)
    {
        if (!edges.TryGetValue(set, out var edge))
        {
            var level = Enumerable.Range(0, Scenarios.MaxUniversals).First(universal => Scenarios.Reads(set, universal));
            var (low, high) = (EdgeOf(Scenarios.Cofactor(set, level, false)), EdgeOf(Scenarios.Cofactor(set, level, true)));
            Log.Nodes.Add(new LogNode(level, low ^ high.IsComplemented, high.Regular));
            edges[set] = edge = new Edge(2 * (Log.Nodes.Count - 1)) ^ high.IsComplemented;
            edges[Scenarios.All & ~set] = ~edge;
        }

        return edge;
    }
}
