using SymbSk.Words;

namespace SymbSk.SmtLib;

/// <summary>Which operands an operator takes, and what it gives.</summary>
internal enum Signature
{
    /// <summary>Truth values, and gives one.</summary>
    Connective,

    /// <summary>Operands of one sort, and gives a truth value.</summary>
    Equality,
    Ite,

    /// <summary>Bit-vectors of one width, and gives that.</summary>
    Arithmetic,

    /// <summary>The same, and gives a truth value.</summary>
    Comparison,

    /// <summary>The same, and gives one bit.</summary>
    Reduction,
    Concat,
    Extract,
    Extension,
    Repeat,
}

/// <summary>An operator of SMT-LIB.</summary>
/// <param name="Signature">Its sorts.</param>
/// <param name="Least">The fewest operands that it takes.</param>
/// <param name="Most">The most.</param>
/// <param name="Build">Its meaning, from its operands and indices.</param>
internal sealed record Builtin(Signature Signature, int Least, int Most, Func<Terms, Term[], int[], Term> Build)
{
    public int IndexCount { get; init; }
}

/// <summary>The operators of the logic BV, the overflow tests of SMT-LIB 2.7, and Z3's own names for a few more.</summary>
internal static class Builtins
{
    private const int Any = int.MaxValue;

    public static readonly Builtin Not = new(Signature.Connective, 1, 1, (t, x, _) => t.Not(x[0]));
    public static readonly Builtin And = new(Signature.Connective, 0, Any, (t, x, _) => t.And(x));
    public static readonly Builtin Or = new(Signature.Connective, 0, Any, (t, x, _) => t.Or(x));
    public static readonly Builtin Implies = new(Signature.Connective, 2, Any, (t, x, _) => t.Or([.. x[..^1].Select(t.Not), x[^1]]));
    public static readonly Builtin Ite = new(Signature.Ite, 3, 3, (t, x, _) => t.Ite(x[0], x[1], x[2]));

    public static Builtin? Find(string name) => name switch
    {
        "not" => Not,
        "and" => And,
        "or" => Or,
        "=>" or "implies" => Implies,
        "xor" => new(Signature.Connective, 1, Any, (t, x, _) => t.Xor(x)),
        "ite" or "if" => Ite,
        "=" or "iff" => new(Signature.Equality, 2, Any, (t, x, _) => t.And([.. x.Zip(x.Skip(1), t.Equal)])),
        "distinct" => new(Signature.Equality, 1, Any, (t, x, _) => Distinct(t, x)),

        "bvnot" => new(Signature.Arithmetic, 1, 1, (t, x, _) => t.Not(x[0])),
        "bvneg" => new(Signature.Arithmetic, 1, 1, (t, x, _) => t.Times(-1, x[0])),
        "bvand" => new(Signature.Arithmetic, 1, Any, (t, x, _) => t.And(x)),
        "bvor" => new(Signature.Arithmetic, 1, Any, (t, x, _) => t.Or(x)),
        "bvxor" => new(Signature.Arithmetic, 1, Any, (t, x, _) => t.Xor(x)),
        "bvadd" => new(Signature.Arithmetic, 1, Any, (t, x, _) => x.Aggregate(t.Add)),
        "bvsub" => new(Signature.Arithmetic, 2, Any, (t, x, _) => x.Aggregate(t.Subtract)),
        "bvmul" => new(Signature.Arithmetic, 1, Any, (t, x, _) => x.Aggregate(t.Product)),
        "bvnand" => Binary((t, a, b) => t.Not(t.And(a, b))),
        "bvnor" => Binary((t, a, b) => t.Not(t.Or(a, b))),
        "bvxnor" => Binary((t, a, b) => t.Not(t.Xor(a, b))),
        "bvudiv" or "bvudiv_i" => Binary((t, a, b) => t.Quotient(a, b)),
        "bvurem" or "bvurem_i" => Binary((t, a, b) => t.Remainder(a, b)),
        "bvsdiv" or "bvsdiv_i" => Binary(SignedQuotient),
        "bvsrem" or "bvsrem_i" => Binary(SignedRemainder),
        "bvsmod" or "bvsmod_i" => Binary(SignedModulus),
        "bvshl" => Binary((t, a, b) => t.ShiftLeft(a, b)),
        "bvlshr" => Binary((t, a, b) => t.ShiftRight(a, b)),
        "bvashr" => Binary((t, a, b) => t.SignedShiftRight(a, b)),
        "ext_rotate_left" => Binary((t, a, b) => Rotate(t, a, b, t.ShiftLeft, t.ShiftRight)),
        "ext_rotate_right" => Binary((t, a, b) => Rotate(t, a, b, t.ShiftRight, t.ShiftLeft)),

        "bvult" => Comparison((t, a, b) => t.Less(a, b)),
        "bvule" => Comparison((t, a, b) => t.Not(t.Less(b, a))),
        "bvugt" => Comparison((t, a, b) => t.Less(b, a)),
        "bvuge" => Comparison((t, a, b) => t.Not(t.Less(a, b))),
        "bvslt" => Comparison((t, a, b) => t.SignedLess(a, b)),
        "bvsle" => Comparison((t, a, b) => t.Not(t.SignedLess(b, a))),
        "bvsgt" => Comparison((t, a, b) => t.SignedLess(b, a)),
        "bvsge" => Comparison((t, a, b) => t.Not(t.SignedLess(a, b))),

        "bvnego" => new(Signature.Comparison, 1, 1, (t, x, _) => IsLeast(t, x[0])),
        "bvuaddo" => Comparison((t, a, b) => t.Less(t.Not(a), b)),
        "bvusubo" => Comparison((t, a, b) => t.Less(a, b)),
        "bvumulo" => Comparison((t, a, b) => Overflows(t, t.ZeroExtend, t.Product, a, b, 2 * a.Width)),
        "bvumul_noovfl" => Comparison((t, a, b) => t.Not(Overflows(t, t.ZeroExtend, t.Product, a, b, 2 * a.Width))),
        "bvsaddo" => Comparison((t, a, b) => Overflows(t, t.SignExtend, t.Add, a, b, a.Width + 1)),
        "bvssubo" => Comparison((t, a, b) => Overflows(t, t.SignExtend, t.Subtract, a, b, a.Width + 1)),
        "bvsmulo" => Comparison((t, a, b) => Overflows(t, t.SignExtend, t.Product, a, b, 2 * a.Width)),
        "bvsdivo" => Comparison((t, a, b) => t.And(IsLeast(t, a), t.Equal(b, t.Constant(-1, b.Width)))),

        "bvcomp" => new(Signature.Reduction, 2, 2, (t, x, _) => t.Equal(x[0], x[1])),
        "bvredand" => new(Signature.Reduction, 1, 1, (t, x, _) => t.Equal(x[0], t.Constant(-1, x[0].Width))),
        "bvredor" => new(Signature.Reduction, 1, 1, (t, x, _) => t.Not(t.Equal(x[0], t.Constant(0, x[0].Width)))),
        "concat" => new(Signature.Concat, 1, Any, (t, x, _) => t.Concat([.. x.Reverse()])),
        _ => null,
    };

    /// <summary>The same for those that are written as <c>(_ name index)</c>.</summary>
    public static Builtin? FindIndexed(string name) => name switch
    {
        "extract" => new(Signature.Extract, 1, 1, (t, x, i) => t.Extract(x[0], i[1], i[0] - i[1] + 1)) { IndexCount = 2 },
        "zero_extend" => Indexed(Signature.Extension, (t, a, count) => t.ZeroExtend(a, a.Width + count)),
        "sign_extend" => Indexed(Signature.Extension, (t, a, count) => t.SignExtend(a, a.Width + count)),
        "repeat" => Indexed(Signature.Repeat, (t, a, count) => t.Concat([.. Enumerable.Repeat(a, count)])),
        "rotate_left" => Indexed(Signature.Arithmetic, (t, a, count) => RotateRight(t, a, a.Width - (count % a.Width))),
        "rotate_right" => Indexed(Signature.Arithmetic, RotateRight),
        _ => null,
    };

    private static Builtin Binary(Func<Terms, Term, Term, Term> build) =>
        new(Signature.Arithmetic, 2, 2, (t, x, _) => build(t, x[0], x[1]));

    private static Builtin Comparison(Func<Terms, Term, Term, Term> build) => Binary(build) with { Signature = Signature.Comparison };

    private static Builtin Indexed(Signature signature, Func<Terms, Term, int, Term> build) =>
        new(signature, 1, 1, (t, x, i) => build(t, x[0], i[0])) { IndexCount = 1 };

    private static Term Distinct(Terms terms, Term[] operands)
    {
        var differences = new List<Term>();
        for (var first = 0; first < operands.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                differences.Add(terms.Not(terms.Equal(operands[first], operands[second])));
            }
        }

        return terms.And(differences.AsSpan());
    }

    private static Term Sign(Terms terms, Term word) => terms.Extract(word, word.Width - 1, 1);

    private static Term IsLeast(Terms terms, Term word) =>
        terms.Equal(word, terms.Constant(System.Numerics.BigInteger.One << (word.Width - 1), word.Width));

    private static Term NegatedIf(Terms terms, Term test, Term word) => terms.Ite(test, terms.Times(-1, word), word);

    private static Term Magnitude(Terms terms, Term word) => NegatedIf(terms, Sign(terms, word), word);

    private static Term SignedQuotient(Terms terms, Term a, Term b) =>
        NegatedIf(terms, terms.Xor(Sign(terms, a), Sign(terms, b)), terms.Quotient(Magnitude(terms, a), Magnitude(terms, b)));

    private static Term SignedRemainder(Terms terms, Term a, Term b) =>
        NegatedIf(terms, Sign(terms, a), terms.Remainder(Magnitude(terms, a), Magnitude(terms, b)));

    /// <summary>The remainder that has the divisor's sign.</summary>
    private static Term SignedModulus(Terms terms, Term a, Term b)
    {
        var remainder = SignedRemainder(terms, a, b);
        var isZero = terms.Equal(remainder, terms.Constant(0, a.Width));
        return terms.Ite(terms.And(terms.Xor(Sign(terms, a), Sign(terms, b)), terms.Not(isZero)), terms.Add(remainder, b), remainder);
    }

    private static Term RotateRight(Terms terms, Term word, int count)
    {
        count %= word.Width;
        return count == 0 ? word : terms.Concat(terms.Extract(word, count, word.Width - count), terms.Extract(word, 0, count));
    }

    private static Term Rotate(Terms terms, Term word, Term amount, Func<Term, Term, Term> forth, Func<Term, Term, Term> back)
    {
        var width = terms.Constant(word.Width, word.Width);
        var count = terms.Remainder(amount, width);
        return terms.Or(forth(word, count), back(word, terms.Subtract(width, count)));
    }

    /// <summary>Whether the result at a width that holds it differs from the result at the operands' own.</summary>
    private static Term Overflows(Terms terms, Func<Term, int, Term> extend, Func<Term, Term, Term> apply, Term a, Term b, int width)
    {
        var exact = apply(extend(a, width), extend(b, width));
        return terms.Not(terms.Equal(exact, extend(terms.Extract(exact, 0, a.Width), width)));
    }
}
