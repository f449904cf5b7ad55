using System.Numerics;

namespace SymbSk.Words;

/// <summary>A sum of multiples of terms while it is being added up, so that like terms meet and cancel.</summary>
internal sealed class LinearSum(TermTable table, int width)
{
    private readonly Dictionary<Term, BigInteger> coefficients = [];

    public int Width => width;

    public BigInteger Constant { get; private set; }

    /// <summary>The terms whose coefficient is not zero.</summary>
    public IReadOnlyDictionary<Term, BigInteger> Coefficients => coefficients;

    /// <summary>A short sum is added part by part, and "not x" as -x - 1.</summary>
    public LinearSum Add(BigInteger factor, Term term)
    {
        if (term.IsConstant)
        {
            AddConstant(factor * term.Value);
        }
        else if (term.Operator == Operator.Not)
        {
            AddConstant(-factor);
            Add(-factor, term.Operands[0]);
        }
        else if (term is { Operator: Operator.Sum, Operands.Length: <= Terms.MostOpened })
        {
            AddConstant(factor * term.Numbers[^1]);
            for (var index = 0; index < term.Operands.Length; index++)
            {
                AddWhole(factor * term.Numbers[index], term.Operands[index]);
            }
        }
        else
        {
            AddWhole(factor, term);
        }

        return this;
    }

    public void AddConstant(BigInteger number) => Constant = Arithmetic.Wrap(Constant + number, width);

    public void AddWhole(BigInteger factor, Term term)
    {
        var coefficient = Arithmetic.Wrap(coefficients.GetValueOrDefault(term) + factor, width);
        if (coefficient.IsZero)
        {
            coefficients.Remove(term);
        }
        else
        {
            coefficients[term] = coefficient;
        }
    }

    public Term ToTerm()
    {
        Term[] operands = [.. coefficients.Keys];
        Array.Sort(operands, Term.Compare);
        if (operands.Length == 0)
        {
            return table.Make(Operator.Constant, width, [], Constant);
        }

        if (operands is [var only] && coefficients[only].IsOne && Constant.IsZero)
        {
            return only;
        }

        var ones = Arithmetic.Ones<BigInteger>(width);
        return operands is [var negated] && coefficients[negated] == ones && Constant == ones
            ? table.Make(Operator.Not, width, operands)
            : table.Make(Operator.Sum, width, operands, [.. operands.Select(operand => coefficients[operand]), Constant]);
    }
}
