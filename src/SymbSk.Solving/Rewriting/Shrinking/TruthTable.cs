namespace SymbSk.Solving.Rewriting.Shrinking;

/// <summary>A function of up to six operands. Bit i is its value where operand k has the value of bit k of i.</summary>
internal readonly record struct TruthTable(ulong Bits)
{
    public const int MostOperands = 6;

    public static TruthTable False => new(0);

    public static TruthTable True => new(ulong.MaxValue);

    public bool IsConstant => Bits is 0 or ulong.MaxValue;

    private static ReadOnlySpan<ulong> Operands =>
    [
        0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
    ];

    public static TruthTable operator ~(TruthTable table) => new(~table.Bits);

    public static TruthTable operator &(TruthTable a, TruthTable b) => new(a.Bits & b.Bits);

    public static TruthTable operator |(TruthTable a, TruthTable b) => new(a.Bits | b.Bits);

    public static TruthTable operator ^(TruthTable a, TruthTable b) => new(a.Bits ^ b.Bits);

    public static TruthTable operator ^(TruthTable table, bool negate) => negate ? ~table : table;

    public static TruthTable Operand(int operand) => new(Operands[operand]);

    public static TruthTable Choose(int operand, TruthTable then, TruthTable otherwise) =>
        (Operand(operand) & then) | (~Operand(operand) & otherwise);

    public TruthTable Cofactor(int operand, bool value)
    {
        var half = Bits & (value ? Operands[operand] : ~Operands[operand]);
        return new(half | (value ? half >> (1 << operand) : half << (1 << operand)));
    }

    public bool Reads(int operand) => Cofactor(operand, false) != this;

    public bool Implies(TruthTable other) => (Bits & ~other.Bits) == 0;
}
