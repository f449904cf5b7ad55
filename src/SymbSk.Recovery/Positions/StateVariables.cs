namespace SymbSk.Recovery.Positions;

/// <summary>
/// The existential variables that a conjunct equates with a function of what they see. Many encoders write each time's state
/// so. Any other value loses, so the function takes the variable's place.
/// </summary>
internal sealed class StateVariables
{
    private readonly Circuit circuit;
    private readonly Dictionary<Variable, Signal> equations = [];

    public StateVariables(Circuit circuit)
    {
        this.circuit = circuit;
        var (aig, implications) = (circuit.Aig, new HashSet<(Signal, Signal)>());
        foreach (var conjunct in aig.Conjuncts(circuit.Matrix))
        {
            if (!aig.IsGate(conjunct))
            {
                Equate(conjunct, Signal.True);
            }
            else if (aig.IsEquivalence(conjunct, out var a, out var b))
            {
                Equate(a, b);
            }
            else if ((aig.Left(conjunct), aig.Right(conjunct)) is var (left, right)
                && implications.Add((left, right)) && implications.Contains((~left, ~right)))
            {
                Equate(left, ~right);
            }
        }
    }

    /// <summary>At most so many variables are replaced.</summary>
    public int Count => equations.Count;

    /// <summary>The matrix in another AIG, and the functions there, none of which reads a replaced variable.</summary>
    public (Signal Matrix, Dictionary<Variable, Signal> Functions) Substitute(Aig target, Budget budget)
    {
        var (aig, functions, isDone) = (circuit.Aig, new Dictionary<Variable, Signal>(), new Dictionary<Variable, bool>());
        var copier = new AigCopier(aig, target, variable => functions.TryGetValue(variable, out var own) ? own : target.Input(variable));

        // A variable that is met again before it is done closes a cycle, and the one that reads it stays.
        bool Visit(Variable variable)
        {
            Bdd.DeepStack.Guard();
            if (equations.TryGetValue(variable, out var function) && isDone.TryAdd(variable, false))
            {
                var cone = aig.Between([], [function]);
                budget.Spend(4 * cone.Count);
                if (cone.Where(aig.IsInput).Select(aig.VariableOf).All(read => Level(read) <= Level(variable) && Visit(read)))
                {
                    functions[variable] = copier.Copy(function);
                }

                isDone[variable] = true;
            }

            return isDone.GetValueOrDefault(variable, true);
        }

        foreach (var variable in equations.Keys)
        {
            Visit(variable);
        }

        return (copier.Copy(circuit.Matrix), functions);
    }

    private int Level(Variable variable) => circuit.Prefix.Level(variable);

    /// <summary>Of two variables, the later one is replaced.</summary>
    private void Equate(Signal a, Signal b)
    {
        var aig = circuit.Aig;
        (int, int) Place(Signal side) => aig.IsInput(side) ? (Level(aig.VariableOf(side)), aig.VariableOf(side).Index) : (-1, 0);
        var (side, value) = Place(a).CompareTo(Place(b)) > 0 ? (a, b) : (b, a);
        if (aig.IsInput(side) && !circuit.Prefix.IsUniversal(aig.VariableOf(side)))
        {
            equations.TryAdd(aig.VariableOf(side), value ^ side.IsNegated);
        }
    }
}
