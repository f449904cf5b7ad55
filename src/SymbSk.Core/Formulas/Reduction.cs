namespace SymbSk;

/// <summary>Universal reduction, as solving does it. The checkers have rules of their own.</summary>
internal static class Reduction
{
    /// <summary>Whether the literal is a universal that no existential of the clause sees.</summary>
    public static bool IsReducible(this Prefix prefix, Literal literal, ReadOnlySpan<Literal> clause)
    {
        if (!prefix.IsUniversal(literal))
        {
            return false;
        }

        foreach (var other in clause)
        {
            if (!prefix.IsUniversal(other) && prefix.Sees(other.Variable, literal.Variable))
            {
                return false;
            }
        }

        return true;
    }
}
