using System.Numerics;
using SymbSk.Solving.Structure;

namespace SymbSk.Solving.Engines.Synthesis;

/// <summary>
/// Guesses an output's function from sampled solutions, as a shallow decision tree over signals that it may read. A tree
/// that misses a sample has only fitted the solver's whims, and would slow every later query, so then the guess is constant.
/// </summary>
internal sealed class Guesses
{
    private const int Words = 2;

    private readonly Aig aig;
    private readonly Budget budget;
    private readonly Simulator simulator;
    private readonly UInt128 drawn;

    /// <param name="part">The relation.</param>
    /// <param name="aig">Holds a copy of it, and receives the guesses.</param>
    /// <param name="solutions">Holds that copy.</param>
    /// <param name="budget">Charged for all work.</param>
    public Guesses(Part part, Aig aig, GateSolver solutions, Budget budget)
    {
        (this.aig, this.budget) = (aig, budget);
        var (prefix, random, limit) = (part.Circuit.Prefix, new Random(1), budget.Spent + budget[Tunables.GuessingWork]);
        var columns = new UInt128[prefix.VariableCount];
        Array.ForEach(part.Outputs, output => aig.Input(output));
        for (var bit = UInt128.One; bit != 0 && budget.Spent < limit && Draw(part, solutions, random); bit <<= 1)
        {
            drawn |= bit;
            foreach (var variable in prefix.Variables.Where(solutions.ValueOf))
            {
                columns[variable.Index] |= bit;
            }
        }

        simulator = new Simulator(aig, Words);
        simulator.Run((variable, row) => (row[0], row[1]) = ((ulong)columns[variable.Index], (ulong)(columns[variable.Index] >> 64)));
    }

    public Signal For(Variable output, List<Signal> tests)
    {
        // A leaf needs some eight samples to mean anything.
        var depth = Math.Min(budget[Tunables.GuessDepth], BitOperations.Log2((uint)Count(drawn)) - 3);
        var values = Column(aig.Input(output));
        return Tree(values, drawn, tests, depth) ?? Signal.Of(2 * Count(values & drawn) > Count(drawn));
    }

    private static int Count(UInt128 samples) => (int)UInt128.PopCount(samples);

    /// <summary>Solves random inputs, and lets go of those that stand in the way. Fails if nothing has a solution.</summary>
    private bool Draw(Part part, GateSolver solutions, Random random)
    {
        var inputs = part.Circuit.Prefix.Universals.Select(input => aig.Input(input.Is(random.Next(2) == 0))).ToList();
        Array.ForEach(part.Outputs, output => solutions.Prefer(~aig.Input(output)));
        while (!solutions.Solve(inputs))
        {
            if (inputs.RemoveAll(solutions.Core.ToHashSet().Contains) == 0)
            {
                return false;
            }
        }

        return true;
    }

    private UInt128 Column(Signal signal) => new(simulator.Word(signal, 1), simulator.Word(signal, 0));

    /// <summary>Splits on the test of least Gini impurity.</summary>
    private Signal? Tree(UInt128 values, UInt128 samples, List<Signal> tests, int depth)
    {
        if ((values & samples) == 0 || (~values & samples) == 0)
        {
            return Signal.Of((values & samples) != 0);
        }

        if (depth <= 0 || tests.Count == 0)
        {
            return null;
        }

        budget.Spend(tests.Count);
        double Impurity(UInt128 side) =>
            side == 0 ? double.PositiveInfinity : (double)Count(side & values) * Count(side & ~values) / Count(side);
        var test = tests.MinBy(test => Impurity(samples & Column(test)) + Impurity(samples & ~Column(test)));
        return Tree(values, samples & Column(test), tests, depth - 1) is { } then
            && Tree(values, samples & ~Column(test), tests, depth - 1) is { } otherwise
            ? aig.Ite(test, then, otherwise)
            : null;
    }
}
