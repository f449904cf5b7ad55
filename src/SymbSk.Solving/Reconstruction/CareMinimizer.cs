using SymbSk.Bdd;

namespace SymbSk.Solving.Reconstruction;

/// <summary>
/// Uses the don't cares of a proof, which section 4.3.4 of Balabanov's thesis hands to a synthesis tool.
/// Here each function becomes a diagram, outermost first, and is restricted to
/// its care set. Later functions read the restricted one. The diagrams replace the gates only if they need fewer.
/// </summary>
/// <remarks>
/// "If a and b then 1; if not a and c then 0" matters only where one of the two applies, and there it is just a.
/// </remarks>
internal sealed class CareMinimizer
{
    private readonly Aig aig;
    private readonly DiagramBuilder builder;
    private readonly OrderedDictionary<Variable, Edge> restricted = [];
    private readonly Dictionary<int, Edge> values = new() { [0] = Edge.False };

    private CareMinimizer(Aig aig, Budget budget)
    {
        this.aig = aig;
        var work = Math.Min(budget[Tunables.CareWork], (long)budget[Tunables.CareWorkPerGate] * aig.GateCount);
        builder = new DiagramBuilder([], sifts: true, new Allowance(work, (int)Math.Min(work, NodeTable.MaxNodes)), budget);
        builder.Keep(restricted.Values);
        builder.Keep(values.Values);
    }

    /// <summary>The closed strategy, with fewer gates if the don't cares allow that.</summary>
    /// <param name="strategy">Functions that may read the earlier ones of the winner's variables. It is changed.</param>
    /// <param name="own">The winner's variables, outermost first.</param>
    /// <param name="care">Where a variable's value matters, as a signal of the strategy.</param>
    /// <param name="budget">Pays for the work, which is bounded.</param>
    public static Strategy Close(Strategy strategy, List<Variable> own, Func<Variable, Signal> care, Budget budget)
    {
        var (plain, minimizer) = (strategy.Closed(own), new CareMinimizer(strategy.Aig, budget));
        try
        {
            own.ForEach(variable => minimizer.Restrict(variable, strategy[variable], care));
        }
        catch (Exception exception) when (exception is BddLimitException or InsufficientExecutionStackException)
        {
            // The functions so far still serve, and the others stay gates.
        }

        minimizer.WriteInto(strategy);
        var smaller = strategy.Closed(own);
        int Gates(Strategy closed) => closed.Aig.Cone(own.Select(variable => closed[variable])).Count(closed.Aig.IsGate);
        return Gates(smaller) < Gates(plain) ? smaller : plain;
    }

    private void Restrict(Variable variable, Signal function, Func<Variable, Signal> care)
    {
        // A care set can be far larger than its function, and a constant needs none.
        var matters = Evaluate(function).IsConstant ? Edge.True : Evaluate(care(variable));
        restricted[variable] = builder.Simplify(Evaluate(function), matters);
    }

    private Edge Evaluate(Signal signal)
    {
        DeepStack.Guard();
        if (!values.TryGetValue(signal.Node, out var value))
        {
            values[signal.Node] = value = aig.IsGate(signal) ? Conjoin(aig.Left(signal), aig.Right(signal))
                : restricted.TryGetValue(aig.VariableOf(signal), out var function) ? function
                : builder.Variable(aig.VariableOf(signal).Index);
            builder.Tidy();
        }

        return value ^ signal.IsNegated;
    }

    private Edge Conjoin(Signal left, Signal right) =>
        Evaluate(left) is { IsFalse: false } first ? builder.Kernel.And(first, Evaluate(right)) : Edge.False;

    private void WriteInto(Strategy strategy)
    {
        values.Clear();
        builder.Sift();
        var signals = BddBridge.ToGates(
            builder.Walker, builder.Kernel.Table, [.. restricted.Values], aig, level => aig.Input(new Variable(builder.VariableAt(level))));
        restricted.Keys.Zip(signals).ToList().ForEach(pair => strategy[pair.First] = pair.Second);
    }
}
