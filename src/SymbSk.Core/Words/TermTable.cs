using System.Numerics;

namespace SymbSk.Words;

/// <summary>Keeps one object for each term, just as it is given. A table serves one thread, and its terms any.</summary>
internal sealed class TermTable(Budget budget)
{
    private const int MostTerms = 1 << 23;

    private readonly HashSet<Term> known = new(new SameStructure());

    public int Count => known.Count;

    /// <summary>The operands must be of this table.</summary>
    public Term Make(Operator kind, int width, Term[] operands, params BigInteger[] numbers) => Keep(new(kind, width, operands, numbers));

    /// <summary>The terms of this table that are built like these, which may be of any.</summary>
    public Term[] Adopt(params Term[] roots)
    {
        var images = new Dictionary<Term, Term>();
        Term ImageOf(Term term) => images.GetValueOrDefault(term, term);
        foreach (var term in Term.Cone(roots, IsOwn))
        {
            var operands = Array.ConvertAll(term.Operands, ImageOf);
            var isSame = operands.SequenceEqual(term.Operands);
            images[term] = Keep(isSame ? term : new Term(term.Operator, term.Width, operands, term.Numbers));
        }

        return Array.ConvertAll(roots, ImageOf);
    }

    private bool IsOwn(Term term) => known.TryGetValue(term, out var own) && own == term;

    private Term Keep(Term term)
    {
        budget.Spend(12 + (2 * term.Operands.Length) + (term.Width / 64));
        if (known.TryGetValue(term, out var earlier))
        {
            return earlier;
        }

        if (known.Count == MostTerms)
        {
            throw new LimitException($"more than {MostTerms} terms");
        }

        known.Add(term);
        return term;
    }

    private sealed class SameStructure : IEqualityComparer<Term>
    {
        public bool Equals(Term? first, Term? second)
        {
            if (first!.Hash != second!.Hash || first.Operator != second.Operator || first.Width != second.Width)
            {
                return false;
            }

            return first.Name == second.Name && first.Operands.SequenceEqual(second.Operands)
                && first.Numbers.SequenceEqual(second.Numbers);
        }

        public int GetHashCode(Term term) => term.GetHashCode();
    }
}
