namespace SymbSk.Solving.Reconstruction;

/// <summary>Interpolates between two sets of signals, A and B. They are encoded apart, and share only inputs.</summary>
/// <param name="aig">Holds the signals and receives the interpolant.</param>
/// <param name="budget">Charged for all work.</param>
/// <param name="isLocal">The inputs that only A reads, and that the interpolant must not.</param>
internal sealed class TwoSidedSolver(Aig aig, Budget budget, Func<Variable, bool> isLocal) : IClauseSink
{
    private const int PlaceOfA = 1;

    private readonly SatSolver solver = budget.NewSolver(new ResolutionProof());
    private readonly Dictionary<Signal, Variable> inputs = [];
    private readonly List<(Signal Node, int Place)> meanings = [];
    private readonly Tseitin?[] encoders = new Tseitin?[2];
    private int side;

    public void Assert(bool inA, Signal signal)
    {
        side = inA ? PlaceOfA : 0;
        (encoders[side] ??= new Tseitin(aig, this, bothPolarities: true)).Assert(signal);
    }

    /// <summary>A signal that A implies and that contradicts B, or null if both can hold.</summary>
    public Signal? Interpolant() => solver.Solve()
        ? null
        : NewInterpolator(variable => meanings[variable.Index].Node).Interpolant(PlaceOfA, PlaceOfA + 1);

    /// <summary>The lemmas for a strategy that makes A hold where the interpolant is false, and else B.</summary>
    /// <param name="strategy">Over the same AIG.</param>
    /// <param name="real">What a signal is in the real play.</param>
    public void Explain(Strategy strategy, Func<Signal, Signal> real)
    {
        Signal Meaning(Variable variable) => real(meanings[variable.Index].Node);
        var (interpolator, first) = (NewInterpolator(Meaning), new Subtree(PlaceOfA, PlaceOfA + 1));
        var interpolant = interpolator.Interpolant(first.Start, first.End, first.Partials);
        var lemmas = new TreeLemmas(strategy, solver.Proof!, interpolator, PlaceOf, Meaning, budget);
        lemmas.State(~interpolant, first, []);
        strategy.AddLemma(interpolant);
        lemmas.State(interpolant, new Subtree(0, first.End), [first]);
    }

    Variable IClauseSink.NewVariable(Signal node) =>
        aig.IsInput(node) ? inputs.GetOrAdd(node, () => Declare(node, isLocal(aig.VariableOf(node)) ? PlaceOfA : 0)) : Declare(node, side);

    void IClauseSink.Add(ReadOnlySpan<Literal> clause, Signal? gate)
    {
        budget.Spend(16);
        solver.AddTagged(clause, side);
    }

    private int PlaceOf(Variable variable) => meanings[variable.Index].Place;

    private Interpolator NewInterpolator(Func<Variable, Signal> meaning) => new(solver.Proof!, aig, tag => tag, PlaceOf, meaning, budget);

    private Variable Declare(Signal node, int place)
    {
        meanings.Add((node, place));
        return solver.NewVariable();
    }
}
