using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Incremental;

/// <summary>
/// Answers one question after another about a ledger. An engine that keeps what it has learned (<see cref="KeptExpansion"/>)
/// gets a head start, in which most calls end. If this one does not, the whole portfolio starts afresh beside it. So a
/// first call that suits another engine takes about twice as long as it would on its own, and later ones less.
/// </summary>
internal sealed class IncrementalSolver(Ledger ledger)
{
    private KeptExpansion? kept;

    /// <summary>Scales the kept engine's head start, and by its root the share. A race won raises it, and any other lowers it.</summary>
    private double trust = 1;

    /// <summary>Of these the engine, the simplification, the threads, the seed, the limits and the events count.</summary>
    public SolveOptions Options { get; set; } = new();

    /// <summary>A limit gives the answer unknown. See <see cref="Question"/> for the arguments.</summary>
    public Finding Solve(Signal[] assumptions, Literal[] givens, CancellationToken cancellation)
    {
        var question = new Question(ledger, assumptions, givens);
        using var limits = new Limits(Options.Timeout, Options.MemoryLimit, cancellation);
        limits.Watch();
        try
        {
            limits.Token.ThrowIfCancellationRequested();
            return Solve(question, new Budget(Options.Tuning, limits.Token));
        }
        catch (Exception exception) when (Limits.ReasonOf(exception, limits.Reason) is { } reason)
        {
            kept = exception is OperationCanceledException ? kept : null;
            return new Finding(ledger, question, Answer.Unknown) { Reason = reason };
        }
    }

    private Finding Solve(Question question, Budget budget)
    {
        var channel = new Channel();
        channel.Listen(Options.OnEvent);
        var share = (int)Math.Ceiling(Math.Sqrt(trust) * budget[Tunables.KeptShare]);
        var entrant = new Entrant(new KeptEngine(this), ViewKind.AsRead, share);
        var assumed = Options.Engine is Engine.Auto or Engine.Expansion ? Prepare(question, budget) : null;
        var headStart = trust * budget[Tunables.HeadStart] * ((kept?.Circuit.Aig.Count ?? 0) + budget[Tunables.KeptGates]);
        if (assumed is not null && budget.Within((long)headStart, Attempt) is { } early)
        {
            channel.Publish(new AnswerFound(early.Answer, entrant.Name));
            return Found(question, early.Answer, assumed);
        }

        var racing = Options with { Lineup = assumed is null ? Options.Lineup : [entrant, .. Options.Lineup] };
        var goal = new Goal(Yields.Answer, Welcome: Yields.Strategy);
        var (verdict, engine) = Race.Run(question.Formula, racing, goal, channel, budget.Token);
        var range = budget[Tunables.TrustRange];
        trust = Math.Clamp(engine == entrant.Name ? 2 * trust : trust / 4, 1.0 / range, range);
        return engine == entrant.Name
            ? Found(question, verdict.Answer, assumed!)
            : new Finding(ledger, question, verdict.Answer) { Strategy = verdict.Strategy }.WithMove(budget);
    }

    /// <summary>Brings the kept engine up to date, and returns the assumptions in its terms.</summary>
    private Signal[] Prepare(Question question, Budget budget)
    {
        // Until it is whole again, an exception loses it.
        var (engine, steered) = (kept, kept?.Circuit.Steered.ToHashSet() ?? []);
        kept = null;
        var fixedNow = Array.ConvertAll(question.Givens, given => given.Variable);
        if (engine is null || !steered.IsSupersetOf(fixedNow) || engine.IsMostlyStale())
        {
            engine = new KeptExpansion(new GrowingCircuit(ledger, steered.Union(fixedNow)), Options.Tuning);
        }

        engine.Circuit.Update(budget);
        var assumed = Array.ConvertAll(question.Assumptions, engine.Circuit.Copy);
        engine.Aim(assumed, question.Givens);
        kept = engine;
        return assumed;
    }

    /// <summary>Cancellation comes at safe points only. After anything else, such as a lack of memory, the engine is lost.</summary>
    private Verdict Attempt(Budget budget)
    {
        try
        {
            return new Verdict(kept!.Solve(budget));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            kept = null;
            throw;
        }
    }

    private Finding Found(Question question, Answer answer, Signal[] assumed)
    {
        var (givens, core) = (question.Givens.ToDictionary(given => given.Variable), answer == Answer.False ? kept!.Core : null);
        return new Finding(ledger, question, answer)
        {
            Move = Array.ConvertAll(kept!.Move(ledger.OpeningOf(answer)), literal => givens.GetValueOrDefault(literal.Variable, literal)),
            Certifier = new HintedExpansion(answer, kept.Plays(answer)),
            KnownCore = core is null ? null : [.. question.Assumptions.Where((_, index) => core.Contains(assumed[index])).Distinct()],
        };
    }

    /// <summary>The kept engine's row in a race. It reads the ledger and not the view, and has no evidence to give.</summary>
    private sealed class KeptEngine(IncrementalSolver owner) : IEngine
    {
        public string Name => "kept expansion";

        public Yields Gives => Yields.Answer;

        public Engine Family => Engine.Expansion;

        public bool MaySplit => false;

        public bool Accepts(View view, Tuning tuning) => true;

        public Verdict? Solve(View view, Turn turn) => owner.kept is null ? null : owner.Attempt(turn.Budget);
    }
}
