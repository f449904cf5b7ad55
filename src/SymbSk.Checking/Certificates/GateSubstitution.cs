namespace SymbSk.Checking;

/// <summary>
/// The clauses under Herbrand functions, with gates in place of the variables that clauses define. Functions often hold
/// copies of these gates, which hashing then merges, where SAT would have to prove them equal. The definitions are only
/// hints: each is compared with the clauses, so a wrong one changes no verdict.
/// </summary>
internal sealed class GateSubstitution
{
    private readonly Cnf cnf;
    private readonly Aig aig;
    private readonly Dictionary<Variable, Signal> functions;
    private readonly Budget budget;
    private readonly AigCopier copier;

    /// <summary>Fixed at the first reading, so that no variable is replaced after something was built from it.</summary>
    private readonly Signal?[] values;

    /// <summary>The functions are signals of the AIG, whose input i is variable i.</summary>
    public GateSubstitution(Cnf cnf, Aig aig, Dictionary<Variable, Signal> functions, Budget budget)
    {
        (this.cnf, this.aig, this.functions, this.budget) = (cnf, aig, functions, budget);
        values = new Signal?[cnf.Prefix.VariableCount];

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
            var operands = Array.ConvertAll(gate.Operands, Value);
            if (values[gate.Output.Index] is null && !functions.ContainsKey(gate.Output.Variable))
            {
                values[gate.Output.Index] = gate.Build(aig, operands);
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

    private static IEnumerable<Literal[]> ClausesOf(GateDefinition gate) => gate switch
    {
        { IsChoice: true, Output: var head, Operands: [var test, var then, var otherwise] } =>
            [[head, test, ~otherwise], [~head, test, otherwise], [head, ~test, ~then], [~head, ~test, then]],
        _ => gate.Operands.Select(operand => new[] { ~gate.Output, operand })
            .Prepend([gate.Output, .. gate.Operands.Select(operand => ~operand)]),
    };

    private static bool AreSame(Literal[] first, Literal[] second) =>
        Literal.Normalize(first) is >= 0 and var size && Literal.Normalize(second) == size
        && first.AsSpan(0, size).SequenceEqual(second.AsSpan(0, size));

    private bool IsStated(GateDefinition gate) =>
        gate.Clauses.Length == gate.Operands.Length + 1 && (!gate.IsChoice || gate.Operands.Length == 3)
        && ClausesOf(gate).Zip(gate.Clauses).All(pair => AreSame(pair.First, cnf.Clauses[pair.Second].ToArray()));

    private Signal Value(Literal literal) => literal.IsNegative ? ~Value(literal.Variable) : Value(literal.Variable);

    private Signal Substitute(Signal function)
    {
        var signal = copier.Copy(function);
        budget.Spend(copier.Work);
        return signal;
    }
}
