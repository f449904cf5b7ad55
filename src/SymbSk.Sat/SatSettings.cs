namespace SymbSk.Sat;

/// <summary>The numbers that steer a <see cref="SatSolver"/>. Their defaults, ranges and reasons are in the table of tunables.</summary>
internal sealed class SatSettings
{
    public required int CoreGlue { get; init; }

    public required int MiddleGlue { get; init; }

    public required int VivifiedGlue { get; init; }

    public required int MinimizationDepth { get; init; }

    public required int FirstMode { get; init; }

    public required int StableRestarts { get; init; }

    public required int RestartMargin { get; init; }

    public required int FirstReduction { get; init; }

    public required int ReductionStep { get; init; }

    public required int RephasingStep { get; init; }
}

/// <summary>What some solvers on one thread have done, in all.</summary>
internal sealed class SatTally
{
    public long Calls { get; set; }

    public long Conflicts { get; set; }
}
