using SymbSk.Solving.Engines;
using SymbSk.Solving.Incremental;

namespace SymbSk.Solving.Questions;

/// <summary>Finds one winning move after another for a player of the kept variables. The opponent's plays are found only once.</summary>
internal sealed class KeptMoves
{
    private readonly Func<Variable, bool> isKept;
    private readonly Answer mover;
    private readonly AssertionStack stack;
    private readonly KeptExpansion expansion;

    /// <summary>The part of the matrix that reads the first block alone.</summary>
    private readonly Signal[] outer;
    private Signal[] assumptions = [];

    public KeptMoves(OpenFormula open, Answer mover, Budget budget)
        : this(open.CircuitFor(mover), mover, open.IsKept.Contains, budget)
    {
    }

    /// <param name="circuit">The mover plays first in it.</param>
    /// <param name="mover">Either player.</param>
    /// <param name="isKept">Which variables of that first block a cube is over.</param>
    /// <param name="budget">Pays for setting up.</param>
    public KeptMoves(Circuit circuit, Answer mover, Func<Variable, bool> isKept, Budget budget)
    {
        (this.mover, this.isKept) = (mover, isKept);
        budget.Spend(16L * circuit.Aig.Count);
        var names = Names.Counting(circuit.Prefix.VariableCount);
        stack = AssertionStack.Of(new Formula(mover == Answer.True ? circuit : circuit.Negated(), names));
        expansion = new KeptExpansion(new GrowingCircuit(stack, []), budget.Tuning);
        expansion.Circuit.Update(budget);
        outer = [.. expansion.Circuit.Outer];
    }

    /// <summary>After a success, the values of the kept variables, and of any others that the mover plays with them.</summary>
    public Literal[] Move => expansion.Move(stack.OpeningOf(Answer.True));

    /// <summary>It holds the signals of <see cref="Find(Signal[], Budget)"/>. Its input i is variable i.</summary>
    public Aig Aig => stack.Aig;

    /// <summary>An engine that turns the plays which this player has needed so far into a strategy.</summary>
    public IEngine CertifierFor(Answer winner) => new HintedExpansion(winner, expansion.Plays(Answers.Of(winner == mover)));

    /// <summary>Later moves must make this signal true. A cube need not imply it.</summary>
    public void Require(Signal signal) => stack.Require(signal);

    public void Forbid(Literal[] cube) => Require(~stack.Aig.All(Array.ConvertAll(cube, stack.Aig.Input)));

    /// <summary>Whether some move that is not forbidden wins, and meets the premise.</summary>
    public bool Find(Predicate premise, Budget budget)
    {
        budget.Spend(premise.Aig.Count);
        return Find([premise.In(Aig)], budget);
    }

    /// <summary>The same for a move that makes all these signals true.</summary>
    public bool Find(Signal[] assumed, Budget budget)
    {
        assumptions = Array.FindAll(assumed, signal => signal != Signal.True);
        expansion.Circuit.Update(budget);
        expansion.Aim(Array.ConvertAll(assumptions, expansion.Circuit.Copy), []);
        budget.Spend(64 + (8 * assumptions.Length));
        return expansion.Solve(budget) == Answer.True;
    }

    /// <summary>After a failure, assumptions that it rests on. Each gets a short try at being left out.</summary>
    public Signal[] MinimalCore(Budget budget)
    {
        var core = Core();
        foreach (var candidate in Enumerable.Reverse(core).ToList())
        {
            Signal[]? Without(Budget capped) => Find(Array.FindAll(core, other => other != candidate), capped) ? null : Core();
            if (core.Length > 1 && core.Contains(candidate))
            {
                core = budget.Within<Signal[]>(budget[Tunables.MinimizingWork], Without) ?? core;
            }
        }

        return core;
    }

    /// <summary>After a success, values of some kept variables with which the move wins, whatever the other kept ones are.</summary>
    public Literal[] Cube(Budget budget) => expansion.Move([.. expansion.Reason(outer, isKept, budget)]);

    private Signal[] Core()
    {
        var core = expansion.Core;
        return Array.FindAll(assumptions, assumption => core.Contains(expansion.Circuit.Copy(assumption)));
    }
}
