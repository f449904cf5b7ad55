namespace SymbSk;

/// <summary>A file cannot be read, or is malformed. The message has the form <c>file:line: cause</c>.</summary>
public sealed class InputException : Exception
{
    internal InputException(string file, long line, string cause)
        : base(Locate(file, line, cause)) => (File, Line, Cause) = (file, line, cause);

    /// <summary>The file's name as it was given.</summary>
    public string File { get; }

    /// <summary>The line of the fault, counted from 1, or 0 if it has none.</summary>
    public long Line { get; }

    internal string Cause { get; }

    /// <summary>Whether the input may well be right, and only goes beyond what SymbSk supports.</summary>
    internal bool IsRefusal { get; init; }

    internal static string Locate(string file, long line, string cause) => line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}";
}

/// <summary>A request that cannot be met whatever the solver does. The message says why, in the user's terms.</summary>
internal sealed class UsageException(string message) : NotSupportedException(message)
{
    /// <summary>Refuses the first of these options that is given, since it would be ignored.</summary>
    /// <param name="purpose">What they are for, and why that is not so here.</param>
    /// <param name="options">They cannot apply to this run. Each is named as on the command line.</param>
    public static void RefuseIdle(string purpose, params (string Name, bool IsGiven)[] options)
    {
        if (Array.Find(options, option => option.IsGiven) is (var name, true))
        {
            throw new UsageException($"{name} is for {purpose}");
        }
    }
}
