using SymbSk.Checking;
using SymbSk.Jobs;

namespace SymbSk.Solving;

/// <summary>What a job has found: its answer, and what became of each piece that it was asked for.</summary>
public class JobResult
{
    internal JobResult(Run run)
    {
        KnownAnswer = run.KnownAnswer;
        Outcomes = run.Pieces.Snapshot(run.StopReason, run.HasFault ? Shortfall.Rejected : Shortfall.Limit);
        Reason = run.StopReason ?? Outcomes.FirstOrDefault(piece => piece.Shortfall == Shortfall.Limit)?.Reason;
        var isUnproved = run.HasFault || Outcomes.Any(piece => piece is { Kind: PieceKind.Check, State: not PieceState.Verified });
        Answer = isUnproved ? Answer.Unknown : KnownAnswer;

        // After a failed write nobody takes an old file for this run's.
        var stale = Outcomes.Any(piece => piece.Shortfall == Shortfall.Failure) ? [] : run.Outputs.Stale;
        Notes = [.. run.Notes, .. stale.Select(path => $"{path} is from an earlier run: this one has not written it")];
    }

    /// <summary>The answer, which stands even if pieces are missing. Where a check was asked for, it is unknown until one passes.</summary>
    public Answer Answer { get; }

    /// <summary>The answer that an engine has found, also while no check has confirmed it.</summary>
    public Answer KnownAnswer { get; }

    /// <summary>The limit or the fault that cost the answer or a piece.</summary>
    public string? Reason { get; }

    /// <summary>One entry for each piece that was asked for.</summary>
    public IReadOnlyList<Piece> Outcomes { get; }

    /// <summary>What else the user should know about the pieces.</summary>
    public IReadOnlyList<string> Notes { get; }

    private protected Evidence? Returned(PieceKind kind) => Outcomes.FirstOrDefault(piece => piece.Kind == kind && !piece.IsFile)?.Evidence;
}

/// <summary>What solving a formula has found.</summary>
public sealed class SolveResult : JobResult
{
    internal SolveResult(Run run)
        : base(run)
    {
    }

    /// <summary>The entrant of the portfolio that found the answer.</summary>
    public string? Engine { get; internal init; }

    /// <summary>The winner's strategy, if it was asked for and is not missing. A false DQBF need not have one, and gets none.</summary>
    public Certificate? Certificate => Returned(PieceKind.Certificate) as Certificate;

    /// <summary>The inference log, if it was asked for and is not missing.</summary>
    public Evidence? Log => Returned(PieceKind.Log);

    /// <summary>The proof, if one was asked for and is not missing.</summary>
    public Evidence? Proof => Returned(PieceKind.Proof);

    /// <summary>The winning values of the outermost block, if its player wins, and they or the certificate were asked for.</summary>
    public IReadOnlyDictionary<string, bool>? FirstMove { get; internal init; }

    /// <summary>Under <see cref="SolveOptions.AllMoves"/>, the winning moves so far.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, bool>> Moves { get; internal init; } = [];

    /// <summary>Under <see cref="SolveOptions.CrossCheck"/>, what Z3 says, such as "agrees with the answer".</summary>
    public string? SecondOpinion { get; internal init; }

    /// <summary>Null if it was not read in time.</summary>
    internal Formula? Formula { get; init; }

    /// <summary>What has been verified about the list of moves.</summary>
    internal string? VerifiedOfMoves { get; init; }
}

/// <summary>What a check of given evidence has found.</summary>
public sealed class VerifyResult : JobResult
{
    internal VerifyResult(Run run, CheckResult? check)
        : base(run) => Check = check ?? CheckResult.Undecided(Reason ?? Limits.Interrupted);

    /// <summary>The checker's verdict. After a limit it is undecided.</summary>
    public CheckResult Check { get; }

    /// <summary>The files of the export.</summary>
    public IReadOnlyList<string> ExportedFiles { get; internal init; } = [];
}

/// <summary>
/// What a synthesis has found. Its answer is true if a relation is total or the boxes can be filled, and false if not. A
/// relation has its circuit in either case, and also where that question stays open.
/// </summary>
public sealed class SynthesisResult : JobResult
{
    internal SynthesisResult(Run run)
        : base(run)
    {
    }

    /// <summary>The verified circuit, unless it is missing.</summary>
    public Certificate? Circuit => Outcomes.FirstOrDefault(piece => piece.Kind == PieceKind.Certificate)?.Evidence as Certificate;

    /// <summary>The name of its output that says where there is a solution, if it has one.</summary>
    public string? Condition { get; internal init; }

    /// <summary>After a limit, the outputs of a relation that had no function yet.</summary>
    public IReadOnlyList<string> Unsettled { get; internal init; } = [];

    /// <summary>How many functions a relation needs, once it is read.</summary>
    internal int? FunctionCount { get; init; }

    /// <summary>The circuit as it is to be written, from the moment that it is found.</summary>
    internal CircuitCertificate? Found { get; init; }
}
