namespace SymbSk.Solving.Problems;

/// <summary>
/// A Boolean expression over the variables of one <c>Problem</c>, or a constant; the default is false. Operators,
/// <c>==</c> among them, build larger expressions. <see cref="Equals(Bit)"/> tells whether two were built alike.
/// </summary>
public readonly struct Bit : IEquatable<Bit>
{
    /// <summary>Constants alone make no gate, so this stays empty and threads may share it.</summary>
    private static readonly Aig Constants = new();

    internal Bit(Expressions? owner, Signal signal) => (Owner, Signal) = (signal.IsConstant ? null : owner, signal);

    internal Expressions? Owner { get; }

    internal Signal Signal { get; }

    /// <summary>A constant.</summary>
    public static implicit operator Bit(bool value) => new(null, Signal.Of(value));

    /// <summary>Not.</summary>
    public static Bit operator !(Bit bit) => new(bit.Owner, ~bit.Signal);

    /// <summary>And.</summary>
    public static Bit operator &(Bit left, Bit right) => Build([left, right], aig => aig.And(left.Signal, right.Signal));

    /// <summary>Or.</summary>
    public static Bit operator |(Bit left, Bit right) => !(!left & !right);

    /// <summary>Exclusive or.</summary>
    public static Bit operator ^(Bit left, Bit right) => Build([left, right], aig => aig.Xor(left.Signal, right.Signal));

    /// <summary>The expression that says that both have the same value.</summary>
    public static Bit operator ==(Bit left, Bit right) => !(left ^ right);

    /// <summary>The expression that says that they differ.</summary>
    public static Bit operator !=(Bit left, Bit right) => left ^ right;

    /// <summary>The conjunction, which is true if there are none.</summary>
    public static Bit All(params IEnumerable<Bit> bits)
    {
        Bit[] all = [.. bits];
        return Build(all, aig => aig.All(Array.ConvertAll(all, bit => bit.Signal)));
    }

    /// <summary>The disjunction, which is false if there are none.</summary>
    public static Bit Any(params IEnumerable<Bit> bits) => !All(bits.Select(bit => !bit));

    /// <summary>Implication.</summary>
    public Bit Implies(Bit consequence) => !this | consequence;

    /// <summary>The first where this is true, and else the second.</summary>
    public Bit Choose(Bit then, Bit otherwise)
    {
        var test = Signal;
        return Build([this, then, otherwise], aig => aig.Ite(test, then.Signal, otherwise.Signal));
    }

    /// <summary>The first where this is true, and else the second.</summary>
    public BitVector Choose(BitVector then, BitVector otherwise) => BitVector.Zip(then, otherwise, Choose);

    /// <summary>Whether both are the same expression.</summary>
    public bool Equals(Bit other) => Owner == other.Owner && Signal == other.Signal;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Bit other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Signal.Code;

    /// <summary>A constant's value, a variable's name, or the word "expression"; with <c>!</c> before a negated variable.</summary>
    public override string ToString() => Owner?.Describe(Signal) ?? (Signal == Signal.True ? "true" : "false");

    private static Bit Build(ReadOnlySpan<Bit> operands, Func<Aig, Signal> build)
    {
        Expressions? owner = null;
        foreach (var operand in operands)
        {
            owner ??= operand.Owner;
            owner?.Own(operand);
        }

        return new Bit(owner, build(owner?.Aig ?? Constants));
    }
}
