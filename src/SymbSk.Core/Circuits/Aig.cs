using System.Diagnostics;

namespace SymbSk;

/// <summary>A node of an <see cref="Aig"/>, with negation in the low bit, as in AIGER.</summary>
internal readonly record struct Signal(int Code)
{
    public static Signal False => new(0);

    public static Signal True => new(1);

    public int Node => Code >> 1;

    public bool IsNegated => (Code & 1) != 0;

    public bool IsConstant => Code < 2;

    public Signal Regular => new(Code & ~1);

    public static Signal operator ~(Signal signal) => new(signal.Code ^ 1);

    public static Signal operator ^(Signal signal, bool negate) => new(signal.Code ^ (negate ? 1 : 0));

    public static Signal Of(bool value) => False ^ value;

    public static Signal OfNode(int node) => new(node << 1);

    /// <summary>The generated text would print <see cref="Regular"/> without end.</summary>
    public override string ToString() => $"signal {Code}";
}

/// <summary>An and-inverter graph with structural hashing and constant propagation. Nodes are in topological order.</summary>
internal sealed class Aig
{
    private const int InputMark = -1;

    private Gate[] nodes = new Gate[16];
    private byte[] fanouts = new byte[16];

    /// <summary>
    /// For each node, the first two gates whose later operand it is. Most nodes have no more, and these lie close in memory.
    /// </summary>
    private int[] readers = new int[32];

    /// <summary>A hash table of all other gates, at most half full.</summary>
    private int[] slots = new int[32];
    private int hashedCount;
    private int[] inputs = [];

    /// <summary>The number of nodes: the constant, the inputs and the gates.</summary>
    public int Count { get; private set; } = 1;

    public int GateCount { get; private set; }

    /// <summary>If set, it receives each gate that <see cref="And"/> returns or looks into. Their clauses justify the result.</summary>
    public List<Signal>? MetGates { get; set; }

    public bool IsInput(Signal signal) => nodes[signal.Node].Left.Code == InputMark;

    public bool IsGate(Signal signal) => nodes[signal.Node].Left.Code > 0;

    /// <summary>Whether more than one gate reads the node.</summary>
    public bool IsShared(Signal signal) => fanouts[signal.Node] > 1;

    public Variable VariableOf(Signal input) => new(nodes[input.Node].Right.Code);

    public Literal LiteralOf(Signal input) => VariableOf(input).Is(!input.IsNegated);

    public Signal Left(Signal gate) => nodes[gate.Node].Left;

    public Signal Right(Signal gate) => nodes[gate.Node].Right;

    public Signal Input(Literal literal) => Input(literal.Variable) ^ literal.IsNegative;

    public Signal Input(Variable variable)
    {
        Spans.Reach(ref inputs, variable.Index);
        if (inputs[variable.Index] == 0)
        {
            inputs[variable.Index] = Append(new Gate(new Signal(InputMark), new Signal(variable.Index)));
        }

        return Signal.OfNode(inputs[variable.Index]);
    }

    /// <summary>The variable's input, if anything has asked for it.</summary>
    public Signal? FindInput(Variable variable) =>
        variable.Index < inputs.Length && inputs[variable.Index] != 0 ? Signal.OfNode(inputs[variable.Index]) : null;

    public Signal And(Signal a, Signal b)
    {
        if (a.Code > b.Code)
        {
            (a, b) = (b, a);
        }

        if (a.IsConstant || a.Node == b.Node)
        {
            return a == Signal.True || a == b ? b : Signal.False;
        }

        // Only the later node can read the earlier one.
        var (left, right) = nodes[b.Node];
        if (left.Code > 0 && (left.Node == a.Node || right.Node == a.Node))
        {
            MetGates?.Add(b);
            var (same, other) = left.Node == a.Node ? (left, right) : (right, left);
            return b.IsNegated ? (same == a ? And(a, ~other) : a) : (same == a ? b : Signal.False);
        }

        Debug.Assert(b.Node < Count, "The operands are signals of this AIG.");
        var gate = new Gate(a, b);
        var node = Slot(gate);
        if (node == 0)
        {
            node = Append(gate);
            Enter(gate, node);
            GateCount++;
            fanouts[a.Node] = (byte)Math.Min(2, fanouts[a.Node] + 1);
            fanouts[b.Node] = (byte)Math.Min(2, fanouts[b.Node] + 1);
        }

        MetGates?.Add(Signal.OfNode(node));
        return Signal.OfNode(node);
    }

    /// <summary>The gate over just these two operands, if it exists.</summary>
    public Signal? FindAnd(Signal a, Signal b) =>
        Slot(a.Code < b.Code ? new Gate(a, b) : new Gate(b, a)) is > 0 and var node ? Signal.OfNode(node) : null;

    public Signal Or(Signal a, Signal b) => ~And(~a, ~b);

    public Signal Xor(Signal a, Signal b) => a.Node < b.Node ? Ite(a, ~b, b) : Ite(b, ~a, a);

    public Signal Ite(Signal test, Signal then, Signal otherwise)
    {
        if (then == otherwise)
        {
            return then;
        }

        if (then == Signal.True || otherwise == Signal.True)
        {
            return then == Signal.True ? Or(test, otherwise) : Or(~test, then);
        }

        // One form for a multiplexer and its negation, so that hashing finds both.
        var negate = then.IsNegated && !otherwise.IsConstant;
        return Or(And(test, then ^ negate), And(~test, otherwise ^ negate)) ^ negate;
    }

    /// <summary>A balanced conjunction.</summary>
    public Signal All(ReadOnlySpan<Signal> signals) => signals.Length switch
    {
        0 => Signal.True,
        1 => signals[0],
        _ => And(All(signals[..(signals.Length / 2)]), All(signals[(signals.Length / 2)..])),
    };

    /// <summary>A balanced disjunction.</summary>
    public Signal Any(ReadOnlySpan<Signal> signals) => signals.Length switch
    {
        0 => Signal.False,
        1 => signals[0],
        _ => Or(Any(signals[..(signals.Length / 2)]), Any(signals[(signals.Length / 2)..])),
    };

    /// <summary>Whether the node, ignoring the signal's negation, is a multiplexer; an exclusive or is one too.</summary>
    public bool IsIte(Signal gate, out Signal test, out Signal then, out Signal otherwise)
    {
        var (left, right) = nodes[gate.Node];
        test = then = otherwise = default;
        if (!IsGate(gate) || !left.IsNegated || !right.IsNegated || !IsGate(left) || !IsGate(right))
        {
            return false;
        }

        var ((a, b), (c, d)) = (nodes[left.Node], nodes[right.Node]);
        (test, then) = a == ~c || a == ~d ? (a, ~b) : (b, ~a);
        otherwise = test == ~c ? ~d : ~c;
        return test == ~c || test == ~d;
    }

    /// <summary>The inputs and gates that the roots read, in topological order.</summary>
    public List<Signal> Cone(IEnumerable<Signal> roots)
    {
        var used = new bool[Count];
        var cone = new List<Signal>();
        foreach (var root in roots)
        {
            used[root.Node] = true;
        }

        for (var node = Count - 1; node > 0; node--)
        {
            if (used[node])
            {
                cone.Add(Signal.OfNode(node));
                if (nodes[node].Left.Code > 0)
                {
                    used[nodes[node].Left.Node] = used[nodes[node].Right.Node] = true;
                }
            }
        }

        cone.Reverse();
        return cone;
    }

    /// <summary>The signals whose conjunction is the root, found through its plain and-gates, or through those that pass a test.</summary>
    public List<Signal> Conjuncts(Signal root, Func<Signal, bool>? opens = null)
    {
        var (found, seen, pending) = (new List<Signal>(), new HashSet<int>(), new Stack<Signal>([root]));
        while (pending.TryPop(out var signal))
        {
            if (signal == Signal.True || (IsShared(signal) && !seen.Add(signal.Code)))
            {
                continue;
            }

            if (IsGate(signal) && !signal.IsNegated && opens?.Invoke(signal) != false)
            {
                pending.Push(Right(signal));
                pending.Push(Left(signal));
            }
            else
            {
                found.Add(signal);
            }
        }

        return found;
    }

    private int Append(Gate gate)
    {
        Spans.Reach(ref nodes, Count);
        Spans.Reach(ref fanouts, Count);
        Spans.Reach(ref readers, (2 * Count) + 1);
        nodes[Count] = gate;
        return Count++;
    }

    /// <summary>The place that holds the gate's node, or else the empty one where it belongs.</summary>
    private ref int Slot(Gate gate)
    {
        foreach (ref var reader in readers.AsSpan(2 * gate.Right.Node, 2))
        {
            if (reader == 0 || nodes[reader] == gate)
            {
                return ref reader;
            }
        }

        return ref HashedSlot(gate);
    }

    private ref int HashedSlot(Gate gate)
    {
        var hash = (((ulong)(uint)gate.Left.Code << 32) | (uint)gate.Right.Code) * 0x9E3779B97F4A7C15;
        var slot = (int)(hash >> 33) & (slots.Length - 1);
        while (slots[slot] != 0 && nodes[slots[slot]] != gate)
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return ref slots[slot];
    }

    private void Enter(Gate gate, int node)
    {
        var isHashed = readers[(2 * gate.Right.Node) + 1] != 0;
        Slot(gate) = node;
        if (isHashed && ++hashedCount > slots.Length / 2)
        {
            var old = slots;
            slots = new int[old.Length * (old.Length < 1 << 20 ? 4 : 2)];
            foreach (var hashed in old)
            {
                if (hashed != 0)
                {
                    HashedSlot(nodes[hashed]) = hashed;
                }
            }
        }
    }

    private readonly record struct Gate(Signal Left, Signal Right);
}
