using SymbSk.Bdd;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Proofs;
using SymbSk.Solving.Reporting;

namespace SymbSk.Solving;

/// <summary>
/// An answer, and its evidence on demand. Each piece is built when it is first read, so a limit that strikes there costs
/// that piece and not the answer.
/// </summary>
internal sealed class Decision
{
    private readonly Formula formula;
    private readonly SolveOptions options;
    private readonly Verdict verdict;
    private readonly Channel channel;
    private Budget budget;
    private Strategy? strategy;

    private Decision(Formula formula, SolveOptions options, Finish finish, Channel channel, CancellationToken token)
    {
        (this.formula, this.options, this.channel) = (formula, options, channel);
        (verdict, Engine) = finish;
        budget = new Budget(options.Tuning, token);
    }

    public Answer Answer => verdict.Answer;

    public string Engine { get; }

    public bool HasFunctions => WhyNo(EvidenceKind.Certificate) is null;

    public bool HasProof => options.Proof != ProofKind.None && WhyNo(EvidenceKind.Proof) is null;

    /// <summary>Whether a checker can tell the answer from the log alone.</summary>
    public bool IsLogConclusive => HasFunctions || verdict is { Log: not null, LogStopsShort: false };

    public InferenceLog Log => field ??= Build("the log", () => verdict.Log?.Invoke(budget) ?? LogWithoutSteps());

    /// <summary>The log, if the winner's evidence goes back through its steps alone.</summary>
    public InferenceLog? Steps => verdict.Log is null ? null : Log;

    public CircuitCertificate Certificate => field ??= Build("the certificate", () => CircuitCertificate.Of(formula, Strategy));

    public Evidence Proof => field ??= (options.Proof, Answer) switch
    {
        (ProofKind.Resolution, _) => Build("the proof", verdict.Resolution!),
        (ProofKind.Qrat, Answer.True) => Satisfy(Certificate),
        (ProofKind.Qrat, _) when !options.Stepwise => Build("the proof", () => new StrategyRefutation(formula, budget).Write(Strategy)),
        _ => Refute(Build("the proof", () => verdict.Plays?.Invoke(budget)) ?? FindPlays()),
    };

    public bool HasFirstMove => HasFirstMoveFor(formula, Answer);

    /// <summary>The winning values of the outermost block.</summary>
    public Dictionary<string, bool> FirstMove =>
        formula.OutermostBlock.Zip(Certificate.Functions).ToDictionary(pair => pair.First, pair => pair.Second == Signal.True);

    private Strategy Strategy => strategy ??= verdict.Strategy!(budget);

    public static bool HasFirstMoveFor(Formula formula, Answer answer) =>
        answer == Answers.ForLevel(formula.Prefix.OutermostLevel) && formula.Prefix.HasFunctions(answer);

    /// <summary>Runs the engines. A limit is an exception here, and it may come after the answer was published.</summary>
    public static Decision Reach(Formula formula, SolveOptions options, Channel channel, CancellationToken token) =>
        new(formula, options, Race.Run(formula, options, GoalOf(options), channel, token), channel, token);

    /// <summary>Lets the pieces that are still to be built go by other limits than those of the race.</summary>
    public Decision Under(Budget later)
    {
        budget = later;
        return this;
    }

    /// <summary>Why this answer has no such piece, or null if it has.</summary>
    public string? WhyNo(EvidenceKind kind) => kind switch
    {
        EvidenceKind.Certificate when !formula.Prefix.HasFunctions(Answer) => "a false DQBF need not have Herbrand functions",
        EvidenceKind.Proof when options.Proof == ProofKind.Dqrat && Answer == Answer.True => "DQRAT only refutes",
        _ => null,
    };

    /// <summary>Builds a piece that was asked for. A limit costs no other piece that can do with less.</summary>
    public EvidenceOutcome Attempt(EvidenceKind kind, Limits limits)
    {
        try
        {
            return WhyNo(kind) is { } why ? new(kind) { Reason = why } : new(kind) { Evidence = Piece(kind) };
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, limits.Reason) is { } reason)
        {
            return new(kind) { Reason = reason, IsCutShort = true };
        }
    }

    private static Goal GoalOf(SolveOptions options)
    {
        var needsStrategy = options.Certificate || options.Log || options.Proof == ProofKind.Qrat;
        var required = Yields.Answer | (needsStrategy ? Yields.Strategy : Yields.Nothing);
        return options.Proof switch
        {
            ProofKind.None => new Goal(required),
            ProofKind.Resolution => new Goal(required | Yields.Resolution),
            ProofKind.Qrat when !options.Stepwise => new Goal(required),
            _ => new Goal(required, Welcome: Yields.Plays),
        };
    }

    private Evidence Piece(EvidenceKind kind) => kind switch
    {
        EvidenceKind.Log => Log,
        EvidenceKind.Certificate => Certificate,
        _ => Proof,
    };

    private T Build<T>(string piece, Func<T> build) => channel.Measure(Phase.Building, piece, budget, _ => DeepStack.Run(build));

    private InferenceLog LogWithoutSteps() =>
        new(Fingerprints.Of(formula.Cnf), []) { Ending = HasFunctions ? Strategy : new Strategy(Answer) };

    private RatProof Satisfy(CircuitCertificate functions) =>
        Build("the proof", () => new RatSatisfaction(formula, budget).Write(functions));

    /// <summary>
    /// If the winner has no plays to give, a second race finds some. Plays may be too many to trace back through the
    /// simplification, so the last try is on the formula as read.
    /// </summary>
    private List<Literal[]> FindPlays()
    {
        var goal = new Goal(Yields.Answer | Yields.Plays) { Announces = false };
        List<Literal[]>? Find(bool simplify) => Race
            .Run(formula, options with { Engine = Solving.Engine.Auto, Simplify = simplify }, goal, channel, budget.Token)
            .Verdict.Plays?.Invoke(budget);
        return (options.Simplify && verdict.Plays is null ? Find(simplify: true) : null) ?? Find(simplify: false)
            ?? throw new InvalidOperationException("Two engines disagree on the answer.");
    }

    private RatProof Refute(List<Literal[]> plays) => Build("the proof", () =>
    {
        ExpansionRefutation refutation = options.Proof == ProofKind.Dqrat
            ? new DqratRefutation(formula, budget)
            : new QratRefutation(formula, budget);
        return refutation.Write(plays, options.Stepwise);
    });
}
