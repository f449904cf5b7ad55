namespace SymbSk.Cli;

/// <summary>The options that commands share.</summary>
internal sealed record SessionOptions
{
    public static int DefaultThreads => Math.Min(Environment.ProcessorCount, 8);

    public TimeSpan? Timeout { get; init; }

    public long? MemoryBytes { get; init; }

    public bool IsStrict { get; init; }

    public bool AsJson { get; init; }

    public int Threads { get; init; } = 1;

    public bool IsVerbose { get; init; }

    public bool ShowsStatistics { get; init; }

    public Tuning Tuning { get; init; } = Tuning.Default;
}
