using System.CommandLine;
using SymbSk.Checking;
using SymbSk.Games;
using SymbSk.Solving;
using SymbSk.Z3;

namespace SymbSk.Cli.Commands;

internal sealed class SolveCommand : CertifyingCommand
{
    private readonly Argument<string> path;
    private readonly Option<Engine> engine;
    private readonly Option<bool> noSimplify;
    private readonly Option<int?> threads;
    private readonly Option<int> seed;
    private readonly Option<bool> qdo;
    private readonly Option<string[]> certificates;
    private readonly Option<string?> log;
    private readonly Option<string?> proof;
    private readonly Option<bool> longDistance;
    private readonly Option<bool> dual;
    private readonly Option<bool> check;
    private readonly Option<bool> crossCheck;
    private Formula? formula;

    public SolveCommand()
        : base(
            "solve",
            "Decide a formula. Exits 10 for true, 20 for false, 0 for unknown.",
            "solve data/benedetti.qdimacs --check --certificate strategy.aag",
            "solve game.qcir --qdo --timeout 60",
            "solve big.qdimacs.gz --log run.sklog")
    {
        path = Argument<string>("FORMULA", "QDIMACS, DQDIMACS or QCIR, possibly compressed; - for standard input");
        engine = Option<Engine>("--engine", "The engine; auto by default", "auto|symbolic|search|abstraction|expansion");
        noSimplify = Option<bool>("--no-simplify", "Give the engine the formula as read");
        threads = Option<int?>("--threads", "Engines that run at once; by default one per core, up to 8", "N");
        seed = Option<int>("--seed", "Vary arbitrary choices", "N");
        qdo = Option<bool>("--qdo", "Print the winner's outermost block as V lines");
        certificates = CertificateOption();
        log = Option<string?>("--log", "Write the inference log", "OUT");
        proof = Option<string?>("--proof", "Write a proof: .qrp .bqrp .qir (resolution), .qrat, .dqrat", "OUT");
        longDistance = Option<bool>("--long-distance", "Allow long-distance steps in a resolution proof");
        dual = Option<bool>("--dual", "Prove a true CNF by refuting its negation, as for circuits");
        check = Option<bool>("--check", "Verify the evidence before answering");
        crossCheck = Option<bool>("--cross-check", "Ask Z3 about the answer and the certificate too");
    }

    protected override int Run(Session session)
    {
        var options = Prepare(session);
        formula = Formula.Read(Value(path), session.Reading);
        if (ChosenVariables.FirstOrDefault(name => formula.Names.Find(name) is null) is { } stranger)
        {
            throw new UsageException($"the formula has no variable {Source.Quote(stranger)}");
        }

        // A DQBF has functions only if it is true, and a DQRAT proof only if it is false.
        if (Value(check) && (formula.Prefix.HasDependencySets || options.Proof == ProofKind.Dqrat))
        {
            var refutable = options.Proof == ProofKind.None && options.Engine != Engine.Symbolic;
            options = options with { Certificate = true, Proof = refutable ? ProofKind.Dqrat : options.Proof };
            options = options with { Log = options.Log || options.Proof == ProofKind.None };
        }

        var result = Solver.Solve(formula, options, session.Token);
        if (result.Answer == Answer.Unknown)
        {
            session.ThrowIfStopped();
            return GiveUp(session, result.Reason!);
        }

        var report = new Report(ExitCode.Of(result.Answer));
        if (Verify(session, result, report) is { } fault)
        {
            return session.Finish(new Report(ExitCode.Fault).Field("error", fault)
                .Note($"error: internal fault, please report it: {fault}"));
        }

        WriteEvidence(session, result, report);
        report.AnswerLine(formula, result.Answer).Field("engine", result.DecidedBy).Field("seconds", session.Seconds);
        if (Value(qdo) && result.FirstMove is { } move)
        {
            move.ToList().ForEach(pair => report.Line($"V {(pair.Value ? "" : "-")}{pair.Key} 0"));
            report.Field("assignment", move);
        }

        return session.Finish(report);
    }

    protected override int GiveUp(Session session, string reason) =>
        session.Finish(new Report(ExitCode.Success).Line($"c unknown: {reason}")
            .AnswerLine(formula, Answer.Unknown).Field("reason", reason).Field("seconds", session.Seconds));

    private static ProofKind ProofKindOf(string? path) => path is null ? ProofKind.None
        : QProof.Handles(path) ? ProofKind.Resolution
        : OutputFile.Extension(path) == ".qrat" ? ProofKind.Qrat
        : OutputFile.Extension(path) == ".dqrat" ? ProofKind.Dqrat
        : throw new UsageException($"{path}: a proof is written as one of .qrp .bqrp .qir .qrat .dqrat");

    private SolveOptions Prepare(Session session)
    {
        if (Value(threads) < 1 || !Enum.IsDefined(Value(engine)))
        {
            throw new UsageException("--threads must be at least 1, and --engine one of the names in --help");
        }

        ReserveCertificates(session, Value(certificates), Value(path));
        foreach (var output in new[] { Value(log), Value(proof) }.OfType<string>())
        {
            session.Reserve(output, Value(path));
        }

        if (Value(crossCheck))
        {
            CrossCheck.RequireLibrary();
        }

        return new SolveOptions
        {
            Engine = Value(engine),
            Simplify = !Value(noSimplify),
            Certificate = Value(certificates).Length > 0 || Value(qdo) || Value(crossCheck)
                || (Value(check) && Value(log) is null && Value(proof) is null),
            Proof = ProofKindOf(Value(proof)),
            LongDistance = Value(longDistance),
            Dual = Value(dual),
            Log = Value(log) is not null,
            Threads = Value(threads) ?? CheckedSolving.DefaultThreads,
            Seed = Value(seed),
            Progress = session,
        };
    }

    /// <summary>Runs the checks that were asked for, and returns what went wrong, if anything did.</summary>
    private string? Verify(Session session, SolveResult result, Report report)
    {
        session.Phase = "checking";
        var verified = new List<string>();
        foreach (var evidence in Value(check) ? new[] { result.Certificate, result.Log, result.Proof }.OfType<Evidence>() : [])
        {
            var outcome = Checker.Check(formula!, evidence, session.Token);
            session.ThrowIfStopped();
            if (outcome is { Validity: Validity.Undecided, Message: Limits.MemoryReason })
            {
                throw new InsufficientMemoryException();
            }

            if (outcome.Validity == Validity.Undecided && result.Proof is not null)
            {
                continue;
            }

            if (outcome.Answer != result.Answer)
            {
                return $"the check failed: {outcome.Message}";
            }

            verified.Add(outcome.Message);
            report.Line($"c verified: {outcome.Message}");
        }

        report.Field("verified", verified);
        if (!Value(crossCheck))
        {
            return null;
        }

        session.Phase = "asking Z3";
        var wins = result.Certificate is null ? Answer.Unknown : CrossCheck.Wins(formula!, result.Certificate, session.Token);
        var answer = CrossCheck.Solve(formula!, session.Token);
        var opinion = (answer == Answer.Unknown ? "cannot decide the formula" : "agrees with the answer")
            + (wins == Answer.True ? ", and accepts the certificate" : "");
        report.Line($"c Z3 {opinion}").Field("z3", opinion);
        return answer == result.Answer.Opposite() ? $"Z3 says {answer.Word()}"
            : wins == Answer.False ? "Z3 finds a play that the certificate loses"
            : null;
    }

    private void WriteEvidence(Session session, SolveResult result, Report report)
    {
        if (Value(log) is { } logPath)
        {
            session.Write(logPath, () => result.Log!.Save(logPath));
        }

        if (Value(proof) is { } proofPath)
        {
            if (result.Proof is null)
            {
                report.Note($"{proofPath} is not written: DQRAT only refutes. Use --certificate for the evidence of a true DQBF.");
            }
            else
            {
                session.Write(proofPath, () => result.Proof.Save(proofPath));
            }
        }

        foreach (var output in Value(certificates))
        {
            if (result.Certificate is null)
            {
                report.Note(
                    $"{output} is not written: a false DQBF need not have Herbrand functions. Use --proof OUT.dqrat for its evidence.");
            }
            else
            {
                Save(session, result.Certificate, output, BoardPage.For(formula!, result.Certificate));
            }
        }
    }
}
