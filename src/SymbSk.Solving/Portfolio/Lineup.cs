using SymbSk.Solving.Engines;
using SymbSk.Solving.Engines.Abstraction;
using SymbSk.Solving.Engines.Arbiters;
using SymbSk.Solving.Engines.Diagrams;
using SymbSk.Solving.Engines.Expansion;
using SymbSk.Solving.Engines.Instantiation;
using SymbSk.Solving.Engines.Matching;
using SymbSk.Solving.Engines.Positions;
using SymbSk.Solving.Engines.Preparing;
using SymbSk.Solving.Engines.Search;
using SymbSk.Solving.Engines.Symbolic;
using SymbSk.Solving.Engines.Synthesis;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Portfolio;

/// <summary>
/// When a row gets its first turn. One pass of the symbolic rules decides many a large formula, and takes less time and memory
/// than the others need to set themselves up. So they wait for it, and then catch up on their shares.
/// </summary>
internal enum Start
{
    AtOnce,

    /// <summary>At once, and it leads until it calls <see cref="Turn.EndLead"/> or leaves the race.</summary>
    Leads,

    /// <summary>When no row leads.</summary>
    Waits,
}

/// <summary>A row of the portfolio: when the view exists and the engine accepts it, the engine gets this share of the work.</summary>
internal sealed record Entrant(IEngine Engine, ViewKind View, int Share)
{
    /// <summary>What reports call it. No two rows have the same.</summary>
    public string Name { get; init; } = View switch
    {
        ViewKind.Gates => $"{Engine.Name} on gates",
        ViewKind.Expanded => $"{Engine.Name} on the expanded formula",
        ViewKind.Eliminated => $"layers under {Engine.Name}",
        ViewKind.Grounded => $"{Engine.Name} on the grounded formula",
        _ => Engine.Name,
    };

    /// <summary>The choice of <c>--engine</c> under which it may answer.</summary>
    public Engine Family => View == ViewKind.Eliminated ? Solving.Engine.Bdd : Engine.Family;

    /// <summary>The share after the engine has called <see cref="Turn.TakeLaterShare"/>.</summary>
    public int LaterShare { get; init; } = Share;

    /// <summary>If set, it runs only with simplification on, or only with it off.</summary>
    public bool? Simplifying { get; init; }

    /// <summary>What its share is multiplied by where its view has a trait.</summary>
    public (Trait Trait, double Factor)[] Factors { get; init; } = [];

    /// <summary>Whether it stays in the race when it is stuck.</summary>
    public bool Stays { get; init; }

    public Start Start { get; init; }

    /// <summary>Whether all other rows wait for its first turns, on a formula over words.</summary>
    public bool LeadsOnWords { get; init; }

    /// <summary>Asked before each of its turns. Once this is true, the row leaves the race.</summary>
    public Func<bool> IsRetired { get; init; } = () => false;
}

/// <summary>The portfolio. Entrants that start together get their first turns in this order. docs/architecture.md repeats it.</summary>
internal static class Lineup
{
    /// <summary>Where there are gates, the same engine on those wins ten times as often, and nearly all long runs.</summary>
    private static readonly (Trait, double) BesideGates = (Trait.Gated, 0.25);

    public static IReadOnlyList<Entrant> Default { get; } =
    [
        new(new Pruner(), ViewKind.Large, 1),
        new(new WordRewriter(), ViewKind.Words, 1),
        new(new InstantiationEngine(), ViewKind.AsRead, 128) { LeadsOnWords = true },
        new(new InstantiationEngine { KeepsFactorsConstant = true }, ViewKind.AsRead, 48),
        new(new SymbolicEngine(), ViewKind.AsRead, 8)
        {
            LaterShare = 1, Factors = [(Trait.FewUniversals, 3)], Simplifying = true, Start = Start.Leads,
        },
        new(new GateReader(), ViewKind.AsRead, 16) { LaterShare = 3, Start = Start.Waits },
        new(new PositionEngine(), ViewKind.AsRead, 4) { LaterShare = 16, Factors = [(Trait.ManyBlocks, 3)] },
        new(new SynthesisEngine(), ViewKind.AsRead, 6) { Start = Start.Waits },
        new(new SearchEngine(), ViewKind.AsRead, 1) { Name = "search on clauses", Simplifying = false },
        new(new GroundingEngine(), ViewKind.AsRead, 4) { Name = "grounding as read", Simplifying = false },

        new(new ExpansionEngine(), ViewKind.Gates, 6) { Factors = [(Trait.FewBlocks, 2)], Stays = true },
        new(new AbstractionEngine(), ViewKind.Gates, 4),
        new(new AbstractionEngine { LooksAhead = true }, ViewKind.Gates, 1) { Factors = [(Trait.ManyBlocks, 4)] },
        new(new MatchingEngine(), ViewKind.Gates, 4) { LaterShare = 16 },
        new(new ArbiterEngine(), ViewKind.Gates, 1),
        new(new DiagramEngine(), ViewKind.Gates, 1) { Factors = [(Trait.Narrow, 4)] },
        new(new DiagramEngine(DiagramKind.Layers), ViewKind.Gates, 1) { Factors = [(Trait.ManyBlocks, 4)] },
        new(new DiagramEngine(DiagramKind.Columns), ViewKind.Gates, 6) { Factors = [(Trait.ManyBlocks, 2)] },
        new(new DiagramEngine(DiagramKind.Interleaved), ViewKind.Gates, 24),
        new(new BoundsEngine(), ViewKind.Gates, 8),
        new(new ExpansionEngine(), ViewKind.Eliminated, 1),
        new(new AbstractionEngine(), ViewKind.Eliminated, 1),
        new(new SearchEngine(), ViewKind.BothSides, 1) { Name = "dual search on gates" },

        new(new ExpansionEngine(), ViewKind.Part, 4) { Factors = [BesideGates], Stays = true },
        new(new AbstractionEngine(), ViewKind.Part, 2) { Factors = [BesideGates] },
        new(new SearchEngine(), ViewKind.Part, 1) { Factors = [BesideGates] },
        new(new DiagramEngine(), ViewKind.Part, 1) { Factors = [BesideGates, (Trait.Narrow, 4)] },
        new(new ArbiterEngine(), ViewKind.Simplified, 1) { Stays = true },
        new(new Polisher(), ViewKind.Simplified, 2) { LaterShare = 1 },
        new(new Expander(), ViewKind.Simplified, 1),

        new(new ExpansionEngine(), ViewKind.Expanded, 1),
        new(new GroundingEngine(), ViewKind.Deepened, 24),
        new(new DiagramEngine(), ViewKind.Grounded, 2),
    ];

    /// <summary>The portfolio without the rows that these names or patterns give.</summary>
    public static IReadOnlyList<Entrant> Without(this IReadOnlyList<Entrant> rows, IReadOnlyList<string> patterns)
    {
        var names = NamePatterns.Select([.. rows.Select(row => row.Name)], patterns, "--without: the portfolio has no entrant");
        return [.. rows.Where(row => !names.Contains(row.Name))];
    }
}
