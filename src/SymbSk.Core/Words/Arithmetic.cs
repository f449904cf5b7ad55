using System.Numerics;

namespace SymbSk.Words;

/// <summary>What the operators compute on numbers. The type must be unsigned and hold every width, or else be unbounded.</summary>
internal static class Arithmetic
{
    public static T Ones<T>(int width)
        where T : IBinaryInteger<T> => ((T.One << (width - 1)) - T.One) | (T.One << (width - 1));

    /// <summary>The number that has the same low bits, and no others.</summary>
    public static BigInteger Wrap(BigInteger number, int width) =>
        number.Sign >= 0 && number.GetBitLength() <= width ? number : number & Ones<BigInteger>(width);

    /// <summary>The same bits read in two's complement.</summary>
    public static BigInteger Signed(BigInteger number, int width) =>
        number.GetBitLength() == width ? number - (BigInteger.One << width) : number;

    public static BigInteger FromBits(int width, Func<int, bool> isSet)
    {
        var bytes = new byte[(width + 7) / 8];
        for (var bit = 0; bit < width; bit++)
        {
            bytes[bit / 8] |= (byte)(isSet(bit) ? 1 << (bit % 8) : 0);
        }

        return new BigInteger(bytes, isUnsigned: true);
    }

    /// <summary>Computes a term that is no variable, at many points at once.</summary>
    /// <param name="term">Only its own operator is applied.</param>
    /// <param name="rows">For each operand, its value at each point.</param>
    /// <param name="result">Receives the term's.</param>
    public static void Evaluate<T>(Term term, T[][] rows, T[] result)
        where T : IBinaryInteger<T>
    {
        var ones = Ones<T>(term.Width);
        switch (term.Operator)
        {
            case Operator.Constant:
                Array.Fill(result, T.CreateTruncating(term.Value));
                break;
            case Operator.Sum:
                Array.Fill(result, T.CreateTruncating(term.Numbers[^1]));
                for (var index = 0; index < rows.Length; index++)
                {
                    AddMultiple(rows[index], T.CreateTruncating(term.Numbers[index]), ones, result);
                }

                break;
            case Operator.Concat:
                Array.Fill(result, T.Zero);
                for (int index = 0, low = 0; index < rows.Length; low += term.Operands[index++].Width)
                {
                    AddMultiple(rows[index], T.One << low, ones, result);
                }

                break;
            case Operator.Ite:
                for (var point = 0; point < result.Length; point++)
                {
                    result[point] = T.IsZero(rows[0][point]) ? rows[2][point] : rows[1][point];
                }

                break;
            case Operator.Not or Operator.Extract or Operator.SignExtend:
                for (var point = 0; point < result.Length; point++)
                {
                    result[point] = ApplyUnary(term, rows[0][point], ones);
                }

                break;
            default:
                rows[0].CopyTo(result, 0);
                for (var index = 1; index < rows.Length; index++)
                {
                    Combine(term.Operator, term.Operands[0].Width, result, rows[index], result);
                }

                break;
        }
    }

    /// <summary>The same for two operands of this width. A sum's coefficients are 1.</summary>
    public static void Combine<T>(Operator kind, int width, T[] left, T[] right, T[] result)
        where T : IBinaryInteger<T>
    {
        var ones = Ones<T>(width);
        var sign = T.One << (width - 1);
        var limit = T.CreateTruncating(width);
        T Shifted(T value, T amount) => amount < limit ? value >> int.CreateTruncating(amount) : T.Zero;
        for (var point = 0; point < result.Length; point++)
        {
            var a = left[point];
            var b = right[point];
            result[point] = kind switch
            {
                Operator.And => a & b,
                Operator.Xor => a ^ b,
                Operator.Equal => a == b ? T.One : T.Zero,
                Operator.Less => a < b ? T.One : T.Zero,
                Operator.SignedLess => (a ^ sign) < (b ^ sign) ? T.One : T.Zero,
                Operator.Sum => (a + b) & ones,
                Operator.Product => (a * b) & ones,
                Operator.Quotient => T.IsZero(b) ? ones : a / b,
                Operator.Remainder => T.IsZero(b) ? a : a % b,
                Operator.ShiftLeft => b < limit ? (a << int.CreateTruncating(b)) & ones : T.Zero,
                Operator.ShiftRight => Shifted(a, b),
                Operator.SignedShiftRight => a < sign ? Shifted(a, b) : Shifted(a ^ ones, b) ^ ones,
                _ => throw new ArgumentOutOfRangeException(nameof(kind)),
            };
        }
    }

    private static T ApplyUnary<T>(Term term, T value, T ones)
        where T : IBinaryInteger<T>
    {
        if (term.Operator != Operator.SignExtend)
        {
            return term.Operator == Operator.Not ? value ^ ones : (value >> term.Low) & ones;
        }

        var sign = T.One << (term.Operands[0].Width - 1);
        return ((value ^ sign) - sign) & ones;
    }

    private static void AddMultiple<T>(T[] row, T factor, T ones, T[] result)
        where T : IBinaryInteger<T>
    {
        for (var point = 0; point < result.Length; point++)
        {
            result[point] = (result[point] + (factor * row[point])) & ones;
        }
    }
}
