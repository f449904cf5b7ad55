using System.Numerics;
using Values = System.Collections.Immutable.ImmutableDictionary<string, System.Numerics.BigInteger>;

namespace SymbSk.Tests.Support;

/// <summary>A term of SMT-LIB, with its meaning by the words of the standard. Width 0 is Bool.</summary>
internal sealed record SmtTerm(string Text, int Width, Func<Values, BigInteger> Value)
{
    public string Sort => Width == 0 ? "Bool" : $"(_ BitVec {Width})";

    public bool Holds(Values values) => !Value(values).IsZero;
}

/// <summary>Random terms over every operator. They share no code with the reader, and brute force decides their quantifiers.</summary>
/// <param name="random">Makes all choices.</param>
/// <param name="width">That of most words.</param>
internal sealed class RandomScripts(Random random, int width)
{
    private static readonly (string Name, Func<BigInteger, BigInteger, int, BigInteger> Apply)[] Binary =
    [
        ("bvadd", (a, b, _) => a + b), ("bvsub", (a, b, _) => a - b), ("bvmul", (a, b, _) => a * b),
        ("bvand", (a, b, _) => a & b), ("bvor", (a, b, _) => a | b), ("bvxor", (a, b, _) => a ^ b),
        ("bvnand", (a, b, _) => ~(a & b)), ("bvnor", (a, b, _) => ~(a | b)), ("bvxnor", (a, b, _) => ~(a ^ b)),
        ("bvudiv", (a, b, _) => b == 0 ? -1 : a / b), ("bvurem", (a, b, _) => b == 0 ? a : a % b),
        ("bvsdiv", (a, b, w) => b == 0 ? (Signed(a, w) < 0 ? 1 : -1) : Signed(a, w) / Signed(b, w)),
        ("bvsrem", (a, b, w) => b == 0 ? a : Signed(a, w) % Signed(b, w)),
        ("bvsmod", (a, b, w) => b == 0 ? a : ((Signed(a, w) % Signed(b, w)) + Signed(b, w)) % Signed(b, w)),
        ("bvshl", (a, b, w) => b >= w ? 0 : a << (int)b), ("bvlshr", (a, b, w) => b >= w ? 0 : a >> (int)b),
        ("bvashr", (a, b, w) => Signed(a, w) >> (int)BigInteger.Min(b, w)),
        ("ext_rotate_left", (a, b, w) => (a << (int)(b % w)) | (a >> (w - (int)(b % w)))),
        ("ext_rotate_right", (a, b, w) => (a >> (int)(b % w)) | (a << (w - (int)(b % w)))),
    ];

    private static readonly (string Name, Func<BigInteger, BigInteger, int, bool> Holds)[] Comparisons =
    [
        ("=", (a, b, _) => a == b), ("distinct", (a, b, _) => a != b),
        ("bvult", (a, b, _) => a < b), ("bvule", (a, b, _) => a <= b), ("bvugt", (a, b, _) => a > b), ("bvuge", (a, b, _) => a >= b),
        ("bvslt", (a, b, w) => Signed(a, w) < Signed(b, w)), ("bvsle", (a, b, w) => Signed(a, w) <= Signed(b, w)),
        ("bvsgt", (a, b, w) => Signed(a, w) > Signed(b, w)), ("bvsge", (a, b, w) => Signed(a, w) >= Signed(b, w)),
    ];

    private static readonly (string Name, Func<BigInteger, BigInteger, int, bool> Holds)[] Overflows =
    [
        ("bvuaddo", (a, b, w) => a + b != Wrap(a + b, w)), ("bvusubo", (a, b, _) => a < b),
        ("bvumulo", (a, b, w) => a * b != Wrap(a * b, w)),
        ("bvsaddo", (a, b, w) => !Fits(Signed(a, w) + Signed(b, w), w)), ("bvssubo", (a, b, w) => !Fits(Signed(a, w) - Signed(b, w), w)),
        ("bvsmulo", (a, b, w) => !Fits(Signed(a, w) * Signed(b, w), w)),
        ("bvsdivo", (a, b, w) => b != 0 && !Fits(Signed(a, w) / Signed(b, w), w)),
    ];

    private readonly List<SmtTerm> scope = [];

    /// <summary>How many more bits quantifiers may bind.</summary>
    public int BoundBits { get; set; }

    /// <summary>Whether the overflow tests of SMT-LIB 2.7 are left out, which older solvers lack.</summary>
    public bool IsOfVersion26 { get; init; }

    /// <summary>Whether no product or quotient is made, which keeps wide problems easy.</summary>
    public bool IsLinear { get; init; }

    public List<SmtTerm> Declared { get; } = [];

    public string Declarations => string.Concat(Declared.Select(constant => $"(declare-const {constant.Text} {constant.Sort})\n"));

    public static SmtTerm Number(BigInteger value, int bits) =>
        new(bits == 0 ? Answers.Of(value.IsOne).Word() : $"(_ bv{Wrap(value, bits)} {bits})", bits, _ => Wrap(value, bits));

    /// <summary>A small script with quantifiers in any polarity, and its answer.</summary>
    public static (Formula Formula, Answer Answer) Small(Random random)
    {
        var (text, answer) = SmallText(random);
        return (Formula.Parse(text), answer);
    }

    public static (string Text, Answer Answer) SmallText(Random random)
    {
        var scripts = new RandomScripts(random, random.Next(1, 4)) { BoundBits = 9 };
        scripts.Declare(random.Next(2));
        var assertion = random.Next(2) == 0 ? scripts.Truth(4) : scripts.Prenex(random.Next(2, 5), 3);
        var answer = Answers.Of(All(scripts.Declared, Values.Empty).Any(assertion.Holds));
        return ($"{scripts.Declarations}(assert {assertion.Text})\n(check-sat)\n", answer);
    }

    public void Declare(int count)
    {
        for (var index = 0; index < count; index++)
        {
            Declared.Add(Variable($"c{index}", width));
            scope.Add(Declared[^1]);
        }
    }

    /// <summary>Mostly a value at which some operator turns.</summary>
    public BigInteger Value(int bits) => Wrap(
        random.Next(5) switch
        {
            0 => random.Next(-2, 3),
            1 => random.Next(-1, 2) + (BigInteger.One << Math.Max(0, bits - 1)),
            2 => random.Next(bits + 2),
            _ => ((BigInteger)random.NextInt64() << 32) + random.NextInt64(),
        },
        bits);

    public SmtTerm Word(int bits, int depth)
    {
        var part = random.Next(1, bits + 1);
        var count = random.Next(2 * bits);
        switch (depth <= 0 ? -1 : random.Next(16))
        {
            case -1:
                return Leaf(bits);
            case 0:
                return random.Next(2) == 0
                    ? Unary("bvnot", bits, Word(bits, depth - 1), a => ~a)
                    : Unary("bvneg", bits, Word(bits, depth - 1), a => -a);
            case 1:
                return Ite(Truth(depth - 1), Word(bits, depth - 1), Word(bits, depth - 1));
            case 2:
                return Slice(Word(bits + random.Next(3), depth - 1), bits);
            case 3 when part < bits:
                var (high, low) = (Word(bits - part, depth - 1), Word(part, depth - 1));
                return Apply("concat", bits, [high, low], x => (x[0] << part) | x[1]);
            case 4:
                return random.Next(2) == 0
                    ? Unary($"(_ zero_extend {bits - part})", bits, Word(part, depth - 1), a => a)
                    : Unary($"(_ sign_extend {bits - part})", bits, Word(part, depth - 1), a => Signed(a, part));
            case 5:
                return random.Next(2) == 0
                    ? Unary($"(_ rotate_left {count})", bits, Word(bits, depth - 1),
                        a => (a << (count % bits)) | (a >> (bits - (count % bits))))
                    : Unary($"(_ rotate_right {count})", bits, Word(bits, depth - 1),
                        a => (a >> (count % bits)) | (a << (bits - (count % bits))));
            case 6 when bits % part == 0:
                return Unary($"(_ repeat {bits / part})", bits, Word(part, depth - 1), a => a * (Wrap(-1, bits) / Wrap(-1, part)));
            case 7 when bits == 1:
                return Apply("bvcomp", 1, [Word(width, depth - 1), Word(width, depth - 1)], x => x[0] == x[1] ? 1 : 0);
            default:
                var (name, apply) = random.Next(3) == 0 ? Binary[random.Next(2)] : Binary[random.Next(Binary.Length)];
                var isHard = name is "bvmul" or "bvudiv" or "bvurem" or "bvsdiv" or "bvsrem" or "bvsmod";
                return IsLinear && isHard
                    ? Word(bits, depth)
                    : Apply(name, bits, [Word(bits, depth - 1), Word(bits, depth - 1)], x => apply(x[0], x[1], bits));
        }
    }

    public SmtTerm Truth(int depth)
    {
        SmtTerm Connect(string name, int count, Func<bool[], bool> holds) =>
            Apply(name, 0, [.. Enumerable.Range(0, count).Select(_ => Truth(depth - 1))],
                x => holds([.. x.Select(bit => bit.IsOne)]) ? 1 : 0);
        return (depth <= 0 ? random.Next(10, 15) : random.Next(15)) switch
        {
            0 => Connect("not", 1, x => !x[0]),
            1 or 2 => Connect("and", random.Next(2, 4), x => x.All(bit => bit)),
            3 => Connect("or", random.Next(2, 4), x => x.Any(bit => bit)),
            4 => Connect("=>", 3, x => !x[0] || !x[1] || x[2]),
            5 => random.Next(2) == 0 ? Connect("xor", 2, x => x[0] != x[1]) : Connect("=", 3, x => x[0] == x[1] && x[1] == x[2]),
            6 => Ite(Truth(depth - 1), Truth(depth - 1), Truth(depth - 1)),
            7 => Let(random.Next(2) == 0 ? Truth(depth - 1) : Word(width, 2), () => Truth(depth - 1)),
            8 or 9 when BoundBits >= width => Quantify(random.Next(2) == 0, () => Truth(depth - 1)),
            10 when scope.Exists(variable => variable.Width == 0) => Leaf(0),
            _ => Compare(Math.Min(depth, 2)),
        };
    }

    /// <summary>So many blocks of one or two words, which alternate.</summary>
    public SmtTerm Prenex(int blocks, int depth, bool? isUniversal = null)
    {
        var kind = isUniversal ?? random.Next(2) == 0;
        var isLastOfBlock = random.Next(4) > 0;
        return blocks == 0 || BoundBits < width
            ? Truth(depth)
            : Quantify(kind, () => Prenex(blocks - (isLastOfBlock ? 1 : 0), depth, kind != isLastOfBlock));
    }

    private static BigInteger Wrap(BigInteger value, int bits) => value & ((BigInteger.One << Math.Max(1, bits)) - 1);

    private static BigInteger Signed(BigInteger value, int bits) => value - ((value >> (bits - 1)) << bits);

    private static bool Fits(BigInteger value, int bits) => Signed(Wrap(value, bits), bits) == value;

    private static SmtTerm Variable(string name, int bits) => new(name, bits, values => values[name]);

    private static IEnumerable<Values> All(List<SmtTerm> variables, Values given) => variables.Aggregate(
        Enumerable.Repeat(given, 1),
        (all, variable) => all.SelectMany(values =>
            Enumerable.Range(0, 1 << Math.Max(1, variable.Width)).Select(value => values.SetItem(variable.Text, value))));

    private static SmtTerm Apply(string head, int bits, SmtTerm[] operands, Func<BigInteger[], BigInteger> apply) => new(
        $"({head} {string.Join(' ', operands.Select(operand => operand.Text))})",
        bits,
        values => Wrap(apply(Array.ConvertAll(operands, operand => operand.Value(values))), bits));

    private static SmtTerm Unary(string head, int bits, SmtTerm operand, Func<BigInteger, BigInteger> apply) =>
        Apply(head, bits, [operand], x => apply(x[0]));

    private static SmtTerm Ite(SmtTerm test, SmtTerm then, SmtTerm otherwise) =>
        Apply("ite", then.Width, [test, then, otherwise], x => x[0].IsOne ? x[1] : x[2]);

    private SmtTerm Slice(SmtTerm whole, int bits)
    {
        var low = random.Next(whole.Width - bits + 1);
        return Unary($"(_ extract {low + bits - 1} {low})", bits, whole, a => a >> low);
    }

    private SmtTerm Leaf(int bits)
    {
        var visible = Enumerable.Reverse(scope).DistinctBy(variable => variable.Text)
            .Where(variable => (variable.Width == 0) == (bits == 0)).ToList();
        var leaf = visible.Count > 0 && random.Next(5) > 0 ? visible[random.Next(visible.Count)] : Number(Value(bits), bits);
        return leaf.Width == bits ? leaf
            : leaf.Width > bits ? Slice(leaf, bits)
            : Unary($"(_ zero_extend {bits - leaf.Width})", bits, leaf, a => a);
    }

    /// <summary>Equations are frequent, since the rules feed on them.</summary>
    private SmtTerm Compare(int depth)
    {
        var (name, holds) = random.Next(8) switch
        {
            < 3 => Comparisons[random.Next(2)],
            3 when !IsOfVersion26 && !IsLinear => Overflows[random.Next(Overflows.Length)],
            _ => Comparisons[random.Next(Comparisons.Length)],
        };
        return Apply(name, 0, [Word(width, random.Next(depth + 1)), Word(width, random.Next(depth + 2))],
            x => holds(x[0], x[1], width) ? 1 : 0);
    }

    /// <summary>Names are few, so that they hide each other.</summary>
    private (SmtTerm Variable, SmtTerm Body) Within(int bits, Func<SmtTerm> body)
    {
        var variable = Variable($"{"xyzuvw"[random.Next(6)]}", bits);
        scope.Add(variable);
        var inner = body();
        scope.RemoveAt(scope.Count - 1);
        return (variable, inner);
    }

    private SmtTerm Let(SmtTerm value, Func<SmtTerm> body)
    {
        var (name, inner) = Within(value.Width, body);
        return new($"(let (({name.Text} {value.Text})) {inner.Text})", 0,
            values => inner.Value(values.SetItem(name.Text, value.Value(values))));
    }

    private SmtTerm Quantify(bool isUniversal, Func<SmtTerm> body)
    {
        var bits = random.Next(6) == 0 ? 0 : width;
        BoundBits -= Math.Max(1, bits);
        var (variable, inner) = Within(bits, body);
        return new(
            $"({(isUniversal ? "forall" : "exists")} (({variable.Text} {variable.Sort})) {inner.Text})",
            0,
            values => All([variable], values).Any(inside => inner.Holds(inside) != isUniversal) != isUniversal ? 1 : 0);
    }
}
