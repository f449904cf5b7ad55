namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>A SAT search for inputs that make a signal true, which takes turns with other work on the same budget.</summary>
internal sealed class LastBlock
{
    private readonly Budget budget;
    private readonly SatSolver solver;
    private readonly List<(Variable Variable, Literal Literal)> inputs = [];
    private readonly long start;
    private long work;
    private bool? isSatisfiable;

    public LastBlock(Aig aig, Signal goal, Budget budget)
    {
        (this.budget, solver, start) = (budget, budget.NewSolver(), budget.Spent);
        var encoder = new Tseitin(aig, new SatSink(solver), bothPolarities: true);
        encoder.Assert(goal);
        foreach (var input in aig.Cone([goal]).Where(input => aig.IsInput(input) && !encoder.Find(input).IsNone))
        {
            inputs.Add((aig.VariableOf(input), encoder.Find(input)));
        }
    }

    public bool IsDone => isSatisfiable is not null;

    /// <summary>Searches until it has had its head start, and half of all work since. Says whether it is done.</summary>
    public bool CatchUp()
    {
        while (!IsDone && 2 * work <= budget.Spent - start + budget[Tunables.LastBlockHeadStart])
        {
            var before = budget.Spent;
            isSatisfiable = solver.SolveWithin(budget[Tunables.LastBlockConflicts], []);
            work += budget.Spent - before;
        }

        return IsDone;
    }

    /// <summary>Searches to the end. The inputs' values, or null if there are none.</summary>
    public List<Literal>? Finish() => isSatisfiable ?? solver.Solve()
        ? inputs.ConvertAll(input => input.Variable.Is(solver.IsTrue(input.Literal)))
        : null;
}
