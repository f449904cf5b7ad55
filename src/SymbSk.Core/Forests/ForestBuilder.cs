using SymbSk.Bdd;

namespace SymbSk;

internal enum Layout
{
    /// <summary>Flat if that is small, and else layered. A forest that exists stays as it is.</summary>
    Either,
    Flat,
    Layered,
}

/// <summary>What is asked of a forest.</summary>
/// <param name="Layout">Whether it may, or must, name shared functions.</param>
/// <param name="Order">Every input, from the top down. Without it a new forest is sifted, and one that exists keeps its order.</param>
/// <param name="Resifts">Whether a forest that exists is sifted too.</param>
internal sealed record ForestShape(Layout Layout = Layout.Either, int[]? Order = null, bool Resifts = false)
{
    public static ForestShape Default { get; } = new();
}

/// <summary>Turns gates into a forest. Flat diagrams explode on arithmetic, so they get an allowance, and layers take over.</summary>
internal static class ForestBuilder
{
    /// <summary>Up to this many inputs, sifting starts from the prefix, which is how people expect to read them.</summary>
    public const int FewInputs = 12;

    public static Forest Build(Certificate certificate, ForestShape shape, Budget budget) => certificate switch
    {
        Forest forest when shape == ForestShape.Default => forest,
        Forest forest => Build(
            forest.ToRails(), shape with { Order = shape.Resifts ? null : shape.Order ?? forest.InputOrder }, budget, forest.InputOrder),
        _ => Build(certificate.ToRails(), shape, budget),
    };

    /// <param name="rails">The strategy.</param>
    /// <param name="shape">What is asked of the forest.</param>
    /// <param name="budget">Only its limits end the work; the allowance for a flat forest is part of it.</param>
    /// <param name="start">An order of the inputs that is known to be good.</param>
    public static Forest Build(Rails rails, ForestShape shape, Budget budget, int[]? start = null) => DeepStack.Run(() =>
    {
        start ??= rails.Inputs.Count <= FewInputs ? [.. Enumerable.Range(0, rails.Inputs.Count)] : rails.InputsByFirstUse();
        Forest Flat(DiagramBuilder builder) => builder.Finish(
            rails.Answer,
            rails.Inputs.Select((name, index) => (name, index)),
            rails.Outputs,
            builder.Evaluate(rails.Aig, rails.Roots, input => builder.Variable(input.Index)));
        return TryFlat(shape, rails.Aig.GateCount, budget[Tunables.FlatWork], shape.Order ?? start, Flat, budget)
            ?? new Layering(rails, shape.Order, budget).Build();
    });

    /// <summary>The flat forest that a recipe makes, or null if the shape prefers layers to it.</summary>
    /// <param name="shape">What is asked of the forest. One that must be flat is given all that it takes.</param>
    /// <param name="gates">The size of the strategy as a circuit, if that is known. A forest that is no larger counts as small.</param>
    /// <param name="work">What the attempt may cost.</param>
    /// <param name="order">The builder's first order.</param>
    /// <param name="recipe">Builds the forest.</param>
    /// <param name="budget">Pays for the attempt.</param>
    public static Forest? TryFlat(
        ForestShape shape, int gates, long work, IEnumerable<int> order, Func<DiagramBuilder, Forest> recipe, Budget budget)
    {
        var small = Math.Max(budget[Tunables.FlatNodes], gates);
        var peak = (int)Math.Min(NodeTable.MaxNodes, (long)budget[Tunables.FlatPeak] * small);
        Forest Within(Allowance allowance) => recipe(new DiagramBuilder(order, sifts: shape.Order is null, allowance, budget));
        try
        {
            return shape.Layout switch
            {
                Layout.Flat => Within(Allowance.Unlimited),
                Layout.Either when Within(new Allowance(work, peak)) is var forest && forest.NodeCount <= small => forest,
                _ => null,
            };
        }
        catch (BddLimitException) when (shape.Layout == Layout.Either)
        {
            return null;
        }
    }
}
