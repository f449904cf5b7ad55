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
    "solve data/questions/multiplier.aig --exists a,b --maximize error --check",
    "solve data/*.qdimacs --timeout 20 --plot cactus.svg",
    "--as depqbf --qdo < data/benedetti.qdimacs")
{
    private readonly Argument<string[]> paths = new("FORMULA")
    {
        Description =
            "QDIMACS, DQDIMACS, QCIR, DQCIR, QAIGER or SMT-LIB, possibly compressed; by default standard input. Several get a row each",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> certificates = CertificateOption();
    private readonly Option<Engine> engine =
        Option<Engine>("--engine", "The engine; auto by default", "auto|symbolic|search|abstraction|expansion|bdd|positions|terms");
    private readonly Option<string[]> without =
        Option<string[]>("--without", "Switch these entrants of the portfolio off; * matches any text", "A,B,...");
    private readonly Option<bool> noSimplify = Option<bool>("--no-simplify", "Give the engine the formula as read");
    private readonly Option<int> seed = Option<int>("--seed", "Vary arbitrary choices", "N");
    private readonly Option<bool> qdo = Option<bool>("--qdo", "Print the winner's outermost block as V lines");
    private readonly Option<bool> allMoves =
        Option<bool>("--all-moves", "Print one V line for each assignment with which the outermost block wins");
    private readonly Option<bool> cubes = Option<bool>("--cubes", "With --all-moves, leave out the variables that do not matter");
    private readonly Option<string[]> minimize =
        Option<string[]>("--minimize", "Find the move with the least value of a word, or of a sum of weights", "WORD|A:3,B*,...");
    private readonly Option<string[]> maximize = Option<string[]>("--maximize", "The same for the greatest value", "WORD|A:3,B*,...");
    private readonly Option<string?> weights =
        Option<string?>("--weights", "The weights for those, as lines with a name and a number", "FILE");
    private readonly QuestionSyntax question = new(host);
    private readonly Option<string?> log = Option<string?>("--log", "Write the inference log", "OUT");
    private readonly Option<string?> proof =
        Option<string?>("--proof", "Write a proof: .qrp .bqrp .qir (resolution), .qrat, .dqrat, .skref", "OUT");
    private readonly Option<bool> longDistance = Option<bool>("--long-distance", "Allow long-distance steps in a resolution proof");
    private readonly Option<bool> dual = Option<bool>("--dual", "Prove a true CNF by refuting its negation, as for circuits");
    private readonly Option<bool> stepwise =
        Option<bool>("--stepwise", "Give each resolution of a .qrat or .dqrat refutation its own line, for dqrat-check");
    private readonly Option<bool> check = Option<bool>("--check", "Verify the evidence before answering");
    private readonly Option<bool> crossCheck = Option<bool>("--cross-check", "Ask Z3 about the answer and the certificate too");
    private readonly Option<string?> plot = Option<string?>("--plot", "Draw the formulas' times as a cactus plot", "OUT.svg");
    private readonly Option<string[]> returns = Option<string[]>("--return", "Keep this piece in memory; repeatable")
        .AcceptOnlyFromAmong("certificate", "evidence", "log", "resolution", "qrat", "dqrat", "refutation");

    protected override Symbol[] OwnSyntax =>
    [
        paths, .. QuestionOptions, engine, without, noSimplify, seed, qdo, allMoves, cubes, question.Project, minimize, maximize, weights,
        certificates, DontCares, log, proof, longDistance, dual, stepwise, question.EvidenceFile, check, crossCheck, plot, .. ForLibraries,
    ];

    protected override bool IsBatch => Value(paths).Length > 1 || Value(plot) is not null;

    private Option[] ForPlainAnswer => [engine, without, noSimplify, seed, DontCares, log, proof, longDistance, dual, stepwise, crossCheck];

    private Symbol[] ForLibraries => Host.IsLibrary ? [returns] : [];

    protected override Report Work(Run run)
    {
        if (IsBatch)
        {
            return SolveEach(run);
        }

        var input = Value(paths).SingleOrDefault() ?? (Host.HasRedirectedInput || Host.Formula is not null || Host.Text is not null
            ? "-"
            : throw new UsageException("name a formula's file, or redirect standard input; see 'symbsk solve --help'"));
        var report = new SolveReport(run, AsJson ? null : Host.PrintEarly, Value(check)) { InWords = CertificateOptions.Words };
        if (Value(minimize).Length + Value(maximize).Length > 0)
        {
            return Optimize(run, FormulaInput(input), report);
        }

        Refuse("--minimize or --maximize, and neither is given", weights);
        if (Value(cubes))
        {
            return ListCubes(run, FormulaInput(input), report);
        }

        Refuse("an optimum or --cubes; a plain answer has --certificate and --proof", question.EvidenceFile);
        SolveJob? job = null;
        job = new SolveJob(run, FormulaInput(input), Options() with { OnMove = report.OnMove(() => job!.Result().Formula) });
        Report Describe() => report.Describe(job.Result(), Value(allMoves));
        return FormulaInput(input).Value is null ? SolveFile(run, input, job, Describe) : Do(job.Work, Describe);
    }

    /// <summary>A pipe can be opened only once, so it shows only here whether the file is a formula or a script.</summary>
    private Report SolveFile(Run run, string path, SolveJob job, Func<Report> describe)
    {
        var request = Meanwhile(job.Promise, describe);
        using var source = path == "-" && Host.Text is { } text ? Source.Of(text, run.Reading) : run.Open(path);
        var options = Options();
        var needsFormula =
            options is not { Log: false, LogFile: null, Proof: ProofKind.None, ProofFile: null, AllMoves: false, CrossCheck: false };
        if (!Host.Script.IsLikeZ3 && (!source.IsSmtLib || needsFormula || Question is not null || Host.HasOwnLines))
        {
            return Do(() => job.Solve(request, Run.ReadFormula(source, path)), describe);
        }

        if (Stamp.Opens(source))
        {
            throw source.Fault(0, "this is a certificate, not a formula");
        }

        Refuse("formulas, and not for a script", log, proof);
        var isDialogue = path == "-" && !Host.IsLibrary;
        if (isDialogue)
        {
            Host.BeginDialogue();
        }

        var report = new ScriptReport(run, Host, AsJson, options);
        var listsConstants = options.FirstMove || AsJson || Host.IsLibrary;
        var script = new ScriptJob(run, source, options with { FirstMove = listsConstants }, report.Manner(isDialogue));
        return Do(script.Work, () => report.Describe(script.Result(), Value(qdo)));
    }

    private Report SolveEach(Run run)
    {
        Option[] forOne = [qdo, allMoves, cubes, minimize, maximize, weights, certificates, log, proof, question.EvidenceFile, returns];
        Refuse("one formula, and not for a table of several", forOne);
        UsageException.RefuseIdle("formulas' files, and none is named", ("--plot", Value(paths).Length == 0));
        var batch = NewBatch(run);
        return Do(() => batch.Solve(Value(paths), Options(), Value(plot)), batch.Describe);
    }

    private Report Optimize(Run run, Input<Formula> input, SolveReport report)
    {
        Refuse("a plain answer, and not for an optimum", [.. ForPlainAnswer, allMoves, cubes, question.Project]);
        var job = new OptimizeJob(run, input, new OptimizeOptions
        {
            Minimize = List(minimize),
            Maximize = List(maximize),
            WeightsFile = Value(weights),
            OnBetter = report.PrintValue,
            Certificate = Value(returns).Contains("certificate"),
            CertificateFiles = Value(certificates),
            CertificateOptions = CertificateOptions,
            Check = Value(check),
            Evidence = ReturnsEvidence("an optimum", "certificate"),
            EvidenceFile = Value(question.EvidenceFile),
        });
        return Do(job.Work, () => report.Describe(job.Result()));
    }

    private Report ListCubes(Run run, Input<Formula> input, SolveReport report)
    {
        UsageException.RefuseIdle("--all-moves, which is not given", ("--cubes", !Value(allMoves)));
        Refuse("a plain answer, and not for cubes", [.. ForPlainAnswer, qdo, certificates]);
        CertificateOptions.RequireUse([]);
        CountJob? job = null;
        job = new CountJob(run, input, new CountOptions
        {
            Project = List(question.Project),
            Cubes = true,
            OnCube = report.OnMove(() => job!.Result().Formula),
            Check = Value(check),
            Evidence = ReturnsEvidence("cubes"),
            EvidenceFile = Value(question.EvidenceFile),
        });
        return Do(job.Work, () => report.Describe(job.Result()));
    }

    private bool ReturnsEvidence(string subject, params string[] others) =>
        Value(returns).Except([.. others, "evidence"]).FirstOrDefault() is { } piece
            ? throw new UsageException($"--return {piece} is for a plain answer, and not for {subject}")
            : Value(returns).Contains("evidence");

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
            Project = List(question.Project),
            Check = Value(check),
            CrossCheck = Value(crossCheck),
        };
    }
}
