using System.Numerics;

namespace SymbSk.Words;

/// <summary>
/// Turns terms into gates, lowest bit first. A term's gates do not depend on what the AIG held before. So a checker that builds a
/// strategy's terms again arrives at the strategy's own gates, and has nothing to prove about them.
/// </summary>
/// <param name="aig">Receives the gates.</param>
/// <param name="bitsOf">The signals of a variable.</param>
/// <param name="budget">Charged for each gate.</param>
internal sealed class Blaster(Aig aig, Func<Term, Signal[]> bitsOf, Budget budget)
{
    private readonly Dictionary<Term, Signal[]> built = [];

    public Aig Aig => aig;

    /// <summary>About how many gates and wires these terms take.</summary>
    public static long Size(IEnumerable<Term> roots) => Term.Cone(roots).Sum(Size);

    public Signal[] Bits(Term root)
    {
        if (built.TryGetValue(root, out var known))
        {
            return known;
        }

        foreach (var term in Term.Cone([root], built.ContainsKey))
        {
            budget.Spend(8 + term.Width);
            built[term] = Build(term, Array.ConvertAll(term.Operands, operand => built[operand]));
        }

        return built[root];
    }

    public Signal Bit(Term truth) => Bits(truth)[0];

    private static long Size(Term term) => term.Operator switch
    {
        Operator.Product or Operator.Quotient or Operator.Remainder => 6L * term.Width * term.Width,
        Operator.Sum => 10L * term.Width * term.Numbers.Sum(number => (long)Digits(number, term.Width).Count),
        Operator.ShiftLeft or Operator.ShiftRight or Operator.SignedShiftRight => 3L * term.Width * (2 + int.Log2(term.Width)),
        _ => term.Width + term.Operands.Sum(operand => term.Operator == Operator.Extract ? 0 : 2L * operand.Width),
    };

    /// <summary>The number as few powers of two that are added or subtracted: 7 is 8 - 1.</summary>
    private static List<(int Place, bool IsNegative)> Digits(BigInteger number, int width)
    {
        var digits = new List<(int, bool)>();
        var bits = ConstantBits(number, width + 1);
        var carry = false;
        for (var place = 0; place < width; place++)
        {
            // A run of ones starts with a subtraction, and its carry is added where it ends.
            if ((bits[place] == Signal.True) != carry)
            {
                carry = place + 1 < width && bits[place + 1] == Signal.True;
                digits.Add((place, carry));
            }
        }

        return digits;
    }

    private static Signal[] ConstantBits(BigInteger number, int width) => SymbSk.Bits.Of(number, width).Signals;

    private static Signal[] Inverted(Signal[] word) => Array.ConvertAll(word, bit => ~bit);

    private static Signal[] WithSignFlipped(Signal[] word) => [.. word.AsSpan()[..^1], ~word[^1]];

    private Signal[] Build(Term term, Signal[][] operands) => term.Operator switch
    {
        Operator.Constant => ConstantBits(term.Value, term.Width),
        Operator.Variable => bitsOf(term),
        Operator.Not => Inverted(operands[0]),
        Operator.And => EachBit(term.Width, bit => aig.All(Array.ConvertAll(operands, operand => operand[bit]))),
        Operator.Xor => operands.Aggregate((left, right) => EachBit(term.Width, bit => Xor(left[bit], right[bit]))),
        Operator.Ite => EachBit(term.Width, bit => aig.Ite(operands[0][0], operands[1][bit], operands[2][bit])),
        Operator.Equal => [aig.All(EachBit(operands[0].Length, bit => ~Xor(operands[0][bit], operands[1][bit])))],
        Operator.Less => [Less(operands[0], operands[1])],
        Operator.SignedLess => [Less(WithSignFlipped(operands[0]), WithSignFlipped(operands[1]))],
        Operator.Sum => Sum(operands, term.Numbers),
        Operator.Product => operands.Aggregate(Multiply),
        Operator.Quotient => Divide(operands[0], operands[1]).Quotient,
        Operator.Remainder => Divide(operands[0], operands[1]).Remainder,
        Operator.ShiftLeft => [.. ShiftRight([.. operands[0].Reverse()], operands[1], Signal.False).Reverse()],
        Operator.ShiftRight => ShiftRight(operands[0], operands[1], Signal.False),
        Operator.SignedShiftRight => ShiftRight(operands[0], operands[1], operands[0][^1]),
        Operator.Concat => [.. operands.SelectMany(part => part)],
        Operator.Extract => operands[0][term.Low..(term.Low + term.Width)],
        _ => EachBit(term.Width, bit => operands[0][Math.Min(bit, operands[0].Length - 1)]),
    };

    private Signal[] EachBit(int width, Func<int, Signal> build)
    {
        budget.Spend(6 * width);
        var word = new Signal[width];
        for (var bit = 0; bit < width; bit++)
        {
            word[bit] = build(bit);
        }

        return word;
    }

    /// <summary>The AIG's own would choose between two forms by the age of the operands.</summary>
    private Signal Xor(Signal a, Signal b) =>
        aig.And(~aig.And(a.Regular, b.Regular), ~aig.And(~a.Regular, ~b.Regular)) ^ (a.IsNegated != b.IsNegated);

    private Signal Majority(Signal a, Signal b, Signal carry) => aig.Or(aig.And(a, b), aig.And(carry, aig.Or(a, b)));

    /// <summary>Adds as many low bits of a word as there is room for in the sum, and returns the last carry.</summary>
    private Signal AddTo(Span<Signal> sum, ReadOnlySpan<Signal> addend, Signal carry)
    {
        budget.Spend(20 * sum.Length);
        for (var bit = 0; bit < sum.Length; bit++)
        {
            var before = sum[bit];
            sum[bit] = Xor(Xor(before, addend[bit]), carry);
            carry = Majority(before, addend[bit], carry);
        }

        return carry;
    }

    /// <summary>The borrow of a subtraction, whose gates it shares.</summary>
    private Signal Less(Signal[] left, Signal[] right)
    {
        budget.Spend(8 * left.Length);
        var carry = Signal.True;
        for (var bit = 0; bit < left.Length; bit++)
        {
            carry = Majority(left[bit], ~right[bit], carry);
        }

        return ~carry;
    }

    /// <summary>What is added comes first, since the first row then needs no gate.</summary>
    private Signal[] Sum(Signal[][] operands, BigInteger[] numbers)
    {
        var width = operands[0].Length;
        var sum = new Signal[width];
        var subtracted = new List<(Signal[] Word, int Place)>();
        for (var index = 0; index < operands.Length; index++)
        {
            foreach (var (place, isNegative) in Digits(numbers[index], width))
            {
                if (isNegative)
                {
                    subtracted.Add((operands[index], place));
                }
                else
                {
                    AddTo(sum.AsSpan(place), operands[index], Signal.False);
                }
            }
        }

        foreach (var (word, place) in subtracted)
        {
            AddTo(sum.AsSpan(place), Inverted(word), Signal.True);
        }

        AddTo(sum, ConstantBits(numbers[^1], width), Signal.False);
        return sum;
    }

    private Signal[] Multiply(Signal[] left, Signal[] right)
    {
        var product = new Signal[left.Length];
        for (var place = 0; place < right.Length; place++)
        {
            AddTo(product.AsSpan(place), EachBit(left.Length - place, bit => aig.And(left[bit], right[place])), Signal.False);
        }

        return product;
    }

    /// <summary>
    /// Long division. The remainder gains a bit in each round, and the divisor fits only if it has none above those. Zero always
    /// fits, which gives the results that SMT-LIB asks for.
    /// </summary>
    private (Signal[] Quotient, Signal[] Remainder) Divide(Signal[] dividend, Signal[] divisor)
    {
        var width = dividend.Length;
        var hasBitFrom = new Signal[width + 1];
        for (var bit = width - 1; bit >= 0; bit--)
        {
            hasBitFrom[bit] = aig.Or(divisor[bit], hasBitFrom[bit + 1]);
        }

        // A divisor that cannot be zero leaves a remainder no longer than itself.
        var mostBits = hasBitFrom[0] == Signal.True ? Array.IndexOf(hasBitFrom, Signal.False) : width;
        var quotient = new Signal[width];
        Signal[] remainder = [];
        for (var place = width - 1; place >= 0; place--)
        {
            Signal[] before = [dividend[place], .. remainder];
            Signal[] difference = [.. before];
            var fits = aig.And(AddTo(difference, Inverted(divisor), Signal.True), ~hasBitFrom[before.Length]);
            quotient[place] = fits;
            remainder = EachBit(Math.Min(before.Length, mostBits), bit => aig.Ite(fits, difference[bit], before[bit]));
        }

        Array.Resize(ref remainder, width);
        return (quotient, remainder);
    }

    private Signal[] ShiftRight(Signal[] value, Signal[] amount, Signal fill)
    {
        var width = value.Length;
        var place = 0;
        for (; 1 << place < width; place++)
        {
            var (before, test, distance) = (value, amount[place], 1 << place);
            value = EachBit(width, bit => aig.Ite(test, bit + distance < width ? before[bit + distance] : fill, before[bit]));
        }

        var isBeyond = aig.Any(amount.AsSpan(place));
        return EachBit(width, bit => aig.Ite(isBeyond, fill, value[bit]));
    }
}
