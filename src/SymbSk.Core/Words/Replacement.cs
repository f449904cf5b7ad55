namespace SymbSk.Words;

/// <summary>Puts some terms in the place of others, and brings all that lies above them into normal form again.</summary>
internal sealed class Replacement(Terms terms)
{
    private readonly Dictionary<Term, Term> images = [];

    /// <summary>It does not reach into terms that <see cref="Of"/> has been through already.</summary>
    public Replacement Set(Term term, Term image)
    {
        images[term] = image;
        return this;
    }

    public Term Of(Term root)
    {
        if (images.TryGetValue(root, out var known))
        {
            return known;
        }

        foreach (var term in Term.Cone([root], images.ContainsKey))
        {
            var operands = Array.ConvertAll(term.Operands, operand => images[operand]);
            images[term] = operands.SequenceEqual(term.Operands) ? term : terms.Rebuild(term, operands);
        }

        return images[root];
    }
}
