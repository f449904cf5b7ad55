using System.CommandLine;
using SymbSk.Games;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Z3;

namespace SymbSk.Cli.Commands;

internal sealed class SolveCommand : CertifyingCommand
{
    private readonly Argument<string> path;
    private readonly Option<Engine> engine;
    private readonly Option<bool> noSimplify;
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
    private volatile Solution? solution;

    public SolveCommand()
        : base(
            "solve",
            "Decide a formula. Exits 10 for true, 20 for false, 0 for unknown.",
            "solve data/benedetti.qdimacs --check --certificate strategy.aag",
            "solve game.qcir --qdo --timeout 60",
            "solve big.qdimacs.gz --log run.sklog")
    {
        path = Argument<string>("FORMULA", "QDIMACS, DQDIMACS or QCIR, possibly compressed; - for standard input");
        engine = Option<Engine>("--engine", "The engine; auto by default", "auto|symbolic|search|abstraction|expansion|bdd|positions");
        noSimplify = Option<bool>("--no-simplify", "Give the engine the formula as read");
        seed = Option<int>("--seed", "Vary arbitrary choices", "N");
        qdo = Option<bool>("--qdo", "Print the winner's outermost block as V lines");
        certificates = CertificateOption();
        OfferDontCares();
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
        formula = session.ReadFormula(Value(path));
        Asked.RequireKnown(formula);

        // A DQBF has functions only if it is true, and a DQRAT proof only if it is false.
        if (Value(check) && (formula.Prefix.HasDependencySets || options.Proof == ProofKind.Dqrat))
        {
            var refutable = options.Proof == ProofKind.None && options.Engine != Engine.Symbolic;
            options = options with { Certificate = true, Proof = refutable ? ProofKind.Dqrat : options.Proof };
        }

        Solver.Validate(formula, options);
        var request = new SolveRequest(Value(certificates), Value(log), Value(proof))
        {
            PrintsMove = Value(qdo),
            Checks = Value(check),
            AsksZ3 = Value(crossCheck),
        };
        session.Channel.Listen(happening =>
            solution = happening is AnswerFound found ? new Solution(session, formula, request, found.Answer, found.Engine) : solution);
        var decision = Decision.Reach(formula, options, session.Channel, session.Token);
        solution ??= new Solution(session, formula, request, decision.Answer, decision.Engine);
        var winnings = new Winnings(() => decision.Certificate)
        {
            Formula = formula,
            Log = () => decision.Steps,
            Board = certificate => BoardPage.For(formula, certificate),
            IsPinned = HasCircuit(Value(certificates)) || Value(qdo) || Value(crossCheck),
        };
        solution.Deliver(decision, (output, verifier) => Save(session, winnings, [output], verifier));
        return solution.Conclude(stopReason: null);
    }

    protected override int GiveUp(Session session, string reason) => solution is { } known
        ? known.Conclude(reason)
        : session.Finish(new Report(ExitCode.Success).Line($"c unknown: {reason}")
            .AnswerLine(formula, Answer.Unknown).Field("reason", reason).Field("seconds", session.Seconds));

    private static ProofKind ProofKindOf(string? path) => path is null ? ProofKind.None
        : QProof.Handles(path) ? ProofKind.Resolution
        : OutputFile.Extension(path) == ".qrat" ? ProofKind.Qrat
        : OutputFile.Extension(path) == ".dqrat" ? ProofKind.Dqrat
        : throw new UsageException($"{path}: a proof is written as one of .qrp .bqrp .qir .qrat .dqrat");

    private SolveOptions Prepare(Session session)
    {
        if (!Enum.IsDefined(Value(engine)))
        {
            throw new UsageException("--engine must be one of the names in --help");
        }

        session.Deliveries.Protect(Value(path));
        ReserveCertificates(session, Value(certificates));
        new[] { Value(log), Value(proof) }.OfType<string>().ToList().ForEach(session.Deliveries.Reserve);
        if (Value(crossCheck))
        {
            CrossCheck.RequireLibrary();
        }

        return session.SolveOptions() with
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
            Seed = Value(seed),
        };
    }
}
