namespace SymbSk.Sat;

/// <summary>Finds the clauses that define a variable as a conjunction or a choice, and moves them to the front of their lists.</summary>
internal sealed class GateFinder(Propagator propagator)
{
    private const int MostForChoices = 16;

    private readonly ClauseArena arena = propagator.Arena;
    private long[] marks = [];
    private long stamp;

    /// <summary>How many clauses of each list make the gate, or zeros if there is none.</summary>
    public (int Positive, int Negative) Find(Variable variable, List<int> positive, List<int> negative)
    {
        Spans.Reach(ref marks, 2 * propagator.VariableCount);
        return Conjunction(variable.Positive, positive, negative) is > 0 and var operands ? (1, operands)
            : Conjunction(variable.Negative, negative, positive) is > 0 and var others ? (others, 1)
            : positive.Count + negative.Count <= MostForChoices && Choice(variable, positive, negative) ? (2, 2)
            : (0, 0);
    }

    private static void Move(List<int> clauses, int from, int to) => (clauses[to], clauses[from]) = (clauses[from], clauses[to]);

    /// <summary>The number of operands, if a clause with the output has a binary clause for each of its other literals.</summary>
    private int Conjunction(Literal output, List<int> longs, List<int> binaries)
    {
        Literal Operand(int clause) => arena[clause] is [var first, var second] ? (first == ~output ? second : first) : output;
        stamp += 2;
        marks[output.Code] = stamp;
        foreach (var clause in binaries)
        {
            marks[(~Operand(clause)).Code] = stamp;
        }

        var at = longs.FindIndex(AreAllMarked);
        if (at < 0)
        {
            return 0;
        }

        Move(longs, at, 0);
        foreach (var literal in arena[longs[0]])
        {
            marks[literal.Code] = stamp + 1;
        }

        var count = 0;
        for (var i = 0; i < binaries.Count; i++)
        {
            if (marks[(~Operand(binaries[i])).Code] == stamp + 1)
            {
                Move(binaries, i, count++);
            }
        }

        return count;
    }

    private bool AreAllMarked(int clause)
    {
        foreach (var literal in arena[clause])
        {
            if (marks[literal.Code] != stamp)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Looks for (v, c, t), (v, not c, e), (not v, c, not t) and (not v, not c, not e).</summary>
    private bool Choice(Variable variable, List<int> positive, List<int> negative)
    {
        for (var i = 0; i < 2 * positive.Count; i++)
        {
            if (Others(positive[i / 2], variable, i % 2 == 1) is not var (test, then)
                || Place(negative, test, ~then) is not (>= 0 and var first))
            {
                continue;
            }

            for (var j = 0; j < 2 * positive.Count; j++)
            {
                if (Others(positive[j / 2], variable, j % 2 == 1) is var (opposite, otherwise) && opposite == ~test
                    && Place(negative, opposite, ~otherwise) is >= 0 and var second)
                {
                    MoveBoth(positive, i / 2, j / 2);
                    MoveBoth(negative, first, second);
                    return true;
                }
            }
        }

        return false;
    }

    private static void MoveBoth(List<int> clauses, int first, int second)
    {
        Move(clauses, Math.Min(first, second), 0);
        Move(clauses, Math.Max(first, second), 1);
    }

    private (Literal, Literal)? Others(int clause, Variable variable, bool isSwapped)
    {
        if (arena[clause] is not [var a, var b, var c])
        {
            return null;
        }

        (a, b) = (a.Variable == variable ? c : a, b.Variable == variable ? c : b);
        return isSwapped ? (b, a) : (a, b);
    }

    private int Place(List<int> clauses, Literal first, Literal second)
    {
        for (var i = 0; i < clauses.Count; i++)
        {
            if (arena[clauses[i]] is { Length: 3 } literals && literals.Contains(first) && literals.Contains(second))
            {
                return i;
            }
        }

        return -1;
    }
}
