using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Solving.Structure;

/// <summary>
/// An order for diagrams over words. A sum or a comparison has a small diagram only if the bits of its operands are interleaved, which
/// sifting takes long to find. So the bits that meet in an operator form a column, also across slices and shifts by a constant, and the
/// columns follow each other from the lowest. Words that never meet stay apart, with the narrow ones on top, since those mostly select.
/// </summary>
internal sealed class WordOrder
{
    private const int NoBit = -1;

    private readonly WordFormula formula;
    private readonly DisjointSets columns;
    private readonly DisjointSets groups;

    /// <summary>For each bit of each term, a variable of its column.</summary>
    private readonly Dictionary<Term, int[]> members = [];

    private WordOrder(WordFormula formula)
    {
        this.formula = formula;
        columns = new DisjointSets(formula.Prefix.VariableCount);
        groups = new DisjointSets(formula.Prefix.VariableCount);
    }

    /// <summary>For each variable of the prefix its place, from the top.</summary>
    public static int[] Of(WordFormula formula, Budget budget)
    {
        var order = new WordOrder(formula);
        foreach (var term in Term.Cone([formula.Matrix]))
        {
            budget.Spend(8 + (4L * term.Operands.Sum(operand => operand.Width)));
            order.members[term] = order.MembersOf(term, Array.ConvertAll(term.Operands, operand => order.members[operand]));
        }

        return order.Places();
    }

    private int[] MembersOf(Term term, int[][] operands) => term.Operator switch
    {
        Operator.Constant => Padded([], term.Width),
        Operator.Variable => BitsOf(term),
        Operator.Concat => [.. operands.SelectMany(part => part)],
        Operator.Extract => operands[0][term.Low..(term.Low + term.Width)],
        Operator.SignExtend => Padded(operands[0], term.Width),
        Operator.Ite => Align(operands[1..]),
        Operator.Sum => Align([.. operands.Select((operand, place) => Shifted(operand, term.Numbers[place]))]),
        Operator.ShiftLeft or Operator.ShiftRight or Operator.SignedShiftRight => operands[0],
        Operator.Equal or Operator.Less or Operator.SignedLess => Compare(operands),

        // Truth values that are joined have nothing in common.
        _ => term.Width == 1 && term.Operator != Operator.Xor ? [NoBit] : Align(operands),
    };

    private static int[] Padded(int[] low, int width) => [.. low, .. Enumerable.Repeat(NoBit, width - low.Length)];

    private static int[] Shifted(int[] bits, BigInteger factor)
    {
        var count = (int)BigInteger.TrailingZeroCount(factor);
        return [.. Padded([], count), .. bits[..^count]];
    }

    private int[] BitsOf(Term variable)
    {
        int[] bits = [.. Enumerable.Range(formula.BitOf(variable, 0).Index, variable.Width)];
        Array.ForEach(bits, bit => groups.Union(bit, bits[0]));
        return bits;
    }

    private int[] Compare(int[][] operands)
    {
        Align(operands);
        return [NoBit];
    }

    private int[] Align(int[][] operands)
    {
        var result = Padded([], operands[0].Length);
        foreach (var operand in operands)
        {
            for (var bit = 0; bit < result.Length; bit++)
            {
                if (result[bit] == NoBit)
                {
                    result[bit] = operand[bit];
                }
                else if (operand[bit] != NoBit)
                {
                    columns.Union(result[bit], operand[bit]);
                    groups.Union(result[bit], operand[bit]);
                }
            }
        }

        return result;
    }

    /// <summary>A column stands where its highest bit would. If shifts have merged columns, their bits go by weight.</summary>
    private int[] Places()
    {
        int[] weights = [.. formula.Words.SelectMany(word => Enumerable.Range(0, word.Width))];
        var highest = new int[weights.Length];
        var groupSizes = new int[weights.Length];
        for (var bit = 0; bit < weights.Length; bit++)
        {
            highest[columns.Find(bit)] = Math.Max(highest[columns.Find(bit)], weights[bit]);
            groupSizes[groups.Find(bit)]++;
        }

        var places = new int[weights.Length];
        var ordered = Enumerable.Range(0, weights.Length)
            .OrderBy(bit => (groupSizes[groups.Find(bit)], groups.Find(bit), highest[columns.Find(bit)], weights[bit], columns.Find(bit)));
        foreach (var (place, bit) in ordered.Index())
        {
            places[bit] = place;
        }

        return places;
    }
}
