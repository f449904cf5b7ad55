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
    private Diagrams diagrams = null!;

    /// <summary>Where each output of a flat forest is true, and then where each is false.</summary>
    private Edge[] roots = [];

    public CheckResult Check(Answer claim) => (forest.IsLayered ? null : CheckRoots(claim))
        ?? (claim == Answer.True && !formula.IsCircuit && !forest.IsLayered ? CheckInTurns() : CheckAsGates(claim, budget));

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

    private void Load(Budget payer)
    {
        diagrams = new Diagrams(payer.Spend);
        roots = forest.Copy(diagrams.Choose);
    }

    private CheckResult? CheckRoots(Answer claim)
    {
        Load(budget);
        var order = forest.InputOrder;
        foreach (var (index, output) in outputs.Index().Where(pair => pair.Item is not null))
        {
            var (positive, negative) = (roots[index], roots[outputs.Length + index]);
            foreach (var input in diagrams.Support(positive).Union(diagrams.Support(negative)).Select(level => order[level]).Order())
            {
                if (inputs[input] is not { } read || prefix.Owner(read) == claim || !prefix.Sees(output!.Value, read))
                {
                    return CheckResult.Invalid(
                        $"the function of {forest.Outputs[index]} reads {forest.Inputs[input]}, which it may not depend on");
                }
            }

            if (diagrams.And(positive, negative) is { IsFalse: false } both)
            {
                return Inconsistent(forest.Outputs[index], Play(both, []));
            }
        }

        return null;
    }

    /// <summary>Where each literal is true, in a new table.</summary>
    private Edge[] LoadLiterals(Budget turn)
    {
        Load(turn);
        var whereTrue = Enumerable.Repeat(Edge.False, 2 * prefix.VariableCount).ToArray();
        foreach (var (level, index) in forest.InputOrder.Index())
        {
            if (inputs[index] is { } input && prefix.IsUniversal(input))
            {
                whereTrue[input.Negative.Code] = ~(whereTrue[input.Positive.Code] = diagrams.Literal(level, true));
            }
        }

        foreach (var (index, output) in outputs.Index().Where(pair => pair.Item is not null))
        {
            (whereTrue[output!.Value.Positive.Code], whereTrue[output.Value.Negative.Code]) = (roots[index], roots[outputs.Length + index]);
        }

        return whereTrue;
    }

    private CheckResult CheckClauses(Budget turn)
    {
        var (whereTrue, room) = (LoadLiterals(turn), (2 * diagrams.Count) + (1 << 20));
        for (; nextClause < formula.Cnf.Clauses.Count; nextClause++)
        {
            var clause = formula.Cnf.Clauses[nextClause].ToArray();
            budget.Spend(clause.Length);
            whereTrue = diagrams.Count > room ? LoadLiterals(turn) : whereTrue;
            var uncovered = clause.OrderByDescending(prefix.IsUniversal).Aggregate(
                Edge.True ^ (Literal.Normalize([.. clause]) < 0), (rest, literal) => diagrams.And(rest, ~whereTrue[literal.Code]));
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
        var consistency = new Disjunctions();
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

    private Dictionary<string, bool> Play(Edge where, Literal[] falsified)
    {
        var order = forest.InputOrder;
        var play = diagrams.Witness(where).ToDictionary(pair => forest.Inputs[order[pair.Level]], pair => pair.Value);
        foreach (var literal in falsified.Where(prefix.IsUniversal))
        {
            play[formula.Names[literal.Variable]] = literal.IsNegative;
        }

        return play;
    }
}
