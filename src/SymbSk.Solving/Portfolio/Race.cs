using SymbSk.Solving.Engines;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Portfolio;

/// <summary>What a race is run for.</summary>
/// <param name="Required">What the verdict must hold. An engine that cannot give it may not answer.</param>
/// <param name="Welcome">What the engines also keep, if they can give it.</param>
internal sealed record Goal(Yields Required, Yields Welcome = Yields.Nothing)
{
    /// <summary>Whether the answer is news, which it is not in a second race for evidence alone.</summary>
    public bool Announces { get; init; } = true;

    /// <summary>Told of the outputs that a synthesis has settled.</summary>
    public Action<Variable[]>? OnSettled { get; init; }

    /// <summary>Whether "false" does not end the race, which then goes on for functions that win wherever any move does.</summary>
    public bool WantsBestEffort => Welcome.HasFlag(Yields.BestEffort);
}

/// <summary>
/// Runs the portfolio's table on one formula. It offers the input to the rows that take it; their engines may offer more
/// views, which start more rows. The first verdict goes back through its view to the input.
/// </summary>
internal sealed class Race
{
    private readonly SolveOptions options;
    private readonly Goal goal;
    private readonly Channel channel;
    private readonly Scheduler scheduler;
    private readonly List<Entrant> rows;

    /// <summary>The rows in the race. It is also the lock for their assignments.</summary>
    private readonly Dictionary<Entrant, Assignment> assignments = [];
    private int halves;
    private volatile Verdict? refutation;

    private Race(IEnumerable<Entrant> table, SolveOptions options, Goal goal, Channel channel, Scheduler scheduler)
    {
        (this.options, this.goal, this.channel, this.scheduler) = (options, goal, channel, scheduler);
        var allowed = table.ToList();
        bool IsOfUse(Entrant row) => MayAnswer(row) || allowed.Exists(other =>
            row.Engine.Offers.HasFlag(other.View.Whole()) && other != row && IsOfUse(other));
        rows = allowed.FindAll(IsOfUse);
    }

    /// <summary>The verdict on the formula, and the entrant that found it. A limit is an exception here.</summary>
    public static Finish Run(Formula formula, SolveOptions options, Goal goal, Channel channel, CancellationToken token)
    {
        channel.Begin(Phase.Solving);
        using var scheduler = new Scheduler(options.Threads, options.Tuning, channel, token) { Announces = goal.Announces };
        var (first, table) = Opening(View.AsRead(formula), options, goal);
        new Race(table, options, goal, channel, scheduler).Offer(first);
        return scheduler.Run();
    }

    /// <summary>A resolution proof comes back through no view that changes the formula, and the options say which side it is for.</summary>
    private static (View First, IEnumerable<Entrant> Table) Opening(View input, SolveOptions options, Goal goal)
    {
        if (goal.Required.HasFlag(Yields.Resolution))
        {
            var view = input.Formula.IsCircuit || options.Dual ? View.BothSides(input) : input;
            return (view, options.Lineup.Where(row => row.View == view.Kind).Select(row => row with { Name = row.Engine.Name }));
        }

        var simplifies = options.Simplify || options.Engine == Engine.Symbolic;
        var isLarge = simplifies && !options.Log && input.Formula is { IsCircuit: false, Cnf: var cnf }
            && cnf.Clauses.LiteralCount > options.Tuning[Tunables.LargeInput] && options.Lineup.Any(row => row.View == ViewKind.Large);
        return (isLarge ? View.Large(input) : input, options.Lineup.Where(row => row.Simplifying != !simplifies));
    }

    private bool MayAnswer(Entrant row) =>
        row.Engine.Gives.HasFlag(goal.Required) && (options.Engine == Engine.Auto || options.Engine == row.Engine.Family);

    private bool Offer(View view)
    {
        var takers = rows.FindAll(row => row.View.Whole() == view.Kind && row.Engine.Accepts(view, options.Tuning));
        if (takers.Count > 0)
        {
            channel.Publish(new ViewMade(view.Kind.Name(), view.Formula));
        }

        var parts = new Lazy<List<PartView>>(() => PartView.Of(view));
        takers.ForEach(row => Assign(row, view, parts));
        return takers.Count > 0;
    }

    private void Assign(Entrant row, View view, Lazy<List<PartView>> parts)
    {
        lock (assignments)
        {
            if (assignments.TryGetValue(row, out var earlier))
            {
                earlier.Next = (view, parts);
                earlier.Seat?.IsSuperseded = true;
                return;
            }

            assignments[row] = new Assignment { Next = (view, parts) };
        }

        scheduler.Add(row.Name, row.Share, seat => Work(row, seat), row.Start);
    }

    /// <summary>The row's newest view, or null if it has had that, and then it leaves the race.</summary>
    private (View View, Lazy<List<PartView>> Parts)? TakeNext(Entrant row, Seat seat)
    {
        lock (assignments)
        {
            var (assignment, next) = (assignments[row], assignments[row].Next);
            (assignment.Seat, assignment.Next, seat.IsSuperseded, seat.Pace.Fraction) = (seat, null, false, null);
            if (next is null)
            {
                assignments.Remove(row);
            }

            return next;
        }
    }

    private Verdict? Work(Entrant row, Seat seat)
    {
        while (TakeNext(row, seat) is var (view, parts))
        {
            if (Attempt(row, new Job(view), row.View == ViewKind.Part ? parts.Value : [], seat) is { } verdict)
            {
                return verdict;
            }
        }

        return null;
    }

    private Verdict? Attempt(Entrant row, Job job, List<PartView> parts, Seat seat)
    {
        var turn = new RaceTurn(this, row, job, seat);
        seat.BetweenTurns = dominates => Review(row, job, seat, dominates);
        try
        {
            return IsIdle(row) ? null : Conclude(job, parts.Count > 0
                ? PartView.SolveAll(parts, part => row.Engine.Solve(part, turn))
                : row.Engine.Solve(job.View, turn));
        }
        catch (SupersededException)
        {
            job.IsOver = true;
            return null;
        }
    }

    private Verdict? Assist(Entrant row, Job job, Seat seat, Func<bool> isOver, Func<Turn, Verdict?> work)
    {
        seat.BetweenTurns = _ => seat.IsSuperseded = job.IsOver || isOver();
        try
        {
            return isOver() ? null : Conclude(job, work(new RaceTurn(this, row, job, seat)));
        }
        catch (SupersededException)
        {
            return null;
        }
    }

    private Verdict? Conclude(Job job, Verdict? verdict)
    {
        var lifted = verdict is null ? null : job.Conclude(verdict);
        if (goal.WantsBestEffort && lifted is { Answer: Answer.False, BestEffort: null })
        {
            refutation = lifted;
            return null;
        }

        return lifted;
    }

    private bool IsIdle(Entrant row) => refutation is not null && !row.Engine.Gives.HasFlag(Yields.BestEffort);

    private void Review(Entrant row, Job job, Seat seat, bool dominates)
    {
        if (job.IsOver || IsIdle(row))
        {
            throw new SupersededException();
        }

        var maySplit = dominates && seat.Spent >= seat[Tunables.SplittingDelay] && row.Engine.MaySplit
            && !goal.Required.HasFlag(Yields.Resolution);
        foreach (var half in maySplit ? job.Split() : [])
        {
            scheduler.Add($"{row.Name}, half {Interlocked.Increment(ref halves)}", seat.Share / 2, own => Attempt(row, half, [], own));
        }
    }

    private sealed class Assignment
    {
        public (View View, Lazy<List<PartView>> Parts)? Next { get; set; }

        public Seat? Seat { get; set; }
    }

    private sealed class RaceTurn(Race race, Entrant row, Job job, Seat seat)
        : Turn(race.options, race.goal.Required | race.goal.Welcome, seat)
    {
        public override bool MayAnswer => race.MayAnswer(row);

        public override bool MayFork => true;

        public override Verdict? Refutation { get => race.refutation; set => race.refutation = value; }

        public override void Settle(Variable[] outputs) => race.goal.OnSettled?.Invoke(outputs);

        public override void Fork(string name, double portion, Func<bool> isOver, Func<Turn, Verdict?> work) =>
            race.scheduler.Add($"{row.Name} {name}", portion * row.LaterShare, own => race.Assist(row, job, own, isOver, work));

        public override bool IsWanted(ViewKind kind) => race.rows.Exists(other => other.View.Whole() == kind);

        public override bool Offer(View view) => race.Offer(view);

        public override void Report(double fraction) => seat.Pace.Fraction = fraction;

        public override void EndLead() => race.scheduler.EndLead(seat);

        public override void TakeLaterShare() => seat.Share = row.LaterShare;
    }
}
