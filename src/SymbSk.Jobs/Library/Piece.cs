namespace SymbSk.Solving;

/// <summary>What a job can be asked for beside its answer.</summary>
public enum PieceKind
{
    /// <summary>The inference log.</summary>
    Log,

    /// <summary>The winner's strategy, or a synthesized circuit.</summary>
    Certificate,

    /// <summary>A proof, or the evidence for a question.</summary>
    Proof,

    /// <summary>A formula's file.</summary>
    Formula,

    /// <summary>The winning move of the outermost block, or the list of all of them.</summary>
    Move,

    /// <summary>That some evidence has passed the checker, and so proves the answer.</summary>
    Check,

    /// <summary>The folder with a check for other people's checkers.</summary>
    Export,

    /// <summary>What a question asks for: the count, the optimum, the condition or the core.</summary>
    Result,

    /// <summary>The cactus plot of several formulas.</summary>
    Plot,
}

/// <summary>What became of a piece.</summary>
public enum PieceState
{
    /// <summary>It is not there. <see cref="Piece.Shortfall"/> and <see cref="Piece.Reason"/> say why.</summary>
    Missing,

    /// <summary>It is there, and has not been checked.</summary>
    Unverified,

    /// <summary>It is there, and has passed the checker. A file has passed as it reads back.</summary>
    Verified,
}

/// <summary>Why a piece is missing.</summary>
public enum Shortfall
{
    /// <summary>It is not missing.</summary>
    None,

    /// <summary>A limit or a cancellation came first, so another run might deliver it.</summary>
    Limit,

    /// <summary>There is no such piece for this answer or this evidence.</summary>
    Inapplicable,

    /// <summary>It could not be written, or not in the way that was asked for.</summary>
    Failure,

    /// <summary>The checker refused evidence.</summary>
    Rejected,
}

/// <summary>One thing that a job was asked for, and what became of it.</summary>
public sealed record Piece
{
    internal Piece(PieceKind kind, string name) => (Kind, Name) = (kind, name);

    /// <summary>What it is.</summary>
    public PieceKind Kind { get; }

    /// <summary>Its file as that was named, or else words such as "the certificate".</summary>
    public string Name { get; }

    /// <summary>Whether it goes to a file.</summary>
    public bool IsFile { get; internal init; }

    /// <summary>Whether it is there, and verified.</summary>
    public PieceState State { get; internal init; }

    /// <summary>Why it is missing.</summary>
    public Shortfall Shortfall { get; internal init; }

    /// <summary>Why it is missing, in words.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The certificate, log or proof, if the piece is one and is there.</summary>
    public Evidence? Evidence { get; internal init; }
}
