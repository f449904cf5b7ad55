using SymbSk.Bdd;
using SymbSk.Solving.Rewriting.Shrinking;

namespace SymbSk.Solving.Questions;

/// <summary>A condition in its small forms.</summary>
internal sealed class SmallCondition
{
    public SmallCondition(Condition condition, Variable[] kept, Budget budget)
    {
        List<Predicate> forms = [];
        Diagram = TryDiagram(condition.Function, condition.Order ?? ByFirstUse(condition.Function, kept), budget);
        if (Diagram is not null)
        {
            forms.Add(Diagram.ToPredicate());
        }

        // Sifting seldom turns a whole order round, and a comparison or a carry is far smaller from one end than from the other.
        if (Diagram?.NodeCount <= budget[Tunables.FlatNodes]
            && TryDiagram(forms[0], [.. Enumerable.Reverse(Diagram.Order)], budget) is { } reversed)
        {
            forms.Add(reversed.ToPredicate());
            Diagram = reversed.NodeCount < Diagram.NodeCount ? reversed : Diagram;
        }

        if (Diagram is null || condition.Order is null)
        {
            forms.Add(condition.Function);
        }

        var inputs = kept.Select(variable => variable.Index + 1).DefaultIfEmpty().Max();
        Gates = forms.Select(form => Shrink(form, inputs, budget)).MinBy(form => form.GateCount)!;
    }

    /// <summary>The sifted diagram, or null if it costs more than a flat forest may.</summary>
    public MoveDiagram? Diagram { get; }

    /// <summary>That diagram's multiplexers or the circuit that was found, whichever is smaller after shrinking.</summary>
    public Predicate Gates { get; }

    /// <summary>The kept variables, so that those which meet in a gate are near one another.</summary>
    public static Variable[] ByFirstUse(Predicate predicate, Variable[] kept)
    {
        var rails = new Rails(Answer.Unknown, [], [], predicate.Aig, [predicate.Root]);
        return [.. rails.InputsByFirstUse().Select(index => new Variable(index)).Union(kept)];
    }

    private static MoveDiagram? TryDiagram(Predicate predicate, Variable[] order, Budget budget)
    {
        try
        {
            var nodes = (long)budget[Tunables.FlatPeak] * Math.Max(budget[Tunables.FlatNodes], predicate.Aig.GateCount);
            var allowance = new Allowance(budget[Tunables.FlatWork], (int)Math.Min(nodes, NodeTable.MaxNodes));
            var diagram = MoveDiagram.Of(predicate, order, sifts: true, allowance, budget);
            for (var before = int.MaxValue; diagram.NodeCount < before - (before / 16);)
            {
                before = diagram.NodeCount;
                diagram.Sift();
            }

            return diagram;
        }
        catch (BddLimitException)
        {
            return null;
        }
    }

    private static Predicate Shrink(Predicate predicate, int inputs, Budget budget)
    {
        var end = budget.Spent + (budget[Tunables.ShrinkingWork] / 2);
        var small = new Shrinker(inputs, circuit => circuit.Functions, () => budget.Spent < end, budget)
            .Shrink(new Conditional(predicate.Aig, [predicate.Root], Signal.True));
        return new Predicate(small.Aig, small.Functions[0]);
    }
}
