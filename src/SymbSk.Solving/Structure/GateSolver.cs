namespace SymbSk.Solving.Structure;

/// <summary>A SAT solver that is asked in terms of an AIG's signals, and encodes them as they are needed.</summary>
internal sealed class GateSolver
{
    private readonly Aig aig;
    private readonly Budget budget;
    private readonly SatSolver solver;
    private readonly SatSink sink;
    private readonly Tseitin encoder;
    private readonly List<(Signal Signal, Literal Literal)> assumed = [];
    private long billed;

    public GateSolver(Aig aig, Budget budget, bool bothPolarities)
    {
        (this.aig, this.budget, solver) = (aig, budget, budget.NewSolver());
        encoder = new Tseitin(aig, sink = new SatSink(solver), bothPolarities);
    }

    public int VariableCount => solver.VariableCount;

    public long Conflicts => solver.Conflicts;

    /// <summary>After an unsatisfiable call, assumptions that cannot all hold, in the order in which they were given.</summary>
    public List<Signal> Core
    {
        get
        {
            var core = solver.Core.ToArray().ToHashSet();
            return [.. assumed.Where(pair => core.Contains(pair.Literal)).Select(pair => pair.Signal)];
        }
    }

    /// <summary>Gives the signal a variable of its own, which gates that are encoded later will read.</summary>
    public void Expose(Signal signal) => encoder.Encode(signal);

    public void Assert(Signal signal) => encoder.Assert(signal);

    public void Prefer(Signal signal) => solver.Prefer(encoder.Encode(signal));

    public bool Solve(IEnumerable<Signal> assumptions) => SolveWithin(long.MaxValue, assumptions)!.Value;

    /// <summary>Null if the conflicts run out first.</summary>
    public bool? SolveWithin(long conflicts, IEnumerable<Signal> assumptions)
    {
        assumed.Clear();
        assumed.AddRange(assumptions.Select(signal => (signal, encoder.Encode(signal))));
        budget.Spend((4 * (sink.LiteralCount - billed)) + assumed.Count);
        billed = sink.LiteralCount;
        return solver.SolveWithin(conflicts, assumed.ConvertAll(pair => pair.Literal).AsSpan());
    }

    /// <summary>
    /// Assumptions that cannot all hold, or null if these are not shown to be such. Each call gets so many conflicts, and but for
    /// that limit none of the result is spare.
    /// </summary>
    public List<Signal>? MinimalCore(List<Signal> assumptions, long conflicts)
    {
        if (SolveWithin(conflicts, assumptions) != false)
        {
            return null;
        }

        var core = Core;
        foreach (var candidate in Enumerable.Reverse(core).ToList())
        {
            if (core.Contains(candidate) && SolveWithin(conflicts, core.Where(other => other != candidate)) == false)
            {
                core = Core;
            }
        }

        return core;
    }

    /// <summary>The value in the last model. A variable that nothing reads is false.</summary>
    public bool ValueOf(Variable variable) =>
        aig.FindInput(variable) is { } input && encoder.Find(input) is { IsNone: false } literal && solver.IsTrue(literal);
}
