using System.CommandLine;
using SymbSk.Games;
using SymbSk.Solving;
using SymbSk.Solving.Reporting;
using SymbSk.Z3;

namespace SymbSk.Cli.Commands;

internal sealed class SolveCommand : CertifyingCommand
{
    private readonly Argument<string?> path;
    private readonly Option<Engine> engine;
    private readonly Option<bool> noSimplify;
    private readonly Option<int> seed;
    private readonly Option<bool> qdo;
    private readonly Option<bool> allMoves;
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
            "solve big.qdimacs.gz --log run.sklog",
            "solve data/lock.v --exists 'key*'",
            "--as depqbf --qdo < data/benedetti.qdimacs")
    {
        path = Argument<string?>("FORMULA", "QDIMACS, DQDIMACS, QCIR, DQCIR or QAIGER, possibly compressed; by default standard input");
        path.Arity = ArgumentArity.ZeroOrOne;
        OfferQuestions();
        engine = Option<Engine>("--engine", "The engine; auto by default", "auto|symbolic|search|abstraction|expansion|bdd|positions");
        noSimplify = Option<bool>("--no-simplify", "Give the engine the formula as read");
        seed = Option<int>("--seed", "Vary arbitrary choices", "N");
        qdo = Option<bool>("--qdo", "Print the winner's outermost block as V lines");
        allMoves = Option<bool>("--all-moves", "Print one V line for each assignment with which the outermost block wins");

        // App takes this one away, since it decides how the others are read.
        Option<string?>("--as", "Take another solver's flags, and print its lines", string.Join('|', Dialects.Dialect.Names));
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

    /// <summary>The answer to a question about a circuit is its move.</summary>
    private bool PrintsMove => !Value(allMoves) && (Value(qdo) || formula is { AsksForMove: true });

    protected override int Run(Session session)
    {
        var input = Value(path) ?? (session.Terminal.HasRedirectedInput
            ? "-"
            : throw new UsageException("name a formula's file, or redirect standard input; see 'symbsk solve --help'"));
        Prepare(session, input);
        formula = session.ReadFormula(input, Question);
        var options = Options(session);
        Asked.RequireKnown(formula);
        if (Value(allMoves) && formula.Prefix is { HasDependencySets: true, OutermostLevel: 1 })
        {
            throw new UsageException(Assumptions.NoUniversalMove);
        }

        // A DQBF has functions only if it is true, and a DQRAT proof only if it is false.
        if (Value(check) && (formula.Prefix.HasDependencySets || options.Proof == ProofKind.Dqrat))
        {
            var refutable = options.Proof == ProofKind.None && options.Engine != Engine.Symbolic;
            options = options with { Certificate = true, Proof = refutable ? ProofKind.Dqrat : options.Proof };
        }

        Solver.Validate(formula, options);
        var request = new SolveRequest(Value(certificates), Value(log), Value(proof))
        {
            PrintsMove = PrintsMove,
            ListsMoves = Value(allMoves) ? options with { Log = false, Proof = ProofKind.None } : null,
            Checks = Value(check),
            AsksZ3 = Value(crossCheck),
        };
        session.Channel.Listen(happening =>
            solution ??= happening is AnswerFound found ? new Solution(session, formula, request, found.Answer, found.Engine) : null);
        var decision = Decision.Reach(formula, options, session.Channel, session.Token);
        solution ??= new Solution(session, formula, request, decision.Answer, decision.Engine);
        var winnings = new Winnings(() => decision.Certificate)
        {
            Formula = formula,
            Log = () => decision.Steps,
            Board = certificate => BoardPage.For(formula, certificate),
            IsPinned = HasCircuit(Value(certificates)) || ShowsValues(session),
        };
        solution.Deliver(decision, (output, verifier) => Save(session, winnings, [output], verifier));
        return solution.Conclude(stopReason: null);
    }

    protected override int GiveUp(Session session, string reason) => solution is { } known
        ? known.Conclude(reason)
        : session.Finish(new Report(ExitCode.Success) { Result = new(formula, Answer.Unknown, null) }.Line($"c unknown: {reason}")
            .AnswerLine(formula, Answer.Unknown).Field("reason", reason).Field("seconds", session.Seconds));

    private static ProofKind ProofKindOf(string? path) => path is null ? ProofKind.None
        : QProof.Handles(path) ? ProofKind.Resolution
        : OutputFile.Extension(path) == ".qrat" ? ProofKind.Qrat
        : OutputFile.Extension(path) == ".dqrat" ? ProofKind.Dqrat
        : throw new UsageException($"{path}: a proof is written as one of .qrp .bqrp .qir .qrat .dqrat");

    /// <summary>Whether the strategy is needed for more than files.</summary>
    private bool ShowsValues(Session session) => PrintsMove || Value(crossCheck) || session.Terminal.Dialect?.MayShowStrategy == true;

    private void Prepare(Session session, string input)
    {
        if (!Enum.IsDefined(Value(engine)))
        {
            throw new UsageException("--engine must be one of the names in --help");
        }

        if (ProofKindOf(Value(proof)) != ProofKind.Resolution)
        {
            Refuse("a resolution proof, and none is written", longDistance, dual);
        }

        if (ProofKindOf(Value(proof)) is not (ProofKind.Qrat or ProofKind.Dqrat))
        {
            Refuse("a .qrat or .dqrat proof, and none is written", stepwise);
        }

        session.Deliveries.Protect(input);
        ReserveCertificates(session, Value(certificates));
        new[] { Value(log), Value(proof) }.OfType<string>().ToList().ForEach(session.Deliveries.Reserve);
        if (Value(crossCheck))
        {
            CrossCheck.RequireLibrary();
        }
    }

    private SolveOptions Options(Session session) => session.SolveOptions() with
    {
        Engine = Value(engine),
        Simplify = !Value(noSimplify),
        Certificate = Value(certificates).Length > 0 || ShowsValues(session)
            || (Value(check) && Value(log) is null && Value(proof) is null),
        Proof = ProofKindOf(Value(proof)),
        LongDistance = Value(longDistance),
        Dual = Value(dual),
        Stepwise = Value(stepwise),
        Log = Value(log) is not null,
        Seed = Value(seed),
    };
}
