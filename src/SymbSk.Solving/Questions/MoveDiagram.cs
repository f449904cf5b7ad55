using System.Numerics;
using SymbSk.Bdd;

namespace SymbSk.Solving.Questions;

/// <summary>A set of values of the kept variables as a BDD, from which counts, cubes and the cheapest member are read.</summary>
internal sealed class MoveDiagram
{
    private readonly DiagramBuilder builder;
    private readonly int variableCount;

    /// <summary>Its one entry is the set. The builder keeps alive what the array holds.</summary>
    private readonly Edge[] root;

    /// <summary>The empty set.</summary>
    /// <param name="order">All kept variables, from the top down.</param>
    /// <param name="sifts">Whether that order may change.</param>
    /// <param name="allowance">What building may cost.</param>
    /// <param name="budget">Pays for all later work too.</param>
    public MoveDiagram(IReadOnlyList<Variable> order, bool sifts, Allowance allowance, Budget budget)
    {
        builder = new DiagramBuilder(order.Select(variable => variable.Index), sifts, allowance, budget);
        (variableCount, root) = (order.Count, builder.Keep(new[] { Edge.False }));
    }

    public Variable[] Order => [.. Enumerable.Range(0, variableCount).Select(VariableAt)];

    public BigInteger Count => builder.Walker.CountModels(root[0], variableCount);

    public int NodeCount => builder.Walker.Size(root[0]);

    private Kernel Kernel => builder.Kernel;

    public static MoveDiagram Of(Predicate predicate, IReadOnlyList<Variable> order, bool sifts, Allowance allowance, Budget budget)
    {
        var diagram = new MoveDiagram(order, sifts, allowance, budget);
        diagram.root[0] = diagram.builder.Evaluate(predicate.Aig, [predicate.Root], input => diagram.builder.Variable(input.Index))[0];
        return diagram;
    }

    public void Sift() => builder.Sift();

    /// <summary>Adds a cube, and returns how many of its members are new.</summary>
    public BigInteger Add(Literal[] cube)
    {
        var added = Without(cube);
        var count = builder.Walker.CountModels(added, variableCount);
        builder.Spend(16L * (cube.Length + builder.Walker.Size(added)));
        root[0] = Kernel.Or(root[0], added);
        builder.Tidy();
        return count;
    }

    /// <summary>Disjoint cubes that cover the set.</summary>
    public IEnumerable<Literal[]> Cubes() => Paths(root[0]);

    /// <summary>Disjoint cubes that cover those members of a cube that are not in the set.</summary>
    public IEnumerable<Literal[]> Outside(Literal[] cube)
    {
        builder.Tidy();
        return Paths(Without(cube));
    }

    /// <summary>One multiplexer for each node.</summary>
    public Predicate ToPredicate()
    {
        var aig = new Aig();
        return new Predicate(aig, BddBridge.ToGates(builder.Walker, Kernel.Table, root, aig, level => aig.Input(VariableAt(level)))[0]);
    }

    /// <summary>The member whose true literals weigh least, or null if the set is empty.</summary>
    /// <param name="penalties">One literal of each variable, with a positive weight.</param>
    public Literal[]? Cheapest((Literal Literal, BigInteger Weight)[] penalties)
    {
        var weights = penalties.ToDictionary(penalty => penalty.Literal, penalty => penalty.Weight);
        var costs = new Dictionary<Edge, BigInteger> { [Edge.True] = 0 };
        IEnumerable<(Literal Literal, Edge Edge)> Branches(Edge edge)
        {
            var variable = VariableAt(Kernel.Table.Level(edge));
            (Literal Literal, Edge Edge)[] both =
                [(variable.Negative, Kernel.Table.Low(edge)), (variable.Positive, Kernel.Table.High(edge))];
            return both.Where(branch => !branch.Edge.IsFalse);
        }

        BigInteger Cost((Literal Literal, Edge Edge) branch) => weights.GetValueOrDefault(branch.Literal) + costs[branch.Edge];
        foreach (var node in builder.Walker.Nodes(root[0]))
        {
            builder.Spend(32);
            var edge = new Edge(node << 1);
            costs[edge] = Branches(edge).Min(Cost);
            costs[~edge] = Branches(~edge).Min(Cost);
        }

        // A variable that the path skips takes the value that costs nothing.
        var chosen = penalties.ToDictionary(penalty => penalty.Literal.Variable, penalty => ~penalty.Literal);
        var at = root[0];
        while (!at.IsConstant)
        {
            (var literal, at) = Branches(at).MinBy(Cost);
            chosen[literal.Variable] = literal;
        }

        return at.IsTrue ? [.. chosen.Values] : null;
    }

    /// <summary>
    /// Cubes that cover the complement of the set and may overlap, none of them spare, or null if they are more than so many. This
    /// is Minato and Morreale's irredundant sum of products. Their negations are the set's clauses.
    /// </summary>
    public List<Literal[]>? CoverOfComplement(int most)
    {
        var (cubes, path) = (new List<Literal[]>(), new List<Literal>());

        // Adds cubes that cover the first function and lie in the second, and returns their union.
        Edge Cover(Edge least, Edge greatest)
        {
            DeepStack.Guard();
            builder.Spend(8);
            if (least.IsFalse || cubes.Count > most)
            {
                return least;
            }

            if (greatest.IsTrue)
            {
                cubes.Add([.. path]);
                return Edge.True;
            }

            var level = Math.Min(Kernel.Table.Level(least), Kernel.Table.Level(greatest));
            var (least0, least1) = Kernel.Table.Branches(least, level);
            var (greatest0, greatest1) = Kernel.Table.Branches(greatest, level);
            path.Add(VariableAt(level).Negative);
            var low = Cover(Kernel.And(least0, ~greatest1), greatest0);
            path[^1] = ~path[^1];
            var high = Cover(Kernel.And(least1, ~greatest0), greatest1);
            path.RemoveAt(path.Count - 1);
            var both = Cover(Kernel.Or(Kernel.And(least0, ~low), Kernel.And(least1, ~high)), Kernel.And(greatest0, greatest1));
            return Kernel.Or(Kernel.Table.Make(level, low, high), both);
        }

        Cover(~root[0], ~root[0]);
        return cubes.Count > most ? null : cubes;
    }

    private Variable VariableAt(int level) => new(builder.VariableAt(level));

    private Edge Without(Literal[] cube)
    {
        var edge = Edge.True;
        foreach (var literal in cube.OrderByDescending(literal => builder.LevelOf(literal.Index)))
        {
            edge = Kernel.And(builder.Variable(literal.Index) ^ literal.IsNegative, edge);
        }

        return Kernel.And(edge, ~root[0]);
    }

    private IEnumerable<Literal[]> Paths(Edge edge) =>
        builder.Walker.Paths(edge).Select(path => path.Select(step => VariableAt(step.Level).Is(step.Value)).Order().ToArray());
}
