namespace SymbSk;

/// <summary>
/// The clauses of a circuit, as stored logs and proofs refer to them: by their order, and by the numbers of their gates' variables.
/// So this encoder is frozen. A change to it, or to how <see cref="Aig"/> joins gates, needs a new version of those formats, and a
/// test holds its output. The solvers' own <see cref="Tseitin"/> encoder is free to improve.
/// </summary>
/// <remarks>
/// It is Tseitin's encoding in both polarities. The conjuncts of the matrix are clauses without a variable of their own, a tree
/// of unshared and-gates is one wide gate, and a multiplexer has four clauses.
/// </remarks>
internal sealed class StoredEncoding(Circuit circuit)
{
    private readonly Aig aig = circuit.Aig;
    private readonly ClauseList clauses = new();

    /// <summary>The gate of each new variable. They follow the circuit's own variables.</summary>
    private readonly List<Signal> gates = [];
    private readonly Variable?[] variables = new Variable?[circuit.Aig.Count];
    private readonly bool[] isRequested = new bool[2 * circuit.Aig.Count];
    private readonly Stack<Signal> undefined = new();

    /// <summary>
    /// The clauses, and the gate of each new variable. The circuit's variables keep their indices. A gate is quantified right after
    /// its inputs, so that clauses about it can be reduced.
    /// </summary>
    public (Cnf Cnf, List<Signal> Gates) Encode()
    {
        var isAsserted = new bool[2 * aig.Count];
        var conjuncts = new Stack<Signal>([circuit.Matrix]);
        while (conjuncts.TryPop(out var conjunct))
        {
            if (conjunct == Signal.True || isAsserted[conjunct.Code])
            {
                continue;
            }

            isAsserted[conjunct.Code] = true;
            if (HasNoVariable(conjunct) && !conjunct.IsNegated)
            {
                conjuncts.Push(aig.Right(conjunct));
                conjuncts.Push(aig.Left(conjunct));
                continue;
            }

            clauses.Add(conjunct == Signal.False ? [] : IsWide(conjunct) ? NegatedOperands(conjunct) : [Request(conjunct)]);
            while (undefined.TryPop(out var gate))
            {
                Define(gate);
            }
        }

        var levels = new NodeLevels(aig, circuit.Prefix.Level);
        return (new Cnf(circuit.Prefix.WithExistentials(gates.Select(gate => levels[gate])), clauses), gates);
    }

    private bool HasNoVariable(Signal signal) => aig.IsGate(signal) && variables[signal.Node] is null;

    private bool IsWide(Signal signal) => HasNoVariable(signal) && !aig.IsIte(signal, out _, out _, out _);

    /// <summary>The literal of a signal. A gate gets its variable now, and its clauses for this polarity later.</summary>
    private Literal Request(Signal signal)
    {
        if (aig.IsInput(signal))
        {
            return aig.LiteralOf(signal);
        }

        if (HasNoVariable(signal))
        {
            variables[signal.Node] = new Variable(circuit.Prefix.VariableCount + gates.Count);
            gates.Add(signal.Regular);
        }

        if (!isRequested[signal.Code])
        {
            isRequested[signal.Code] = true;
            undefined.Push(signal);
        }

        return variables[signal.Node]!.Value.Is(!signal.IsNegated);
    }

    /// <summary>Adds the clauses by which the signal's literal implies the signal, and asks for those of its negation.</summary>
    private void Define(Signal gate)
    {
        var head = Request(~gate);
        if (aig.IsIte(gate, out var test, out var then, out var otherwise))
        {
            clauses.Add(head, Request(~test), Request(then ^ gate.IsNegated));
            clauses.Add(head, Request(test), Request(otherwise ^ gate.IsNegated));
        }
        else if (gate.IsNegated)
        {
            clauses.Add([head, .. NegatedOperands(gate)]);
        }
        else
        {
            Operands(gate).ForEach(operand => clauses.Add(head, Request(operand)));
        }
    }

    private Literal[] NegatedOperands(Signal gate) => [.. Operands(gate).Select(operand => Request(~operand))];

    /// <summary>The leaves of the tree of unshared and-gates below a gate, from left to right.</summary>
    private List<Signal> Operands(Signal gate)
    {
        var operands = new List<Signal>();
        var pending = new Stack<Signal>([aig.Right(gate), aig.Left(gate)]);
        while (pending.TryPop(out var signal))
        {
            if (!signal.IsNegated && !aig.IsShared(signal) && IsWide(signal))
            {
                pending.Push(aig.Right(signal));
                pending.Push(aig.Left(signal));
            }
            else
            {
                operands.Add(signal);
            }
        }

        return operands;
    }
}
