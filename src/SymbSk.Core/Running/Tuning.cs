namespace SymbSk;

/// <summary>A row of <see cref="Tunables"/>.</summary>
internal sealed record Tunable(int Index, string Name, int Default, int Least, int Most, string Reason);

/// <summary>A value for every tunable. It never changes, and travels with the <see cref="Budget"/>.</summary>
internal sealed class Tuning
{
    private readonly int[] values;

    public Tuning(Func<Tunable, int> choose, Func<SatSolver, ISatObserver>? newObserver = null)
    {
        values = [.. Tunables.All.Select(choose)];
        Sat = new SatSettings
        {
            CoreGlue = this[Tunables.SatCoreGlue],
            MiddleGlue = this[Tunables.SatMiddleGlue],
            VivifiedGlue = this[Tunables.SatVivifiedGlue],
            MinimizationDepth = this[Tunables.SatMinimizationDepth],
            FirstMode = this[Tunables.SatFirstMode],
            StableRestarts = this[Tunables.SatStableRestarts],
            RestartMargin = this[Tunables.SatRestartMargin],
            FirstReduction = this[Tunables.SatFirstReduction],
            ReductionStep = this[Tunables.SatReductionStep],
            RephasingStep = this[Tunables.SatRephasingStep],
            EliminationDelay = this[Tunables.SatEliminationDelay],
            EliminationGrowth = this[Tunables.SatEliminationGrowth],
            EliminationPartners = this[Tunables.SatEliminationPartners],
            ResolventLength = this[Tunables.SatResolventLength],
            WalkingShare = this[Tunables.SatWalkingShare],
            NewObserver = newObserver,
        };
    }

    public static Tuning Default { get; } = new(tunable => tunable.Default);

    public SatSettings Sat { get; }

    public int this[Tunable tunable] => values[tunable.Index];

    /// <summary>The defaults, but for the entries of a list such as <c>FirstTurn=1000,ProbeTrail=50</c>.</summary>
    public static Tuning Parse(string list)
    {
        var chosen = new Dictionary<Tunable, int>();
        foreach (var entry in list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            var words = entry.Split('=', 2);
            var tunable = Tunables.All.FirstOrDefault(row => row.Name == words[0])
                ?? throw new UsageException($"there is no tunable {Source.Quote(words[0])}");
            chosen[tunable] = int.TryParse(words.ElementAtOrDefault(1), out var value) && value >= tunable.Least && value <= tunable.Most
                ? value
                : throw new UsageException($"{tunable.Name} takes a whole number from {tunable.Least} to {tunable.Most}. {tunable.Reason}");
        }

        return new Tuning(tunable => chosen.GetValueOrDefault(tunable, tunable.Default));
    }
}
