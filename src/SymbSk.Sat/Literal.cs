namespace SymbSk.Sat;

/// <summary>A variable, by its dense index from 0. Users' names live in the formula.</summary>
internal readonly record struct Variable(int Index)
{
    public Literal Positive => new(Index << 1);

    public Literal Negative => new((Index << 1) | 1);

    /// <summary>The first so many variables, by index.</summary>
    public static IEnumerable<Variable> Range(int count) => Enumerable.Range(0, count).Select(index => new Variable(index));

    /// <summary>The literal that is true when the variable has this value.</summary>
    public Literal Is(bool value) => Positive ^ !value;
}

/// <summary>A variable's index, with negation in the low bit. Sorting by code puts complements side by side.</summary>
internal readonly record struct Literal(int Code) : IComparable<Literal>
{
    public static Literal None => new(-1);

    public Variable Variable => new(Code >> 1);

    /// <summary>The variable's index.</summary>
    public int Index => Code >> 1;

    public bool IsNegative => (Code & 1) != 0;

    public bool IsNone => Code < 0;

    public static Literal operator ~(Literal literal) => new(literal.Code ^ 1);

    public static Literal operator ^(Literal literal, bool negate) => new(literal.Code ^ (negate ? 1 : 0));

    /// <summary>Sorts and removes repeats. Returns the new length, or -1 for a tautology.</summary>
    public static int Normalize(Span<Literal> clause)
    {
        System.Runtime.InteropServices.MemoryMarshal.Cast<Literal, int>(clause).Sort();
        var length = 0;
        foreach (var literal in clause)
        {
            if (length == 0 || clause[length - 1].Index != literal.Index)
            {
                clause[length++] = literal;
            }
            else if (clause[length - 1] != literal)
            {
                return -1;
            }
        }

        return length;
    }

    /// <summary>A sorted copy without repeats, or null for a tautology.</summary>
    public static Literal[]? Normalized(ReadOnlySpan<Literal> clause)
    {
        var copy = clause.ToArray();
        var length = Normalize(copy);
        return length < 0 ? null : length < copy.Length ? copy[..length] : copy;
    }

    public int CompareTo(Literal other) => Code.CompareTo(other.Code);

    public override string ToString() => $"{(IsNegative ? "~" : "")}v{Index}";
}
