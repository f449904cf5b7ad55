namespace SymbSk.Bdd;

/// <summary>An operation needed more nodes or memory than it may have. The manager and its diagrams stay usable.</summary>
public sealed class BddLimitException : Exception
{
    internal BddLimitException(string message)
        : base(message)
    {
    }
}
