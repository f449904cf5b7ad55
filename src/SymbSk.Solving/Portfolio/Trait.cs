using System.Runtime.CompilerServices;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Portfolio;

/// <summary>What the schedule reads off a formula's structure. A row's share is multiplied for each trait that its view has.</summary>
internal enum Trait
{
    /// <summary>At most three blocks, so that the opponent's plays are single moves.</summary>
    FewBlocks,

    /// <summary>At least five blocks, as a game or an unrolled circuit has.</summary>
    ManyBlocks,

    /// <summary>So few universals that all their values can be written out.</summary>
    FewUniversals,

    /// <summary>It has a tree decomposition with small bags.</summary>
    Narrow,

    /// <summary>The input has gates, and the engines that read them are in the race.</summary>
    Gated,
}

internal static class Traits
{
    private static readonly ConditionalWeakTable<View, StrongBox<bool>> Narrowness = [];

    /// <summary>Whether the view has the trait. <see cref="Trait.Gated"/> is the race's to know.</summary>
    public static bool Has(this View view, Trait trait, Budget budget)
    {
        var blocks = view.Prefix.Blocks.Length - view.Prefix.OutermostLevel;
        return trait switch
        {
            Trait.FewBlocks => blocks <= 3,
            Trait.ManyBlocks => blocks >= 5,
            Trait.FewUniversals => view.Prefix.Universals.Count() <= budget[Tunables.TriedVariables],
            Trait.Narrow => Narrowness.GetValue(view, _ => IsNarrow(view, budget)).Value,
            _ => false,
        };
    }

    private static StrongBox<bool> IsNarrow(View view, Budget budget)
    {
        StrongBox<bool> Decompose(Budget capped) =>
            new(TreeDecomposition.Of(view.Formula.Circuit, capped).Width(budget[Tunables.NarrowWidth]) is not null);
        return budget.Within(budget[Tunables.DecomposingWork], Decompose) ?? new(false);
    }
}
