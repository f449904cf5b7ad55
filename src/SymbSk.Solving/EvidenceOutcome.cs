namespace SymbSk.Solving;

/// <summary>The pieces of evidence that <see cref="SolveOptions"/> can ask for.</summary>
public enum EvidenceKind
{
    /// <summary>The inference log.</summary>
    Log,

    /// <summary>The winner's strategy.</summary>
    Certificate,

    /// <summary>The proof of the kind that was asked for.</summary>
    Proof,
}

/// <summary>What became of one piece of evidence. It was built, or a limit stopped it, or this answer has no such piece.</summary>
public sealed class EvidenceOutcome
{
    internal EvidenceOutcome(EvidenceKind kind) => Kind = kind;

    /// <summary>Which piece this is about.</summary>
    public EvidenceKind Kind { get; }

    /// <summary>The piece, if it was built.</summary>
    public Evidence? Evidence { get; internal init; }

    /// <summary>Why it was not.</summary>
    public string? Reason { get; internal init; }

    /// <summary>Whether that reason is a limit or a cancellation, so that another run might build the piece.</summary>
    public bool IsCutShort { get; internal init; }
}
