namespace SymbSk.Solving.Rewriting.Shrinking;

/// <summary>Functions that matter only where a condition holds. Input i of the AIG is input i of their circuit.</summary>
internal sealed record Conditional(Aig Aig, Signal[] Functions, Signal Condition)
{
    public Conditional(Aig aig, Signal[] roots)
        : this(aig, roots[..^1], roots[^1])
    {
    }

    public Signal[] Roots => [.. Functions, Condition];
}

/// <summary>
/// Makes a circuit small: don't-cares, rewriting and sweeping, each repeated while that pays. Wherever the condition
/// holds, each function keeps its value. The condition itself is kept everywhere.
/// </summary>
/// <param name="inputs">How many the circuit has.</param>
/// <param name="written">The signals whose gates count.</param>
/// <param name="goesOn">Whether there is time left. A pass that is cut short keeps what it has gained.</param>
/// <param name="budget">Charged for all work.</param>
internal sealed class Shrinker(int inputs, Func<Conditional, IEnumerable<Signal>> written, Func<bool> goesOn, Budget budget)
{
    private readonly SmallCircuits circuits = new(budget);

    public Conditional Shrink(Conditional best)
    {
        var size = Size(best);
        bool Pays(Func<Conditional, Conditional> pass)
        {
            var before = size;
            if (goesOn() && pass(best) is var next && Size(next) is var smaller && smaller < size)
            {
                (best, size) = (next, smaller);
            }

            return before - size > before / budget[Tunables.ShrinkingGain];
        }

        do
        {
            while (!best.Condition.IsConstant && Pays(circuit => DontCares.Use(circuit, budget)))
            {
            }

            while (Pays(Rewrite))
            {
            }
        }
        while (Pays(Sweep));
        return best;
    }

    private int Size(Conditional circuit) => circuit.Aig.Cone(written(circuit)).Count(circuit.Aig.IsGate);

    private Conditional Rewrite(Conditional circuit)
    {
        var rewriter = new Rewriter(circuits, budget);
        return new Conditional(rewriter.Aig, rewriter.Run(circuit.Aig, circuit.Roots, goesOn));
    }

    private Conditional Sweep(Conditional circuit)
    {
        var (aig, roots) = Sweeper.Sweep(circuit.Aig, circuit.Roots, inputs, budget, goesOn);
        return new Conditional(aig, roots);
    }
}
