using SymbSk.Bdd;
using SymbSk.Recovery.Proving;

namespace SymbSk.Solving.Proofs;

/// <summary>Diagrams whose nodes are gates of a proof, and facts about them as its steps.</summary>
/// <remarks>
/// This follows Bryant and Heule (2021): each node is an extension variable, and each pair or triple of nodes that an operation
/// visits takes two steps, one for each value of the top variable. An operation is first done without any proof. What is needed of
/// it is then stated as "one of these three diagrams is true", so one procedure proves them all.
/// </remarks>
internal sealed class DiagramProof(HintedProof proof, Budget budget)
{
    private readonly Aig aig = proof.Aig;

    /// <summary>The signal that each level tests.</summary>
    private readonly List<Signal> tests = [];
    private readonly Dictionary<Triple, int> disjunctions = [];

    /// <summary>For each node its gate, and for each edge and value the step of <see cref="FromBranch"/>.</summary>
    private Signal?[] gates = [];
    private int?[] branches = [];

    public Kernel Kernel { get; } = new() { OnWork = budget.Spend };

    /// <summary>A level below all that there are.</summary>
    public int NewLevel(Signal test)
    {
        tests.Add(test);
        return tests.Count - 1;
    }

    public Signal TestAt(int level) => tests[level];

    public Signal Gate(Edge edge)
    {
        if (edge.IsConstant)
        {
            return Signal.Of(edge.IsTrue);
        }

        Spans.Reach(ref gates, edge.Node);
        if (gates[edge.Node] is not { } gate)
        {
            DeepStack.Guard();
            var node = Kernel.Table[edge.Node];
            gate = aig.Ite(tests[node.Level], Gate(node.High), Gate(node.Low));
            gates[edge.Node] = gate;
        }

        return gate ^ edge.IsComplemented;
    }

    /// <summary>The step that says that the first diagram's gate implies the second's.</summary>
    public int Implies(Edge premise, Edge conclusion) => OneOf(~premise, conclusion, Edge.False);

    /// <summary>The step for the clause of three diagrams' gates. In every play one of the diagrams must be true.</summary>
    public int OneOf(Edge first, Edge second, Edge third)
    {
        if (first.IsTrue || second.IsTrue || third.IsTrue || first == ~second || first == ~third || second == ~third)
        {
            return GateClauses.Constant;
        }

        if (!disjunctions.TryGetValue(new Triple(first, second, third), out var step))
        {
            DeepStack.Guard();
            var table = Kernel.Table;
            var level = Math.Min(table.Level(first), Math.Min(table.Level(second), table.Level(third)));
            if (level == NodeTable.SinkLevel)
            {
                throw new InvalidOperationException("The diagrams can all be false.");
            }

            int[] Case(bool value) =>
            [
                FromBranch(first, level, value), FromBranch(second, level, value), FromBranch(third, level, value),
                OneOf(Branch(first, level, value), Branch(second, level, value), Branch(third, level, value)),
            ];
            step = ByCases([Gate(first), Gate(second), Gate(third)], tests[level], Case);
            disjunctions[new Triple(first, second, third)] = step;
        }

        return step;
    }

    /// <summary>Proves a clause from the hints for each value of a signal.</summary>
    public int ByCases(ReadOnlySpan<Signal> clause, Signal test, Func<bool, int[]> hints)
    {
        budget.Spend(32);
        var (low, high) = (hints(false), hints(true));
        return proof.Derive(clause, [proof.Derive([test, .. clause], low), .. high]);
    }

    public Edge Branch(Edge edge, int level, bool value) => Kernel.Table.Branches(edge, level) is var (low, high) && value ? high : low;

    /// <summary>The step that says that where the level has this value, the diagram's branch implies the diagram.</summary>
    public int FromBranch(Edge edge, int level, bool value)
    {
        if (Kernel.Table.Level(edge) != level)
        {
            return GateClauses.Constant;
        }

        var place = (2 * edge.Code) + (value ? 1 : 0);
        Spans.Reach(ref branches, place);
        if (branches[place] is not { } step)
        {
            var node = Kernel.Table[edge.Node];
            var (high, low) = (Gate(node.High), Gate(node.Low));
            proof.Build(() => aig.Ite(tests[level], high, low), out var hints);
            step = proof.Derive([tests[level] ^ value, ~Gate(Branch(edge, level, value)), Gate(edge)], hints);
            branches[place] = step;
        }

        return step;
    }

    private readonly record struct Triple(Edge First, Edge Second, Edge Third);
}
