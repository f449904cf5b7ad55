using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Rewriting.Words;

/// <summary>Solves "term = target" for one operand of the term.</summary>
internal static class Inverses
{
    /// <summary>Whether the operand has at most one value that gives the target. Odd factors but 1 and -1 have large inverses.</summary>
    public static bool IsForced(Term term, int place) => term.Operator switch
    {
        Operator.Not or Operator.Xor or Operator.Concat or Operator.SignExtend => true,
        Operator.Sum => BigInteger.Abs(Arithmetic.Signed(term.Numbers[place], term.Width)).IsOne,
        _ => false,
    };

    /// <summary>Whether the operand has a value for every target.</summary>
    public static bool ReachesAll(Term term, int place) =>
        term.Operator is Operator.Not or Operator.Xor or Operator.Extract || (term.Operator == Operator.Sum && !term.Numbers[place].IsEven);

    /// <summary>
    /// Values for the operand, of which one mostly gives the target if any does. Where it <see cref="IsForced"/> or
    /// <see cref="ReachesAll"/>, the first one does.
    /// </summary>
    public static Term[] Of(Terms terms, Term term, int place, Term target)
    {
        var operand = term.Operands[place];
        var other = term.Operands[place == 0 ? ^1 : 0];
        Term[] others = [.. term.Operands.Where((_, index) => index != place)];
        return (term.Operator, place) switch
        {
            (Operator.Not, _) => [terms.Not(target)],
            (Operator.Xor, _) => [terms.Xor([target, .. others])],
            (Operator.Sum, _) => [OfSummand(terms, term, place, target)],
            (Operator.Concat, _) => [terms.Extract(target, term.Operands[..place].Sum(part => part.Width), operand.Width)],
            (Operator.SignExtend, _) => [terms.Extract(target, 0, operand.Width)],
            (Operator.Extract, _) => [terms.Times(BigInteger.One << term.Low, terms.ZeroExtend(target, operand.Width))],
            (Operator.And, _) => [target, terms.Or(target, terms.Not(terms.And(others)))],
            (Operator.Ite, > 0) => [target],
            (Operator.Product, _) => [terms.Quotient(target, other)],
            (Operator.Quotient, 0) => [terms.Product(target, other)],
            (Operator.Quotient, _) => [terms.Quotient(other, target)],
            (Operator.Remainder, 0) => [target],
            (Operator.Remainder, _) => [terms.Subtract(other, target)],
            (Operator.ShiftLeft, 0) => [terms.ShiftRight(target, other)],
            (Operator.ShiftRight or Operator.SignedShiftRight, 0) => [terms.ShiftLeft(target, other)],
            _ => [],
        };
    }

    /// <summary>For c * x + rest = target. The factors of two in c are shifted out, and the odd part has an inverse.</summary>
    private static Term OfSummand(Terms terms, Term sum, int place, Term target)
    {
        var coefficient = sum.Numbers[place];
        var multiple = terms.NewSum(sum.Width).Add(1, target);
        multiple.AddConstant(-sum.Numbers[^1]);
        for (var index = 0; index < sum.Operands.Length; index++)
        {
            multiple.Add(index == place ? 0 : -sum.Numbers[index], sum.Operands[index]);
        }

        var twos = (int)BigInteger.TrailingZeroCount(coefficient);
        var odd = Arithmetic.Signed(coefficient, sum.Width) >> twos;

        // Newton's method doubles the right bits in each round.
        var inverse = odd;
        for (var rightBits = 3; rightBits < sum.Width; rightBits *= 2)
        {
            inverse = Arithmetic.Wrap(inverse * (2 - (odd * inverse)), sum.Width);
        }

        return terms.Times(inverse, terms.ShiftRight(multiple.ToTerm(), terms.Constant(twos, sum.Width)));
    }
}
