using System.Numerics;

namespace SymbSk.Words;

/// <summary>
/// Builds terms in a normal form: constants are folded, operands sorted, sums collected, and slices taken from where their bits come.
/// Each rule is an identity, and a check rests on them. So there are only those that gates would not find, or that lay equations open.
/// </summary>
internal sealed class Terms
{
    /// <summary>An operand of a term's own kind is merged into it only if it is this short, or a chain would take square time.</summary>
    public const int MostOpened = 32;

    public Terms(Budget budget)
    {
        Table = new TermTable(budget);
        False = Constant(0, 1);
        True = Constant(1, 1);
    }

    public TermTable Table { get; }

    public Term False { get; }

    public Term True { get; }

    public Term Constant(BigInteger value, int width) => Table.Make(Operator.Constant, width, [], Arithmetic.Wrap(value, width));

    public Term Variable(string name, int width) => Table.Adopt(new Term(Operator.Variable, width, [], [], name))[0];

    public LinearSum NewSum(int width) => new(Table, width);

    /// <summary>A term like this one, over other operands of the same widths.</summary>
    public Term Rebuild(Term term, Term[] operands) => term.Operator switch
    {
        Operator.Constant or Operator.Variable => term,
        Operator.Not => Not(operands[0]),
        Operator.And => And(operands),
        Operator.Xor => Xor(operands),
        Operator.Ite => Ite(operands[0], operands[1], operands[2]),
        Operator.Equal => Equal(operands[0], operands[1]),
        Operator.Less => Less(operands[0], operands[1]),
        Operator.SignedLess => SignedLess(operands[0], operands[1]),
        Operator.Sum => Sum(operands, term.Numbers),
        Operator.Product => operands.Aggregate(Product),
        Operator.Quotient => Quotient(operands[0], operands[1]),
        Operator.Remainder => Remainder(operands[0], operands[1]),
        Operator.ShiftLeft => ShiftLeft(operands[0], operands[1]),
        Operator.ShiftRight => ShiftRight(operands[0], operands[1]),
        Operator.SignedShiftRight => SignedShiftRight(operands[0], operands[1]),
        Operator.Concat => Concat(operands),
        Operator.Extract => Extract(operands[0], term.Low, term.Width),
        _ => SignExtend(operands[0], term.Width),
    };

    public Term Not(Term term) => term.Operator == Operator.Not ? term.Operands[0] : Fold(Operator.Not, term.Width, [term]);

    public Term NotIf(bool negates, Term term) => negates ? Not(term) : term;

    /// <summary>Of no operands it is true.</summary>
    public Term And(params ReadOnlySpan<Term> operands)
    {
        var width = operands.IsEmpty ? 1 : operands[0].Width;
        var ones = Arithmetic.Ones<BigInteger>(width);
        var mask = ones;
        var kept = new List<Term>();
        foreach (var operand in Sorted(Opened(Operator.And, operands)))
        {
            if (operand.IsConstant)
            {
                mask &= operand.Value;
            }
            else if (kept.Count == 0 || kept[^1].WithoutNot != operand.WithoutNot)
            {
                kept.Add(operand);
            }
            else if (kept[^1] != operand)
            {
                mask = 0;
            }
        }

        if (mask.IsZero || kept.Count == 0)
        {
            return Constant(mask, width);
        }

        if (mask != ones)
        {
            kept.Add(Constant(mask, width));
        }

        return kept is [var only] ? only : Table.Make(Operator.And, width, [.. kept]);
    }

    public Term Or(params ReadOnlySpan<Term> operands) => Not(And(Array.ConvertAll(operands.ToArray(), Not)));

    public Term Xor(params ReadOnlySpan<Term> operands)
    {
        var width = operands[0].Width;
        var ones = Arithmetic.Ones<BigInteger>(width);
        var flips = operands.ToArray().Count(operand => operand.Operator == Operator.Not) % 2 == 1 ? ones : 0;
        var kept = new List<Term>();
        foreach (var operand in Sorted(Opened(Operator.Xor, Array.ConvertAll(operands.ToArray(), operand => operand.WithoutNot))))
        {
            if (operand.IsConstant)
            {
                flips ^= operand.Value;
            }
            else if (kept.Count > 0 && kept[^1] == operand)
            {
                kept.RemoveAt(kept.Count - 1);
            }
            else
            {
                kept.Add(operand);
            }
        }

        if (kept.Count == 0)
        {
            return Constant(flips, width);
        }

        if (!flips.IsZero && flips != ones)
        {
            kept.Add(Constant(flips, width));
        }

        return NotIf(flips == ones, kept is [var only] ? only : Table.Make(Operator.Xor, width, [.. kept]));
    }

    public Term Ite(Term test, Term then, Term otherwise)
    {
        if (test.IsConstant || then == otherwise)
        {
            return test.IsZero ? otherwise : then;
        }

        if (then == True || then == test)
        {
            return Or(test, otherwise);
        }

        if (then == False || otherwise == True)
        {
            return then == False ? And(Not(test), otherwise) : Or(Not(test), then);
        }

        if (otherwise == False)
        {
            return And(test, then);
        }

        return Table.Make(Operator.Ite, then.Width, test.Operator == Operator.Not ? [Not(test), otherwise, then] : [test, then, otherwise]);
    }

    public Term Equal(Term left, Term right)
    {
        if (left.Width == 1)
        {
            return Not(Xor(left, right));
        }

        var difference = NewSum(left.Width).Add(1, left).Add(-1, right);
        if (Polynomials.ConstantValue(difference, this) is { } gap)
        {
            return gap.IsZero ? True : False;
        }

        if (difference.Coefficients.Count < NewSum(left.Width).Add(1, left).Coefficients.Count
            + NewSum(left.Width).Add(1, right).Coefficients.Count)
        {
            // Something has cancelled. What is subtracted goes to the other side.
            var subtracted = NewSum(left.Width);
            foreach (var (term, coefficient) in difference.Coefficients.Where(part => part.Value.GetBitLength() == left.Width))
            {
                subtracted.AddWhole(-coefficient, term);
            }

            right = subtracted.ToTerm();
            left = difference.Add(1, right).ToTerm();
        }

        if (Term.Compare(left, right) > 0)
        {
            (left, right) = (right, left);
        }

        return right.Operator == Operator.Concat && left.Operator is Operator.Constant or Operator.Concat
            ? EqualByParts(right, left)
            : Fold(Operator.Equal, 1, [left, right]);
    }

    public Term Less(Term left, Term right) => left == right || right.IsZero || left.IsOnes ? False : Fold(Operator.Less, 1, [left, right]);

    public Term SignedLess(Term left, Term right) => left == right ? False : Fold(Operator.SignedLess, 1, [left, right]);

    public Term Add(Term left, Term right) => Collected(NewSum(left.Width).Add(1, left).Add(1, right));

    public Term Subtract(Term left, Term right) => Collected(NewSum(left.Width).Add(1, left).Add(-1, right));

    public Term Times(BigInteger factor, Term term) => NewSum(term.Width).Add(factor, term).ToTerm();

    public Term Product(Term left, Term right)
    {
        if (left.IsConstant || right.IsConstant)
        {
            return left.IsConstant ? Times(left.Value, right) : Times(right.Value, left);
        }

        static (BigInteger Factor, Term Base) Split(Term term) =>
            term is { Operator: Operator.Sum, Operands: [var only], Numbers: [var factor, { IsZero: true }] } ? (factor, only) : (1, term);
        var (first, second) = (Split(left), Split(right));
        return Times(first.Factor * second.Factor, Table.Make(Operator.Product, left.Width, [.. Sorted([first.Base, second.Base])]));
    }

    public Term Quotient(Term dividend, Term divisor)
    {
        var width = dividend.Width;
        if (divisor is { IsConstant: true, Value.IsPowerOfTwo: true })
        {
            return ShiftRight(dividend, Constant(BigInteger.Log2(divisor.Value), width));
        }

        return dividend.IsZero || divisor.IsZero || dividend == divisor
            ? Ite(Equal(divisor, Constant(0, width)), Constant(-1, width), Constant(dividend.IsZero ? 0 : 1, width))
            : Fold(Operator.Quotient, width, [dividend, divisor]);
    }

    public Term Remainder(Term dividend, Term divisor)
    {
        if (divisor is { IsConstant: true, Value: { IsPowerOfTwo: true } or { IsZero: true } })
        {
            return And(dividend, Constant(divisor.Value - 1, divisor.Width));
        }

        return dividend.IsZero || dividend == divisor
            ? Constant(0, dividend.Width)
            : Fold(Operator.Remainder, dividend.Width, [dividend, divisor]);
    }

    public Term ShiftLeft(Term value, Term amount) => amount.IsConstant
        ? Times(BigInteger.One << (int)BigInteger.Min(amount.Value, value.Width), value)
        : Fold(Operator.ShiftLeft, value.Width, [value, amount]);

    public Term ShiftRight(Term value, Term amount)
    {
        if (!amount.IsConstant)
        {
            return Fold(Operator.ShiftRight, value.Width, [value, amount]);
        }

        var count = (int)BigInteger.Min(amount.Value, value.Width);
        return count == value.Width ? Constant(0, count) : ZeroExtend(Extract(value, count, value.Width - count), value.Width);
    }

    public Term SignedShiftRight(Term value, Term amount)
    {
        if (!amount.IsConstant)
        {
            return Fold(Operator.SignedShiftRight, value.Width, [value, amount]);
        }

        var count = (int)BigInteger.Min(amount.Value, value.Width - 1);
        return SignExtend(Extract(value, count, value.Width - count), value.Width);
    }

    /// <summary>The first part has the lowest bits.</summary>
    public Term Concat(params ReadOnlySpan<Term> parts)
    {
        var kept = new List<Term>();
        foreach (var part in Opened(Operator.Concat, parts))
        {
            var last = kept.LastOrDefault();
            if (last is { IsConstant: true } && part.IsConstant)
            {
                kept[^1] = Constant(last.Value | (part.Value << last.Width), last.Width + part.Width);
            }
            else if (last is { Operator: Operator.Extract } && part.Operator == Operator.Extract
                && last.Operands[0] == part.Operands[0] && last.Low + last.Width == part.Low)
            {
                kept[^1] = Extract(last.Operands[0], last.Low, last.Width + part.Width);
            }
            else
            {
                kept.Add(part);
            }
        }

        return kept is [var only] ? only : Table.Make(Operator.Concat, kept.Sum(part => part.Width), [.. kept]);
    }

    public Term Extract(Term whole, int low, int width)
    {
        Bdd.DeepStack.Guard();
        return whole.Operator switch
        {
            _ when width == whole.Width => whole,
            Operator.Not => Not(Extract(whole.Operands[0], low, width)),
            Operator.Extract => Extract(whole.Operands[0], whole.Low + low, width),
            Operator.SignExtend when low + width <= whole.Operands[0].Width => Extract(whole.Operands[0], low, width),
            Operator.Concat => ExtractFromParts(whole.Operands, low, low + width),
            _ => Fold(Operator.Extract, width, [whole], low),
        };
    }

    public Term ZeroExtend(Term term, int width) => width == term.Width ? term : Concat(term, Constant(0, width - term.Width));

    public Term SignExtend(Term term, int width) => width == term.Width ? term : Fold(Operator.SignExtend, width, [term]);

    private static List<Term> Opened(Operator kind, ReadOnlySpan<Term> operands)
    {
        var opened = new List<Term>(operands.Length);
        foreach (var operand in operands)
        {
            if (operand.Operator == kind && operand.Operands.Length <= MostOpened)
            {
                opened.AddRange(operand.Operands);
            }
            else
            {
                opened.Add(operand);
            }
        }

        return opened;
    }

    /// <summary>A term and its negation become neighbours.</summary>
    private static List<Term> Sorted(List<Term> operands)
    {
        operands.Sort((first, second) => Term.Compare(first.WithoutNot, second.WithoutNot));
        return operands;
    }

    private Term Sum(Term[] operands, BigInteger[] numbers)
    {
        var sum = NewSum(operands[0].Width);
        sum.AddConstant(numbers[^1]);
        for (var index = 0; index < operands.Length; index++)
        {
            sum.Add(numbers[index], operands[index]);
        }

        return Collected(sum);
    }

    private Term Collected(LinearSum sum) => Polynomials.ConstantValue(sum, this) is { } value ? Constant(value, sum.Width) : sum.ToTerm();

    private Term EqualByParts(Term concat, Term other)
    {
        Bdd.DeepStack.Guard();
        var equations = new List<Term>();
        var low = 0;
        foreach (var part in concat.Operands)
        {
            equations.Add(Equal(part, Extract(other, low, part.Width)));
            low += part.Width;
        }

        return And(equations.AsSpan());
    }

    private Term ExtractFromParts(Term[] parts, int start, int end)
    {
        var taken = new List<Term>();
        var low = 0;
        foreach (var part in parts)
        {
            var from = Math.Max(start, low);
            var to = Math.Min(end, low + part.Width);
            if (from < to)
            {
                taken.Add(Extract(part, from - low, to - from));
            }

            low += part.Width;
        }

        return Concat(taken.AsSpan());
    }

    /// <summary>The term as it is, or its value if all operands are constants.</summary>
    private Term Fold(Operator kind, int width, Term[] operands, params BigInteger[] numbers)
    {
        if (!Array.TrueForAll(operands, operand => operand.IsConstant))
        {
            return Table.Make(kind, width, operands, numbers);
        }

        var value = new BigInteger[1];
        Arithmetic.Evaluate(new Term(kind, width, operands, numbers), Array.ConvertAll(operands, operand => operand.Numbers), value);
        return Constant(value[0], width);
    }
}
