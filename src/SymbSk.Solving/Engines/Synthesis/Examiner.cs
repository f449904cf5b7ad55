using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Finds inputs on which the functions so far fail although there is a solution. At first it asks only where they fail.
/// Once that turns up inputs without a solution, it also asks for rival outputs that succeed there. So a partial
/// relation needs no further quantifier, and a total one pays nothing for the rival.
/// </summary>
internal sealed class Examiner
{
    private static readonly Counter Counterexamples = new("counterexamples");

    private readonly Part part;
    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly Variable[] inputs;

    /// <summary>They are asserted only once the relation is known to be partial, since they hide the inputs without a solution.</summary>
    private readonly List<Signal> rivalFacts = [];

    /// <param name="part">The relation.</param>
    /// <param name="circuit">A copy of it, whose AIG also holds the functions.</param>
    /// <param name="budget">Charged for all work.</param>
    public Examiner(Part part, Circuit circuit, Budget budget)
    {
        (this.part, this.circuit, this.budget, inputs) = (part, circuit, budget, [.. circuit.Prefix.Universals]);
        Values = new bool[circuit.Prefix.VariableCount];
        (Failures, Solutions) = (NewSolver(), NewSolver());
        Solutions.Assert(circuit.Matrix);
    }

    /// <summary>The caller asserts here what it means for the functions to fail.</summary>
    public GateSolver Failures { get; private set; }

    /// <summary>Holds the relation.</summary>
    public GateSolver Solutions { get; }

    /// <summary>By variable: the inputs of the last counterexample, and a solution for them.</summary>
    public bool[] Values { get; }

    /// <summary>Whether all inputs met so far had a solution.</summary>
    public bool IsTotal { get; private set; } = true;

    /// <summary>Drops all that the caller has asserted.</summary>
    public void Forget()
    {
        Failures = NewSolver();
        rivalFacts.ForEach(fact => Failures.Assert(IsTotal ? Signal.True : fact));
    }

    /// <summary>
    /// Says that these functions of the inputs, one for each output, are asserted to fail. Then the rival differs from
    /// them, which SAT would find out only by comparing two copies of the relation gate by gate.
    /// </summary>
    public void ExcludeRival(Signal[] functions)
    {
        rivalFacts.Add(circuit.Aig.Any([.. part.Outputs.Zip(functions, (output, function) => circuit.Aig.Xor(Twin(output), function))]));
        Failures.Assert(IsTotal ? Signal.True : rivalFacts[^1]);
    }

    public bool FindCounterexample(IEnumerable<Signal> assumptions)
    {
        while (Failures.Solve(assumptions))
        {
            budget.Count(Counterexamples);
            Array.ForEach(inputs, input => Values[input.Index] = Failures.ValueOf(input));
            if (Solutions.Solve(inputs.Select(input => circuit.Aig.Input(input.Is(Values[input.Index])))))
            {
                Array.ForEach(part.Outputs, output => Values[output.Index] = Solutions.ValueOf(output));
                return true;
            }

            part.OnUnsolvable?.Invoke(Values);
            IsTotal = false;
            rivalFacts.Add(new AigCopier(circuit.Aig, circuit.Aig, Twin).Copy(circuit.Matrix));
            rivalFacts.ForEach(Failures.Assert);
        }

        return false;
    }

    private GateSolver NewSolver() => new(circuit.Aig, budget, bothPolarities: false);

    private Signal Twin(Variable variable) =>
        circuit.Aig.Input(circuit.Prefix.IsUniversal(variable) ? variable : new Variable(variable.Index + Values.Length));
}
