using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Incremental;

/// <summary>
/// Answers one question after another about an assertion stack. An engine that keeps what it has learned (<see cref="KeptExpansion"/>)
/// gets a head start, in which most calls end. If this one does not, the whole portfolio starts afresh beside it. So a
/// first call that suits another engine takes about twice as long as it would on its own, and later ones less.
/// </summary>
internal sealed class IncrementalSolver(AssertionStack stack)
{
    private KeptExpansion? kept;

    /// <summary>Scales the kept engine's head start, and by its root the share. A race won raises it, and any other lowers it.</summary>
    private double trust = 1;

    /// <summary>A limit is an exception here, after which the solver can go on.</summary>
    public Finding Solve(Question question, RaceOptions options, Channel channel, Budget budget)
    {
        budget.Token.ThrowIfCancellationRequested();
        var share = (int)Math.Ceiling(Math.Sqrt(trust) * budget[Tunables.KeptShare]);
        var entrant = new Entrant(new KeptEngine(this), ViewKind.AsRead, share);
        var keeps = options.Engine is Engine.Auto or Engine.Expansion && stack.HenkinPrefix is null;
        var assumed = keeps ? Prepare(question, budget) : null;
        var headStart = trust * budget[Tunables.HeadStart] * ((kept?.Circuit.Aig.Count ?? 0) + budget[Tunables.KeptGates]);
        if (assumed is not null && budget.Within((long)headStart, Attempt) is { } early)
        {
            channel.Publish(new AnswerFound(early.Answer, entrant.Name));
            return Found(question, early.Answer, assumed);
        }

        var racing = options with { Lineup = assumed is null ? options.Lineup : [entrant, .. options.Lineup] };
        var goal = new Goal(Yields.Answer, Welcome: Yields.Strategy);
        var (verdict, engine) = Race.Run(question.Formula, racing, goal, channel, budget.Token);
        var range = budget[Tunables.TrustRange];
        trust = Math.Clamp(engine == entrant.Name ? 2 * trust : trust / 4, 1.0 / range, range);
        return engine == entrant.Name
            ? Found(question, verdict.Answer, assumed!)
            : new Finding(stack, question, verdict.Answer) { Strategy = verdict.Strategy }.WithMove(budget);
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
            engine = new KeptExpansion(new GrowingCircuit(stack, steered.Union(fixedNow)), budget.Tuning);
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
        return new Finding(stack, question, answer)
        {
            Move = Array.ConvertAll(kept!.Move(stack.OpeningOf(answer)), literal => givens.GetValueOrDefault(literal.Variable, literal)),
            Certifier = new HintedExpansion(answer, kept.Plays(answer)),
            KnownCore = core is null ? null : [.. question.Assumptions.Where((_, index) => core.Contains(assumed[index])).Distinct()],
        };
    }

    /// <summary>The kept engine's row in a race. It reads the assertion stack and not the view, and has no evidence to give.</summary>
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
