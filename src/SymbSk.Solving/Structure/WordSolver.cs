using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Structure;

/// <summary>A SAT solver that is asked in terms of words. What it learns serves its later calls.</summary>
internal sealed class WordSolver
{
    private const int FirstNarrowWidth = 4;

    private static readonly Counter NarrowModels = new("narrowModels");

    private readonly Aig aig = new();
    private readonly Dictionary<Term, Signal[]> inputs = [];
    private readonly Blaster blaster;
    private readonly GateSolver solver;
    private readonly Budget budget;
    private int inputCount;

    public WordSolver(Budget budget)
    {
        this.budget = budget;
        blaster = new Blaster(aig, NewInputs, budget);
        solver = new GateSolver(aig, budget, bothPolarities: false);
    }

    public long Conflicts => solver.Conflicts;

    public int VariableCount => solver.VariableCount;

    public int GateCount => aig.GateCount;

    /// <summary>A solver that has found values which make the term true, or null if there are none.</summary>
    public static WordSolver? Satisfy(Term truth, Budget budget)
    {
        var words = new WordSolver(budget);
        words.solver.Assert(words.blaster.Bit(truth));
        return words.Search([], truth) ? words : null;
    }

    /// <summary>Whether the term can be true. It holds for this call alone.</summary>
    public bool Solve(Term truth) => Search(Assumptions(truth), truth);

    /// <summary>The same, or null if the conflicts run out first.</summary>
    public bool? SolveWithin(long conflicts, Term truth) => solver.SolveWithin(conflicts, Assumptions(truth));

    /// <summary>The value in the last model. A variable that nothing reads is zero.</summary>
    public BigInteger ValueOf(Term variable) => inputs.TryGetValue(variable, out var bits)
        ? Arithmetic.FromBits(bits.Length, bit => solver.ValueOf(aig.VariableOf(bits[bit])))
        : 0;

    private List<Signal> Assumptions(Term truth) => truth.Conjuncts().ConvertAll(blaster.Bit);

    /// <summary>
    /// Narrow widths first. Where products make a query hard, it often has a model in small numbers, and with their high bits tied to
    /// the sign those products are small too.
    /// </summary>
    private bool Search(List<Signal> assumptions, Term truth)
    {
        var conflicts = budget[Tunables.NarrowConflicts];
        if (solver.SolveWithin(conflicts, assumptions) is { } quick)
        {
            return quick;
        }

        var cone = Term.Cone([truth]);
        var widths = cone.Where(term => term.Operator is Operator.Product or Operator.Quotient or Operator.Remainder).Select(term => term.Width);
        var widest = widths.DefaultIfEmpty(0).Max();
        for (var width = FirstNarrowWidth; 2 * width <= widest; width *= 2)
        {
            var narrow = cone.Where(term => term.IsVariable).SelectMany(variable => FitsInto(width, blaster.Bits(variable)));
            if (solver.SolveWithin(conflicts, [.. narrow, .. assumptions]) == true)
            {
                budget.Count(NarrowModels);
                return true;
            }
        }

        return solver.Solve(assumptions);
    }

    private IEnumerable<Signal> FitsInto(int width, Signal[] bits) => bits.Skip(width).Select(bit => ~aig.Xor(bit, bits[width - 1]));

    private Signal[] NewInputs(Term variable) =>
        inputs[variable] = [.. Enumerable.Range(0, variable.Width).Select(_ => aig.Input(new Variable(inputCount++)))];
}
