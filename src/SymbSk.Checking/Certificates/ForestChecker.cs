using SymbSk.Bdd;

namespace SymbSk.Checking;

/// <summary>Checks a strategy whose functions are diagrams.</summary>
/// <remarks>
/// This is the check of Benedetti (2005). A forest has two diagrams for each variable: where it is true, and where it is false.
/// Each may read only what its variable sees, the two must not overlap, and the diagrams of a clause's literals must together
/// cover all plays. A partial forest leaves gaps where a variable is neither, and so wins however they are filled.
///
/// Only Skolem functions for clauses can be checked one clause at a time. In a layered forest, where diagrams read other
/// diagrams by name, even one clause's diagram may be huge. All those are turned into gates for a <see cref="StrategyChecker"/>.
/// </remarks>
internal sealed class ForestChecker(Formula formula, Forest forest, Variable?[] inputs, Variable?[] outputs, Budget budget)
{
    private readonly Prefix prefix = formula.Prefix;

    /// <summary>The clauses before this one are known to hold.</summary>
    private int nextClause;
    private Diagrams diagrams = null!;

    /// <summary>Where each output of a flat forest is true, and then where each is false.</summary>
    private Edge[] roots = [];

    public CheckResult Check(Answer claim)
    {
        if (!forest.IsLayered && CheckRoots(claim) is { } fault)
        {
            return fault;
        }

        return claim == Answer.True && !formula.IsCircuit && !forest.IsLayered ? CheckInTurns() : CheckAsGates(claim, budget);
    }

    private Edge WhereTrue(int output) => roots[output];

    private Edge WhereFalse(int output) => roots[outputs.Length + output];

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

    /// <summary>The first variable whose diagrams read too much or overlap, if there is one.</summary>
    private CheckResult? CheckRoots(Answer claim)
    {
        Load(budget);
        var order = forest.InputOrder;
        foreach (var (index, output) in outputs.Index().Where(pair => pair.Item is not null))
        {
            var levels = diagrams.Support(WhereTrue(index)).Union(diagrams.Support(WhereFalse(index)));
            foreach (var input in levels.Select(level => order[level]).Order())
            {
                if (inputs[input] is not { } read || prefix.Owner(read) == claim || !prefix.Sees(output!.Value, read))
                {
                    return CheckResult.Invalid(
                        $"the function of {forest.Outputs[index]} reads {forest.Inputs[input]}, which it may not depend on");
                }
            }

            if (diagrams.And(WhereTrue(index), WhereFalse(index)) is { IsFalse: false } overlap)
            {
                return Inconsistent(forest.Outputs[index], Play(overlap, []));
            }
        }

        return null;
    }

    /// <summary>Where each literal is true, in a new table. One with no diagram is true nowhere.</summary>
    private Edge[] LoadLiterals(Budget turn)
    {
        Load(turn);
        var whereTrue = Enumerable.Repeat(Edge.False, 2 * prefix.VariableCount).ToArray();
        foreach (var (level, index) in forest.InputOrder.Index())
        {
            if (inputs[index] is { } input && prefix.IsUniversal(input))
            {
                whereTrue[input.Positive.Code] = diagrams.Literal(level, true);
                whereTrue[input.Negative.Code] = diagrams.Literal(level, false);
            }
        }

        for (var index = 0; index < outputs.Length; index++)
        {
            if (outputs[index] is { } output)
            {
                whereTrue[output.Positive.Code] = WhereTrue(index);
                whereTrue[output.Negative.Code] = WhereFalse(index);
            }
        }

        return whereTrue;
    }

    private CheckResult CheckClauses(Budget turn)
    {
        var whereTrue = LoadLiterals(turn);
        var mostNodes = (2 * diagrams.Count) + (1 << 20);
        for (; nextClause < formula.Cnf.Clauses.Count; nextClause++)
        {
            var clause = formula.Cnf.Clauses[nextClause].ToArray();
            budget.Spend(clause.Length);
            if (diagrams.Count > mostNodes)
            {
                whereTrue = LoadLiterals(turn);
            }

            // A tautology holds even in a gap. The universal literals go first, since they shrink the diagram.
            var uncovered = Literal.Normalized(clause) is null ? Edge.False : Edge.True;
            foreach (var literal in clause.OrderByDescending(prefix.IsUniversal))
            {
                uncovered = diagrams.And(uncovered, ~whereTrue[literal.Code]);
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

        // The diagrams of a flat forest are already known not to overlap.
        var consistency = new Disjunctions();
        if (forest.IsLayered)
        {
            partial.ForEach(variable => consistency.Add(~whereTrue[variable], ~whereFalse[variable]));
        }

        if (new Prover(aig, consistency, turn).Prove() is LostPlay overlap)
        {
            var play = prefix.Owned(claim.Opposite()).ToDictionary(variable => formula.Names[variable], overlap.Play);
            return Inconsistent(formula.Names[partial[overlap.Obligation]], play);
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
