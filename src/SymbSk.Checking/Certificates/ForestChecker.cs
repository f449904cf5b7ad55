using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>
/// Benedetti's check: dependencies, consistency, then clause by clause on BDDs. A partial forest must win however its
/// gaps are filled. Herbrand forests and circuits have no clause to check alone, so they go on to SAT.
/// </summary>
internal sealed class ForestChecker(Formula formula, Forest forest, Variable?[] inputs, Variable?[] outputs, Budget budget)
{
    private readonly Prefix prefix = formula.Prefix;

    public CheckResult Check(StrategyChecker fallback, Answer claim)
    {
        forest.Manager.OnWork = budget.Spend;
        try
        {
            return CheckRoots(claim) ?? (claim == Answer.True && !formula.IsCircuit ? CheckClauses() : CheckAsGates(fallback));
        }
        finally
        {
            forest.Manager.OnWork = null;
        }
    }

    private CheckResult? CheckRoots(Answer claim)
    {
        foreach (var (index, output) in outputs.Index().Where(pair => pair.Item is not null))
        {
            var (positive, negative) = (forest.Positive[index], forest.Negative[index]);
            budget.Spend(positive.NodeCount);
            foreach (var input in positive.Support().Union(negative.Support()))
            {
                if (inputs[input] is not { } read || prefix.Owner(read) == claim || !prefix.Sees(output!.Value, read))
                {
                    return CheckResult.Invalid(
                        $"the function of {forest.Outputs[index]} reads {forest.Inputs[input]}, which it may not depend on");
                }
            }

            if (positive.Intersects(negative))
            {
                return CheckResult.Invalid($"{forest.Outputs[index]} is both true and false in some play", Play(positive & negative, []));
            }
        }

        return null;
    }

    private CheckResult CheckClauses()
    {
        var manager = forest.Manager;
        var whereTrue = new Diagram?[2 * prefix.VariableCount];
        foreach (var (index, input) in inputs.Index().Where(pair => pair.Item is { } variable && prefix.IsUniversal(variable)))
        {
            (whereTrue[input!.Value.Positive.Code], whereTrue[input.Value.Negative.Code]) =
                (manager.Variable(index), ~manager.Variable(index));
        }

        foreach (var (index, output) in outputs.Index().Where(pair => pair.Item is not null))
        {
            (whereTrue[output!.Value.Positive.Code], whereTrue[output.Value.Negative.Code]) =
                (forest.Positive[index], forest.Negative[index]);
        }

        for (var index = 0; index < formula.Cnf.Clauses.Count; index++)
        {
            var clause = formula.Cnf.Clauses[index].ToArray();
            budget.Spend(clause.Length);
            var uncovered = Literal.Normalize([.. clause]) < 0 ? manager.False : manager.True;
            foreach (var literal in clause.OrderByDescending(prefix.IsUniversal).Where(literal => whereTrue[literal.Code] is not null))
            {
                uncovered &= ~whereTrue[literal.Code]!;
            }

            if (!uncovered.IsFalse)
            {
                return CheckResult.Invalid($"{StrategyChecker.DescribeClause(formula, index)} is not satisfied", Play(uncovered, clause));
            }
        }

        return CheckResult.Valid(Answer.True, $"{(forest.IsTotal ? "total" : "partial")} Skolem forest, {forest.NodeCount} nodes");
    }

    private CheckResult CheckAsGates(StrategyChecker checker)
    {
        var aig = checker.Aig;
        Edge[] roots = [.. forest.Positive.Concat(forest.Negative).Select(root => root.Edge)];
        var signals = BddBridge.ToGates(forest.Manager.Walker, forest.Manager.Kernel.Table, roots, aig, level =>
            inputs[forest.Manager.VariableAt(level)] is { } input ? aig.Input(input) : Signal.False);

        // In a gap the variable's own input stands for whatever value it is given.
        var functions = outputs.Index().Where(pair => pair.Item is not null).ToDictionary(pair => pair.Item!.Value, pair =>
            aig.Or(signals[pair.Index], aig.And(
                ~signals[outputs.Length + pair.Index],
                signals[pair.Index] == ~signals[outputs.Length + pair.Index] ? Signal.False : aig.Input(pair.Item!.Value))));
        return checker.CheckPlays(functions, $"forest, {forest.NodeCount} nodes");
    }

    private Dictionary<string, bool> Play(Diagram where, Literal[] falsified)
    {
        var play = where.Witness()!.ToDictionary(pair => forest.Inputs[pair.Key], pair => pair.Value);
        foreach (var literal in falsified.Where(prefix.IsUniversal))
        {
            play[formula.Names[literal.Variable]] = literal.IsNegative;
        }

        return play;
    }
}
