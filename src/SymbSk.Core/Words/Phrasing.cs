using System.Numerics;

namespace SymbSk.Words;

/// <summary>Turns terms into <see cref="Phrase"/>s, and keeps what they share shared.</summary>
/// <param name="words">By the variables' names.</param>
internal sealed class Phrasing(IReadOnlyDictionary<string, Word> words)
{
    private readonly Dictionary<Term, Phrase> phrases = [];

    public Phrase Of(Term root)
    {
        foreach (var term in Term.Cone([root], phrases.ContainsKey))
        {
            phrases[term] = Translate(term, Array.ConvertAll(term.Operands, operand => phrases[operand]));
        }

        return phrases[root];
    }

    private static Phrase Number(BigInteger value, int width) => new(Verb.Number, width) { Number = value };

    private static Phrase Not(Phrase phrase) => phrase.Verb switch
    {
        Verb.Not => phrase.Parts[0],
        Verb.Number => Number(phrase.Number ^ Arithmetic.Ones<BigInteger>(phrase.Width), phrase.Width),
        Verb.Equal => new Phrase(Verb.Unequal, 1, phrase.Parts),
        Verb.Less => new Phrase(Verb.AtLeast, 1, phrase.Parts),
        Verb.SignedLess => new Phrase(Verb.SignedAtLeast, 1, phrase.Parts),
        _ => new Phrase(Verb.Not, phrase.Width, phrase),
    };

    private Phrase Translate(Term term, Phrase[] parts) => term switch
    {
        { Operator: Operator.Constant } => Number(term.Value, term.Width),
        { Operator: Operator.Variable } => new Phrase(Verb.Word, term.Width) { Word = words[term.Name] },
        { Operator: Operator.Not, Operands: [{ Operator: Operator.And } inner] }
            when inner.Operands.Any(part => part.Operator == Operator.Not) =>
            new Phrase(Verb.Or, term.Width, Array.ConvertAll(inner.Operands, Negated)),
        { Operator: Operator.Not } => Not(parts[0]),
        { Operator: Operator.Sum } => Sum(parts, term.Numbers, term.Width),
        { Operator: Operator.Equal } => new Phrase(Verb.Equal, 1, [.. parts.OrderBy(part => part.Verb == Verb.Number)]),
        { Operator: Operator.Extract } => new Phrase(Verb.Slice, term.Width, parts) { Number = term.Low },
        { Operator: Operator.Concat, Operands: [{ Operator: Operator.Extract } top, { IsZero: true } zeros] }
            when top.Operands[0].Width == term.Width && top.Low == zeros.Width =>
            new Phrase(Verb.ShiftRight, term.Width, phrases[top.Operands[0]], Number(top.Low, term.Width)),
        { Operator: Operator.Concat } => new Phrase(Verb.Concat, term.Width, [.. parts.Reverse()]),
        _ => new Phrase(VerbOf(term.Operator), term.Width, parts),
    };

    private Phrase Negated(Term term) => term.Operator == Operator.Not ? phrases[term.Operands[0]] : Not(phrases[term]);

    private static Verb VerbOf(Operator kind) => kind switch
    {
        Operator.And => Verb.And,
        Operator.Xor => Verb.Xor,
        Operator.Ite => Verb.Choose,
        Operator.Less => Verb.Less,
        Operator.SignedLess => Verb.SignedLess,
        Operator.Product => Verb.Multiply,
        Operator.Quotient => Verb.Divide,
        Operator.Remainder => Verb.Modulo,
        Operator.ShiftLeft => Verb.ShiftLeft,
        Operator.ShiftRight => Verb.ShiftRight,
        Operator.SignedShiftRight => Verb.SignedShiftRight,
        _ => Verb.SignExtend,
    };

    private static Phrase Sum(Phrase[] parts, BigInteger[] numbers, int width)
    {
        var summands = new List<(Phrase Phrase, bool IsSubtracted)>();
        foreach (var (index, number) in numbers.Index().Where(pair => !pair.Item.IsZero))
        {
            var isSubtracted = Arithmetic.Signed(number, width) < 0 && !number.IsPowerOfTwo;
            var factor = isSubtracted ? -Arithmetic.Signed(number, width) : number;
            var summand = index == parts.Length ? Number(factor, width)
                : factor.IsOne ? parts[index]
                : factor.IsPowerOfTwo ? new Phrase(Verb.ShiftLeft, width, parts[index], Number(BigInteger.Log2(factor), width))
                : new Phrase(Verb.Multiply, width, Number(factor, width), parts[index]);
            summands.Add((summand, isSubtracted));
        }

        Phrase? sum = null;
        foreach (var (summand, isSubtracted) in summands.OrderBy(entry => entry.IsSubtracted))
        {
            sum = sum is not null ? new Phrase(isSubtracted ? Verb.Subtract : Verb.Add, width, sum, summand)
                : isSubtracted ? new Phrase(Verb.Negate, width, summand)
                : summand;
        }

        return sum ?? Number(0, width);
    }
}
