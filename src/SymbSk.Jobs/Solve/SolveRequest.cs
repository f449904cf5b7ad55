using SymbSk.Solving;
using SymbSk.Solving.Portfolio;

namespace SymbSk.Jobs;

/// <summary>What the options of a solve job come to: the pieces that it owes, and what the engines must keep for them.</summary>
internal sealed class SolveRequest
{
    public const string TheLog = "the log";
    public const string TheCertificate = "the certificate";
    public const string TheProof = "the proof";
    public const string TheMove = "the V lines";

    private readonly Run run;
    private readonly SolveOptions options;
    private readonly ProofKind proof;

    /// <summary>Refuses the options that cannot apply, and promises the pieces. Nothing has been read by then.</summary>
    public SolveRequest(Run run, SolveOptions options)
    {
        this.run = run;
        this.options = options;
        proof = options.ProofFile is { } file ? KindOf(file) : options.Proof;
        RefuseIdleOptions();
        Promise(options.Log, PieceKind.Log, TheLog);
        run.Outputs.Reserve(PieceKind.Log, options.LogFile);
        Promise(options.Certificate, PieceKind.Certificate, TheCertificate);
        run.Outputs.ReserveCertificates(options.CertificateFiles, options.CertificateOptions);
        Promise(options.Proof != ProofKind.None, PieceKind.Proof, TheProof);
        run.Outputs.Reserve(PieceKind.Proof, options.ProofFile);
        Promise(options.Check, PieceKind.Check, Pieces.Check);
        Promise(options.FirstMove || options.AllMoves, PieceKind.Move, TheMove);
        if (options.CrossCheck)
        {
            AddOns.Z3.RequireLibrary();
        }
    }

    /// <summary>The answer to a question about a circuit is its move.</summary>
    public bool WantsMove(Formula formula) => !options.AllMoves && (options.FirstMove || formula.AsksForMove);

    /// <summary>Whether the strategy's values are seen anywhere but in a forest.</summary>
    public bool ShowsValues(Formula formula) =>
        options.Certificate || WantsMove(formula) || options.CrossCheck || !options.CertificateFiles.All(CertificateFiles.NeedsDiagrams);

    /// <summary>The race that can give all pieces for this formula.</summary>
    public RaceOptions RaceFor(Formula formula)
    {
        options.CertificateOptions.RequireKnown(formula);
        Promise(WantsMove(formula), PieceKind.Move, TheMove);
        var keepsLog = options.Log || options.LogFile is not null;
        var isDqbf = formula.Prefix.HasDependencySets;
        if (formula.Words is not null && (keepsLog || proof is not (ProofKind.None or ProofKind.Refutation)))
        {
            throw new UsageException(
                "a log or a proof goes by the numbers of gates, so it needs the circuit: 'convert IN OUT.qcir' writes that");
        }

        // A check needs some evidence. A DQBF has functions only if it is true, and a refutation only if it is false.
        var checksStrategy = options.Check && (isDqbf || proof.OnlyRefutes() || (!keepsLog && proof == ProofKind.None));
        var refutation = !isDqbf ? ProofKind.None
            : options.ProvesFalseDqbf && formula.Words is null ? ProofKind.Dqrat
            : options.ProvesFalseDqbf || options.Check ? ProofKind.Refutation
            : ProofKind.None;
        return run.RaceFor(options) with
        {
            Certificate = ShowsValues(formula) || options.CertificateFiles.Count > 0 || checksStrategy,

            // Whoever names an engine gets that engine's strategy.
            PrefersCopying = options.Engine == Engine.Auto && (options.Certificate || options.CertificateFiles.Count > 0 || checksStrategy),
            Log = keepsLog,
            Proof = proof == ProofKind.None ? refutation : proof,
            LongDistance = options.LongDistance,
            Dual = options.Dual,
            Stepwise = options.Stepwise,
        };
    }

    private static ProofKind KindOf(string path) => QProof.Handles(path) ? ProofKind.Resolution : OutputFile.Extension(path) switch
    {
        ".qrat" => ProofKind.Qrat,
        ".dqrat" => ProofKind.Dqrat,
        RefutationFile.Extension => ProofKind.Refutation,
        _ => throw new UsageException($"{path}: a proof is written as one of .qrp .bqrp .qir .qrat .dqrat .skref"),
    };

    private void RefuseIdleOptions()
    {
        if (options.Proof != ProofKind.None && options.Proof != proof)
        {
            throw new UsageException($"a run makes one kind of proof, and {options.ProofFile} is for another than the one to return");
        }

        if (proof != ProofKind.Resolution)
        {
            UsageException.RefuseIdle(
                "a resolution proof, and none is written", ("--long-distance", options.LongDistance), ("--dual", options.Dual));
        }

        UsageException.RefuseIdle("--all-moves, which is not given", ("--project", options.Project.Count > 0 && !options.AllMoves));
        var isClausal = proof is ProofKind.Qrat or ProofKind.Dqrat;
        UsageException.RefuseIdle("a .qrat or .dqrat proof, and none is written", ("--stepwise", options.Stepwise && !isClausal));
    }

    private void Promise(bool isAskedFor, PieceKind kind, string name)
    {
        if (isAskedFor)
        {
            run.Pieces.Promise(kind, name);
        }
    }
}
