using SymbSk.Bdd;

namespace SymbSk.Solving.Forests;

/// <summary>
/// What the winner must make true, conjunct by conjunct, on diagrams under a strategy that may have gaps. A clause fails
/// where none of its literals is sure. In any other conjunct a gap is a variable of its own, which stands for its filling.
/// </summary>
internal sealed class WinningCondition
{
    private readonly Aig aig;
    private readonly DiagramBuilder builder;
    private readonly Func<Literal, Edge> sure;
    private readonly Dictionary<Variable, List<Literal[]>> clauses = [];
    private readonly List<Signal> others = [];

    /// <summary>The gates of the other conjuncts, in topological order.</summary>
    private readonly List<Signal> gates;
    private readonly Edge[] values;

    /// <summary>The round of propagation in which each node last changed, or 0 if no such conjunct reads it.</summary>
    private readonly int[] changedIn;
    private int round = 1;

    /// <param name="formula">The formula, whose variables are the builder's.</param>
    /// <param name="winner">Whose condition it is.</param>
    /// <param name="builder">Holds the diagrams.</param>
    /// <param name="sure">Where the strategy, or the opponent's play, makes a literal true.</param>
    public WinningCondition(Formula formula, Answer winner, DiagramBuilder builder, Func<Literal, Edge> sure)
    {
        (aig, this.builder, this.sure) = (formula.Circuit.Aig, builder, sure);
        aig.Conjuncts(formula.Circuit.Matrix ^ (winner == Answer.False)).ForEach(Sort);
        (values, changedIn) = (builder.Keep(new Edge[aig.Count]), new int[aig.Count]);
        values[0] = Edge.False;
        var cone = aig.Cone(others);
        gates = cone.FindAll(aig.IsGate);
        foreach (var signal in cone)
        {
            (values[signal.Node], changedIn[signal.Node]) = (aig.IsInput(signal) ? Played(aig.VariableOf(signal)) : Gate(signal), round);
            builder.Tidy();
        }
    }

    /// <summary>
    /// For each conjunct, the plays and fillings that lose it if this variable is left open. Call <see cref="Update"/> next.
    /// </summary>
    public IEnumerable<Edge> LossesIfOpen(Variable variable)
    {
        foreach (var clause in clauses.GetValueOrDefault(variable, []))
        {
            builder.Spend(clause.Length);
            yield return clause.Where(literal => literal.Variable != variable)
                .Aggregate(Edge.True, (loses, literal) => builder.Kernel.And(loses, ~sure(literal)));
        }

        if (Propagate(variable, () => builder.Variable(variable.Index)))
        {
            foreach (var conjunct in others.Where(conjunct => changedIn[conjunct.Node] == round))
            {
                yield return ~Value(conjunct);
            }
        }
    }

    /// <summary>Takes note of the variable's function as it now is.</summary>
    public void Update(Variable variable) => Propagate(variable, () => Played(variable));

    private void Sort(Signal conjunct)
    {
        var leaves = aig.Conjuncts(~conjunct);
        builder.Spend(leaves.Count);
        if (!leaves.TrueForAll(aig.IsInput))
        {
            others.Add(conjunct);
            return;
        }

        if (Literal.Normalized([.. leaves.Select(leaf => ~aig.LiteralOf(leaf))]) is { } clause)
        {
            Array.ForEach(clause, literal => clauses.GetOrAdd(literal.Variable, () => []).Add(clause));
        }
    }

    private Edge Played(Variable variable)
    {
        var (whereTrue, whereFalse) = (sure(variable.Positive), sure(variable.Negative));
        return whereTrue == ~whereFalse ? whereTrue : builder.Kernel.Ite(builder.Variable(variable.Index), ~whereFalse, whereTrue);
    }

    private Edge Value(Signal signal) => values[signal.Node] ^ signal.IsNegated;

    private Edge Gate(Signal gate) => builder.Kernel.And(Value(aig.Left(gate)), Value(aig.Right(gate)));

    /// <summary>Gives the variable a value in the conjuncts that are no clauses. Returns whether any of them reads it.</summary>
    private bool Propagate(Variable variable, Func<Edge> value)
    {
        if (aig.FindInput(variable) is not { } input || changedIn[input.Node] == 0)
        {
            return false;
        }

        builder.Spend(gates.Count / 8);
        (values[input.Node], changedIn[input.Node]) = (value(), ++round);
        foreach (var gate in gates)
        {
            if ((changedIn[aig.Left(gate).Node] == round || changedIn[aig.Right(gate).Node] == round)
                && Gate(gate) is var now && now != values[gate.Node])
            {
                (values[gate.Node], changedIn[gate.Node]) = (now, round);
            }
        }

        return true;
    }
}
