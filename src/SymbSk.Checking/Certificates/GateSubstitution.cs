namespace SymbSk.Checking;

/// <summary>The clauses under Herbrand functions, with a gate in place of each variable that some clauses define.</summary>
/// <remarks>
/// The functions often hold copies of the formula's own gates. In one AIG the copies fall together with the gates, where the SAT
/// solver would have to prove them equal. The definitions come from gate recovery, which is not trusted: one is used only if the
/// clauses that it cites really say so, and only for a variable that the opponent chooses and that nothing has read yet.
/// </remarks>
internal sealed class GateSubstitution
{
    private readonly Cnf cnf;
    private readonly Aig aig;
    private readonly Dictionary<Variable, Signal> functions;
    private readonly Budget budget;
    private readonly AigCopier copier;

    /// <summary>
    /// The gates are first built over the variables alone, as the solver's were. Else hashing would give them other shapes.
    /// </summary>
    private readonly Aig plain = new();
    private readonly Signal?[] plainGates;
    private readonly AigCopier fromPlain;

    /// <summary>Fixed at the first reading, so that no variable is replaced after something was built from it.</summary>
    private readonly Signal?[] values;

    /// <summary>The functions are signals of the AIG, whose input i is variable i.</summary>
    public GateSubstitution(Cnf cnf, Aig aig, Dictionary<Variable, Signal> functions, Budget budget)
    {
        (this.cnf, this.aig, this.functions, this.budget) = (cnf, aig, functions, budget);
        values = new Signal?[cnf.Prefix.VariableCount];
        plainGates = new Signal?[cnf.Prefix.VariableCount];
        fromPlain = new AigCopier(plain, aig, Value);

        // A partial function reads its own variable's input for its gaps.
        copier = new AigCopier(aig, aig, input => functions.ContainsKey(input) ? aig.Input(input) : Value(input));
    }

    /// <summary>A signal that can be true exactly if some play satisfies the clauses.</summary>
    public Signal Matrix(IEnumerable<GateDefinition> hints)
    {
        var isBuiltIn = new bool[cnf.Clauses.Count];
        foreach (var gate in hints.Where(IsStated))
        {
            budget.Spend(8 * gate.Operands.Length);
            Array.ForEach(gate.Operands, operand => Value(operand));
            if (values[gate.Output.Index] is null && !functions.ContainsKey(gate.Output.Variable))
            {
                plainGates[gate.Output.Index] = gate.Build(plain, Array.ConvertAll(gate.Operands, Plain));
                values[gate.Output.Index] = fromPlain.Copy(plainGates[gate.Output.Index]!.Value);
                Array.ForEach(gate.Clauses, index => isBuiltIn[index] = true);
            }
        }

        var conjuncts = new List<Signal>();
        foreach (var index in Enumerable.Range(0, cnf.Clauses.Count).Where(index => !isBuiltIn[index]))
        {
            budget.Spend(cnf.Clauses[index].Length);
            conjuncts.Add(aig.Any(Array.ConvertAll(cnf.Clauses[index].ToArray(), Value)));
        }

        return aig.All(conjuncts.AsSpan());
    }

    /// <summary>The opponent's moves, from a play of the AIG's inputs: each replaced variable takes the value of its gate.</summary>
    public Func<Variable, bool> Complete(Func<Variable, bool> play)
    {
        var simulator = new Simulator(aig, 1);
        simulator.Run((input, row) => row[0] = play(input) ? 1UL : 0);
        return variable => values[variable.Index] is { } value ? (simulator.Word(value, 0) & 1) == 1 : play(variable);
    }

    /// <summary>The variable's function or gate, or else its input.</summary>
    public Signal Value(Variable variable) =>
        values[variable.Index] ??= functions.TryGetValue(variable, out var function) ? Substitute(function) : aig.Input(variable);

    private static bool AreSame(ReadOnlySpan<Literal> first, ReadOnlySpan<Literal> second) =>
        Literal.Normalized(first) is { } one && Literal.Normalized(second) is { } other && LiteralsComparer.Same(one, other);

    /// <summary>Whether the clauses that the gate cites are just those that define it.</summary>
    private bool IsStated(GateDefinition gate) =>
        gate.Clauses.Length == gate.Operands.Length + 1 && (!gate.IsChoice || gate.Operands.Length == 3)
        && gate.Spelled().Zip(gate.Clauses).All(pair => AreSame(pair.First, cnf.Clauses[pair.Second]));

    private Signal Value(Literal literal) => Value(literal.Variable) ^ literal.IsNegative;

    private Signal Plain(Literal literal) => (plainGates[literal.Index] ?? plain.Input(literal.Variable)) ^ literal.IsNegative;

    private Signal Substitute(Signal function)
    {
        var signal = copier.Copy(function);
        budget.Spend(copier.Work);
        return signal;
    }
}
