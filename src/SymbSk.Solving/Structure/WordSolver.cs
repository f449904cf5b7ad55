using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Structure;

/// <summary>A SAT solver that is asked in terms of words. What it learns serves its later calls.</summary>
internal sealed class WordSolver
{
    private const int FirstNarrowWidth = 4;

    private static readonly Counter NarrowModels = new("narrowModels");
    private static readonly Counter AbstractProofs = new("abstractProofs");

    private readonly Aig aig = new();
    private readonly Dictionary<Term, Signal[]> inputs = [];
    private readonly Terms terms;
    private readonly Blaster blaster;
    private readonly GateSolver solver;
    private readonly Budget budget;
    private int inputCount;

    public WordSolver(Terms terms, Budget budget)
    {
        this.terms = terms;
        this.budget = budget;
        blaster = new Blaster(aig, NewInputs, budget);
        solver = new GateSolver(aig, budget, bothPolarities: false);
    }

    public long Conflicts => solver.Conflicts;

    public int VariableCount => solver.VariableCount;

    /// <summary>A solver that has found values which make the term true, or null if there are none.</summary>
    public static WordSolver? Satisfy(Term truth, Terms terms, Budget budget)
    {
        var words = new WordSolver(terms, budget);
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

    /// <summary>A query that is not easy gets three short cuts before SAT goes on with it.</summary>
    private bool Search(List<Signal> assumptions, Term truth)
    {
        if (solver.SolveWithin(budget[Tunables.EasyWordConflicts], assumptions) is { } easy)
        {
            return easy;
        }

        if (Exhaustion.Work(aig, inputCount) <= budget[Tunables.ExhaustionWork])
        {
            if (Exhaustion.FindModel(aig, inputCount, blaster.Bit(truth), budget) is not { } model)
            {
                return false;
            }

            var values = Variable.Range(inputCount).Select(input => aig.Input(input.Is(((model >> input.Index) & 1) == 1)));
            return solver.Solve([.. values, .. assumptions]);
        }

        var operands = Term.Cone(Term.Cone([truth]).Where(HardOperators.IsHard)).FindAll(term => term.IsVariable);
        var shortCut = operands.Count == 0 ? null : TryAbstraction(assumptions, truth, operands) ?? TryNarrowWidths(assumptions, operands);
        return shortCut ?? solver.Solve(assumptions);
    }

    /// <summary>Without the hard operators there may be no model. Or there is one, whose operands lead to a real one.</summary>
    private bool? TryAbstraction(List<Signal> assumptions, Term truth, List<Term> operands)
    {
        var loose = new WordSolver(terms, budget);
        loose.solver.Assert(loose.blaster.Bit(new HardOperators(terms).Abstract(truth)));
        var hasModel = loose.solver.SolveWithin(budget[Tunables.AbstractConflicts], []);
        if (hasModel != true)
        {
            budget.Count(AbstractProofs, hasModel is null ? 0 : 1);
            return hasModel;
        }

        var values = operands.SelectMany(variable => HasValue(variable, loose.ValueOf(variable)));
        return solver.SolveWithin(budget[Tunables.EasyWordConflicts], [.. values, .. assumptions]) == true ? true : null;
    }

    /// <summary>
    /// Narrow widths first. Where products make a query hard, it often has a model in small numbers, and with their high bits tied to
    /// the sign those products are small too.
    /// </summary>
    private bool? TryNarrowWidths(List<Signal> assumptions, List<Term> operands)
    {
        for (var width = FirstNarrowWidth; operands.Exists(variable => variable.Width >= 2 * width); width *= 2)
        {
            var narrow = operands.SelectMany(variable => FitsInto(width, blaster.Bits(variable)));
            if (solver.SolveWithin(budget[Tunables.EasyWordConflicts], [.. narrow, .. assumptions]) == true)
            {
                budget.Count(NarrowModels);
                return true;
            }
        }

        return null;
    }

    private IEnumerable<Signal> HasValue(Term variable, BigInteger value) =>
        blaster.Bits(variable).Select((bit, place) => bit ^ (value >> place).IsEven);

    private IEnumerable<Signal> FitsInto(int width, Signal[] bits) => bits.Skip(width).Select(bit => ~aig.Xor(bit, bits[width - 1]));

    private Signal[] NewInputs(Term variable) =>
        inputs[variable] = [.. Enumerable.Range(0, variable.Width).Select(_ => aig.Input(new Variable(inputCount++)))];
}
