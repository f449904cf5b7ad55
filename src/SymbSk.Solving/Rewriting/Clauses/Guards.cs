namespace SymbSk.Solving.Rewriting.Clauses;

/// <summary>
/// The literals that switch parts of a formula off. An encoder of a game adds "or the game is over" to every clause of a move, and
/// a game that is over stays so. A set of guards is the bits of one word.
/// </summary>
internal sealed class Guards
{
    private const int MostGuards = 64;

    private readonly Cnf cnf;
    private readonly Literal[] literals;

    /// <summary>By a literal's code, its own bit if it is a guard.</summary>
    private readonly ulong[] bits;

    /// <summary>By a literal's code, the guards that are known to imply it.</summary>
    private readonly ulong[] implying;

    private Guards(Cnf cnf, Literal[] literals)
    {
        (this.cnf, this.literals) = (cnf, literals);
        bits = new ulong[2 * cnf.Prefix.VariableCount];
        foreach (var (place, literal) in literals.Index())
        {
            bits[literal.Code] = 1UL << place;
        }

        implying = [.. bits];
    }

    /// <summary>The guards, or null if they switch too few existentials off.</summary>
    public static Guards? Find(Cnf cnf, OccurrenceIndex occurrences, Budget budget)
    {
        var guards = new Guards(cnf, Candidates(cnf.Prefix, occurrences, budget));
        var guarded = cnf.Prefix.Existentials.Count(variable => guards.IsSwitchedOff(variable, occurrences[variable], budget));
        if (guarded <= cnf.Prefix.Existentials.Count() / budget[Tunables.GatedShare])
        {
            return null;
        }

        guards.FindImplications(budget);
        return guards;
    }

    public bool IsGuard(Literal literal) => bits[literal.Code] != 0;

    public bool IsAmong(Literal literal, ulong guards) => (bits[literal.Code] & guards) != 0;

    /// <summary>The guards under each of which the clause holds, whatever the variable is.</summary>
    public ulong Satisfying(int clause, Variable variable)
    {
        var satisfying = 0UL;
        foreach (var literal in cnf.Clauses[clause])
        {
            if (literal.Variable != variable)
            {
                satisfying |= implying[literal.Code];
            }
        }

        return satisfying;
    }

    /// <summary>A guard stands in many clauses, and its complement only in the few that define it.</summary>
    private static Literal[] Candidates(Prefix prefix, OccurrenceIndex occurrences, Budget budget)
    {
        var candidates = new List<Literal>();
        for (var code = 0; code < 2 * prefix.VariableCount; code++)
        {
            var literal = new Literal(code);
            if (occurrences[literal].Length >= budget[Tunables.GuardedClauses] * Math.Max(1, occurrences[~literal].Length))
            {
                candidates.Add(literal);
            }
        }

        budget.Spend(prefix.VariableCount / 4);
        return [.. candidates.OrderByDescending(literal => occurrences[literal].Length).Take(MostGuards)];
    }

    /// <summary>Whether one guard satisfies all of the variable's clauses.</summary>
    private bool IsSwitchedOff(Variable variable, ReadOnlySpan<int> clauses, Budget budget)
    {
        var common = clauses.IsEmpty ? 0 : ulong.MaxValue;
        for (var at = 0; at < clauses.Length && common != 0; at++)
        {
            budget.Spend(1 + (cnf.Clauses[clauses[at]].Length / 4));
            common &= Satisfying(clauses[at], variable);
        }

        return common != 0;
    }

    /// <summary>Those between guards that unit propagation shows, from either end.</summary>
    private void FindImplications(Budget budget)
    {
        var solver = budget.NewSolver();
        solver.EnsureVariables(cnf.Prefix.VariableCount);
        foreach (var clause in cnf.Clauses)
        {
            budget.Spend(4);
            solver.Add(clause);
        }

        var complements = Array.ConvertAll(literals, literal => ~literal);
        foreach (var guard in literals)
        {
            foreach (var implied in solver.Implied(guard, literals))
            {
                implying[implied.Code] |= bits[guard.Code];
            }

            foreach (var excluded in solver.Implied(~guard, complements))
            {
                implying[guard.Code] |= bits[(~excluded).Code];
            }
        }
    }
}
