using SymbSk.Solving.Reconstruction;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Collects candidates until, wherever there is a solution, one of them is one. The functions play the first that fits.
/// Each candidate is the solution for a counterexample, and where that rests on an equation, the output copies the other side.
/// </summary>
/// <remarks>
/// Take "y is at most a and b, and equals one of them". On a = 3, b = 5 the solution y = 3 holds because y = a, so the
/// candidate is "y = a", which fits wherever a is the smaller. One more counterexample gives "y = b", and that is all.
/// </remarks>
internal sealed class Cases
{
    private readonly Part part;
    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly Partition partition;

    private Cases(Part part, Budget budget)
    {
        // With the operands that read no output gathered in one, each candidate repeats fewer gates.
        var regrouped = new LevelledCircuit(part.Circuit, budget);
        (this.part, circuit, this.budget) = (part, part.Circuit with { Aig = regrouped.Aig, Matrix = regrouped.Matrix }, budget);
        Array.ForEach(part.Outputs, output => Aig.Input(output));
        partition = new Partition(circuit, budget);
    }

    private Aig Aig => circuit.Aig;

    /// <summary>With copies, it gives up if the first solutions rest on no equation, since it would only repeat the plain method.</summary>
    public static Solution? Solve(Part part, bool copies, Budget budget) => new Cases(part, budget).Solve(copies);

    private Solution? Solve(bool copies)
    {
        var implicant = copies ? new Implicant(circuit, partition, budget) : null;
        var (examiner, cases, copied) = (new Examiner(part, circuit, budget), new List<(Signal Fits, Signal[] Functions)>(), 0);
        while (examiner.FindCounterexample([]))
        {
            var equations = implicant?.Equations(examiner.Values) ?? [];
            copied += equations.Count;
            if (copies && cases.Count > budget[Tunables.PlainCases] + copied)
            {
                return null;
            }

            cases.Add(Candidate(examiner.Values, equations));
            examiner.Failures.Assert(~cases[^1].Fits);
            examiner.ExcludeRival(cases[^1].Functions);
        }

        var (strategy, list) = (new Strategy(Answer.True, Aig), new DecisionList(Aig, [.. cases.Select(entry => entry.Fits)]));
        foreach (var (index, output) in part.Outputs.Index())
        {
            budget.Spend(cases.Count);
            strategy[output] = list.Select(entry => cases[entry].Functions[index]);
        }

        // Where a candidate is played the relation is the very circuit that says it fits.
        var earlier = Signal.False;
        foreach (var (fits, _) in cases)
        {
            strategy.AddLemma(~Aig.And(fits, ~earlier), circuit.Matrix);
            earlier = Aig.Or(earlier, fits);
        }

        strategy.AddLemma(examiner.IsTotal ? earlier : Signal.True);
        return new Solution(strategy.Closed(part.Outputs), examiner.IsTotal);
    }

    /// <summary>An output whose equation leads back to itself keeps its value. So all functions agree with the solution.</summary>
    private (Signal Fits, Signal[] Functions) Candidate(bool[] values, Dictionary<Signal, Signal> equations)
    {
        Func<Signal, Signal>? image = null;
        image = partition.Play(output =>
            equations.Remove(output, out var other) ? image!(other) : Signal.Of(values[Aig.VariableOf(output).Index]));
        var functions = Array.ConvertAll(part.Outputs, output => image(Aig.Input(output)));
        return (image(circuit.Matrix), functions);
    }
}
