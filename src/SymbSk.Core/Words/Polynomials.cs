using System.Numerics;

namespace SymbSk.Words;

/// <summary>
/// Multiplies products out, to see whether a sum is a constant. On gates, x * (y + 1) = x * y + x is out of SAT's reach
/// from about 16 bits. The expansion itself has more products than the terms, so it is used for nothing else.
/// </summary>
internal sealed class Polynomials(Terms terms, int width)
{
    private int stepsLeft = 512;

    /// <summary>Null if the sum is no constant, or its expansion is long.</summary>
    public static BigInteger? ConstantValue(LinearSum sum, Terms terms)
    {
        var parts = sum.Coefficients.Keys;
        if (parts.Count() < 2 || !parts.Any(term => term.Operator is Operator.Product or Operator.Remainder or Operator.ShiftLeft))
        {
            return parts.Any() ? null : sum.Constant;
        }

        var polynomials = new Polynomials(terms, sum.Width);
        var expanded = polynomials.Expand(sum);
        return polynomials.stepsLeft > 0 && expanded.Coefficients.Count == 0 ? expanded.Constant : null;
    }

    private LinearSum Expand(Term term) => Expand(terms.NewSum(width).Add(1, term));

    private LinearSum Expand(LinearSum sum)
    {
        var result = terms.NewSum(width);
        result.AddConstant(sum.Constant);
        foreach (var (term, coefficient) in sum.Coefficients)
        {
            if (--stepsLeft <= 0)
            {
                break;
            }

            AddExpanded(coefficient, term, result);
        }

        return result;
    }

    private void AddExpanded(BigInteger factor, Term term, LinearSum result)
    {
        switch (term)
        {
            case { Operator: Operator.Product, Operands: [var left, var right] }:
                AddProduct(factor, Expand(left), Expand(right), result);
                break;
            case { Operator: Operator.ShiftLeft, Operands: [{ IsConstant: false } value, var amount] }:
                AddProduct(factor, Expand(value), Expand(terms.ShiftLeft(terms.Constant(1, width), amount)), result);
                break;
            case { Operator: Operator.Remainder, Operands: [var dividend, var divisor] }:
                // x % y = x - y * (x / y), also where y is zero.
                AddProduct(factor, Expand(dividend), Expand(terms.Constant(1, width)), result);
                AddProduct(-factor, Expand(divisor), Expand(terms.Quotient(dividend, divisor)), result);
                break;
            default:
                result.AddWhole(factor, term);
                break;
        }
    }

    private void AddProduct(BigInteger factor, LinearSum left, LinearSum right, LinearSum result)
    {
        stepsLeft -= (left.Coefficients.Count + 1) * (right.Coefficients.Count + 1);
        if (stepsLeft <= 0)
        {
            return;
        }

        result.AddConstant(factor * left.Constant * right.Constant);
        foreach (var (term, coefficient) in right.Coefficients)
        {
            result.AddWhole(factor * left.Constant * coefficient, term);
        }

        foreach (var (term, coefficient) in left.Coefficients)
        {
            result.AddWhole(factor * coefficient * right.Constant, term);
            foreach (var (other, otherCoefficient) in right.Coefficients)
            {
                result.AddWhole(factor * coefficient * otherCoefficient, Monomial(term, other));
            }
        }
    }

    private Term Monomial(Term left, Term right)
    {
        static Term[] FactorsOf(Term term) => term.Operator == Operator.Product ? term.Operands : [term];
        Term[] factors = [.. FactorsOf(left), .. FactorsOf(right)];
        Array.Sort(factors, Term.Compare);
        return terms.Table.Make(Operator.Product, width, factors);
    }
}
