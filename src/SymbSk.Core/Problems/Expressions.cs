namespace SymbSk.Solving.Problems;

/// <summary>
/// The expressions of one problem, and their way into its prenex assertion stack. They form an AIG whose inputs are variables of the
/// prefix, variables that a nested quantifier binds, and those quantifiers themselves.
/// </summary>
internal sealed class Expressions
{
    private readonly AssertionStack stack;
    private readonly AigCopier copier;
    private readonly List<Leaf> leaves = [];

    /// <summary>Level 0 for a node that reads variables of the prefix alone, and 1 for any other.</summary>
    private readonly NodeLevels nesting;
    private readonly HashSet<string> taken = [];
    private NestedQuantifiers? prenexer;

    public Expressions(AssertionStack stack)
    {
        this.stack = stack;
        copier = new AigCopier(Aig, stack.Aig, input => stack.Aig.Input(leaves[input.Index].Variable!.Value));
        nesting = new NodeLevels(Aig, input => leaves[input.Index].Variable is null ? 1 : 0);
    }

    public Aig Aig { get; } = new();

    /// <summary>The variables of the assertion stack under the user's names: one for a bit, and lowest first for a bit vector.</summary>
    public OrderedDictionary<string, Variable[]> Named { get; } = [];

    /// <summary>Those of them that came into the prefix from a quantifier in an expression.</summary>
    public HashSet<Variable> Bound { get; } = [];

    /// <param name="name">No other may have it.</param>
    /// <param name="width">Null for a single bit.</param>
    /// <param name="level">The assertion stack's.</param>
    public Bit[] Declare(string name, int? width, int level)
    {
        var names = BitNames(name, width);
        return IsFree(name, names)
            ? [.. Enter(name, names, level).Select(variable => NewLeaf(new Leaf(stack.Name(variable)) { Variable = variable }))]
            : throw new ArgumentException($"The name '{name}' is taken.", nameof(name));
    }

    public Bit Quantify(bool isUniversal, string name, int? width, Func<Bit[], Bit> body)
    {
        var bound = Array.ConvertAll(BitNames(name, width), bitName => NewLeaf(new Leaf(bitName)));
        var (signal, own) = (Own(body([.. bound])), Array.ConvertAll(bound, bit => bit.Signal.Node));
        int[] free = [.. Aig.Between([signal], _ => false).Where(Aig.IsInput)
            .SelectMany(input => LeafOf(input).Quantifier?.Free ?? [input.Node]).Except(own)];
        var gate = new QcirGate(isUniversal ? "forall" : "exists", [AsOperand(signal)], own, Line: 0);
        return NewLeaf(new Leaf(name) { Quantifier = new Quantifier(gate, width, free) });
    }

    /// <summary>The signal of an expression that belongs to this problem.</summary>
    public Signal Own(Bit bit) => bit.Owner is null || bit.Owner == this
        ? bit.Signal
        : throw new ArgumentException("An expression mixes the variables of two problems.", nameof(bit));

    /// <summary>
    /// The stack's signal for an expression that is required. Nested quantifiers are pulled out only now, since only now is their
    /// polarity known.
    /// </summary>
    public Signal Prenex(Bit bit)
    {
        // Until it has done its work, an exception loses it.
        var own = prenexer ?? new NestedQuantifiers(this);
        prenexer = null;
        var signal = own.Build(AsOperand(Own(bit)), level: 0, line: 0);
        prenexer = own;
        return signal;
    }

    public string Describe(Signal signal) =>
        Aig.IsInput(signal) && LeafOf(signal) is { Quantifier: null } leaf ? (signal.IsNegated ? "!" : "") + leaf.Name : "expression";

    private static QcirLiteral AsOperand(Signal signal) => new(signal.Node, signal.IsNegated);

    private static string[] BitNames(string name, int? width)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width ?? 1, nameof(width));
        return string.IsNullOrEmpty(name) || name.Any(c => char.IsWhiteSpace(c) || char.IsControl(c))
            ? throw new ArgumentException("A name is one word, so that files can hold it.", nameof(name))
            : width is { } count ? [.. Enumerable.Range(0, count).Select(index => $"{name}[{index}]")] : [name];
    }

    private bool IsFree(string name, string[] bitNames) => !taken.Contains(name) && !taken.Overlaps(bitNames);

    private Variable[] Enter(string name, string[] bitNames, int level)
    {
        taken.UnionWith([name, .. bitNames]);
        return Named[name] = Array.ConvertAll(bitNames, bitName => stack.Declare(bitName, level));
    }

    private Bit NewLeaf(Leaf leaf)
    {
        leaves.Add(leaf);
        return new Bit(this, Aig.Input(new Variable(leaves.Count - 1)));
    }

    private Leaf LeafOf(Signal input) => leaves[Aig.VariableOf(input).Index];

    /// <summary>A variable of the prefix, a quantifier, or else a bound variable.</summary>
    private sealed class Leaf(string name)
    {
        public string Name => name;

        public Variable? Variable { get; init; }

        public Quantifier? Quantifier { get; init; }
    }

    /// <summary>A quantifier's gate, the width of what it binds, and the nodes of the variables that it reads from outside.</summary>
    private sealed record Quantifier(QcirGate Gate, int? Width, int[] Free);

    /// <summary>
    /// Reads the expressions as a circuit whose names are their nodes. A bound variable goes to the first level of its kind that sees
    /// all that the body reads. There it can play the witness, if there is one, and that is its best move wherever it occurs.
    /// </summary>
    private sealed class NestedQuantifiers(Expressions owner) : Prenexer(owner.stack.Aig)
    {
        protected override QcirGate? GateOf(int name)
        {
            var node = Signal.OfNode(name);
            return owner.nesting[node] == 0 ? null
                : owner.Aig.IsInput(node) ? owner.LeafOf(node).Quantifier?.Gate
                : new QcirGate("and", [AsOperand(owner.Aig.Left(node)), AsOperand(owner.Aig.Right(node))], [], Line: 0);
        }

        protected override Signal Unbound(int name, long line) => owner.nesting[Signal.OfNode(name)] == 0
            ? owner.copier.Copy(Signal.OfNode(name))
            : throw new ArgumentException($"'{owner.LeafOf(Signal.OfNode(name)).Name}' is used outside the quantifier that binds it.");

        protected override int Instantiate(int name, QcirGate quantifier, bool isUniversal, int enclosingLevel)
        {
            var leaf = owner.LeafOf(Signal.OfNode(name));
            var (_, width, free) = leaf.Quantifier!;
            var seen = free.Select(read => owner.stack.Level(Aig.VariableOf(BindingOf(read) ?? Unbound(read, 0))));
            var level = LevelFrom(seen.DefaultIfEmpty(0).Max(), isUniversal);
            var fresh = Enumerable.Range(1, int.MaxValue - 1).Select(count => count == 1 ? leaf.Name : $"{leaf.Name}_{count}")
                .First(candidate => owner.IsFree(candidate, BitNames(candidate, width)));
            foreach (var (bound, variable) in quantifier.Bound.Zip(owner.Enter(fresh, BitNames(fresh, width), level)))
            {
                Bind(bound, variable);
                owner.Bound.Add(variable);
            }

            return level;
        }
    }
}
