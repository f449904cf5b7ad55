using SymbSk.Solving.Reporting;

namespace SymbSk.Solving;

/// <summary>What every job takes: its limits, how it reads and writes files, and who hears of its progress.</summary>
public record JobOptions
{
    /// <summary>How many threads solve or check at once: by default one per core, up to 8. With one, a run repeats exactly.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>After this time the job ends with what it has.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Once the process's managed heap holds more bytes than this, the job ends with what it has.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>How the job reads the files that it is given by name.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>Whether an output may replace a formula, a game, or another tool's circuit.</summary>
    public bool Force { get; init; }

    /// <summary>Told of every event and count, one at a time, from the job's own threads. The job waits for it.</summary>
    public Action<SolveEvent>? OnEvent { get; init; }

    internal Tuning Tuning { get; init; } = Tuning.Default;

    /// <summary>For tests: see <see cref="Jobs.FaultInjection"/>.</summary>
    internal string? InjectedFault { get; init; }
}
