namespace SymbSk.Solving.Reporting;

/// <summary>The time and the counters of one phase or engine.</summary>
internal sealed record Account(TimeSpan Time, int Turns, TurnEnd? End, List<KeyValuePair<string, long>> Counters);

/// <summary>Where a run's time went, up to some moment.</summary>
/// <param name="Elapsed">The whole time.</param>
/// <param name="Accounted">The part of it in a phase other than solving, or in some engine's turn.</param>
/// <param name="Phases">In the order in which they first began.</param>
/// <param name="Engines">Likewise. With several threads their times overlap.</param>
/// <param name="Views">The last of each name.</param>
internal sealed record Accounts(
    TimeSpan Elapsed,
    TimeSpan Accounted,
    List<(PhaseBegan Phase, Account Account)> Phases,
    List<(string Name, Account Account)> Engines,
    List<ViewMade> Views);

/// <summary>Adds up a channel's events. It can be read from any thread at any moment, and counts what is under way up to then.</summary>
internal sealed class Statistics
{
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, (PhaseBegan First, Meter Meter)> phases = [];
    private readonly OrderedDictionary<string, Meter> engines = [];
    private readonly OrderedDictionary<string, ViewMade> views = [];
    private readonly Meter anyEngine = new();
    private Meter? phase;

    public void Add(SolveEvent happening)
    {
        lock (gate)
        {
            switch (happening)
            {
                case PhaseBegan began:
                    phase?.Stop(began.Time);
                    phases.TryAdd(began.ToString(), (began, new Meter()));
                    phase = phases[began.ToString()].Meter;
                    phase.Start(began.Time);
                    break;
                case TurnBegan began:
                    MeterOf(began.Engine).Start(began.Time);
                    anyEngine.Start(began.Time);
                    break;
                case TurnEnded ended:
                    MeterOf(ended.Engine).Stop(ended.Time);
                    MeterOf(ended.Engine).End = ended.Reason;
                    anyEngine.Stop(ended.Time);
                    break;
                case Counted counted:
                    (counted.Engine is null ? phase : MeterOf(counted.Engine))?.Add(counted.Counters);
                    break;
                case ViewMade made:
                    views[made.View] = made;
                    break;
            }
        }
    }

    public Accounts Read(Func<TimeSpan> clock)
    {
        lock (gate)
        {
            var now = clock();
            List<(PhaseBegan Phase, Account Account)> byPhase = [.. phases.Values.Select(entry => (entry.First, entry.Meter.Read(now)))];
            var accounted = byPhase.Where(entry => entry.Phase.Phase != Phase.Solving)
                .Aggregate(anyEngine.Read(now).Time, (sum, entry) => sum + entry.Account.Time);
            return new Accounts(now, accounted, byPhase, [.. engines.Select(pair => (pair.Key, pair.Value.Read(now)))], [.. views.Values]);
        }
    }

    private Meter MeterOf(string engine)
    {
        engines.TryAdd(engine, new Meter());
        return engines[engine];
    }

    /// <summary>A clock that runs while it has been started more often than stopped.</summary>
    private sealed class Meter
    {
        private readonly Dictionary<string, long> counters = [];
        private TimeSpan total;
        private TimeSpan since;
        private int running;
        private int starts;

        public TurnEnd? End { get; set; }

        public void Start(TimeSpan time)
        {
            since = running++ == 0 ? time : since;
            starts++;
            End = null;
        }

        public void Stop(TimeSpan time)
        {
            total += running == 1 ? time - since : TimeSpan.Zero;
            running = Math.Max(0, running - 1);
        }

        public void Add(IReadOnlyDictionary<string, long> amounts)
        {
            foreach (var (name, amount) in amounts)
            {
                counters[name] = counters.GetValueOrDefault(name) + amount;
            }
        }

        public Account Read(TimeSpan now) => new(
            running > 0 ? total + (now - since) : total,
            starts,
            End,
            [.. counters.OrderBy(pair => pair.Key != "work").ThenBy(pair => pair.Key, StringComparer.Ordinal)]);
    }
}
