namespace SymbSk.Commands;

/// <summary>Puts an exception into words, so that nobody sees a stack trace.</summary>
internal static class Errors
{
    /// <summary>Whether its cause is the user's input or request, and not a fault of ours.</summary>
    public static bool IsUsers(Exception exception) =>
        exception is InputException or UsageException or Jobs.GivenEvidenceException or IOException or UnauthorizedAccessException;

    public static string Describe(Exception exception) => Limits.ReasonOf(exception)
        ?? (IsUsers(exception) ? exception.Message : $"internal fault, please report it: {exception.GetType().Name}: {exception.Message}");
}
