using System.Numerics;

namespace SymbSk;

/// <summary>
/// An unsigned value of Verilog, lowest bit first. Verilog widens operands to their context before it applies an operator, so
/// <c>~a</c> has ones above the width of a. <see cref="Fill"/> is what all those higher bits would be.
/// </summary>
internal sealed record Bits(Signal[] Signals, Signal Fill = default)
{
    public const int MaxWidth = 1 << 16;

    public int Width => Signals.Length;

    /// <summary>Its value at its own width, or null unless every bit is constant.</summary>
    public BigInteger? Constant => Array.TrueForAll(Signals, signal => signal.IsConstant)
        ? Words.Arithmetic.FromBits(Width, bit => Signals[bit] == Signal.True)
        : null;

    public Signal this[int bit] => bit < Width ? Signals[bit] : Fill;

    /// <summary>The low bits of a number that is not negative.</summary>
    public static Bits Of(BigInteger value, int width)
    {
        var bytes = value.ToByteArray();
        var signals = new Signal[width];
        for (var bit = 0; bit < width && bit / 8 < bytes.Length; bit++)
        {
            signals[bit] = Signal.Of((bytes[bit / 8] >> (bit % 8) & 1) == 1);
        }

        return new Bits(signals);
    }

    /// <summary>What an assignment to so many bits makes of it.</summary>
    public Signal[] AtWidth(int width) => [.. Enumerable.Range(0, width).Select(bit => this[bit])];
}
