using System.Numerics;
using SymbSk.Solving.Rewriting.Words;
using SymbSk.Words;

namespace SymbSk.Solving.Engines.Instantiation;

/// <summary>
/// Guesses terms for a variable by solving the comparisons that read it: "(x + a) &gt;&gt; s &lt; t" suggests ((t - 1) &lt;&lt; s) - a.
/// </summary>
/// <param name="variable">No guess reads it.</param>
/// <param name="readers">The terms that do.</param>
/// <param name="value">Stands for the variable where it occurs a second time.</param>
/// <param name="terms">Builds the guesses.</param>
internal sealed class Inversions(Term variable, HashSet<Term> readers, Term value, Terms terms)
{
    private const int MostSteps = 256;

    private readonly Replacement withoutVariable = new Replacement(terms).Set(variable, value);
    private readonly List<Term> guesses = [];
    private int steps;

    /// <summary>For the comparisons among these terms.</summary>
    public List<Term> Of(IEnumerable<Term> cone)
    {
        foreach (var comparison in cone.Where(term => term.Operator is Operator.Equal or Operator.Less or Operator.SignedLess))
        {
            for (var side = 0; side < 2 && steps < MostSteps; side++)
            {
                if (readers.Contains(comparison.Operands[side]))
                {
                    Array.ForEach(Targets(comparison, comparison.Operands[1 - side]), target => Descend(comparison.Operands[side], target));
                }
            }
        }

        return guesses;
    }

    /// <summary>The values at which a comparison turns, and the ends of the range.</summary>
    private Term[] Targets(Term comparison, Term other)
    {
        var one = terms.Constant(1, other.Width);
        var least = comparison.Operator == Operator.SignedLess ? BigInteger.One << (other.Width - 1) : 0;
        Term[] ends = [terms.Constant(least, other.Width), terms.Constant(least - 1, other.Width)];
        return [other, terms.Add(other, one), terms.Subtract(other, one), .. ends];
    }

    private void Descend(Term term, Term target)
    {
        if (term == variable)
        {
            guesses.Add(withoutVariable.Of(target));
        }

        for (var place = 0; place < term.Operands.Length; place++)
        {
            if (readers.Contains(term.Operands[place]) && steps++ < MostSteps)
            {
                Array.ForEach(Inverses.Of(terms, term, place, target), inverse => Descend(term.Operands[place], inverse));
            }
        }
    }
}
