using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>
/// Benedetti's check: dependencies, consistency, then clause by clause on BDDs. A partial forest must win however its
/// gaps are filled. Herbrand forests and circuits have no clause to check alone, and in a layered forest a clause's diagram
/// may be huge, so those are checked as gates.
/// </summary>
internal sealed class ForestChecker(Formula formula, Forest forest, Variable?[] inputs, Variable?[] outputs, Budget budget)
{
    private readonly Prefix prefix = formula.Prefix;

    /// <summary>The clauses before this one are known to hold.</summary>
    private int nextClause;

    public CheckResult Check(Answer claim)
    {
        try
        {
            forest.Manager.OnWork = budget.Spend;
            return (forest.IsLayered ? null : CheckRoots(claim))
                ?? (claim == Answer.True && !formula.IsCircuit && !forest.IsLayered ? CheckInTurns() : CheckAsGates(claim, budget));
        }
        finally
        {
            forest.Manager.OnWork = null;
        }
    }

    /// <summary>
    /// A long clause over small functions can have a huge diagram, and a large forest is hard for SAT, so both get turns.
    /// </summary>
    private CheckResult CheckInTurns()
    {
        for (long work = budget[Tunables.ClauseCheckWork]; ; work *= 2)
        {
            if ((budget.Within(work, CheckClauses) ?? budget.Within(work, turn => CheckAsGates(Answer.True, turn))) is { } result)
            {
                return result;
            }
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
                return Inconsistent(forest.Outputs[index], Play(positive & negative, []));
            }
        }

        return null;
    }

    private CheckResult CheckClauses(Budget turn)
    {
        var manager = forest.Manager;
        manager.OnWork = turn.Spend;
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

        for (; nextClause < formula.Cnf.Clauses.Count; nextClause++)
        {
            var clause = formula.Cnf.Clauses[nextClause].ToArray();
            budget.Spend(clause.Length);
            var uncovered = Literal.Normalize([.. clause]) < 0 ? manager.False : manager.True;
            foreach (var literal in clause.OrderByDescending(prefix.IsUniversal).Where(literal => whereTrue[literal.Code] is not null))
            {
                uncovered &= ~whereTrue[literal.Code]!;
            }

            if (!uncovered.IsFalse)
            {
                var message = $"{StrategyChecker.DescribeClause(formula, nextClause)} is not satisfied";
                return CheckResult.Invalid(message, Play(uncovered, clause));
            }
        }

        return CheckResult.Valid(Answer.True, $"{(forest.IsTotal ? "total" : "partial")} Skolem forest, {forest.NodeCount} nodes");
    }

    /// <summary>A name becomes the gates of its diagram, so a function that reads it is held to all that the name reads.</summary>
    private CheckResult CheckAsGates(Answer claim, Budget turn)
    {
        var checker = new StrategyChecker(formula, claim, turn);
        var (aig, rails) = (checker.Aig, forest.ToRails());
        var (whereTrue, whereFalse) = (checker.Import(rails.WhereTrue), checker.Import(rails.WhereFalse));
        var partial = whereTrue.Keys.Where(variable => whereTrue[variable] != ~whereFalse[variable]).ToList();
        var consistency = new Obligations();
        foreach (var variable in forest.IsLayered ? partial : [])
        {
            consistency.Add(~whereTrue[variable], ~whereFalse[variable]);
        }

        if (new Prover(aig, consistency, turn).FindFailure() is var (failed, play))
        {
            var opposing = prefix.Owned(claim.Opposite());
            return Inconsistent(formula.Names[partial[failed]], opposing.ToDictionary(variable => formula.Names[variable], play));
        }

        // In a gap the variable's own input stands for whatever value it is given.
        foreach (var variable in partial)
        {
            whereTrue[variable] = aig.Or(whereTrue[variable], aig.And(~whereFalse[variable], aig.Input(variable)));
        }

        var kind = $"{(forest.IsTotal ? "" : "partial ")}{(forest.IsLayered ? "layered " : "")}";
        return checker.CheckPlays(whereTrue, $"{kind}forest, {forest.NodeCount} nodes");
    }

    private static CheckResult Inconsistent(string name, Dictionary<string, bool> play) =>
        CheckResult.Invalid($"{name} is both true and false in some play", play);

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
