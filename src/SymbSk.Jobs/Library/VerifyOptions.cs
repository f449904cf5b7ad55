namespace SymbSk.Solving;

/// <summary>What a check of given evidence demands, and what it writes.</summary>
public sealed record VerifyOptions : JobOptions
{
    /// <summary>Accepts only resolution proofs within this calculus: q, qu, lq, lqu or lqu+.</summary>
    public string? Calculus { get; init; }

    /// <summary>A new or empty folder, for the check of valid evidence as DIMACS files with LRAT proofs.</summary>
    public string? ExportFolder { get; init; }
}
