using System.Diagnostics;

namespace SymbSk.Sat;

/// <summary>
/// Bounded variable elimination with subsumption (Een and Biere, 2005). Most variables of the engines' queries are gates
/// that one or two others read, and every satisfiable call would have to assign them all. A variable goes if its
/// resolvents are no more than its clauses, and later, once no such variable is left, if they are a few more.
/// </summary>
internal sealed class Eliminator(ClauseDatabase database, EliminatedClauses eliminated, SatSettings settings)
{
    private readonly Propagator propagator = database.Propagator;
    private readonly ClauseArena arena = database.Arena;
    private readonly Occurrences occurrences = new(database);
    private readonly GateFinder gates = new(database.Propagator);
    private readonly VariableHeap candidates = new();
    private readonly List<int> positive = [];
    private readonly List<int> negative = [];
    private readonly List<Literal> literals = [];
    private readonly List<(int First, int Second, int End)> resolvents = [];
    private long[] marks = [];
    private long stamp;
    private int growth;
    private int known;

    /// <summary>On level 0: one round of about so many ticks. Says whether it removed a noticeable share of the variables.</summary>
    public bool Run(long ticks, Action reportWork)
    {
        Debug.Assert(propagator.Level == 0, "Clauses may be replaced only on level 0.");
        Spans.Reach(ref marks, 2 * propagator.VariableCount);
        database.Chains?.RecordUnits();
        occurrences.Build();
        var (limit, removed, before) = (propagator.Ticks + ticks, 0, arena.Originals.Count);
        try
        {
            while (propagator.Ticks < limit && !database.IsRefuted)
            {
                reportWork();
                if (occurrences.CompareNext())
                {
                    continue;
                }

                Schedule();
                if (candidates.Count == 0)
                {
                    (growth, known) = growth < settings.EliminationGrowth ? (Math.Max(1, 2 * growth), 0) : (growth, known);
                    break;
                }

                removed += TryEliminate(candidates.Pop()) ? 1 : 0;
            }
        }
        finally
        {
            DiscardLearned();
            database.CollectGarbage();
        }

        return 200L * removed > before;
    }

    private void Schedule()
    {
        for (; known < propagator.VariableCount; known++)
        {
            candidates.Declare(new Variable(known));
            occurrences.Touched.Add(new Variable(known));
        }

        foreach (var variable in occurrences.Touched.AsSpan())
        {
            if (eliminated.IsFree(variable))
            {
                var (first, second) = (occurrences.Count(variable.Positive), occurrences.Count(variable.Negative));
                candidates.SetScore(variable, -(((double)first * second) + first + second));
                candidates.Insert(variable);
            }
        }

        propagator.Ticks += occurrences.Touched.Count;
        occurrences.Touched.Clear();
    }

    private bool TryEliminate(Variable variable)
    {
        var (first, second) = (occurrences.Count(variable.Positive), occurrences.Count(variable.Negative));
        if (!eliminated.IsFree(variable) || propagator[variable.Positive] != 0
            || (Math.Min(first, second) > 0 && Math.Max(first, second) > settings.EliminationPartners))
        {
            return false;
        }

        occurrences.Gather(variable.Positive, positive);
        occurrences.Gather(variable.Negative, negative);
        if (HasLongClause(positive) || HasLongClause(negative) || !TryResolve(variable))
        {
            return false;
        }

        foreach (var clause in positive.Concat(negative))
        {
            eliminated.Save(clause);
            occurrences.Remove(clause);
        }

        eliminated.Eliminate(variable);
        var start = 0;
        foreach (var (withPositive, withNegative, end) in resolvents)
        {
            occurrences.AddResolvent(literals.AsSpan()[start..end], withPositive, withNegative, variable.Negative);
            start = end;
        }

        return true;
    }

    private bool HasLongClause(List<int> clauses)
    {
        foreach (var clause in clauses)
        {
            if (arena.Header(clause).Size > Occurrences.LongestClause)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Lists the resolvents if they are few and short. With a gate, only those between it and the rest are needed.</summary>
    private bool TryResolve(Variable variable)
    {
        var gate = gates.Find(variable, positive, negative);
        literals.Clear();
        resolvents.Clear();
        for (var i = 0; i < positive.Count; i++)
        {
            stamp++;
            foreach (var literal in arena[positive[i]])
            {
                marks[literal.Code] = stamp;
            }

            var (start, end) = gate.Positive == 0 ? (0, negative.Count)
                : i < gate.Positive ? (gate.Negative, negative.Count)
                : (0, gate.Negative);
            for (var j = start; j < end; j++)
            {
                if (Resolve(positive[i], negative[j], variable) > settings.ResolventLength
                    || resolvents.Count > positive.Count + negative.Count + growth)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Lists the resolvent unless it is a tautology, and returns its length. The first clause is marked.</summary>
    private int Resolve(int first, int second, Variable pivot)
    {
        var start = literals.Count;
        propagator.Ticks += 1 + ((arena.Header(first).Size + arena.Header(second).Size) / 16);
        foreach (var literal in arena[second])
        {
            if (literal.Variable == pivot || marks[literal.Code] == stamp)
            {
                continue;
            }

            if (marks[(~literal).Code] == stamp)
            {
                literals.Truncate(start);
                return 0;
            }

            literals.Add(literal);
        }

        foreach (var literal in arena[first])
        {
            if (literal.Variable != pivot)
            {
                literals.Add(literal);
            }
        }

        resolvents.Add((first, second, literals.Count));
        return literals.Count - start;
    }

    private void DiscardLearned()
    {
        foreach (var clause in arena.Learned)
        {
            foreach (var literal in arena[clause])
            {
                if (eliminated.IsEliminated(literal))
                {
                    arena.Discard(clause);
                }
            }
        }
    }
}
