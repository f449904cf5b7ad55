using SymbSk.Solving.Engines;

namespace SymbSk.Tests.Support;

/// <summary>Small formulas reach no default limit, so random tests draw the limits too.</summary>
internal static class Tunings
{
    /// <summary>Each number is its default, an end of its range, or anywhere in the range on a logarithmic scale.</summary>
    public static Tuning Draw(Random random) => random.Next(4) == 0 ? Tuning.Default : new Tuning(tunable => random.Next(6) switch
    {
        0 => tunable.Default,
        1 or 2 => tunable.Least,
        3 => tunable.Most,
        _ => tunable.Least + (int)Math.Pow(tunable.Most - tunable.Least + 1.0, random.NextDouble()) - 1,
    });

    public static Budget Budget(Random random) => new(Draw(random), CancellationToken.None);

    /// <summary>A turn for an engine that runs alone, and keeps its strategy and its refutation.</summary>
    public static Turn Turn(Budget budget) => new(new RaceOptions(), Yields.Strategy | Yields.Refutation, budget);
}
