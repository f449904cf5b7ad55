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
    private readonly RaceOptions options;
    private readonly Verdict verdict;
    private readonly Channel channel;
    private Budget budget;
    private Strategy? strategy;

    private Decision(Formula formula, RaceOptions options, Finish finish, Channel channel, CancellationToken token)
    {
        (this.formula, this.options, this.channel) = (formula, options, channel);
        (verdict, Engine) = finish;
        budget = new Budget(options.Tuning, token);
    }

    public Answer Answer => verdict.Answer;

    public string Engine { get; }

    /// <summary>A false DQBF need not have Herbrand functions.</summary>
    public bool HasFunctions => formula.Prefix.HasFunctions(Answer);

    /// <summary>DQRAT only refutes.</summary>
    public bool HasProof => options.Proof != ProofKind.None && (options.Proof, Answer) != (ProofKind.Dqrat, Answer.True);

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

    private Strategy Strategy => strategy ??= verdict.Strategy!(budget);

    /// <summary>Runs the engines. A limit is an exception here, and it may come after the answer was published.</summary>
    public static Decision Reach(Formula formula, RaceOptions options, Channel channel, CancellationToken token) =>
        new(formula, options, Race.Run(formula, options, GoalOf(options), channel, token), channel, token);

    /// <summary>Lets the pieces that are still to be built go by other limits than those of the race.</summary>
    public Decision Under(Budget later)
    {
        budget = later;
        return this;
    }

    private static Goal GoalOf(RaceOptions options)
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
