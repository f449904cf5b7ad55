using System.Numerics;

namespace SymbSk.Words;

/// <summary>An operator as people write it. Those from <see cref="Equal"/> on give a truth value.</summary>
internal enum Verb
{
    Number,
    Word,
    Not,
    Negate,
    And,
    Or,
    Xor,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    SignedShiftRight,
    Choose,

    /// <summary>The first part has the highest bits.</summary>
    Concat,
    Slice,
    SignExtend,
    Equal,
    Unequal,
    Less,
    AtLeast,
    SignedLess,
    SignedAtLeast,
}

/// <summary>A term as people would write it: x - y in place of x + 255 * y, and a | b in place of ~(~a &amp; ~b).</summary>
internal sealed class Phrase(Verb verb, int width, params Phrase[] parts)
{
    private const int DeepestUnnamed = 6;

    public Verb Verb => verb;

    public int Width => width;

    public Phrase[] Parts => parts;

    /// <summary>A number's value, or a slice's lowest bit.</summary>
    public BigInteger Number { get; init; }

    /// <summary>For <see cref="Verb.Word"/>.</summary>
    public Word? Word { get; init; }

    /// <summary>The roots and all phrases below them, each after its parts.</summary>
    public static List<Phrase> Cone(IEnumerable<Phrase> roots)
    {
        var cone = new List<Phrase>();
        var seen = new HashSet<Phrase>();
        void Visit(Phrase phrase)
        {
            Bdd.DeepStack.Guard();
            if (seen.Add(phrase))
            {
                Array.ForEach(phrase.Parts, Visit);
                cone.Add(phrase);
            }
        }

        roots.ToList().ForEach(Visit);
        return cone;
    }

    /// <summary>The parts that deserve a name, each after those that it reads: the shared ones, and enough that no line is deep.</summary>
    /// <param name="roots">What is to be written.</param>
    /// <param name="needNames">Parts that the language can only take by name.</param>
    public static List<Phrase> ToName(IEnumerable<Phrase> roots, Func<Phrase, IEnumerable<Phrase>> needNames)
    {
        var cone = Cone(roots);
        var readers = cone.SelectMany(phrase => phrase.Parts).Concat(roots).CountBy(part => part).ToDictionary();
        var needed = cone.SelectMany(needNames).ToHashSet();
        var depths = new Dictionary<Phrase, int>();
        var named = new List<Phrase>();
        foreach (var phrase in cone.Where(phrase => phrase.Parts.Length > 0))
        {
            depths[phrase] = 1 + phrase.Parts.Max(part => depths.GetValueOrDefault(part));
            var isShort = phrase is { Verb: Verb.Not or Verb.Slice, Parts: [{ Verb: Verb.Word }] };
            if (needed.Contains(phrase) || depths[phrase] > DeepestUnnamed || (readers[phrase] > 1 && !isShort))
            {
                named.Add(phrase);
                depths[phrase] = 0;
            }
        }

        return named;
    }
}
