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

    public required int EliminationDelay { get; init; }

    public required int EliminationGrowth { get; init; }

    public required int EliminationPartners { get; init; }

    public required int ResolventLength { get; init; }

    public required int WalkingShare { get; init; }

    /// <summary>If set, each new solver gets an observer from here.</summary>
    public Func<SatSolver, ISatObserver>? NewObserver { get; init; }
}

/// <summary>Sees what one solver is asked, so that a benchmark can ask other solvers the same.</summary>
internal interface ISatObserver
{
    void Added(ReadOnlySpan<Literal> clause);

    /// <summary>A call has ended, with an answer or at a limit.</summary>
    void Solved(ReadOnlySpan<Literal> assumptions, long conflicts, bool hasAnswer);
}

/// <summary>What some solvers on one thread have done, in all.</summary>
internal sealed class SatTally
{
    public long Calls { get; set; }

    public long Conflicts { get; set; }
}
