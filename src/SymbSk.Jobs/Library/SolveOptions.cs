using SymbSk.Solving.Portfolio;

namespace SymbSk.Solving;

/// <summary>Which engines solve a formula, and which pieces come with the answer.</summary>
public sealed record SolveOptions : JobOptions
{
    /// <summary>The engine.</summary>
    public Engine Engine { get; init; }

    /// <summary>Entrants of the portfolio that are switched off, by name. A <c>*</c> matches any text.</summary>
    public IReadOnlyList<string> Without { get; init; } = [];

    /// <summary>Whether the symbolic engine simplifies the formula for the others.</summary>
    public bool Simplify { get; init; } = true;

    /// <summary>Varies the choices that are otherwise arbitrary.</summary>
    public int Seed { get; init; }

    /// <summary>Whether to return the winner's strategy.</summary>
    public bool Certificate { get; init; } = true;

    /// <summary>Files for the winner's strategy, each in the format that its extension names.</summary>
    public IReadOnlyList<string> CertificateFiles { get; init; } = [];

    /// <summary>What those files hold and show.</summary>
    public CertificateOptions CertificateOptions { get; init; } = new();

    /// <summary>Whether to return the inference log, from which a certificate can be built later.</summary>
    public bool Log { get; init; }

    /// <summary>A file for the inference log.</summary>
    public string? LogFile { get; init; }

    /// <summary>The proof to return.</summary>
    public ProofKind Proof { get; init; }

    /// <summary>A file for a proof, whose extension names its kind: .qrp, .bqrp, .qir, .qrat or .dqrat.</summary>
    public string? ProofFile { get; init; }

    /// <summary>Whether a resolution proof may have long-distance steps, which make it shorter but which QRPcheck rejects.</summary>
    public bool LongDistance { get; init; }

    /// <summary>Whether a true CNF is proved as a circuit is, by refuting its negation, instead of by cubes.</summary>
    public bool Dual { get; init; }

    /// <summary>Whether a QRAT or DQRAT refutation has a line for each resolution, as dqrat-check needs.</summary>
    public bool Stepwise { get; init; }

    /// <summary>Whether to find the winning move of the outermost block, even if no certificate is returned.</summary>
    public bool FirstMove { get; init; }

    /// <summary>Whether to list every assignment with which the outermost block wins.</summary>
    public bool AllMoves { get; init; }

    /// <summary>The variables that those moves are over. By default the file says which, or else they are all of the block's.</summary>
    public IReadOnlyList<string> Project { get; init; } = [];

    /// <summary>Takes each of those moves as it is found. The result then keeps none.</summary>
    public Action<IReadOnlyDictionary<string, bool>>? OnMove { get; init; }

    /// <summary>Whether every piece is verified, each file as it reads back. The answer is unknown until a piece has proved it.</summary>
    public bool Check { get; init; }

    /// <summary>Whether to ask Z3 about the answer and the certificate too. That needs the package SymbSk.Z3.</summary>
    public bool CrossCheck { get; init; }

    /// <summary>Whether a false DQBF, which need not have a certificate, returns a DQRAT proof instead.</summary>
    internal bool ProvesFalseDqbf { get; init; }

    /// <summary>Whether the certificate is of use for this answer, so that it is worth building.</summary>
    internal Func<Formula, Answer, bool> UsesCertificate { get; init; } = (_, _) => true;

    internal IReadOnlyList<Entrant> Lineup { get; init; } = Portfolio.Lineup.Default;
}
