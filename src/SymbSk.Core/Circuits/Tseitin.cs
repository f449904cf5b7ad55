using System.Diagnostics;

namespace SymbSk;

internal interface IClauseSink
{
    /// <summary>A variable for a node of the AIG, given as a regular signal.</summary>
    Variable NewVariable(Signal node);

    /// <summary>A clause of the given gate's definition, or an asserted one if there is no gate.</summary>
    void Add(ReadOnlySpan<Literal> clause, Signal? gate);
}

internal sealed class SatSink(SatSolver solver) : IClauseSink
{
    public long LiteralCount { get; private set; }

    public Variable NewVariable(Signal node) => solver.NewVariable();

    public void Add(ReadOnlySpan<Literal> clause, Signal? gate)
    {
        LiteralCount += clause.Length;
        solver.Add(clause);
    }
}

/// <summary>
/// Encodes cones of an AIG as clauses, on demand. Trees of unshared and-gates become one wide gate, and multiplexers
/// four clauses. With one polarity only, a literal implies its signal and not the converse (Plaisted and Greenbaum).
/// </summary>
internal sealed class Tseitin(Aig aig, IClauseSink sink, bool bothPolarities)
{
    private readonly Stack<Signal> undefined = new();
    private readonly Stack<Signal> pending = new();
    private readonly List<Literal> clause = [];
    private readonly List<Signal> leaves = [];

    /// <summary>One more than the index of each node's variable.</summary>
    private int[] variables = [];
    private bool[] requested = [];
    private bool[] asserted = [];

    /// <summary>Nodes that stay free variables, as inputs do.</summary>
    public Func<Signal, bool>? IsCut { get; init; }

    /// <summary>Told once of each input or cut signal that a clause holds, in the polarity that it has there.</summary>
    public Action<Signal, Literal>? OnLeaf { get; init; }

    /// <summary>The literal of a signal, or none if its node was never needed.</summary>
    public Literal Find(Signal signal) =>
        signal.Node < variables.Length && variables[signal.Node] > 0
            ? new Variable(variables[signal.Node] - 1).Is(!signal.IsNegated)
            : Literal.None;

    public Literal Encode(Signal signal)
    {
        Prepare();
        var literal = Request(signal);
        DefineRequested();
        return literal;
    }

    /// <summary>Adds clauses that make the signal true, or with a guard, true wherever the guard is.</summary>
    public void Assert(Signal root, Literal? guard = null)
    {
        Prepare();
        var conjuncts = new Stack<Signal>([root]);
        var seen = guard is null ? null : new HashSet<int>();
        while (conjuncts.TryPop(out var signal))
        {
            if (signal == Signal.True || asserted[signal.Code] || seen?.Add(signal.Code) == false)
            {
                continue;
            }

            asserted[signal.Code] = guard is null;
            var isOpen = IsOpenGate(signal) && Find(signal).IsNone;
            if (isOpen && !signal.IsNegated)
            {
                conjuncts.Push(aig.Right(signal));
                conjuncts.Push(aig.Left(signal));
                continue;
            }

            clause.Clear();
            if (isOpen && !aig.IsIte(signal, out _, out _, out _))
            {
                RequestNegatedLeaves(signal);
            }
            else if (signal != Signal.False)
            {
                clause.Add(Request(signal));
            }

            if (guard is { } condition)
            {
                clause.Add(~condition);
            }

            sink.Add(clause.AsSpan(), null);
            DefineRequested();
        }
    }

    private void Prepare()
    {
        Spans.Reach(ref variables, aig.Count);
        Spans.Reach(ref requested, 2 * aig.Count);
        Spans.Reach(ref asserted, 2 * aig.Count);
    }

    private bool IsOpenGate(Signal signal) => aig.IsGate(signal) && IsCut?.Invoke(signal) != true;

    private Literal Request(Signal signal)
    {
        if (variables[signal.Node] == 0)
        {
            variables[signal.Node] = sink.NewVariable(signal.Regular).Index + 1;
        }

        if (!requested[signal.Code])
        {
            requested[signal.Code] = true;
            undefined.Push(signal);
        }

        return Find(signal);
    }

    private void DefineRequested()
    {
        while (undefined.TryPop(out var signal))
        {
            if (signal.IsConstant)
            {
                sink.Add([Find(Signal.True)], Signal.False);
            }
            else if (IsOpenGate(signal))
            {
                Define(signal);
            }
            else
            {
                OnLeaf?.Invoke(signal, Find(signal));
            }
        }
    }

    /// <summary>Writes the clauses by which the signal's literal implies the signal.</summary>
    private void Define(Signal signal)
    {
        Debug.Assert(!Find(signal).IsNone && requested[signal.Code], "A signal is defined after it is requested.");
        var head = ~Find(signal);
        if (bothPolarities)
        {
            Request(~signal);
        }

        if (aig.IsIte(signal, out var test, out var then, out var otherwise)
            && IsOpenGate(aig.Left(signal)) && IsOpenGate(aig.Right(signal)))
        {
            sink.Add([head, Request(~test), Request(then ^ signal.IsNegated)], signal);
            sink.Add([head, Request(test), Request(otherwise ^ signal.IsNegated)], signal);
        }
        else if (signal.IsNegated)
        {
            clause.Clear();
            clause.Add(head);
            RequestNegatedLeaves(signal);
            sink.Add(clause.AsSpan(), signal);
        }
        else
        {
            GatherLeaves(signal);
            foreach (var leaf in leaves)
            {
                sink.Add([head, Request(leaf)], signal);
            }
        }
    }

    private void RequestNegatedLeaves(Signal gate)
    {
        GatherLeaves(gate);
        foreach (var leaf in leaves)
        {
            clause.Add(Request(~leaf));
        }
    }

    private void GatherLeaves(Signal gate)
    {
        leaves.Clear();
        pending.Push(aig.Right(gate));
        pending.Push(aig.Left(gate));
        while (pending.TryPop(out var signal))
        {
            // Opening a shared gate repeats its leaves, which is cheap only while the clause is short.
            var isCheap = !aig.IsShared(signal) || (!bothPolarities && gate.IsNegated && leaves.Count + pending.Count < 8);
            if (!signal.IsNegated && isCheap && variables[signal.Node] == 0
                && IsOpenGate(signal) && !aig.IsIte(signal, out _, out _, out _))
            {
                pending.Push(aig.Right(signal));
                pending.Push(aig.Left(signal));
            }
            else
            {
                leaves.Add(signal);
            }
        }
    }
}
