namespace SymbSk.Checking;

/// <summary>Ends a check at the first fault.</summary>
internal sealed class RejectionException(string message) : Exception(message)
{
    public static void Unless([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new RejectionException(message);
        }
    }
}
