using SymbSk.Bdd;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Proofs;
using SymbSk.Solving.Reconstruction;

namespace SymbSk.Solving;

/// <summary>
/// An answer, and its evidence on demand. Each piece is built when it is first read, so a limit that strikes there costs
/// that piece and not the answer.
/// </summary>
internal sealed class Decision
{
    private readonly Formula formula;
    private readonly SolveOptions options;
    private readonly Finish finish;
    private readonly Budget budget;

    private Decision(Formula formula, SolveOptions options, Finish finish, CancellationToken token) =>
        (this.formula, this.options, this.finish, budget) = (formula, options, finish, new Budget(token));

    public Answer Answer => finish.Verdict.Answer;

    /// <summary>A false DQBF need not have Herbrand functions.</summary>
    public bool HasFunctions => Answer == Answer.True || !formula.Prefix.HasDependencySets;

    /// <summary>DQRAT only refutes.</summary>
    public bool HasProof => options.Proof != ProofKind.None && (options.Proof != ProofKind.Dqrat || Answer == Answer.False);

    /// <summary>Whether a checker can tell the answer from the log alone.</summary>
    public bool IsLogConclusive => HasFunctions || !finish.IsOnDependencySets;

    public InferenceLog Log => field ??= DeepStack.Run(FinishLog);

    public CircuitCertificate Certificate => field ??= Reconstructor.Certify(formula, Log, budget);

    public Evidence Proof => field ??= DeepStack.Run(() => (options.Proof, Answer) switch
    {
        (ProofKind.Resolution, _) => finish.Verdict.Prove!(budget),
        (ProofKind.Qrat, Answer.True) => new RatSatisfaction(formula, budget).Write(Certificate),
        _ => Refute(),
    });

    public bool HasFirstMove => HasFirstMoveFor(formula, Answer);

    /// <summary>The winning values of the outermost block.</summary>
    public Dictionary<string, bool> FirstMove =>
        formula.OutermostBlock.Zip(Certificate.Functions).ToDictionary(pair => pair.First, pair => pair.Second == Signal.True);

    public static bool HasFirstMoveFor(Formula formula, Answer answer) =>
        answer == Answers.ForLevel(formula.Prefix.OutermostLevel) && (answer == Answer.True || !formula.Prefix.HasDependencySets);

    /// <summary>Runs the engines. A limit is an exception here, and it may come after the answer was announced.</summary>
    public static Decision Reach(Formula formula, SolveOptions options, Action<Answer, string>? announce, CancellationToken token)
    {
        var forStrategy = options.Certificate || options.Log || options.Proof == ProofKind.Qrat;
        var finish = RunRace(formula, options, forStrategy, first => announce?.Invoke(first.Verdict.Answer, first.Engine), token);
        options.Progress?.Report("building the evidence");
        return new Decision(formula, options, finish, token);
    }

    private static Finish RunRace(
        Formula formula, SolveOptions options, bool forStrategy, Action<Finish>? announce, CancellationToken token)
    {
        using var scheduler = new Scheduler<Finish>(options.Threads, token)
        {
            OnTurn = options.Progress is { } progress ? progress.Report : null,
            OnResult = announce,
        };
        new Race(formula, options, forStrategy, scheduler).Enter();
        return scheduler.Run();
    }

    private InferenceLog FinishLog()
    {
        var log = finish.Log ?? new InferenceLog(options.Log ? InferenceLog.FingerprintOf(formula.Cnf) : 0, []);
        log.Truncate(finish.LogLength);
        log.Ending = HasFunctions || finish.Log is not null ? finish.Verdict.Extract(budget) : new Strategy(Answer);
        return log;
    }

    /// <summary>
    /// A clausal refutation needs the plays of an expansion of the formula as read. If another engine won, they are found
    /// now.
    /// </summary>
    private RatProof Refute()
    {
        var expanding = options with { Engine = Engine.Expansion, Simplify = false };
        var plays = finish.Verdict.Plays ?? RunRace(formula, expanding, forStrategy: false, announce: null, budget.Token).Verdict.Plays!;
        ExpansionRefutation refutation = options.Proof == ProofKind.Dqrat
            ? new DqratRefutation(formula, budget)
            : new QratRefutation(formula, budget);
        return refutation.Write(plays(), options.Stepwise);
    }
}
