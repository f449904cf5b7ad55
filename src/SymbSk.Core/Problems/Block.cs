namespace SymbSk.Solving.Problems;

/// <summary>A block of a problem's prefix. It takes new variables at any time, also after inner blocks were added.</summary>
public sealed class Block
{
    private readonly Expressions expressions;

    internal Block(Expressions expressions, int level) => (this.expressions, Level) = (expressions, level);

    internal int Level { get; }

    /// <summary>A new Boolean variable.</summary>
    /// <exception cref="ArgumentException">The name is taken, empty, or holds white space.</exception>
    public Bit Bit(string name) => expressions.Declare(name, null, Level)[0];

    /// <summary>A new unsigned number. In formulas and certificates its bits are <c>name[0]</c>, the lowest, and so on.</summary>
    /// <exception cref="ArgumentException">The name is taken, empty, or holds white space; or the width is not positive.</exception>
    public BitVector Bits(string name, int width) => new(expressions.Declare(name, width, Level));
}
