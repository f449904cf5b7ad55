namespace SymbSk.Cli;

/// <summary>The options that commands share.</summary>
internal sealed record SessionOptions
{
    public static int DefaultThreads => Math.Min(Environment.ProcessorCount, 8);

    public TimeSpan? Timeout { get; init; }

    public long? MemoryBytes { get; init; }

    public bool IsStrict { get; init; }

    public bool IsLenient { get; init; }

    /// <summary>The model to read from a circuit's file.</summary>
    public string? Top { get; init; }

    /// <summary>Whether an output may replace a formula, a game or another tool's circuit.</summary>
    public bool Forces { get; init; }

    public bool AsJson { get; init; }

    public int Threads { get; init; } = 1;

    public bool IsVerbose { get; init; }

    public bool ShowsStatistics { get; init; }

    public Tuning Tuning { get; init; } = Tuning.Default;
}
