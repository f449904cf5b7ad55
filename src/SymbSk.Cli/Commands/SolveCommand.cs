using System.CommandLine;
using SymbSk.Games;
using SymbSk.Solving;
using SymbSk.Z3;

namespace SymbSk.Cli.Commands;

internal sealed class SolveCommand : CertifyingCommand
{
    private const string TheCheck = "the check";
    private const string TheMove = "the V lines";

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
    private readonly Option<bool> stepwise;
    private readonly Option<bool> check;
    private readonly Option<bool> crossCheck;
    private Formula? formula;
    private volatile Findings? findings;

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
        stepwise = Option<bool>("--stepwise", "Give each resolution of a .qrat or .dqrat refutation its own line, for dqrat-check");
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
        }

        Solver.Validate(formula, options);
        var decision = Decision.Reach(formula, options, (answer, engineName) => Announce(session, answer, engineName), session.Token);
        Deliver(session, decision, findings!);
        if (Value(crossCheck))
        {
            AskZ3(session, decision, findings!);
        }

        return Conclude(session, findings!, stopReason: null);
    }

    protected override int GiveUp(Session session, string reason) => findings is { } known
        ? Conclude(session, known, reason)
        : session.Finish(new Report(ExitCode.Success).Line($"c unknown: {reason}")
            .AnswerLine(formula, Answer.Unknown).Field("reason", reason).Field("seconds", session.Seconds));

    private static ProofKind ProofKindOf(string? path) => path is null ? ProofKind.None
        : QProof.Handles(path) ? ProofKind.Resolution
        : OutputFile.Extension(path) == ".qrat" ? ProofKind.Qrat
        : OutputFile.Extension(path) == ".dqrat" ? ProofKind.Dqrat
        : throw new UsageException($"{path}: a proof is written as one of .qrp .bqrp .qir .qrat .dqrat");

    private static void Write(Session session, string output, Func<Evidence> evidence, Verifier? verifier)
    {
        if (verifier is null)
        {
            session.Write(output, () => evidence().Writer(output));
        }
        else
        {
            verifier.Write(output, evidence);
        }
    }

    /// <summary>The first move, which under <c>--check</c> must be that of a strategy that has passed.</summary>
    private static Dictionary<string, bool> Verified(Decision decision, Verifier? verifier)
    {
        if (verifier is { Passed: null })
        {
            verifier.Check(decision.Certificate);
        }

        var move = decision.FirstMove;
        var played = verifier?.Passed!.Only(move.Keys).Query(new Dictionary<string, bool>()).Values ?? move;
        return move.Except(played).Any() ? throw new InvalidOperationException("the V lines are not the verified strategy's") : move;
    }

    private SolveOptions Prepare(Session session)
    {
        if (Value(threads) < 1 || !Enum.IsDefined(Value(engine)))
        {
            throw new UsageException("--threads must be at least 1, and --engine one of the names in --help");
        }

        session.Deliveries.Protect(Value(path));
        ReserveCertificates(session, Value(certificates));
        new[] { Value(log), Value(proof) }.OfType<string>().ToList().ForEach(session.Deliveries.Reserve);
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
            Stepwise = Value(stepwise),
            Log = Value(log) is not null,
            Threads = Value(threads) ?? CheckedSolving.DefaultThreads,
            Seed = Value(seed),
            Progress = session,
        };
    }

    private void Announce(Session session, Answer answer, string engineName)
    {
        if (Value(check))
        {
            session.Deliveries.Promise(TheCheck);
        }

        if (Value(qdo) && Decision.HasFirstMoveFor(formula!, answer))
        {
            session.Deliveries.Promise(TheMove);
        }

        findings = new Findings(answer, engineName, Value(check) ? new Verifier(session, formula!, answer) : null)
        {
            Z3 = Value(crossCheck) ? "undecided" : null,
        };
    }

    /// <summary>The cheap pieces come first, so that a limit costs as few as it can.</summary>
    private void Deliver(Session session, Decision decision, Findings found)
    {
        var (deliveries, verifier) = (session.Deliveries, found.Verifier);
        var byCost = Value(certificates).ToLookup(CertificateFiles.NeedsDiagrams);
        WriteLog(session, decision, found);
        WriteCertificates(session, decision, found, [.. byCost[false]]);
        if (Value(qdo) && decision.HasFirstMove)
        {
            deliveries.Attempt(TheMove, () => found.Move = Verified(decision, verifier));
        }

        WriteProof(session, decision, found);
        WriteCertificates(session, decision, found, [.. byCost[true]]);
        if (verifier is { IsProved: false })
        {
            deliveries.Try(TheCheck, () =>
                verifier.Check(decision.HasFunctions ? decision.Certificate : decision.HasProof ? decision.Proof : decision.Log));
        }
    }

    private void WriteLog(Session session, Decision decision, Findings found)
    {
        if (Value(log) is not { } output)
        {
            return;
        }

        if (decision.IsLogConclusive)
        {
            Write(session, output, () => decision.Log, found.Verifier);
        }
        else if (session.Write(output, () => decision.Log.Writer(output)))
        {
            found.Notes.Enqueue($"{output} is written, but 'check' cannot decide it: the log of this false DQBF stops short of the empty "
                + "clause. Use --proof OUT.dqrat for evidence that can be checked.");
        }
    }

    private void WriteProof(Session session, Decision decision, Findings found)
    {
        if (Value(proof) is not { } output)
        {
            return;
        }

        if (!decision.HasProof)
        {
            session.Deliveries.Settle(output);
            found.Notes.Enqueue($"{output} is not written: DQRAT only refutes. Use --certificate for the evidence of a true DQBF.");
            return;
        }

        Write(session, output, () => decision.Proof, found.Verifier);
        if (ProofKindOf(output) == ProofKind.Dqrat && !Normalizer.HasUniversalsFirst(formula!))
        {
            found.Notes.Enqueue("note: dqrat-check needs the universals numbered 1, 2, 3 and so on. For that checker, prove the formula "
                + "that 'symbsk convert IN OUT.dqdimacs --normalize' writes.");
        }
    }

    private void WriteCertificates(Session session, Decision decision, Findings found, string[] outputs)
    {
        foreach (var output in outputs)
        {
            if (!decision.HasFunctions)
            {
                session.Deliveries.Settle(output);
                found.Notes.Enqueue(
                    $"{output} is not written: a false DQBF need not have Herbrand functions. Use --proof OUT.dqrat for its evidence.");
            }
            else if (session.Deliveries.Try(output, () => _ = decision.Certificate))
            {
                Save(session, decision.Certificate, [output], found.Verifier, board: () => BoardPage.For(formula!, decision.Certificate));
            }
        }
    }

    /// <summary>Z3 is a second opinion, so where it gives none, nothing is missing.</summary>
    private void AskZ3(Session session, Decision decision, Findings found)
    {
        session.Phase = "asking Z3";
        var wins = decision.HasFunctions ? CrossCheck.Wins(formula!, decision.Certificate, session.Token) : Answer.Unknown;
        if (wins == Answer.False)
        {
            throw new InvalidOperationException("Z3 finds a play that the certificate loses");
        }

        found.Z3 = wins == Answer.True ? "undecided on the formula, and accepts the certificate" : found.Z3;
        var answer = CrossCheck.Solve(formula!, session.Token);
        found.Z3 = answer == Answer.Unknown ? found.Z3
            : answer == decision.Answer ? $"agrees with the answer{(wins == Answer.True ? ", and accepts the certificate" : "")}"
            : throw new InvalidOperationException($"Z3 says {answer.Word()}");
    }

    private int Conclude(Session session, Findings found, string? stopReason)
    {
        var isUnverified = found.Verifier is { IsProved: false };
        if (!isUnverified)
        {
            session.Deliveries.Settle(TheCheck);
        }

        var reason = stopReason ?? session.Deliveries.Missing("").Select(entry => entry.Reason).FirstOrDefault();
        var report = new Report(ExitCode.Of(found.Answer));
        _ = found.Verifier?.AddTo(report) ?? report.Field("verified", []);
        found.Notes.ToList().ForEach(note => report.Note(note));
        if (found.Z3 is { } opinion)
        {
            report.Line($"c Z3 {opinion}").Field("z3", opinion);
        }

        if (isUnverified)
        {
            report.Line($"c unverified answer: {found.Answer.Word()}").Line($"c unknown: {reason}").Field("unverified", found.Answer.Word());
        }

        report.AnswerLine(formula, isUnverified ? Answer.Unknown : found.Answer)
            .Field("engine", found.Engine).Field("reason", reason).Field("seconds", session.Seconds).Field("assignment", found.Move);
        found.Move?.ToList().ForEach(pair => report.Line($"V {(pair.Value ? "" : "-")}{pair.Key} 0"));
        return session.Conclude(report, ExitCode.Success, stopReason);
    }

    /// <summary>What is known so far. The work fills it in, and a limit may have it reported at any moment.</summary>
    private sealed record Findings(Answer Answer, string Engine, Verifier? Verifier)
    {
        public System.Collections.Concurrent.ConcurrentQueue<string> Notes { get; } = new();

        public Dictionary<string, bool>? Move { get; set; }

        public string? Z3 { get; set; }
    }
}
