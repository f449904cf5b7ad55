using System.Numerics;

namespace SymbSk.Words;

/// <summary>What a <see cref="Term"/> computes. Arithmetic wraps, and numbers are unsigned unless the name says otherwise.</summary>
internal enum Operator
{
    /// <summary>Its one number.</summary>
    Constant,
    Variable,
    Not,
    And,
    Xor,
    Ite,
    Equal,
    Less,
    SignedLess,

    /// <summary>Each operand times its number, plus the last number.</summary>
    Sum,
    Product,

    /// <summary>All ones where the divisor is zero.</summary>
    Quotient,

    /// <summary>The dividend where the divisor is zero.</summary>
    Remainder,
    ShiftLeft,
    ShiftRight,
    SignedShiftRight,

    /// <summary>The first operand has the lowest bits.</summary>
    Concat,

    /// <summary>The operand's bits from its one number on.</summary>
    Extract,
    SignExtend,
}

/// <summary>
/// A word as an expression over variables. A truth value is a word of one bit. Terms never change, and within one
/// <see cref="TermTable"/> two that are built alike are the same object.
/// </summary>
internal sealed class Term
{
    public const int MaxWidth = 1 << 16;

    /// <exception cref="ArgumentException">The operands or the numbers do not fit the operator.</exception>
    public Term(Operator kind, int width, Term[] operands, BigInteger[] numbers, string name = "")
    {
        Operator = kind;
        Width = width;
        Operands = operands;
        Numbers = numbers;
        Name = name;
        if (width is < 1 or > 2 * MaxWidth || !IsWellFormed())
        {
            throw new ArgumentException($"this is no term: {kind} of {width} bits, with {operands.Length} operands");
        }

        foreach (var operand in operands)
        {
            Height = Math.Max(Height, operand.Height + 1);
        }

        Hash = ComputeHash();
    }

    public Operator Operator { get; }

    public int Width { get; }

    public Term[] Operands { get; }

    public BigInteger[] Numbers { get; }

    /// <summary>A variable's.</summary>
    public string Name { get; }

    /// <summary>The longest way down to a variable or a constant.</summary>
    public int Height { get; }

    /// <summary>It depends on the structure alone, so that an order by it is the same in every table and every run.</summary>
    public ulong Hash { get; }

    public bool IsConstant => Operator == Operator.Constant;

    public bool IsVariable => Operator == Operator.Variable;

    /// <summary>A constant's.</summary>
    public BigInteger Value => Numbers[0];

    /// <summary>The first bit that an extraction takes.</summary>
    public int Low => (int)Numbers[0];

    public bool IsZero => IsConstant && Value.IsZero;

    public bool IsOnes => IsConstant && Value == Arithmetic.Ones<BigInteger>(Width);

    public Term WithoutNot => Operator == Operator.Not ? Operands[0] : this;

    /// <summary>The order of the operands of commutative operators.</summary>
    public static int Compare(Term first, Term second)
    {
        var order = first.Height.CompareTo(second.Height);
        if (order == 0)
        {
            order = string.CompareOrdinal(first.Name, second.Name);
        }

        return order != 0 ? order : first.Hash.CompareTo(second.Hash);
    }

    /// <summary>The roots and all terms below them, each after its operands. Known terms are neither listed nor entered.</summary>
    public static List<Term> Cone(IEnumerable<Term> roots, Func<Term, bool>? isKnown = null)
    {
        var cone = new List<Term>();
        var seen = new HashSet<Term>();
        var pending = new Stack<(Term Term, bool IsEntered)>();
        foreach (var root in roots)
        {
            pending.Push((root, false));
            while (pending.TryPop(out var next))
            {
                if (next.IsEntered)
                {
                    cone.Add(next.Term);
                }
                else if (isKnown?.Invoke(next.Term) != true && seen.Add(next.Term))
                {
                    pending.Push((next.Term, true));
                    for (var index = next.Term.Operands.Length - 1; index >= 0; index--)
                    {
                        pending.Push((next.Term.Operands[index], false));
                    }
                }
            }
        }

        return cone;
    }

    public List<Term> Variables() => Cone([this]).FindAll(term => term.IsVariable);

    /// <summary>The terms whose conjunction this is, none of them a conjunction.</summary>
    public List<Term> Conjuncts()
    {
        var conjuncts = new List<Term>();
        var seen = new HashSet<Term>();
        var pending = new Stack<Term>([this]);
        while (pending.TryPop(out var term))
        {
            if (!seen.Add(term))
            {
                continue;
            }

            if (term.Operator != Operator.And)
            {
                conjuncts.Add(term);
                continue;
            }

            for (var index = term.Operands.Length - 1; index >= 0; index--)
            {
                pending.Push(term.Operands[index]);
            }
        }

        return conjuncts;
    }

    public override int GetHashCode() => (int)(Hash >> 32);

    private bool IsWellFormed()
    {
        var numberCount = Operator switch
        {
            Operator.Constant or Operator.Extract => 1,
            Operator.Sum => Operands.Length + 1,
            _ => 0,
        };
        return Numbers.Length == numberCount && Array.TrueForAll(Numbers, number => number.Sign >= 0) && Operator switch
        {
            Operator.Constant => Operands.Length == 0 && Value.GetBitLength() <= Width,
            Operator.Variable => Operands.Length == 0,
            Operator.Not => Operands.Length == 1 && HaveOwnWidth(Operands),
            Operator.And or Operator.Xor or Operator.Sum or Operator.Product => Operands.Length > 0 && HaveOwnWidth(Operands),
            Operator.Ite => Operands is [{ Width: 1 }, _, _] && HaveOwnWidth(Operands.AsSpan(1)),
            Operator.Equal or Operator.Less or Operator.SignedLess => Width == 1 && Operands is [var a, var b] && a.Width == b.Width,
            Operator.Concat => Operands.Sum(operand => (long)operand.Width) == Width,
            Operator.Extract => Operands is [var whole] && Numbers[0] + Width <= whole.Width,
            Operator.SignExtend => Operands is [var narrow] && narrow.Width <= Width,
            _ => Enum.IsDefined(Operator) && Operands.Length == 2 && HaveOwnWidth(Operands),
        };
    }

    private bool HaveOwnWidth(ReadOnlySpan<Term> terms)
    {
        foreach (var term in terms)
        {
            if (term.Width != Width)
            {
                return false;
            }
        }

        return true;
    }

    private ulong ComputeHash()
    {
        var hash = Mix((ulong)Operator + 1, (ulong)Width);
        foreach (var operand in Operands)
        {
            hash = Mix(hash, operand.Hash);
        }

        foreach (var number in Numbers)
        {
            hash = Mix(hash, number <= ulong.MaxValue ? (ulong)number : (ulong)(number % long.MaxValue));
        }

        foreach (var letter in Name)
        {
            hash = Mix(hash, letter);
        }

        return hash;
    }

    private static ulong Mix(ulong hash, ulong more)
    {
        hash = (BitOperations.RotateLeft(hash, 23) + more) * 0x9E3779B97F4A7C15;
        return hash ^ (hash >> 29);
    }
}
