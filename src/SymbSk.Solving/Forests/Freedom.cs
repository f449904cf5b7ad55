using SymbSk.Bdd;

namespace SymbSk.Solving.Forests;

/// <summary>
/// Finds, on diagrams, exactly where a winning flat forest could play either value. Variables take their turns from the
/// innermost out. Each is needed where the other value could lose, whatever it cannot see and however the gaps that are
/// already open get filled. So all gaps can be filled independently, and no further one could be opened.
/// </summary>
/// <remarks>
/// In Benedetti's example f stands in (not b, e, f), (a, c, f), (not a, not c, not f) and (a, not e, not f). Since c is
/// "not a", the middle two always hold. So f is needed where b holds and e does not, and where e holds and a does not.
/// </remarks>
internal sealed class Freedom
{
    private readonly Formula formula;
    private readonly Forest forest;
    private readonly DiagramBuilder builder;
    private readonly WinningCondition condition;
    private readonly int[] inputs;
    private readonly HashSet<int> readable;

    /// <summary>Where each output is true, and then where each is false.</summary>
    private readonly Edge[] roots;
    private readonly List<(int Output, Variable Variable)> turns;

    private Freedom(Formula formula, Forest forest, bool sifts, Budget budget)
    {
        (this.formula, this.forest) = (formula, forest);

        // A certificate may have ports that the formula lacks.
        inputs = [.. forest.Inputs.Select((name, index) => formula.Names.Find(name)?.Index ?? formula.Prefix.VariableCount + index)];
        readable = [.. inputs.Where(input => input < formula.Prefix.VariableCount)];
        turns = [.. forest.Outputs.Index().Where(output => formula.Names.Find(output.Item) is not null)
            .Select(output => (output.Index, Variable: formula.VariableNamed(output.Item)))
            .Reverse().OrderByDescending(turn => formula.Prefix.Level(turn.Variable))];
        var allowance = new Allowance(
            budget[Tunables.FreedomWork], budget[Tunables.FlatPeak] * Math.Max(budget[Tunables.FlatNodes], forest.NodeCount));
        builder = new DiagramBuilder(forest.InputOrder.Select(input => inputs[input]), sifts, allowance, budget);
        var rails = forest.ToRails();
        roots = builder.Keep(builder.Evaluate(rails.Aig, rails.Roots, input => builder.Variable(inputs[input.Index])));
        var outputs = turns.ToDictionary(turn => turn.Variable, turn => turn.Output);
        condition = new WinningCondition(formula, forest.Answer, builder, literal => outputs.TryGetValue(literal.Variable, out var output)
            ? roots[output + (literal.IsNegative ? Count : 0)]
            : builder.Variable(literal.Index) ^ literal.IsNegative);
    }

    private int Count => forest.Outputs.Count;

    /// <summary>The forest with every gap opened, or null if finding them costs too much.</summary>
    public static Forest? TryOpen(Formula formula, Forest forest, bool sifts, Budget budget)
    {
        try
        {
            var freedom = new Freedom(formula, forest, sifts, budget);
            freedom.turns.ForEach(freedom.Open);
            return freedom.Finish();
        }
        catch (BddLimitException)
        {
            return null;
        }
    }

    /// <summary>A total forest that wins too and is no larger. Each function may change where it is not needed.</summary>
    public static Forest Shrink(Formula formula, Forest forest, bool sifts, Budget budget)
    {
        Freedom? freedom = null;
        try
        {
            freedom = new Freedom(formula, forest, sifts, budget);
            freedom.turns.ForEach(freedom.Shrink);
        }
        catch (BddLimitException)
        {
            // The strategy wins after every turn, so the turns that were taken count.
        }

        return freedom?.Finish() is { } shrunk && shrunk.NodeCount < forest.NodeCount ? shrunk : forest;
    }

    private void Open((int Output, Variable Variable) turn)
    {
        var needed = Needed(turn);
        Play(turn, builder.Kernel.And(roots[turn.Output], needed), builder.Kernel.And(roots[Count + turn.Output], needed));
    }

    private void Shrink((int Output, Variable Variable) turn)
    {
        if (roots[turn.Output].IsConstant)
        {
            return;
        }

        var function = builder.Simplify(roots[turn.Output], Needed(turn));
        Play(turn, function, ~function);
    }

    private Edge Needed((int Output, Variable Variable) turn)
    {
        var prefix = formula.Prefix;
        bool IsHidden(int index) => !readable.Contains(index) || prefix.Owner(new Variable(index)) == forest.Answer
            || !prefix.Sees(turn.Variable, new Variable(index));
        var needed = Edge.False;
        foreach (var loses in condition.LossesIfOpen(turn.Variable).TakeWhile(_ => !needed.IsTrue))
        {
            needed = builder.Kernel.Or(needed, builder.Exists(loses, IsHidden));
        }

        return needed;
    }

    private void Play((int Output, Variable Variable) turn, Edge whereTrue, Edge whereFalse)
    {
        (roots[turn.Output], roots[Count + turn.Output]) = (whereTrue, whereFalse);
        condition.Update(turn.Variable);
        builder.Tidy();
    }

    private Forest Finish() => builder.Finish(forest.Answer, forest.Inputs.Zip(inputs), forest.Outputs, roots);
}
