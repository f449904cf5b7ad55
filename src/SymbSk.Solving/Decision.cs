using SymbSk.Bdd;
using SymbSk.Solving.Copying;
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
    private bool isCopying;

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

    /// <summary>Some kinds only refute.</summary>
    public bool HasProof => options.Proof != ProofKind.None && (Answer == Answer.False || !options.Proof.OnlyRefutes());

    /// <summary>Whether a checker can tell the answer from the log alone.</summary>
    public bool IsLogConclusive => HasFunctions || verdict is { Log: not null, LogStopsShort: false };

    public InferenceLog Log => field ??= Build("the log", () => verdict.Log?.Invoke(budget) ?? LogWithoutSteps());

    /// <summary>The log, if the winner's evidence goes back through its steps alone.</summary>
    public InferenceLog? Steps => verdict.Log is null || isCopying ? null : Log;

    public CircuitCertificate Certificate => field ??= Build("the certificate", () => CircuitCertificate.Of(formula, Strategy));

    public Evidence Proof => field ??= (options.Proof, Answer) switch
    {
        (ProofKind.Resolution, _) => Build("the proof", verdict.Resolution!),
        (ProofKind.Qrat, Answer.True) => Build("the proof", () => new RatSatisfaction(formula, budget).Write(Strategy)),
        (ProofKind.Qrat, _) => Build("the proof", () => new StrategyRefutation(formula, options.Stepwise, budget).Write(Strategy)),
        (ProofKind.Dqrat, _) when Refutation is var refutation =>
            Build("the proof", () => DqratWriter.Write(formula, refutation, options.Stepwise, budget)),
        _ => Refutation,
    };

    /// <summary>For a false formula, if the race was asked for a proof that only refutes.</summary>
    public Refutation Refutation => field ??= Build("the refutation", () => verdict.Refutation!(budget));

    private Strategy Strategy => strategy ??= BuildStrategy();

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
        var needsStrategy = options.Certificate || options.Log || options.Proof is not (ProofKind.None or ProofKind.Resolution);
        var required = Yields.Answer | (needsStrategy ? Yields.Strategy : Yields.Nothing);
        return options.Proof == ProofKind.Resolution ? new Goal(required | Yields.Resolution)
            : new Goal(required, Welcome: options.Proof.OnlyRefutes() ? Yields.Refutation : Yields.Nothing);
    }

    private T Build<T>(string piece, Func<T> build) => channel.Measure(Phase.Building, piece, budget, _ => DeepStack.Run(build));

    private Strategy BuildStrategy()
    {
        var found = verdict.Strategy!(budget);
        var simplest = options.PrefersCopying && formula.Words is null ? CopySearch.Simplest(formula, found, budget) : found;
        isCopying = simplest != found;
        return simplest;
    }

    private InferenceLog LogWithoutSteps() =>
        new(Fingerprints.Of(formula.Cnf), []) { Ending = HasFunctions ? Strategy : new Strategy(Answer) };
}
