using SymbSk.Solving.Engines;

namespace SymbSk.Solving.Views;

/// <summary>The forms of a formula that the portfolio's table can ask for.</summary>
[Flags]
internal enum ViewKind
{
    None = 0,
    AsRead = 1,

    /// <summary>A circuit over the variables that no gate defines.</summary>
    Gates = 2,

    /// <summary>The same formula, with its negation at hand.</summary>
    BothSides = 4,

    /// <summary>What the symbolic rules leave while they keep the formula small.</summary>
    Simplified = 8,

    /// <summary>Each independent part of the simplified formula, one after another.</summary>
    Part = 16,

    /// <summary>What the symbolic rules leave later, with fewer universals and more clauses.</summary>
    Deepened = 32,

    /// <summary>A DQBF made a QBF by expanding some universals.</summary>
    Expanded = 64,

    /// <summary>An input of so many clauses that it is pruned before it counts as read.</summary>
    Large = 128,

    /// <summary>A DQBF with all universals expanded.</summary>
    Grounded = 256,

    /// <summary>The outer blocks of the gates, with diagrams in place of the inner ones.</summary>
    Eliminated = 512,

    /// <summary>An input over words, which is rewritten before it counts as read.</summary>
    Words = 1024,
}

/// <summary>
/// A formula with the way back to the one that it came from. An engine sees only <see cref="Formula"/>. Any view can be
/// made from any other, so a verdict on a part of the simplified formula goes back in two steps: the part's variables are
/// renamed, and then the symbolic steps are undone. A view never changes, so engines may share it.
/// </summary>
internal abstract class View(ViewKind kind, View? source, Formula formula)
{
    public ViewKind Kind => kind;

    public Formula Formula => formula;

    public Prefix Prefix => formula.Prefix;

    /// <summary>The view that all others came from.</summary>
    public View Input => source?.Input ?? this;

    protected View Source => source ?? throw new InvalidOperationException("The input comes from no other view.");

    public static View AsRead(Formula formula) => new SameView(ViewKind.AsRead, null, formula);

    public static View Large(View input) => new SameView(ViewKind.Large, input, input.Formula);

    public static View Words(View input) => new SameView(ViewKind.Words, input, input.Formula);

    /// <summary>Resolution proofs come back through this view, since the formula stays the same.</summary>
    public static View BothSides(View source) => new SameView(ViewKind.BothSides, source, source.Formula);

    /// <summary>A verdict on this view's formula, as one on the input.</summary>
    public Verdict LiftToInput(Verdict verdict) => source is null ? verdict.WithRefutation(formula) : source.LiftToInput(Lift(verdict));

    /// <summary>A verdict on this view's formula, as one on its source's. Where functions can go no further, they refute.</summary>
    public Verdict Lift(Verdict verdict) =>
        Source.Prefix.HasFunctions(verdict.Answer) ? Back(verdict) : Back(verdict.WithRefutation(formula)) with { Strategy = null };

    /// <summary>The input's variable that this one stands for, if it stands for one.</summary>
    public Variable? InputOf(Variable variable)
    {
        // A circuit that is read as clauses has more variables, for its gates.
        if (variable.Index >= Prefix.VariableCount)
        {
            return null;
        }

        if (source is null)
        {
            return variable;
        }

        return SourceOf(variable) is { } own ? source.InputOf(own) : null;
    }

    /// <summary>Whether engines should give up their work on the other view for this one.</summary>
    public bool IsMuchSmallerThan(View other, Tuning tuning)
    {
        bool Falls(Func<View, int> size) => size(other) - size(this) > size(other) / tuning[Tunables.RestartingGain];
        return Prefix.Blocks.Length < other.Prefix.Blocks.Length || (formula.IsCircuit
            ? Falls(view => view.Formula.Circuit.Aig.GateCount) || Falls(view => view.Prefix.Blocks[^1].Length)
            : Falls(view => view.Formula.Cnf.Clauses.LiteralCount) || Falls(view => view.Prefix.Universals.Count()));
    }

    protected static Formula Unnamed(Cnf cnf) => new(cnf, Names.Counting(cnf.Prefix.VariableCount));

    protected abstract Verdict Back(Verdict verdict);

    /// <summary>The same in the source. Most views keep the variables' numbers.</summary>
    protected virtual Variable? SourceOf(Variable variable) => variable;

    private sealed class SameView(ViewKind kind, View? source, Formula formula) : View(kind, source, formula)
    {
        protected override Verdict Back(Verdict verdict) => verdict;
    }
}

internal static class ViewKinds
{
    public static string Name(this ViewKind kind) => kind switch
    {
        ViewKind.AsRead => "as read",
        ViewKind.BothSides => "both sides",
        _ => kind.ToString().ToLowerInvariant(),
    };

    /// <summary>The kind whose arrival lets an engine start on this one.</summary>
    public static ViewKind Whole(this ViewKind kind) => kind == ViewKind.Part ? ViewKind.Simplified : kind;
}
