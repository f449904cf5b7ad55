using System.Diagnostics;
using SymbSk.Solving.Engines;
using SymbSk.Solving.Reporting;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Portfolio;

/// <summary>What a race is run for.</summary>
/// <param name="Required">What the verdict must hold. An engine that cannot give it may not answer.</param>
/// <param name="Welcome">What the engines also keep, if they can give it.</param>
internal sealed record Goal(Yields Required, Yields Welcome = Yields.Nothing)
{
    /// <summary>Whether the answer is news, which it is not where a job asks for something else.</summary>
    public bool Announces { get; init; } = true;

    /// <summary>Whether a verdict on the input ends the race. If it does not, its row leaves, and the others go on.</summary>
    public Func<Verdict, bool> IsReachedBy { get; init; } = _ => true;
}

/// <summary>
/// Runs the portfolio's table on one formula. It offers the input to the rows that take it; their engines may offer more
/// views, which start more rows. The first verdict goes back through its view to the input.
/// </summary>
internal sealed class Race
{
    private readonly RaceOptions options;
    private readonly Goal goal;
    private readonly Channel channel;
    private readonly Scheduler scheduler;
    private readonly List<Entrant> rows;
    private readonly Findings findings = new();

    /// <summary>The rows in the race. It is also the lock for their assignments.</summary>
    private readonly Dictionary<Entrant, Assignment> assignments = [];
    private int halves;
    private volatile bool hasGates;

    private Race(IEnumerable<Entrant> table, RaceOptions options, Goal goal, Channel channel, Scheduler scheduler)
    {
        (this.options, this.goal, this.channel, this.scheduler) = (options, goal, channel, scheduler);
        var allowed = table.ToList();
        bool IsOfUse(Entrant row) => MayAnswer(row) || allowed.Exists(other =>
            row.Engine.Offers.HasFlag(other.View.Whole()) && other != row && IsOfUse(other));
        rows = allowed.FindAll(IsOfUse);
    }

    /// <summary>The verdict on the formula, and the entrant that found it. A limit is an exception here.</summary>
    public static Finish Run(Formula formula, RaceOptions options, Goal goal, Channel channel, CancellationToken token)
    {
        channel.Begin(Phase.Solving);
        using var scheduler = new Scheduler(options.Threads, options.Tuning, channel, token) { Announces = goal.Announces };
        var (first, table) = Opening(View.AsRead(formula), options, goal);
        new Race(table, options, goal, channel, scheduler).Offer(first);
        return scheduler.Run();
    }

    /// <summary>A resolution proof comes back through no view that changes the formula, and the options say which side it is for.</summary>
    private static (View First, IEnumerable<Entrant> Table) Opening(View input, RaceOptions options, Goal goal)
    {
        if (goal.Required.HasFlag(Yields.Resolution))
        {
            var view = input.Formula.IsCircuit || options.Dual ? View.BothSides(input) : input;
            return (view, options.Lineup.Where(row => row.View == view.Kind).Select(row => row with { Name = row.Engine.Name }));
        }

        var simplifies = options.Simplify || options.Engine == Engine.Symbolic;
        var isLarge = input.Formula is { IsCircuit: false, Cnf: var cnf } && cnf.Clauses.LiteralCount > options.Tuning[Tunables.LargeInput];
        var rows = options.Lineup.Where(row => row.Simplifying != !simplifies);
        if (options.Log)
        {
            // The log has steps only if the symbolic engine gets to make them before another wins.
            rows = rows.Select(row => row is { View: ViewKind.AsRead, Start: Start.AtOnce } ? row with { Start = Start.Waits } : row);
        }
        else if (options.Threads > 1 && !isLarge)
        {
            // A thread would be idle, and the memory that waiting may save is little.
            rows = rows.Select(row => row with { Start = Start.AtOnce });
        }

        if (input.Formula.Words is not null && simplifies && !input.Prefix.HasDependencySets)
        {
            // A strategy of terms is far easier to read than one of gates, so the first try is left to those.
            rows = rows.Select(row => row with { Start = row.LeadsOnWords ? Start.Leads : Start.Waits });
            return (options.Lineup.Any(row => row.View == ViewKind.Words) ? View.Words(input) : input, rows);
        }

        var prunes = isLarge && simplifies && !options.Log && options.Lineup.Any(row => row.View == ViewKind.Large);
        return (prunes ? View.Large(input) : input, rows);
    }

    private bool MayAnswer(Entrant row) =>
        row.Engine.Gives.HasFlag(goal.Required) && (options.Engine == Engine.Auto || options.Engine == row.Family);

    private bool Offer(View view)
    {
        var takers = rows.FindAll(row => row.View.Whole() == view.Kind && row.Engine.Accepts(view, options.Tuning));
        if (takers.Count > 0)
        {
            channel.Publish(new ViewMade(view.Kind.Name(), view.Formula));
        }

        hasGates |= takers.Count > 0 && view.Kind == ViewKind.Gates;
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
            (assignment.Seat, assignment.Next) = (seat, null);
            seat.BeginView();
            if (next is null)
            {
                assignments.Remove(row);
            }
            else
            {
                seat.IsDropped = false;
            }

            return next;
        }
    }

    private Verdict? Work(Entrant row, Seat seat)
    {
        Debug.Assert(rows.Contains(row), "A row that is switched off or of no use never runs.");
        while (TakeNext(row, seat) is var (view, parts))
        {
            if (Attempt(row, new Subproblem(view), row.View == ViewKind.Part ? parts.Value : [], seat) is { } verdict)
            {
                return verdict;
            }
        }

        return null;
    }

    private Verdict? Attempt(Entrant row, Subproblem subproblem, List<PartView> parts, Seat seat)
    {
        var turn = new RaceTurn(this, row, subproblem, seat) { Findings = findings };
        seat.BetweenTurns = dominates => Review(row, subproblem, seat, dominates);
        try
        {
            return row.IsRetired() ? null : Conclude(subproblem, parts.Count > 0
                ? PartView.SolveAll(parts, part => row.Engine.Solve(part, turn))
                : row.Engine.Solve(subproblem.View, turn));
        }
        catch (SupersededException)
        {
            subproblem.IsOver = true;
            return null;
        }
    }

    private Verdict? Assist(Entrant row, Subproblem subproblem, Seat seat, Func<bool> isOver, Func<Turn, Verdict?> work)
    {
        seat.BetweenTurns = _ => seat.IsSuperseded = subproblem.IsOver || isOver();
        try
        {
            return isOver() ? null : Conclude(subproblem, work(new RaceTurn(this, row, subproblem, seat)));
        }
        catch (SupersededException)
        {
            return null;
        }
    }

    private Verdict? Conclude(Subproblem subproblem, Verdict? verdict) =>
        verdict is not null && subproblem.Conclude(verdict) is { } lifted && goal.IsReachedBy(lifted) ? lifted : null;

    private void Review(Entrant row, Subproblem subproblem, Seat seat, bool dominates)
    {
        if (subproblem.IsOver || row.IsRetired())
        {
            throw new SupersededException();
        }

        if (row.LeadsOnWords && seat.Spent >= seat[Tunables.WordLeadWork])
        {
            scheduler.EndLead(seat);
        }

        if (seat.Pace.StuckAt > seat.Share * seat[Tunables.StuckWork] && MayDrop(row))
        {
            seat.IsDropped = true;
            throw new SupersededException();
        }

        // Most formulas are decided within a turn, so the traits are not looked at before.
        seat.Fit = 1;
        foreach (var (trait, factor) in row.Factors)
        {
            seat.Fit *= (trait == Trait.Gated ? hasGates : subproblem.Whole.Has(trait, seat)) ? factor : 1;
        }

        // Only the strategies of two halves can be joined, and a false DQBF has none.
        var needsProof = goal.Required.HasFlag(Yields.Resolution)
            || (goal.Welcome.HasFlag(Yields.Refutation) && subproblem.View.Prefix.HasDependencySets);
        if (dominates && seat.Spent >= seat[Tunables.SplittingDelay] && row.Engine.MaySplit && !needsProof)
        {
            foreach (var half in subproblem.Split())
            {
                scheduler.Add($"{row.Name}, half {Interlocked.Increment(ref halves)}", seat.Share / 2, own => Attempt(row, half, [], own));
            }
        }
    }

    /// <summary>Only while another row is in the race that stays to the end, and decides every formula sooner or later.</summary>
    private bool MayDrop(Entrant row)
    {
        lock (assignments)
        {
            return !row.Stays && assignments.Keys.Any(other => other.Stays && MayAnswer(other));
        }
    }

    private sealed class Assignment
    {
        public (View View, Lazy<List<PartView>> Parts)? Next { get; set; }

        public Seat? Seat { get; set; }
    }

    private sealed class RaceTurn(Race race, Entrant row, Subproblem subproblem, Seat seat)
        : Turn(race.options, race.goal.Required | race.goal.Welcome, seat)
    {
        public override bool MayAnswer => race.MayAnswer(row);

        public override bool MayFork => true;

        public override void Fork(string name, double portion, Func<bool> isOver, Func<Turn, Verdict?> work) =>
            race.scheduler.Add($"{row.Name} {name}", portion * row.LaterShare, own => race.Assist(row, subproblem, own, isOver, work));

        public override bool IsWanted(ViewKind kind) => race.rows.Exists(other => other.View.Whole() == kind);

        public override bool Offer(View view) => race.Offer(view);

        public override void Report(double? fraction) => seat.Pace.Fraction = fraction;

        public override void EndLead() => race.scheduler.EndLead(seat);

        public override void TakeLaterShare() => seat.Share = row.LaterShare;
    }
}
