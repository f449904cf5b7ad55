namespace SymbSk;

/// <summary>How files are read. By default one that shows damage, or that has two readings, is refused.</summary>
public sealed record ReadOptions
{
    /// <summary>Makes all that <see cref="OnWarning"/> would be told an <see cref="InputException"/>.</summary>
    public bool Strict { get; init; }

    /// <summary>Reads a damaged or ambiguous file all the same, and tells <see cref="OnWarning"/> what was assumed.</summary>
    public bool Lenient { get; init; }

    /// <summary>Told of what is untidy, such as a variable count that is too small, and of what was assumed.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Stops the reading with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The model to read from a circuit's file that has several.</summary>
    public string? Top { get; init; }

    /// <summary>Makes a formula of a circuit's file, by saying who chooses which of its inputs.</summary>
    public CircuitQuestion? Question { get; init; }

    /// <summary>If set, it takes what is merely untidy off <see cref="OnWarning"/>.</summary>
    internal Action<string>? OnNote { get; init; }

    /// <summary>
    /// Set where a condition is asked for: patterns for the inputs of a circuit that need no block. With none, no input does.
    /// </summary>
    internal IReadOnlyList<string>? Kept { get; init; }

    /// <summary>Whether the file may lack <see cref="Top"/>, because another file of the same run may have it.</summary>
    internal bool MayLackTop { get; init; }
}
