using System.CommandLine;
using SymbSk.Jobs;
using SymbSk.Solving;

namespace SymbSk.Commands;

internal sealed class SolveCommand(Host host) : CertifyingCommand(
    host,
    "solve",
    "Decide a formula. Exits 10 for true, 20 for false, 0 for unknown.",
    "solve data/benedetti.qdimacs --check --certificate strategy.aag",
    "solve game.qcir --qdo --timeout 60",
    "solve big.qdimacs.gz --log run.sklog",
    "solve data/lock.v --exists 'key*'",
    "--as depqbf --qdo < data/benedetti.qdimacs")
{
    private readonly Argument<string?> path = new("FORMULA")
    {
        Description = "QDIMACS, DQDIMACS, QCIR, DQCIR or QAIGER, possibly compressed; by default standard input",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> certificates = CertificateOption();
    private readonly Option<Engine> engine =
        Option<Engine>("--engine", "The engine; auto by default", "auto|symbolic|search|abstraction|expansion|bdd|positions");
    private readonly Option<string[]> without =
        Option<string[]>("--without", "Switch these entrants of the portfolio off; * matches any text", "A,B,...");
    private readonly Option<bool> noSimplify = Option<bool>("--no-simplify", "Give the engine the formula as read");
    private readonly Option<int> seed = Option<int>("--seed", "Vary arbitrary choices", "N");
    private readonly Option<bool> qdo = Option<bool>("--qdo", "Print the winner's outermost block as V lines");
    private readonly Option<bool> allMoves =
        Option<bool>("--all-moves", "Print one V line for each assignment with which the outermost block wins");
    private readonly Option<string?> log = Option<string?>("--log", "Write the inference log", "OUT");
    private readonly Option<string?> proof =
        Option<string?>("--proof", "Write a proof: .qrp .bqrp .qir (resolution), .qrat, .dqrat", "OUT");
    private readonly Option<bool> longDistance = Option<bool>("--long-distance", "Allow long-distance steps in a resolution proof");
    private readonly Option<bool> dual = Option<bool>("--dual", "Prove a true CNF by refuting its negation, as for circuits");
    private readonly Option<bool> stepwise =
        Option<bool>("--stepwise", "Give each resolution of a .qrat or .dqrat refutation its own line, for dqrat-check");
    private readonly Option<bool> check = Option<bool>("--check", "Verify the evidence before answering");
    private readonly Option<bool> crossCheck = Option<bool>("--cross-check", "Ask Z3 about the answer and the certificate too");
    private readonly Option<string[]> returns = Option<string[]>("--return", "Keep this piece in memory; repeatable")
        .AcceptOnlyFromAmong("certificate", "evidence", "log", "resolution", "qrat", "dqrat");

    /// <summary>Whether the lines up to the answer went ahead of the moves.</summary>
    private volatile bool isAnswerPrinted;

    protected override Symbol[] OwnSyntax =>
    [
        path, .. QuestionOptions, engine, without, noSimplify, seed, qdo, allMoves, certificates, DontCares, log, proof, longDistance,
        dual, stepwise, check, crossCheck, .. ForLibraries,
    ];

    private Symbol[] ForLibraries => Host.IsLibrary ? [returns] : [];

    protected override Report Work(Run run)
    {
        var input = Value(path) ?? (Host.HasRedirectedInput || Host.Formula is not null
            ? "-"
            : throw new UsageException("name a formula's file, or redirect standard input; see 'symbsk solve --help'"));
        SolveJob? job = null;
        var streams = Host.PrintEarly is not null && !AsJson;
        job = new SolveJob(run, FormulaInput(input), Options() with { OnMove = streams ? move => Print(run, job!, move) : null });
        return Do(job.Work, () => Describe(run, job.Result()));
    }

    private SolveOptions Options()
    {
        var returned = Value(returns);
        return new SolveOptions
        {
            Engine = Value(engine),
            Without = List(without),
            Simplify = !Value(noSimplify),
            Seed = Value(seed),
            Certificate = Host.ShowsStrategy is not null || returned.Contains("certificate") || returned.Contains("evidence"),
            UsesCertificate = Host.ShowsStrategy ?? ((_, _) => true),
            ProvesFalseDqbf = returned.Contains("evidence"),
            CertificateFiles = Value(certificates),
            CertificateOptions = CertificateOptions,
            Log = returned.Contains("log"),
            LogFile = Value(log),
            Proof = Enum.GetValues<ProofKind>().FirstOrDefault(kind => returned.Contains($"{kind}".ToLowerInvariant())),
            ProofFile = Value(proof),
            LongDistance = Value(longDistance),
            Dual = Value(dual),
            Stepwise = Value(stepwise),
            FirstMove = Value(qdo),
            AllMoves = Value(allMoves),
            Check = Value(check),
            CrossCheck = Value(crossCheck),
        };
    }

    /// <summary>There may be no end of moves, so each line goes out as it is found, after the answer's.</summary>
    private void Print(Run run, SolveJob job, IReadOnlyDictionary<string, bool> move)
    {
        if (!isAnswerPrinted)
        {
            var head = new Report(ExitCode.Success).VerifiedLines(run).AnswerLine(job.Result().Formula, run.KnownAnswer);
            Host.PrintEarly!(head.Render(asJson: false));
            isAnswerPrinted = true;
        }

        Host.PrintEarly!($"{Assignments.VLine(move)}\n");
    }

    private Report Describe(Run run, SolveResult result)
    {
        var isFound = result.KnownAnswer != Answer.Unknown;
        var report = new Report(result.Answer.Code()) { Result = result, ListsMissing = isFound, ExitCodeIfIncomplete = ExitCode.Success };
        if (isFound)
        {
            AddChecks(run, result, report);
        }

        if (result.Answer == Answer.Unknown)
        {
            report.Line($"c unknown: {result.Reason}");
        }

        if (!isAnswerPrinted)
        {
            report.AnswerLine(result.Formula, result.Answer);
        }

        report.Field("engine", result.Engine).Field("reason", result.Reason).Field("seconds", Seconds(run));
        AddMoves(result, report);
        foreach (var piece in result.Outcomes.Where(piece => piece is { IsFile: true, Shortfall: Shortfall.Inapplicable }))
        {
            var other = piece.Kind == PieceKind.Proof
                ? "--certificate for the evidence of a true DQBF"
                : "--proof OUT.dqrat for its evidence";
            report.Aside($"{piece.Name} is not written: {piece.Reason}. Use {other}.");
        }

        return report;
    }

    private void AddChecks(Run run, SolveResult result, Report report)
    {
        if (!Value(check))
        {
            report.Field("verified", Array.Empty<string>());
        }
        else if (!isAnswerPrinted)
        {
            report.VerifiedLines(run);
        }

        if (result.VerifiedOfMoves is { } claim)
        {
            report.Line($"c verified: {claim}");
        }

        if (result.SecondOpinion is { } opinion)
        {
            report.Line($"c Z3 {opinion}").Field("z3", opinion);
        }

        if (result.Answer == Answer.Unknown)
        {
            report.Line($"c unverified answer: {result.KnownAnswer.Word()}").Field("unverified", result.KnownAnswer.Word());
        }
    }

    private void AddMoves(SolveResult result, Report report)
    {
        if (Value(allMoves) && result.Answer != Answer.Unknown)
        {
            report.Field("moves", result.Moves);
        }
        else if (result.FirstMove is { } move)
        {
            report.Field("assignment", move);
            foreach (var pair in move)
            {
                report.Line(Assignments.VLine([pair]));
            }
        }
    }
}
