using SymbSk.Bdd;
using SymbSk.Solving.Incremental;

namespace SymbSk.Solving.Problems;

/// <summary>
/// The expressions of one problem, and their way into its prenex ledger. They form an AIG whose inputs are variables of the
/// prefix, variables that a nested quantifier binds, and those quantifiers themselves.
/// </summary>
/// <remarks>
/// A nested quantifier is pulled out when an expression that holds it is required, since only then is its polarity known.
/// Take "x = (exists y: f)". That is "(x and exists y: f) or (not x and for all y: not f)", so y is bound twice, as y and
/// as y_2. Each goes to the first level of its kind that sees all that f reads. There it can play the witness, if there is
/// one, and that is its best move wherever the quantifier occurs in this polarity.
/// </remarks>
internal sealed class Expressions
{
    private readonly Ledger ledger;
    private readonly AigCopier copier;
    private readonly List<Leaf> leaves = [];
    private readonly List<bool> isPlain = [true];
    private readonly Scope outermost = new(null);
    private readonly HashSet<string> taken = [];

    public Expressions(Ledger ledger) =>
        (this.ledger, copier) = (ledger, new AigCopier(Aig, ledger.Aig, input => ledger.Aig.Input(leaves[input.Index].Variable!.Value)));

    public Aig Aig { get; } = new();

    /// <summary>The variables of the ledger under the user's names: one for a bit, and lowest first for a bit vector.</summary>
    public OrderedDictionary<string, Variable[]> Named { get; } = [];

    /// <summary>Those of them that came into the prefix from a quantifier in an expression.</summary>
    public HashSet<Variable> Bound { get; } = [];

    /// <param name="name">No other may have it.</param>
    /// <param name="width">Null for a single bit.</param>
    /// <param name="level">The ledger's.</param>
    public Bit[] Declare(string name, int? width, int level)
    {
        var names = BitNames(name, width);
        return IsFree(name, names)
            ? [.. Enter(name, names, level).Select(variable => NewLeaf(new Leaf(ledger.Name(variable)) { Variable = variable }))]
            : throw new ArgumentException($"The name '{name}' is taken.", nameof(name));
    }

    public Bit Quantify(bool isUniversal, string name, int? width, Func<Bit[], Bit> body)
    {
        var bound = Array.ConvertAll(BitNames(name, width), bitName => NewLeaf(new Leaf(bitName)));
        var (signal, own) = (Own(body([.. bound])), Array.ConvertAll(bound, bit => LeafOf(bit.Signal)));
        Leaf[] free = [.. Aig.Between([signal], _ => false).Where(Aig.IsInput).Select(LeafOf)
            .SelectMany(leaf => leaf.Quantifier?.Free ?? [leaf]).Except(own)];
        return NewLeaf(new Leaf(name) { Quantifier = new Quantifier(isUniversal, width, own, free, signal) });
    }

    /// <summary>The signal of an expression that belongs to this problem.</summary>
    public Signal Own(Bit bit) => bit.Owner is null || bit.Owner == this
        ? bit.Signal
        : throw new ArgumentException("An expression mixes the variables of two problems.", nameof(bit));

    /// <summary>The ledger's signal for an expression that is required.</summary>
    public Signal Prenex(Bit bit) => IsPlain(Own(bit)) ? copier.Copy(bit.Signal) : DeepStack.Run(() => Prenex(bit.Signal, outermost));

    public string Describe(Signal signal) =>
        Aig.IsInput(signal) && LeafOf(signal) is { Quantifier: null } leaf ? (signal.IsNegated ? "!" : "") + leaf.Name : "expression";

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
        return Named[name] = Array.ConvertAll(bitNames, bitName => ledger.Declare(bitName, level));
    }

    private Bit NewLeaf(Leaf leaf)
    {
        leaves.Add(leaf);
        return new Bit(this, Aig.Input(new Variable(leaves.Count - 1)));
    }

    private Leaf LeafOf(Signal input) => leaves[Aig.VariableOf(input).Index];

    /// <summary>Whether it reads variables of the prefix alone.</summary>
    private bool IsPlain(Signal signal)
    {
        while (isPlain.Count <= signal.Node)
        {
            var node = Signal.OfNode(isPlain.Count);
            isPlain.Add(Aig.IsInput(node)
                ? LeafOf(node).Variable is not null
                : isPlain[Aig.Left(node).Node] && isPlain[Aig.Right(node).Node]);
        }

        return isPlain[signal.Node];
    }

    /// <summary>A signal and its negation get separate images, since the quantifiers below them differ.</summary>
    private Signal Prenex(Signal signal, Scope scope)
    {
        DeepStack.Guard();
        if (IsPlain(signal))
        {
            return copier.Copy(signal);
        }

        if (!scope.Images.TryGetValue(signal, out var image))
        {
            var negate = signal.IsNegated;
            Signal Operand(Signal operand) => Prenex(operand ^ negate, scope) ^ negate;
            scope.Images[signal] = image =
                Aig.IsGate(signal) ? ledger.Aig.And(Operand(Aig.Left(signal)), Operand(Aig.Right(signal))) ^ negate
                : LeafOf(signal) is { Quantifier: { } quantifier } leaf ? Instantiate(leaf.Name, quantifier, negate, scope)
                : ledger.Aig.Input(scope.Find(LeafOf(signal))) ^ negate;
        }

        return image;
    }

    private Signal Instantiate(string name, Quantifier quantifier, bool isNegated, Scope scope)
    {
        var seen = quantifier.Free.Select(leaf => ledger.Level(leaf.Variable ?? scope.Find(leaf))).DefaultIfEmpty(0).Max();
        var level = seen + ((seen % 2 == 1) == (quantifier.IsUniversal != isNegated) ? 0 : 1);
        var fresh = Enumerable.Range(1, int.MaxValue - 1).Select(count => count == 1 ? name : $"{name}_{count}")
            .First(candidate => IsFree(candidate, BitNames(candidate, quantifier.Width)));
        var bindings = quantifier.Bound.Zip(Enter(fresh, BitNames(fresh, quantifier.Width), level)).ToDictionary();
        Bound.UnionWith(bindings.Values);
        return Prenex(quantifier.Body ^ isNegated, new Scope(scope) { Bindings = bindings });
    }

    /// <summary>A variable of the prefix, a quantifier, or else a bound variable.</summary>
    private sealed class Leaf(string name)
    {
        public string Name => name;

        public Variable? Variable { get; init; }

        public Quantifier? Quantifier { get; init; }
    }

    private sealed record Quantifier(bool IsUniversal, int? Width, Leaf[] Bound, Leaf[] Free, Signal Body);

    private sealed class Scope(Scope? outer)
    {
        public Dictionary<Leaf, Variable> Bindings { get; init; } = [];

        public Dictionary<Signal, Signal> Images { get; } = [];

        public Variable Find(Leaf bound) => Bindings.TryGetValue(bound, out var variable) ? variable
            : outer?.Find(bound) ?? throw new ArgumentException($"'{bound.Name}' is used outside the quantifier that binds it.");
    }
}
