using System.Numerics;

namespace SymbSk.SmtLib;

/// <summary>Bool, a bit-vector of some width, or a declared sort.</summary>
/// <param name="Width">Zero for Bool and for a declared sort.</param>
/// <param name="Declared">The name of a declared sort.</param>
internal readonly record struct Sort(int Width, string? Declared = null)
{
    public static Sort Bool => default;

    public bool IsVector => Width > 0;

    /// <summary>The width of its terms.</summary>
    public int Bits => Math.Max(1, Width);

    public override string ToString() => IsVector ? $"(_ BitVec {Width})" : Declared is null ? "Bool" : SmtText.Symbol(Declared);
}

/// <summary>
/// A term as the script has it, with its names resolved and its sorts checked. What <c>let</c> names is shared, and defined functions
/// are not yet written out. Nothing is simplified, so the prefix that is made of it depends on the script alone.
/// </summary>
internal abstract class Expression
{
    private const int MostListed = 32;

    protected Expression(Sort sort, Expression[] operands)
    {
        Sort = sort;
        Operands = operands;
        foreach (var operand in operands)
        {
            HasQuantifier |= operand.HasQuantifier;
            Free = Union(Free, operand.Free);
        }
    }

    public Sort Sort { get; }

    public Expression[] Operands { get; }

    public bool HasQuantifier { get; protected init; }

    /// <summary>The bound variables and parameters that it reads from outside, or null if there are many.</summary>
    public BoundVariable[]? Free { get; protected init; } = [];

    private static BoundVariable[]? Union(BoundVariable[]? first, BoundVariable[]? second)
    {
        if (first is null || second is null)
        {
            return null;
        }

        if (first.Length == 0 || second.Length == 0 || first == second)
        {
            return first.Length == 0 ? second : first;
        }

        BoundVariable[] union = [.. first.Union(second)];
        return union.Length <= MostListed ? union : null;
    }
}

internal sealed class Numeral(BigInteger value, Sort sort) : Expression(sort, [])
{
    public BigInteger Value => value;
}

/// <summary>A quantifier's variable, or a defined function's parameter.</summary>
internal sealed class BoundVariable : Expression
{
    public BoundVariable(string name, Sort sort)
        : base(sort, [])
    {
        Name = name;
        Free = [this];
    }

    public string Name { get; }

    /// <summary>The first declared function that takes it as an argument, and in which place.</summary>
    public (Function Function, int Place)? ArgumentOf { get; set; }
}

internal sealed class Operation(Builtin builtin, int[] indices, Sort sort, Expression[] operands) : Expression(sort, operands)
{
    public Builtin Builtin => builtin;

    public int[] Indices => indices;
}

/// <summary>A function that the script has declared or defined. A constant is one without arguments.</summary>
internal sealed class Function(string name, Sort[] domain, Sort range)
{
    public string Name => name;

    public Sort[] Domain => domain;

    public Sort Range => range;

    public BoundVariable[] Parameters { get; init; } = [];

    /// <summary>Null if it is only declared.</summary>
    public Expression? Body { get; init; }
}

internal sealed class Call : Expression
{
    public Call(Function function, Expression[] arguments, long line)
        : base(function.Range, arguments)
    {
        Function = function;
        Line = line;
        HasQuantifier |= function.Body is { HasQuantifier: true };
    }

    public Function Function { get; }

    public long Line { get; }
}

internal sealed class Quantifier : Expression
{
    public Quantifier(bool isUniversal, BoundVariable[] variables, Expression body)
        : base(Sort.Bool, [body])
    {
        IsUniversal = isUniversal;
        Variables = variables;
        HasQuantifier = true;
        Free = body.Free is null ? null : [.. body.Free.Except(variables)];
    }

    public bool IsUniversal { get; }

    public BoundVariable[] Variables { get; }
}
