using SymbSk.Bdd;
using SymbSk.Solving.Structure;
using SymbSk.Solving.Views;

namespace SymbSk.Solving.Engines.Diagrams;

/// <summary>Which variables the diagrams have, and how those are ordered.</summary>
internal enum DiagramKind
{
    /// <summary>The formula's variables, each placed beside one that it works with, and then sifted.</summary>
    Sifted,

    /// <summary>The same with names for the gates that outer blocks fix, so that inner blocks are solved in terms of those.</summary>
    Layers,

    /// <summary>The formula's variables in <see cref="ColumnOrder"/>. Sifting for one block would spoil that for the next.</summary>
    Columns,

    /// <summary>The bits of a formula over words, in <see cref="WordOrder"/>, and not sifted either.</summary>
    Interleaved,
}

/// <summary>Quantifier elimination on BDDs (<see cref="QuantifierElimination"/>). Its strategies are read off the buckets.</summary>
internal sealed class DiagramEngine(DiagramKind kind = DiagramKind.Sifted) : IEngine
{
    public string Name => kind switch
    {
        DiagramKind.Layers => "layers",
        DiagramKind.Columns => "columns",
        DiagramKind.Interleaved => "interleaved",
        _ => "bdd",
    };

    public Yields Gives => Yields.Answer | Yields.Strategy;

    public Engine Family => Engine.Bdd;

    public bool MaySplit => true;

    public ViewKind Offers => kind == DiagramKind.Layers ? ViewKind.Eliminated : ViewKind.None;

    public bool Accepts(View view, Tuning tuning) => kind == DiagramKind.Sifted
        || (!view.Prefix.HasDependencySets && (kind != DiagramKind.Interleaved || view.Input.Formula.Words is not null));

    public Verdict? Solve(View view, Turn turn)
    {
        // What is left of a half says nothing about the whole.
        var offers = kind == DiagramKind.Layers && view is not HalfView && turn.IsWanted(ViewKind.Eliminated);
        var order = OrderFor(view, turn.Budget);
        try
        {
            return new QuantifierElimination(view.Formula.Circuit, kind == DiagramKind.Layers, order, turn)
            {
                Source = offers ? view : null,
            }.Solve();
        }
        catch (BddLimitException) when (order is not null)
        {
            return null;
        }
    }

    private FixedOrder? OrderFor(View view, Budget budget)
    {
        if (kind != DiagramKind.Interleaved)
        {
            return kind == DiagramKind.Columns ? new(ColumnOrder.Of(view.Formula.Circuit, budget), budget[Tunables.ColumnNodes]) : null;
        }

        var places = WordOrder.Of(view.Input.Formula.Words!, budget);
        double PlaceOf(Variable variable) => view.InputOf(variable) is { } bit ? places[bit.Index] : ColumnOrder.Top;
        return new FixedOrder([.. Variable.Range(view.Prefix.VariableCount).Select(PlaceOf)], budget[Tunables.InterleavedNodes]);
    }
}
