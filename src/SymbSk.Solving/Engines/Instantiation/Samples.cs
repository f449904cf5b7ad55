using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>The values of terms at some points: first in real plays, and then in random ones.</summary>
internal sealed class Samples<T>(List<Replacement> plays, Random random, Budget budget)
    where T : IBinaryInteger<T>
{
    public const int Count = 64;

    private readonly Dictionary<Term, T[]> rows = [];

    /// <summary>What one operator costs at all points.</summary>
    public static long WorkOf(int width) => typeof(T) == typeof(BigInteger) ? Count * (8 + (width / 32)) : Count / 4;

    public T[] Row(Term root)
    {
        foreach (var term in Term.Cone([root], rows.ContainsKey))
        {
            budget.Spend(WorkOf(term.Width) * (1 + term.Operands.Length));
            var row = new T[Count];
            if (term.IsVariable)
            {
                Draw(term, row);
            }
            else
            {
                Arithmetic.Evaluate(term, Array.ConvertAll(term.Operands, operand => rows[operand]), row);
            }

            rows[term] = row;
        }

        return rows[root];
    }

    /// <summary>
    /// Makes "variable = value" hold at every other random point, unless the variable has its values already. By chance it hardly
    /// ever would, and those points could tell no term from another.
    /// </summary>
    public void Equate(Term variable, Term value)
    {
        var wanted = Row(value);
        if (!rows.ContainsKey(variable))
        {
            var row = Row(variable);
            for (var point = plays.Count; point < Count; point += 2)
            {
                row[point] = wanted[point];
            }
        }
    }

    private void Draw(Term variable, T[] row)
    {
        for (var point = 0; point < Count; point++)
        {
            row[point] = T.CreateTruncating(point < plays.Count ? plays[point].Of(variable).Value : Draw(variable));
        }
    }

    /// <summary>
    /// Small numbers and those near the ends matter most, and a value of the newest play keeps some of its conditions true.
    /// </summary>
    private BigInteger Draw(Term variable)
    {
        var width = variable.Width;
        BigInteger Bits(int count)
        {
            var bytes = new byte[(count + 7) / 8];
            random.NextBytes(bytes);
            return Arithmetic.Wrap(new BigInteger(bytes), count);
        }

        return Arithmetic.Wrap(
            random.Next(8) switch
            {
                0 => random.Next(width + 2),
                1 => random.Next(-3, 4) + (random.Next(2) * (BigInteger.One << (width - 1))),
                2 => Bits(1 + random.Next(width)),
                3 => plays[0].Of(variable).Value,
                _ => Bits(width),
            },
            width);
    }
}
