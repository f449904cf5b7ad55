using SymbSk.Solving.Incremental;

namespace SymbSk.Solving.Questions;

/// <summary>Finds one winning move after another for a player of the kept variables. The opponent's plays are found only once.</summary>
internal sealed class KeptMoves
{
    private readonly OpenFormula open;
    private readonly AssertionStack stack;
    private readonly KeptExpansion expansion;

    /// <summary>The part of the matrix that reads the first block alone.</summary>
    private readonly Signal[] outer;

    public KeptMoves(OpenFormula open, Answer mover, Budget budget)
    {
        this.open = open;
        var circuit = open.CircuitFor(mover);
        budget.Spend(16L * circuit.Aig.Count);
        stack = AssertionStack.Of(new Formula(mover == Answer.True ? circuit : circuit.Negated(), open.Formula.Names));
        expansion = new KeptExpansion(new GrowingCircuit(stack, []), budget.Tuning);
        expansion.Circuit.Update(budget);
        outer = [.. expansion.Circuit.Outer];
    }

    /// <summary>After a success, the values of the kept variables, and of any others that the mover plays with them.</summary>
    public Literal[] Move => expansion.Move(stack.OpeningOf(Answer.True));

    public void Forbid(Literal[] cube) => stack.Require(~stack.Aig.All(Array.ConvertAll(cube, stack.Aig.Input)));

    /// <summary>Whether some move that is not forbidden wins, and meets the premise.</summary>
    public bool Find(Predicate premise, Budget budget)
    {
        expansion.Circuit.Update(budget);
        var assumed = expansion.Circuit.Copy(premise.In(stack.Aig));
        expansion.Aim(assumed == Signal.True ? [] : [assumed], []);
        budget.Spend(64 + premise.Aig.Count);
        return expansion.Solve(budget) == Answer.True;
    }

    /// <summary>After a success, values of some kept variables with which the move wins, whatever the other kept ones are.</summary>
    public Literal[] Cube(Budget budget) => expansion.Move([.. expansion.Reason(outer, open.IsKept.Contains, budget)]);
}
