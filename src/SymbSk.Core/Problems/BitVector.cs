using System.Numerics;

namespace SymbSk.Solving.Problems;

/// <summary>
/// An unsigned number as expressions for its bits, lowest first. Where two meet, the narrower is padded with zeros, and the
/// result wraps at the wider's width. A constant has the fewest bits that hold it.
/// </summary>
public readonly struct BitVector : IEquatable<BitVector>
{
    private readonly Bit[]? bits;

    /// <summary>The number with these bits, lowest first.</summary>
    public BitVector(params IEnumerable<Bit> bits) => this.bits = [.. bits];

    /// <summary>The number of bits.</summary>
    public int Width => bits?.Length ?? 0;

    /// <summary>The bit of weight 2 to this power. Beyond the width it is false.</summary>
    public Bit this[int index] => index < Width ? bits![index] : false;

    /// <summary>A constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative.</exception>
    public static implicit operator BitVector(long value) => (BigInteger)value;

    /// <summary>A constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative.</exception>
    public static implicit operator BitVector(BigInteger value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        return Of((int)value.GetBitLength(), index => !(value >> index).IsEven);
    }

    /// <summary>Each bit negated.</summary>
    public static BitVector operator ~(BitVector vector) => Of(vector.Width, index => !vector[index]);

    /// <summary>And, bit by bit.</summary>
    public static BitVector operator &(BitVector left, BitVector right) => Zip(left, right, (a, b) => a & b);

    /// <summary>Or, bit by bit.</summary>
    public static BitVector operator |(BitVector left, BitVector right) => Zip(left, right, (a, b) => a | b);

    /// <summary>Exclusive or, bit by bit.</summary>
    public static BitVector operator ^(BitVector left, BitVector right) => Zip(left, right, (a, b) => a ^ b);

    /// <summary>The sum.</summary>
    public static BitVector operator +(BitVector left, BitVector right) => Add(left, right, carry: false);

    /// <summary>The difference.</summary>
    public static BitVector operator -(BitVector left, BitVector right) => Add(left, ~right.Resize(WidthOf(left, right)), carry: true);

    /// <summary>The product.</summary>
    public static BitVector operator *(BitVector left, BitVector right)
    {
        var wide = left.Resize(WidthOf(left, right));
        return Enumerable.Range(0, right.Width)
            .Aggregate(default(BitVector).Resize(wide.Width), (sum, index) => sum + right[index].Choose(wide << index, default));
    }

    /// <summary>Shifted towards the high bits, within its width.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public static BitVector operator <<(BitVector vector, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Of(vector.Width, index => index < count ? false : vector[index - count]);
    }

    /// <summary>Shifted towards the low bits, with zeros coming in.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    public static BitVector operator >>(BitVector vector, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Of(vector.Width, index => vector[index + Math.Min(count, vector.Width)]);
    }

    /// <summary>The expression that says that the numbers are equal.</summary>
    public static Bit operator ==(BitVector left, BitVector right) => Bit.All(Zip(left, right, (a, b) => a == b).bits!);

    /// <summary>The expression that says that they differ.</summary>
    public static Bit operator !=(BitVector left, BitVector right) => !(left == right);

    /// <summary>Less than.</summary>
    public static Bit operator <(BitVector left, BitVector right) => Enumerable.Range(0, WidthOf(left, right))
        .Aggregate((Bit)false, (below, index) => (left[index] ^ right[index]).Choose(right[index], below));

    /// <summary>Greater than.</summary>
    public static Bit operator >(BitVector left, BitVector right) => right < left;

    /// <summary>At most.</summary>
    public static Bit operator <=(BitVector left, BitVector right) => !(right < left);

    /// <summary>At least.</summary>
    public static Bit operator >=(BitVector left, BitVector right) => !(left < right);

    /// <summary>The low bits, or more bits with zeros on top.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The width is negative.</exception>
    public BitVector Resize(int width)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(width);
        var vector = this;
        return Of(width, index => vector[index]);
    }

    /// <summary>Whether both have the same expressions for their bits.</summary>
    public bool Equals(BitVector other) => (bits ?? []).SequenceEqual(other.bits ?? []);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is BitVector other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Width, this[0]);

    internal static BitVector Zip(BitVector left, BitVector right, Func<Bit, Bit, Bit> join) =>
        Of(WidthOf(left, right), index => join(left[index], right[index]));

    private static BitVector Of(int width, Func<int, Bit> bit) => new(Enumerable.Range(0, width).Select(bit));

    private static int WidthOf(BitVector left, BitVector right) => Math.Max(left.Width, right.Width);

    private static BitVector Add(BitVector left, BitVector right, Bit carry) => Zip(left, right, (a, b) =>
    {
        var (half, before) = (a ^ b, carry);
        carry = half.Choose(before, a);
        return half ^ before;
    });
}
