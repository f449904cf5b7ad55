using System.Numerics;

namespace SymbSk;

/// <summary>Reads Verilog's constants. One without a size has 32 bits, or as in Yosys all that its digits need.</summary>
internal sealed class VerilogConstants(VerilogLexer lexer, NetGraph graph)
{
    private const int UnsizedWidth = 32;
    private const string Wanted = "a net, or a constant such as 1'b0";

    public Bits Read()
    {
        if (lexer.Next.StartsWith('\''))
        {
            return ReadBased(size: null);
        }

        var number = lexer.Next is [not '_', ..] && Decimal(lexer.Next) is { } value ? value : throw lexer.Expected(Wanted);
        lexer.Take();
        if (lexer.Next.StartsWith('\''))
        {
            return ReadBased(Width(number));
        }

        // It is signed, so a bit above its digits keeps it positive.
        return Bits.Of(number, Width(Math.Max(UnsizedWidth, number.GetBitLength() + 1)));
    }

    private static BigInteger? Decimal(string text)
    {
        var digits = text.Replace("_", "");
        return digits.Length is > 0 and <= Bits.MaxWidth && digits.All(char.IsAsciiDigit) ? BigInteger.Parse(digits) : null;
    }

    private int Width(BigInteger size) =>
        size >= 1 && size <= Bits.MaxWidth ? (int)size : throw lexer.Fault($"a constant has 1 to {Bits.MaxWidth} bits");

    private Bits ReadBased(int? size)
    {
        var token = lexer.Next.ToLowerInvariant().Replace("_", "");
        List<bool?> bits = token switch
        {
            ['\'', 's', ..] => throw lexer.NeedsYosys("a signed constant"),
            ['\'', '0' or '1' or 'x' or 'z'] => throw lexer.NeedsYosys($"the fill {token}"),
            ['\'', 'd', 'x' or 'z' or '?'] => [null],
            ['\'', 'd', .. var digits] when Decimal(digits) is { } value =>
                [.. Bits.Of(value, Width(Math.Max(1, value.GetBitLength()))).Signals.Select(signal => signal == Signal.True)],
            ['\'', 'b', _, ..] => DigitBits(token[2..], bitsPerDigit: 1),
            ['\'', 'o', _, ..] => DigitBits(token[2..], bitsPerDigit: 3),
            ['\'', 'h', _, ..] => DigitBits(token[2..], bitsPerDigit: 4),
            _ => throw lexer.Expected(Wanted),
        };

        // An x as the first digit goes on upwards, and without a size also beyond the 32 bits.
        var above = bits[^1] is null ? (bool?)null : false;
        Signal SignalOf(bool? bit) => bit is { } known ? Signal.Of(known) : graph.Undefined(lexer.Line);
        var width = size ?? Width(Math.Max(UnsizedWidth, bits.Count));
        var constant = new Bits(
            [.. Enumerable.Range(0, width).Select(bit => SignalOf(bit < bits.Count ? bits[bit] : above))],
            size is null ? SignalOf(above) : Signal.False);
        lexer.Take();
        return constant;
    }

    /// <summary>Lowest first, with null for those of an x or a z.</summary>
    private List<bool?> DigitBits(string digits, int bitsPerDigit)
    {
        var bits = new List<bool?>();
        foreach (var digit in digits.Reverse())
        {
            var value = "0123456789abcdef"[..(1 << bitsPerDigit)].IndexOf(digit);
            if (value < 0 && digit is not ('x' or 'z' or '?'))
            {
                throw lexer.Fault($"'{digit}' is no digit of base {1 << bitsPerDigit}");
            }

            for (var bit = 0; bit < bitsPerDigit; bit++)
            {
                bits.Add(value < 0 ? null : (value >> bit & 1) == 1);
            }
        }

        return bits;
    }
}
