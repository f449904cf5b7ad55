namespace SymbSk.Solving.Rewriting.Circuits;

/// <summary>
/// Finds the innermost existentials for which one value is never worse than the other, though the gates read both signs.
/// One solver holds a copy of the matrix that is true and one that is false, and assumptions tie all variables but one.
/// Each model that it finds is then simulated with 64 other variables flipped in turn, which rules out most at once.
/// </summary>
internal sealed class Unates
{
    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly SatSolver solver;
    private readonly Tseitin holding;
    private readonly Simulator simulator;
    private readonly List<(Signal Input, Literal Holding, Literal Failing, Literal Tie)> open = [];

    /// <summary>The values that have been seen to be worse than their complements.</summary>
    private readonly HashSet<Signal> refuted = [];

    public Unates(Circuit circuit, Budget budget)
    {
        (this.circuit, this.budget, solver, simulator) = (circuit, budget, budget.NewSolver(), new Simulator(circuit.Aig, 1));
        holding = new Tseitin(Aig, new SatSink(solver), bothPolarities: true);
        var failing = new Tseitin(Aig, new SatSink(solver), bothPolarities: true);
        holding.Assert(circuit.Matrix);
        failing.Assert(~circuit.Matrix);
        budget.Spend(16L * solver.VariableCount);
        foreach (var input in Aig.Cone([circuit.Matrix]).Where(Aig.IsInput))
        {
            var (first, second, tie) = (holding.Encode(input), failing.Encode(input), solver.NewVariable().Positive);
            solver.Add(~tie, ~first, second);
            solver.Add(~tie, first, ~second);
            if (circuit.Prefix.Level(Aig.VariableOf(input)) == circuit.Prefix.InnermostExistentialLevel)
            {
                open.Add((input, first, second, tie));
            }
            else
            {
                solver.Add(tie);
            }
        }
    }

    private Aig Aig => circuit.Aig;

    public void Find(Substitution substitution)
    {
        var limit = budget.Spent + budget[Tunables.SettlingWork];
        for (var at = 0; at < open.Count && budget.Spent < limit; at++)
        {
            var (input, first, second, _) = open[at];
            foreach (var negate in (ReadOnlySpan<bool>)[true, false])
            {
                if (!refuted.Contains(input ^ negate) && IsNeverWorse(at, negate))
                {
                    substitution.Propose(Aig.VariableOf(input).Positive, Signal.Of(!negate));
                    solver.Add(first ^ negate);
                    solver.Add(second ^ negate);
                    break;
                }
            }
        }
    }

    private bool IsNeverWorse(int at, bool negate)
    {
        var ties = open.Where((_, index) => index != at).Select(other => other.Tie);
        Literal[] flipSpoils = [~open[at].Holding ^ negate, open[at].Failing ^ negate, .. ties];
        var isWorse = solver.SolveWithin(budget[Tunables.SettlingConflicts], flipSpoils);
        if (isWorse == true)
        {
            RefuteLater(at);
        }

        return isWorse == false;
    }

    private void RefuteLater(int at)
    {
        Signal Flipped(Signal input) => input ^ solver.IsTrue(holding.Find(input));
        var flips = open.Skip(at + 1).Select(other => Flipped(other.Input)).Where(flip => !refuted.Contains(flip)).Take(64).ToList();
        var masks = flips.Index().ToDictionary(pair => Aig.VariableOf(pair.Item), pair => 1UL << pair.Index);
        bool Value(Variable variable) => holding.Find(Aig.Input(variable)) is { IsNone: false } literal && solver.IsTrue(literal);
        simulator.Run((variable, row) => row[0] = (Value(variable) ? ulong.MaxValue : 0) ^ masks.GetValueOrDefault(variable));
        budget.Spend(Aig.Count);
        refuted.UnionWith(flips.Where((_, bit) => (simulator.Word(circuit.Matrix, 0) >> bit & 1) == 0));
    }
}
