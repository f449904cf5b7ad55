namespace SymbSk.Words;

/// <summary>
/// Products, quotients and remainders. SAT needs minutes to see in a divider's gates that x % y is below y. So a proof is first tried
/// with a new variable for each such term, of which only some facts are known (Niemetz, Preiner and Zohar, CAV 2024).
/// </summary>
internal sealed class HardOperators(Terms terms)
{
    private const int MostPairedQuotients = 8;

    public static bool IsHard(Term term) => term.Operator is Operator.Product or Operator.Quotient or Operator.Remainder;

    /// <summary>
    /// A term without hard operators that can be true if this one can. No word has a bar in its name, as its new variables do.
    /// </summary>
    public Term Abstract(Term truth)
    {
        var hard = Term.Cone([truth]).FindAll(IsHard);
        var replacement = new Replacement(terms);
        for (var index = 0; index < hard.Count; index++)
        {
            replacement.Set(hard[index], terms.Variable($"|hard {index}", hard[index].Width));
        }

        return replacement.Of(terms.And([truth, .. Facts(hard)]));
    }

    /// <summary>Each holds for all values.</summary>
    public List<Term> Facts(List<Term> hard)
    {
        var facts = new List<Term>();
        foreach (var term in hard)
        {
            facts.AddRange(term switch
            {
                { Operator: Operator.Quotient, Operands: [var x, var y] } => OfQuotient(term, x, y),
                { Operator: Operator.Remainder, Operands: [var x, var y] } => OfRemainder(term, x, y),
                { Operands: [var x, var y] } => [.. OfProduct(term, x, y), .. OfProduct(term, y, x)],
                _ => [],
            });
        }

        var quotients = hard.Where(term => term.Operator == Operator.Quotient).Take(MostPairedQuotients).ToList();
        foreach (var first in quotients)
        {
            foreach (var second in quotients.Where(other => other != first && other.Width == first.Width))
            {
                var dividendGrows = AtMost(first.Operands[0], second.Operands[0]);
                var divisorFalls = AtMost(second.Operands[1], first.Operands[1]);
                facts.Add(If(terms.And(dividendGrows, divisorFalls), AtMost(first, second)));
            }
        }

        return facts;
    }

    private Term[] OfProduct(Term product, Term x, Term y) =>
    [
        If(Is(x, 1), terms.Equal(product, y)),

        // The product has all the low zeros of a factor, and no more if the other is odd.
        Is(terms.And(product, terms.Not(FromLowestOne(x))), 0),
        If(terms.Extract(y, 0, 1), terms.Equal(FromLowestOne(product), FromLowestOne(x))),
    ];

    private Term[] OfQuotient(Term quotient, Term x, Term y) =>
    [
        terms.Ite(Is(y, 0), Is(quotient, -1), terms.Equal(terms.Less(x, y), Is(quotient, 0))),
        If(Is(y, 1), terms.Equal(quotient, x)),
        If(terms.Less(terms.Constant(1, y.Width), y), AtMost(quotient, terms.ShiftRight(x, terms.Constant(1, x.Width)))),
        If(FitsOnce(x, y), Is(quotient, 1)),
    ];

    private Term[] OfRemainder(Term remainder, Term x, Term y) =>
    [
        terms.Or(Is(y, 0), terms.Less(remainder, y)),
        terms.Ite(terms.Or(Is(y, 0), terms.Less(x, y)), terms.Equal(remainder, x), AtMost(remainder, terms.Subtract(x, y))),
        If(FitsOnce(x, y), terms.Equal(remainder, terms.Subtract(x, y))),
    ];

    private Term FitsOnce(Term x, Term y) => terms.And(AtMost(y, x), terms.Less(terms.Subtract(x, y), y));

    /// <summary>Ones from the lowest one upwards.</summary>
    private Term FromLowestOne(Term word) => terms.Or(word, terms.Times(-1, word));

    private Term If(Term premise, Term conclusion) => terms.Or(terms.Not(premise), conclusion);

    private Term Is(Term word, int value) => terms.Equal(word, terms.Constant(value, word.Width));

    private Term AtMost(Term left, Term right) => terms.Not(terms.Less(right, left));
}
