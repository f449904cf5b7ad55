namespace SymbSk.Recovery.Proving;

/// <summary>
/// Gives cones of an AIG to a SAT solver. As in <see cref="Tseitin"/>, trees of unshared gates become one wide gate and
/// multiplexers four clauses. Here each such clause is first derived from the plain <see cref="GateClauses"/>, and is
/// tagged with its number, so that the solver's proof rests on those alone.
/// </summary>
/// <param name="aig">Only read. It may grow between calls.</param>
/// <param name="isNamed">The nodes that later clauses will hold, and that must not vanish into a wide gate.</param>
/// <param name="solver">Receives the clauses.</param>
/// <param name="inferences">Receives their derivations.</param>
internal sealed class GateEncoder(Aig aig, bool[] isNamed, SatSolver solver, IInferences inferences)
{
    /// <summary>Each leaf of a wide gate cites the path to it, so a long chain is cut.</summary>
    private const int DeepestLeaf = 32;

    /// <summary>One more than the index of each node's variable.</summary>
    private int[] variables = new int[aig.Count];
    private bool[] isAsserted = new bool[2 * aig.Count];
    private readonly List<Signal> nodes = [];
    private readonly Stack<Signal> undefined = new();
    private readonly HashSet<Signal> hidden = [];
    private readonly List<Literal> literals = [];
    private readonly List<Signal> wide = [];
    private readonly List<int> upwards = [];
    private readonly List<int> path = [];

    public Signal SignalOf(Literal literal) => nodes[literal.Index] ^ literal.IsNegative;

    /// <summary>The literal of a signal, or none if its node was never needed.</summary>
    public Literal Find(Signal signal) =>
        signal.Node < variables.Length && variables[signal.Node] > 0
            ? new Variable(variables[signal.Node] - 1).Is(!signal.IsNegated)
            : Literal.None;

    /// <summary>Whether the node has a variable, or is likely to get one.</summary>
    public bool MayNeed(Signal signal) => !Find(signal).IsNone || IsNamed(signal) || aig.IsShared(signal);

    /// <summary>The gate, which nothing has read yet, will be a free variable.</summary>
    public void Hide(Signal gate)
    {
        hidden.Add(gate.Regular);
        isNamed[gate.Node] = true;
    }

    /// <summary>Defines the hidden gates after all, and says whether the solver had any.</summary>
    public bool Reveal()
    {
        var read = hidden.Where(gate => !Find(gate).IsNone).ToList();
        hidden.Clear();
        read.ForEach(undefined.Push);
        DefineRequested();
        return read.Count > 0;
    }

    public Literal Encode(Signal signal)
    {
        var literal = Request(signal);
        DefineRequested();
        return literal;
    }

    /// <summary>Adds a clause that has this number.</summary>
    public void Add(ReadOnlySpan<Signal> clause, int number)
    {
        Give(clause, number);
        DefineRequested();
    }

    /// <summary>Adds a unit clause as the clauses that its conjuncts are, without variables for the gates on top.</summary>
    public void Assert(Signal root, int number)
    {
        Spans.Reach(ref variables, aig.Count - 1);
        Spans.Reach(ref isAsserted, (2 * aig.Count) - 1);
        var conjuncts = new Stack<(Signal Signal, int Number)>([(root, number)]);
        while (conjuncts.TryPop(out var next))
        {
            var signal = next.Signal;
            if (signal == Signal.True || isAsserted[signal.Code])
            {
                continue;
            }

            isAsserted[signal.Code] = true;
            var isOpen = aig.IsGate(signal) && variables[signal.Node] == 0 && !IsNamed(signal);
            if (isOpen && !signal.IsNegated)
            {
                conjuncts.Push((aig.Right(signal), inferences.Derive([aig.Right(signal)], [next.Number, GateClauses.Right(signal)])));
                conjuncts.Push((aig.Left(signal), inferences.Derive([aig.Left(signal)], [next.Number, GateClauses.Left(signal)])));
            }
            else if (isOpen && !IsMultiplexer(signal, out _, out _, out _))
            {
                Gather(signal.Regular, statesLeaves: false);
                upwards.Add(next.Number);
                Add(wide.AsSpan()[1..], inferences.Derive(wide.AsSpan()[1..], upwards.AsSpan()));
            }
            else
            {
                Add([signal], next.Number);
            }
        }
    }

    private bool IsNamed(Signal signal) => signal.Node < isNamed.Length && isNamed[signal.Node];

    private Literal Request(Signal signal)
    {
        Spans.Reach(ref variables, aig.Count - 1);
        if (variables[signal.Node] == 0)
        {
            variables[signal.Node] = solver.NewVariable().Index + 1;
            nodes.Add(signal.Regular);
            undefined.Push(signal.Regular);
        }

        return Find(signal);
    }

    private void Give(ReadOnlySpan<Signal> clause, int number)
    {
        literals.Clear();
        foreach (var signal in clause)
        {
            literals.Add(Request(signal));
        }

        solver.AddTagged(literals.AsSpan(), number);
    }

    private void State(ReadOnlySpan<Signal> clause, ReadOnlySpan<int> hints) =>
        Give(clause, hints is [var only] ? only : inferences.Derive(clause, hints));

    private bool IsMultiplexer(Signal gate, out Signal test, out Signal then, out Signal otherwise) =>
        aig.IsIte(gate, out test, out then, out otherwise) && !IsNamed(aig.Left(gate)) && !IsNamed(aig.Right(gate));

    private void DefineRequested()
    {
        while (undefined.TryPop(out var node))
        {
            if (hidden.Contains(node))
            {
                continue;
            }

            if (node.IsConstant)
            {
                Give([Signal.True], GateClauses.Constant);
            }
            else if (IsMultiplexer(node, out var test, out var then, out var otherwise))
            {
                DefineBranch(node, test, then, isLeft: true);
                DefineBranch(node, ~test, otherwise, isLeft: false);
            }
            else if (aig.IsGate(node))
            {
                Gather(node, statesLeaves: true);
                State(wide.AsSpan(), upwards.AsSpan());
            }
        }
    }

    /// <summary>The node is "neither own nor other", where own is "test and not value", and other needs the test to be false.</summary>
    private void DefineBranch(Signal node, Signal test, Signal value, bool isLeft)
    {
        var (own, other) = isLeft ? (aig.Left(node), aig.Right(node)) : (aig.Right(node), aig.Left(node));
        int Implies(Signal gate, Signal operand) => aig.Left(gate) == operand ? GateClauses.Left(gate) : GateClauses.Right(gate);
        State([~node, ~test, value], [GateClauses.Both(own), Implies(node, own)]);
        State([node, ~test, ~value], [Implies(own, ~value), Implies(other, ~test), GateClauses.Both(node)]);
    }

    /// <summary>Lists the gate with its negated leaves, and the hints for that clause.</summary>
    private void Gather(Signal gate, bool statesLeaves)
    {
        wide.Clear();
        upwards.Clear();
        wide.Add(gate);
        Descend(gate, statesLeaves);
    }

    private void Descend(Signal gate, bool statesLeaves)
    {
        foreach (var isLeft in (ReadOnlySpan<bool>)[true, false])
        {
            var operand = isLeft ? aig.Left(gate) : aig.Right(gate);
            path.Add(isLeft ? GateClauses.Left(gate) : GateClauses.Right(gate));
            if (!operand.IsNegated && aig.IsGate(operand) && !aig.IsShared(operand) && variables[operand.Node] == 0
                && !IsNamed(operand) && path.Count < DeepestLeaf && !IsMultiplexer(operand, out _, out _, out _))
            {
                Descend(operand, statesLeaves);
            }
            else
            {
                wide.Add(~operand);
                if (statesLeaves)
                {
                    State([~wide[0], operand], path.AsSpan());
                }
            }

            path.RemoveAt(path.Count - 1);
        }

        upwards.Add(GateClauses.Both(gate));
    }
}
