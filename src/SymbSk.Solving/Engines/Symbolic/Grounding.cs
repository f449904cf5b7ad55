using SymbSk.Bdd;
using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Symbolic;

/// <summary>
/// Hands Prop(F) to the SAT core: one variable per existential and scenario of the universals above it in the quantifier
/// tree. A model gives the Skolem functions as tables, and a refutation gives Herbrand functions by interpolation.
/// </summary>
internal sealed class Grounding
{
    private static readonly Counter Copies = new("copies");

    private readonly Cnf cnf;
    private readonly QuantifierNode root;
    private readonly MoveTree tree = new();
    private readonly List<(Variable Source, int Home)> copies = [];
    private readonly Variable[] current;
    private readonly bool[] values;
    private readonly List<Literal> instance = [];

    public Grounding(Cnf cnf)
    {
        this.cnf = cnf;
        root = QuantifierTree.Build(cnf);
        current = new Variable[cnf.Prefix.VariableCount];
        values = new bool[cnf.Prefix.VariableCount];
        Size = SizeOf(root, 1);
    }

    /// <summary>The estimated cost of Prop(F), in literals.</summary>
    public double Size { get; }

    public Verdict Solve(Turn turn)
    {
        var interpolates = turn.Keeps(Yields.Strategy) && cnf.Prefix.Blocks.Length > 1;
        var solver = turn.Budget.NewSolver(interpolates ? new ResolutionProof() : null);
        Instantiate(root, tree.Root, solver, turn.Budget);
        turn.Budget.Count(Copies, copies.Count);
        return solver.Solve()
            ? new Verdict(Answer.True) { Strategy = _ => Skolem(solver) }
            : new Verdict(Answer.False) { Strategy = later => Herbrand(solver, later) };
    }

    private double SizeOf(QuantifierNode node, double scenarios)
    {
        DeepStack.Guard();
        scenarios *= Math.Pow(2, node.Universals.Count);
        var size = 8.0 + (4 * node.Existentials.Count);
        foreach (var index in node.Clauses)
        {
            var (share, length) = (1.0, 2);
            foreach (var literal in cnf.Clauses[index])
            {
                (share, length) = cnf.Prefix.IsUniversal(literal) ? (share / 2, length) : (share, length + 1);
            }

            size += 0.1 + (share * length);
        }

        return (size * scenarios) + node.Children.Sum(child => SizeOf(child, scenarios));
    }

    private void Instantiate(QuantifierNode node, MoveVertex vertex, SatSolver solver, Budget budget)
    {
        DeepStack.Guard();
        foreach (var variable in node.Existentials)
        {
            current[variable.Index] = solver.NewVariable();
            copies.Add((variable, vertex.Id));
        }

        budget.Spend(8 + (8 * (node.Clauses.Count + node.Existentials.Count)));
        foreach (var index in node.Clauses)
        {
            AddInstance(cnf.Clauses[index], vertex, solver);
        }

        foreach (var child in node.Children)
        {
            for (var scenario = 0; scenario < 1 << child.Universals.Count; scenario++)
            {
                Literal[] move = [.. child.Universals.Select(
                    (universal, bit) => universal.Is(values[universal.Index] = (scenario >> bit & 1) == 1))];
                Instantiate(child, tree.Add(vertex, move), solver, budget);
            }
        }
    }

    private void AddInstance(ReadOnlySpan<Literal> clause, MoveVertex vertex, SatSolver solver)
    {
        instance.Clear();
        foreach (var literal in clause)
        {
            if (!cnf.Prefix.IsUniversal(literal))
            {
                instance.Add(current[literal.Index].Is(!literal.IsNegative));
            }
            else if (values[literal.Index] != literal.IsNegative)
            {
                return;
            }
        }

        solver.AddTagged(instance.AsSpan(), vertex.Id);
    }

    /// <summary>Copies were made in counting order, so each variable's values are the leaves of a decision tree.</summary>
    private Strategy Skolem(SatSolver solver)
    {
        var strategy = new Strategy(Answer.True);
        var (aig, tables) = (strategy.Aig, new List<Signal>?[cnf.Prefix.VariableCount]);
        foreach (var (index, copy) in copies.Index())
        {
            (tables[copy.Source.Index] ??= []).Add(Signal.Of(solver.IsTrue(new Variable(index).Positive)));
        }

        void Fill(QuantifierNode node, Variable[] above)
        {
            DeepStack.Guard();
            Variable[] path = [.. node.Universals, .. above];
            foreach (var variable in node.Existentials)
            {
                var table = tables[variable.Index]!;
                foreach (var universal in path)
                {
                    table = [.. table.Chunk(2).Select(pair => aig.Ite(aig.Input(universal), pair[1], pair[0]))];
                }

                strategy[variable] = table[0];
            }

            node.Children.ForEach(child => Fill(child, path));
        }

        Fill(root, []);
        return strategy;
    }

    private Strategy Herbrand(SatSolver solver, Budget budget)
    {
        var strategy = new Strategy(Answer.False);
        if (solver.Proof is { } proof)
        {
            tree.Extract(strategy, proof, copy => copies[copy.Index].Home, copy => strategy.Aig.Input(copies[copy.Index].Source), budget);
        }

        return strategy;
    }
}
