namespace SymbSk;

/// <summary>
/// Builds the AIG of a circuit that has quantifiers among its gates, and pulls those into a prefix. The circuit is given as in QCIR,
/// with a number for each name. Subclasses say where it comes from, and on which level a bound variable goes.
/// </summary>
/// <remarks>
/// Under a negation a quantifier changes its kind. Take "x = (exists y: f)". That is "(x and exists y: f) or (not x and for all y:
/// not f)", so y is bound twice. A gate with a quantifier below it is therefore built once for each polarity, and any gate once for
/// each chain of quantifiers around it. Stored proofs of QCIR files rely on the order in which gates are built here.
/// </remarks>
internal abstract class Prenexer(Aig aig)
{
    private readonly Dictionary<(int Name, int Context, bool IsNegative), Signal> built = [];
    private readonly Stack<Visit> visits = new();

    /// <summary>The operands that are built, of all gates that are being visited.</summary>
    private readonly List<Signal> results = [];
    private NameState[] states = [];
    private int contexts;

    protected Aig Aig => aig;

    /// <summary>How many instances of gates have been built.</summary>
    protected int InstanceCount => built.Count;

    /// <summary>The signal of a formula that must hold. After an exception this object is of no more use.</summary>
    /// <param name="root">The formula.</param>
    /// <param name="level">The deepest level of the prefix so far.</param>
    /// <param name="line">Where the root is named, for a message.</param>
    public Signal Build(QcirLiteral root, int level, long line)
    {
        results.Clear();
        Enter(root, new Context(0, level), isNegative: false, line);
        while (visits.TryPeek(out var visit))
        {
            if (visit.Next < visit.Gate.Operands.Length * (visit.NeedsBothPolarities ? 2 : 1))
            {
                var (round, index) = Math.DivRem(visit.Next++, visit.Gate.Operands.Length);
                Enter(visit.Gate.Operands[index], visit.Inner, visit.IsNegative ^ (round == 1), visit.Gate.Line);
            }
            else
            {
                Leave(visits.Pop());
            }
        }

        return results[0];
    }

    /// <summary>The first level of a kind that is no earlier than this one.</summary>
    protected static int LevelFrom(int level, bool isUniversal) => level + ((level % 2 == 1) == isUniversal ? 0 : 1);

    /// <summary>The gate of this name, or null for a leaf.</summary>
    protected abstract QcirGate? GateOf(int name);

    /// <summary>The signal of a leaf that no quantifier binds here. It throws if there is none.</summary>
    protected abstract Signal Unbound(int name, long line);

    /// <summary>Gives each name that a quantifier binds a new variable through <see cref="Bind"/>, and returns their level.</summary>
    /// <param name="name">The quantifier's.</param>
    /// <param name="quantifier">Its gate.</param>
    /// <param name="isUniversal">Its kind in this polarity.</param>
    /// <param name="enclosingLevel">The deepest level of the quantifiers around it.</param>
    protected abstract int Instantiate(int name, QcirGate quantifier, bool isUniversal, int enclosingLevel);

    /// <summary>Told of each gate before its operands are built, and whether it is being built already.</summary>
    protected virtual void OnEnter(int name, QcirGate gate, bool isInCycle)
    {
    }

    protected void Bind(int name, Variable variable) => (StateOf(name).Bindings ??= []).Push(aig.Input(variable));

    protected Signal? BindingOf(int name) => StateOf(name).Bindings is { Count: > 0 } bindings ? bindings.Peek() : null;

    private ref NameState StateOf(int name)
    {
        Spans.Reach(ref states, name);
        return ref states[name];
    }

    private void Enter(QcirLiteral literal, Context context, bool isNegative, long line)
    {
        var name = literal.Name;
        isNegative ^= literal.IsNegative;
        if (GateOf(name) is not { } gate)
        {
            results.Add((BindingOf(name) ?? Unbound(name, line)) ^ literal.IsNegative);
        }
        else if (built.TryGetValue((name, context.Id, isNegative && StateOf(name).HasQuantifier), out var signal))
        {
            Finish(literal, signal);
        }
        else
        {
            OnEnter(name, gate, isInCycle: StateOf(name).IsOpen);
            var inner = context;
            if (gate.Operator is "exists" or "forall")
            {
                inner = new Context(++contexts, Instantiate(name, gate, gate.Operator == "forall" != isNegative, context.Level));
                StateOf(name).HasQuantifier = true;
            }

            StateOf(name).IsOpen = true;
            visits.Push(new Visit(literal, gate, context, inner, isNegative));
        }
    }

    private void Leave(Visit visit)
    {
        var name = visit.Literal.Name;
        var operands = results.AsSpan()[^visit.Next..];
        var signal = visit.Gate.Operator switch
        {
            "and" => aig.All(operands),
            "or" => aig.Any(operands),

            // The second half of the operands was built for the opposite polarity, and serves where they are negated.
            "xor" => operands[0] == operands[2] && operands[1] == operands[3]
                ? aig.Xor(operands[0], operands[1])
                : aig.Or(aig.And(operands[0], ~operands[3]), aig.And(~operands[2], operands[1])),
            "ite" => operands[0] == operands[3]
                ? aig.Ite(operands[0], operands[1], operands[2])
                : aig.Or(aig.And(operands[0], operands[1]), aig.And(~operands[3], operands[2])),
            _ => operands[0],
        };
        Array.ForEach(visit.Gate.Bound, bound => StateOf(bound).Bindings!.Pop());
        results.Truncate(results.Count - visit.Next);
        built[(name, visit.Outer.Id, visit.IsNegative && StateOf(name).HasQuantifier)] = signal;
        StateOf(name).IsOpen = false;
        Finish(visit.Literal, signal);
    }

    /// <summary>Hands a gate's signal to the gate that reads it.</summary>
    private void Finish(QcirLiteral literal, Signal signal)
    {
        results.Add(signal ^ literal.IsNegative);
        if (StateOf(literal.Name).HasQuantifier && visits.TryPeek(out var reader))
        {
            StateOf(reader.Literal.Name).HasQuantifier = true;
        }
    }

    /// <summary>A chain of enclosing quantifier gates, and the deepest level that they use.</summary>
    private readonly record struct Context(int Id, int Level);

    /// <summary>For a variable, its bindings with the innermost on top. For a gate, what is known of it.</summary>
    private record struct NameState(Stack<Signal>? Bindings, bool IsOpen, bool HasQuantifier);

    private sealed record Visit(QcirLiteral Literal, QcirGate Gate, Context Outer, Context Inner, bool IsNegative)
    {
        public int Next { get; set; }

        public bool NeedsBothPolarities => Gate.Operator is "xor" or "ite";
    }
}
